//! The edits that a table can make, and their application to a project.

use super::{Field, Rearrangement, Spot, Table, Unread, links, outline, removal, settings, typing};
use crate::edited::Edited;
use crate::progress::{begin_update, discard_update, report_the_rest};
use crate::settle;
use crate::unused_distances::{put_aside_as_in, with_listed_distances};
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
    Update(UpdateStep),
}

/// What can be done with a progress update as a whole.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum UpdateStep {
    Begin,
    ReportAsPlanned,
    Apply,
    Discard,
}

impl UpdateStep {
    /// Returns the name of the undo step.
    fn take(self, edited: &mut Edited, shown: &Schedule) -> String {
        let project = &mut edited.project;
        match self {
            Self::Begin => {
                project.progress_update = project.progress_update.take().or_else(|| Some(begin_update(project, shown)));
                "Begin a progress update".into()
            }
            Self::ReportAsPlanned => {
                format!("Report {} as planned", limits::counted(report_the_rest(project), "task"))
            }
            Self::Apply => {
                project.progress_update = None;
                "Apply the progress update".into()
            }
            Self::Discard => {
                edited.prior = discard_update(project);
                "Discard the progress update".into()
            }
        }
    }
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
            Self::Delete(..) | Self::Update(_) => None,
            Self::Rearrange(_, rows) => Some(of_task(rows.first()?, Field::Name)),
            Self::Link(rows, _) => Some(of_task(rows.last()?, Field::Predecessors)),
        }
    }

    /// Makes the edit in a copy of the project.
    pub fn applied(self, before: &Project, geometry: &Geometry, shown: &Schedule) -> Result<Edited, Unread> {
        let mut edited = self.applied_with_listed_distances(&with_listed_distances(before), geometry, shown)?;
        put_aside_as_in(before, &mut edited.project);
        Ok(edited)
    }

    fn applied_with_listed_distances(
        self,
        before: &Project,
        geometry: &Geometry,
        shown: &Schedule,
    ) -> Result<Edited, Unread> {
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
                let mut editor = typing::CellEditor::new(project, geometry, (before, shown), notices);
                let added = editor.add_rows(table, new_rows, above.as_deref()).map_err(|fault| unread(fault.into()))?;
                editor.enter(table, cells, added)?
            }
            Self::Delete(table, rows) => {
                removal::delete(project, table, &rows, notices).map_err(|fault| unread(fault.into()))?
            }
            Self::Rearrange(how, rows) => {
                outline::rearrange(project, how, &rows, notices).map_err(|fault| unread(fault.into()))?
            }
            Self::Update(step) => step.take(&mut edited, shown),
            Self::Link(rows, kind) => links::chain(project, &rows, kind).map_err(|fault| unread(fault.into()))?,
        };
        settings::keep_start_with_day(before, &mut edited.project);
        settle::settle_site(&mut edited, geometry, routing).map_err(unread)?;
        Ok(edited)
    }
}
