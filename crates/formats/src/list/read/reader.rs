//! What the parts that read a list's rows share.

use crate::importer::Importer;
use crate::list::cells;
use crate::list::columns::Column;
use crate::list::dates::DateReader;
use crate::list::grid::Grid;
use crate::list::layout::Layout;
use crate::list::timing::RowTimes;
use crate::list::working_week::WorkingWeek;
use crate::loose;
use model::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// What a table of resources says of one.
#[derive(Clone)]
pub struct ListedResource {
    pub name: String,
    pub kind: ResourceKind,
    pub limit: Option<f64>,
}

pub struct ListReader<'g> {
    pub grid: &'g Grid,
    pub layout: &'g Layout<'g>,
    pub dates: DateReader,
    pub week: &'g WorkingWeek,
    /// The minutes in a working day.
    pub day: f64,
    pub into: Importer,
    pub given: IdVec<TaskId, RowTimes>,
    /// The resources and the workspaces are found by their names in lower case.
    pub resources: FxHashMap<String, ResourceId>,
    pub workspaces: FxHashMap<String, WorkspaceId>,
    /// Those in a table of their own are found by their IDs too.
    pub listed_resources: FxHashMap<String, ListedResource>,
    pub code_types: Vec<(usize, CodeTypeId)>,
    /// The bare number that stands for 100% complete.
    pub all_done: f64,
    pub unknown_statuses: FxHashSet<String>,
}

impl<'g> ListReader<'g> {
    pub fn new(layout: &'g Layout<'g>, dates: DateReader, week: &'g WorkingWeek, mut into: Importer) -> Self {
        let (grid, body) = (layout.table.grid, &layout.table.body);
        let cells_of = |column| body.iter().map(move |&row| layout.cell(row, column));
        // A status that says more than how far a task has got is kept as a code too.
        let says_more =
            |text: &str| !cells::is_blank(text) && matches!(cells::status(text), None | Some(cells::Status::Silent));
        let statuses = if cells_of(Column::Status).any(says_more) { layout.position(Column::Status) } else { None };
        let code_type = |position: usize| {
            (position, into.add_code_type(layout.table.heading(position).trim_start_matches(Column::CODE_MARK)))
        };
        let code_types = layout.positions(Column::Code).chain(statuses).map(code_type).collect();
        // Some programs write 50% as 0.5.
        let all_done =
            if cells_of(Column::Done).filter_map(loose::number).all(|share| share <= 1.0) { 1.0 } else { 100.0 };
        Self {
            grid,
            layout,
            dates,
            week,
            day: week.day(),
            into,
            given: IdVec::default(),
            resources: FxHashMap::default(),
            workspaces: FxHashMap::default(),
            listed_resources: FxHashMap::default(),
            code_types,
            all_done,
            unknown_statuses: FxHashSet::default(),
        }
    }

    pub fn cell(&self, row: usize, column: Column) -> &'g str {
        self.layout.cell(row, column)
    }

    pub fn refuse<T>(&mut self, row: usize, column: Column, code: Code, cause: &str, remedy: &str) -> Option<T> {
        self.refuse_at(row, self.layout.position(column).unwrap_or(0), code, cause, remedy)
    }

    pub fn refuse_at<T>(&mut self, row: usize, position: usize, code: Code, cause: &str, remedy: &str) -> Option<T> {
        let item = format!("Row {}", self.grid.number(row));
        let name = self.cell(row, Column::Name);
        let item = if name.is_empty() { item } else { format!("{item} ({})", quoted(name)) };
        let heading = self.layout.table.heading(position);
        self.into.faults.add(code, item, format!("{} has {cause}", quoted(&heading)), remedy);
        None
    }
}
