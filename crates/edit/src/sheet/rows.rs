//! The rows of each table, and the items of the project that they stand for.

use super::Table;
use crate::faults::gone;
use model::*;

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

/// The id of the row for the usual week, in a project that has no calendar of its own.
pub fn standard_calendar_id(project: &Project) -> String {
    unused_id("Standard", |id| project.calendars.iter().any(|calendar| calendar.id == id))
}

/// A table's rows with their ids. The summaries come after the tasks.
pub fn rows(project: &Project, table: Table) -> Vec<(Item, std::borrow::Cow<'_, str>)> {
    match table {
        Table::Tasks => (project.tasks.ids().map(Node::Task).chain(project.summaries.ids().map(Node::Summary)))
            .map(|node| (Item::Node(node), project.id_of(node).into()))
            .collect(),
        Table::Crews => project.resources.entries().map(|(id, crew)| (Item::Crew(id), (&crew.id).into())).collect(),
        Table::Calendars => {
            let lacks_own = project.calendar.is_none() && project.timescale.is_dated();
            let standard = lacks_own.then(|| (Item::Calendar(None), standard_calendar_id(project).into()));
            let own =
                project.calendars.entries().map(|(id, calendar)| (Item::Calendar(Some(id)), (&calendar.id).into()));
            own.chain(standard).collect()
        }
        Table::Workspaces => {
            project.workspaces.entries().map(|(id, place)| (Item::Place(id), (&place.id).into())).collect()
        }
        Table::Settings => vec![(Item::Project, "".into())],
    }
}

pub fn items<'a>(project: &Project, table: Table, rows: impl Iterator<Item = &'a String>) -> Result<Vec<Item>, Fault> {
    let known: rustc_hash::FxHashMap<_, _> =
        self::rows(project, table).into_iter().map(|(item, id)| (id, item)).collect();
    rows.map(|row| known.get(row.as_str()).copied().ok_or_else(|| gone(format!("Row {}", quoted(row))))).collect()
}

pub fn nodes(project: &Project, rows: &[String]) -> Result<Vec<Node>, Fault> {
    let items = items(project, Table::Tasks, rows.iter())?;
    Ok(items.into_iter().filter_map(|item| if let Item::Node(node) = item { Some(node) } else { None }).collect())
}

impl Item {
    pub(crate) fn label(self, project: &Project) -> &str {
        match self {
            Self::Node(node) => project.label_of(node),
            Self::Crew(crew) => project.resources[crew].label(),
            Self::Calendar(calendar) => calendar.map_or("Standard", |calendar| project.calendars[calendar].label()),
            Self::Place(place) => project.workspaces[place].label(),
            Self::Project => "the project",
        }
    }
}

/// Names one row by its label, or several rows by their count.
pub fn named(project: &Project, table: Table, items: &[Item]) -> String {
    match items {
        [only] => only.label(project).into(),
        _ => limits::counted(items.len(), if table == Table::Tasks { "row" } else { table.noun() }),
    }
}
