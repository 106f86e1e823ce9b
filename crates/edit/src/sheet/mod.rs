//! Edits as a spreadsheet makes them: text typed into cells, and rows added, moved and deleted.
//!
//! Text that cannot be read is refused. An edit that only leaves the project with no schedule is made all the same,
//! since the next one may mend it.

mod crews;
mod links;
mod names;
mod outline;
mod overtaken;
mod places;
mod plain;
mod progress;
mod removal;
mod settings;
mod tasks;
mod texts;
mod typing;
pub mod values;

pub use formats::fields::{Field, Table};
pub use overtaken::Overtaken;
pub use plain::{keywords_of, sort_key};
pub use texts::{Texts, rows};

use super::{Edited, gone, settle};
use geometry::Geometry;
use model::*;
use serde::{Deserialize, Serialize};

/// What a row stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Item {
    Node(Node),
    Crew(ResourceId),
    /// `None` for the usual week, in a project that names no calendar.
    Calendar(Option<CalendarId>),
    Place(WorkspaceId),
    Project,
}

/// A cell, by its row's id.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Spot {
    pub row: String,
    pub field: Field,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Rearrangement {
    Indent,
    Outdent,
    Up,
    Down,
}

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
    /// Each row to the next.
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

    /// Where to explain it, if it leaves the project with no schedule.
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

    /// `spans` are the dates on show.
    pub fn applied(self, before: &Project, geometry: &Geometry, spans: &[Span]) -> Result<Edited, Unread> {
        let reshapes = match &self {
            Self::Type { cells, .. } => {
                cells.iter().any(|(spot, _)| matches!(spot.field, Field::Box | Field::PlaceKind))
            }
            other => matches!(other, Self::Delete(Table::Workspaces, _)),
        };
        let routing = if reshapes { settle::Routing::after_reshaping(before, geometry) } else { settle::Routing::Keep };
        let (mut edited, spot) = (Edited::copy_of(before), self.spot());
        let unread = |faults: Faults| Unread { spot: spot.clone(), faults };
        let Edited { project, notices, .. } = &mut edited;
        edited.label = match self {
            Self::Type { table, new_rows, above, cells } => {
                let mut typist = typing::Typist::new(project, geometry, spans, notices);
                let added = typist.add_rows(table, new_rows, above.as_deref()).map_err(|fault| unread(fault.into()))?;
                typist.enter(table, cells, added)?
            }
            Self::Delete(table, rows) => {
                removal::delete(project, table, &rows, notices).map_err(|fault| unread(fault.into()))?
            }
            Self::Rearrange(how, rows) => {
                outline::rearrange(project, how, &rows, notices).map_err(|fault| unread(fault.into()))?
            }
            Self::Link(rows, kind) => links::chain(project, &rows, kind).map_err(|fault| unread(fault.into()))?,
        };
        settle::settle_site(&mut edited, geometry, routing).map_err(unread)?;
        Ok(edited)
    }
}

/// Why an edit was not made, and the cell that is to blame.
#[derive(Debug)]
pub struct Unread {
    pub spot: Option<(Table, Spot)>,
    pub faults: Faults,
}

fn items<'a>(project: &Project, table: Table, rows: impl Iterator<Item = &'a String>) -> Result<Vec<Item>, Fault> {
    let known: rustc_hash::FxHashMap<_, _> =
        texts::rows(project, table).into_iter().map(|(item, id)| (id, item)).collect();
    rows.map(|row| known.get(row.as_str()).copied().ok_or_else(|| gone(&format!("Row {}", quoted(row))))).collect()
}

fn nodes(project: &Project, rows: &[String]) -> Result<Vec<Node>, Fault> {
    let items = items(project, Table::Tasks, rows.iter())?;
    Ok(items.into_iter().filter_map(|item| if let Item::Node(node) = item { Some(node) } else { None }).collect())
}

impl Item {
    fn label(self, project: &Project) -> &str {
        match self {
            Self::Node(node) => project.label_of(node),
            Self::Crew(crew) => project.resources[crew].label(),
            Self::Calendar(calendar) => calendar.map_or("Standard", |calendar| project.calendars[calendar].label()),
            Self::Place(place) => project.workspaces[place].label(),
            Self::Project => "the project",
        }
    }
}

/// One by its name, or several by their count.
fn named(project: &Project, table: Table, items: &[Item]) -> String {
    match items {
        [only] => only.label(project).into(),
        _ => limits::counted(items.len(), if table == Table::Tasks { "row" } else { table.noun() }),
    }
}
