//! The edits that a table can make, and their application to a project.

use super::{Field, Rearrangement, Spot, Table, Unread, links, outline, removal, settings, typing};
use crate::edited::Edited;
use crate::settle;
use geometry::Geometry;
use model::*;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum SheetEdit {
    Type {
        table: Table,
        /// Ids of rows to add first. Tasks go above the row `above`, or else at the end.
        new_rows: Vec<String>,
        above: Option<String>,
        cells: Vec<(Spot, String)>,
    },
    Delete(Table, Vec<String>),
    Rearrange(Rearrangement, Vec<String>),
    /// Links each row to the next.
    Link(Vec<String>, LinkKind),
}

impl SheetEdit {
    pub fn typed(table: Table, row: &str, field: Field, text: impl Into<String>) -> Self {
        Self::Type {
            table,
            new_rows: Vec::new(),
            above: None,
            cells: vec![(Spot { row: row.into(), field }, text.into())],
        }
    }

    /// The cell at which to explain the edit, if it leaves the project with no schedule.
    pub fn spot(&self) -> Option<(Table, Spot)> {
        let of_task = |row: &String, field| (Table::Tasks, Spot { row: row.clone(), field });
        match self {
            Self::Type { table, cells, .. } => Some((*table, cells.first()?.0.clone())),
            Self::Delete(..) => None,
            Self::Rearrange(_, rows) => Some(of_task(rows.first()?, Field::Name)),
            Self::Link(rows, _) => Some(of_task(rows.last()?, Field::Predecessors)),
        }
    }

    pub fn records_progress(&self) -> bool {
        use Field::{ActualFinish, ActualStart, DataDate, Done, Remaining};
        let is_progress = |field| matches!(field, Done | Remaining | ActualStart | ActualFinish | DataDate);
        matches!(self, Self::Type { cells, .. } if cells.iter().any(|(spot, _)| is_progress(spot.field)))
    }

    /// Makes the edit in a copy of the project. `spans` are the dates on show.
    pub fn applied(self, before: &Project, geometry: &Geometry, spans: &[Span]) -> Result<Edited, Unread> {
        let reshapes = match &self {
            Self::Type { cells, .. } => {
                cells.iter().any(|(spot, _)| matches!(spot.field, Field::Box | Field::PlaceKind))
            }
            other => matches!(other, Self::Delete(Table::Workspaces, _)),
        };
        let routing = if reshapes { settle::Routing::after_reshaping(before, geometry) } else { settle::Routing::Keep };
        let mut edited = Edited::copy_of(before);
        let spot = self.spot();
        let unread = |faults: Faults| Unread { spot: spot.clone(), faults };
        let Edited { project, notices, .. } = &mut edited;
        edited.label = match self {
            Self::Type { table, new_rows, above, cells } => {
                let mut editor = typing::CellEditor::new(project, geometry, spans, notices);
                let added = editor.add_rows(table, new_rows, above.as_deref()).map_err(|fault| unread(fault.into()))?;
                editor.enter(table, cells, added)?
            }
            Self::Delete(table, rows) => {
                removal::delete(project, table, &rows, notices).map_err(|fault| unread(fault.into()))?
            }
            Self::Rearrange(how, rows) => {
                outline::rearrange(project, how, &rows, notices).map_err(|fault| unread(fault.into()))?
            }
            Self::Link(rows, kind) => links::chain(project, &rows, kind).map_err(|fault| unread(fault.into()))?,
        };
        settings::keep_start_with_day(before, &mut edited.project);
        settle::settle_site(&mut edited, geometry, routing).map_err(unread)?;
        Ok(edited)
    }
}
