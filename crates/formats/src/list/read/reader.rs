//! What the parts that read a list's rows share.

use crate::importer::Importer;
use crate::list::columns::Column;
use crate::list::dates::DateReader;
use crate::list::grid::Grid;
use crate::list::layout::Layout;
use crate::list::timing::RowTimes;
use crate::loose;
use model::*;
use rustc_hash::FxHashMap;

pub struct ListReader<'g> {
    pub grid: &'g Grid,
    pub layout: &'g Layout,
    pub dates: DateReader,
    pub into: Importer,
    pub given: IdVec<TaskId, RowTimes>,
    /// The resources and the workspaces are found by their names in lower case.
    pub resources: FxHashMap<String, ResourceId>,
    pub workspaces: FxHashMap<String, WorkspaceId>,
    pub code_types: Vec<(usize, CodeTypeId)>,
    /// The bare number that stands for 100% complete.
    pub all_done: f64,
}

impl<'g> ListReader<'g> {
    pub fn new(grid: &'g Grid, layout: &'g Layout, dates: DateReader, mut into: Importer) -> Self {
        let code_types = layout
            .positions(Column::Code)
            .map(|position| {
                (position, into.add_code_type(layout.heading(grid, position).trim_start_matches(Column::CODE_MARK)))
            })
            .collect();
        let mut shares = layout
            .positions(Column::Done)
            .flat_map(|position| layout.body.iter().filter_map(move |&row| loose::number(grid.get(row, position))));
        // A workbook holds 50% as 0.5.
        let all_done = if shares.all(|share| share <= 1.0) { 1.0 } else { 100.0 };
        Self {
            grid,
            layout,
            dates,
            into,
            given: IdVec::default(),
            resources: FxHashMap::default(),
            workspaces: FxHashMap::default(),
            code_types,
            all_done,
        }
    }

    pub fn cell(&self, row: usize, column: Column) -> &'g str {
        self.layout.position(column).map_or("", |position| self.grid.get(row, position))
    }

    pub fn refuse<T>(&mut self, row: usize, column: Column, code: Code, cause: &str, remedy: &str) -> Option<T> {
        let item = format!("Row {}", self.grid.number(row));
        let name = self.cell(row, Column::Name);
        let item = if name.is_empty() { item } else { format!("{item} ({})", quoted(name)) };
        let heading = self.layout.heading(self.grid, self.layout.position(column).unwrap_or(0));
        self.into.faults.add(code, item, format!("{} has {cause}", quoted(&heading)), remedy);
        None
    }

    pub fn note_columns(&mut self, is_guess: bool) {
        let grid = self.grid;
        let layout = self.layout;
        if is_guess {
            let read_as = layout.columns.iter().map(|column| column.word()).collect::<Vec<_>>().join(",");
            self.into.notes.add(
                NoteKind::Assumed,
                format!(
                    "The list has no known headings, so its columns were guessed from their cells (--columns {read_as})"
                ),
            );
        }
        for position in layout
            .positions(Column::Skip)
            .filter(|&position| layout.body.iter().any(|&row| !grid.get(row, position).is_empty()))
        {
            self.into.notes.about(
                NoteKind::LeftOut,
                "These columns were not read; they can be given a meaning (--columns)",
                &layout.heading(grid, position),
            );
        }
    }
}
