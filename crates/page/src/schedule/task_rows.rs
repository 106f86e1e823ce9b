//! The tasks and summaries as the rows of a grid.

use crate::grid::{GridSource, RowStyle};
use crate::state::State;
use edit::sheet::Field;
use leptos::prelude::*;
use std::sync::Arc;
use view::gantt::{Row, Rows};
use view::{Board, Cells, Selection};

pub struct TaskRows {
    state: State,
    board: Arc<Board>,
    rows: Arc<Rows>,
    revision: u32,
    is_as_in_file: bool,
}

impl TaskRows {
    pub fn new(state: State, rows: Arc<Rows>, is_as_in_file: bool) -> Self {
        Self {
            state,
            board: state.board_untracked(),
            rows,
            revision: state.project_untracked().revision,
            is_as_in_file,
        }
    }
}

impl GridSource for TaskRows {
    fn cells(&self) -> &Cells {
        &self.board.outline.cells
    }

    fn row_count(&self) -> usize {
        self.rows.rows.len()
    }

    fn id(&self, row: usize) -> Option<&str> {
        Some(self.cells().id(self.board.outline.cell_row(self.rows.node_in(row)?)))
    }

    fn text(&self, row: usize, field: Field) -> String {
        self.rows.cell(&self.board, row, field)
    }

    fn heading(&self, field: Field) -> &str {
        self.board.outline.heading(field)
    }

    fn revision(&self) -> u32 {
        self.revision
    }

    fn is_ahead(&self, row: usize, field: Field) -> bool {
        self.rows
            .task_in(row)
            .and_then(|task| self.board.outline.tracking.of(task))
            .is_some_and(|track| track.is_ahead(field))
    }

    fn is_as_in_file(&self) -> bool {
        self.is_as_in_file
    }

    fn typed(&self, row: usize, field: Field) -> Option<String> {
        let row = self.board.outline.cell_row(self.rows.node_in(row)?);
        matches!(field, Field::Start | Field::Finish).then(|| self.cells().get(row, field).into())
    }

    fn style(&self, row: usize) -> RowStyle {
        let board = &self.board;
        let selection = self.state.selection.get();
        let depth = self.rows.depth(row);
        match self.rows.rows[row] {
            Row::Task(task) => RowStyle {
                depth,
                colour: Some(self.rows.ink(row)),
                is_critical: board.plan.analyses[task].is_critical(),
                is_pinned: board.outline.tasks[task].is_pinned(),
                is_lit: board.is_lit(task, selection) || self.state.picked.read().tasks.contains(&task),
                ..RowStyle::default()
            },
            Row::Summary(summary) => RowStyle {
                depth,
                is_heading: true,
                is_lit: selection == Selection::Summary(summary),
                is_open: Some(self.rows.depth(row + 1) > depth),
                ..RowStyle::default()
            },
            Row::Heading(_) => {
                RowStyle { is_heading: true, is_open: Some(self.rows.depth(row + 1) > depth), ..RowStyle::default() }
            }
        }
    }
}
