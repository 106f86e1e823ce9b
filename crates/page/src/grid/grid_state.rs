//! A grid's own state, and the rows and texts that it shows while edits are on their way.

use super::columns::Columns;
use super::{GridEvent, GridSource};
use crate::state::State;
use edit::sheet::{Field, Spot, Table};
use leptos::html;
use leptos::prelude::*;
use rustc_hash::FxHashMap;
use std::sync::Arc;
use view::gantt::Viewport;
use view::grid::Position;

#[derive(Clone, Default, PartialEq)]
pub struct Cursor {
    pub at: Position,
    /// The other corner of the marked range.
    pub anchor: Position,
    pub id: Option<String>,
    pub is_on_blank: bool,
    /// Tells whether the range still holds the same rows, after they have changed places.
    pub digest: u64,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Typing {
    /// The text replaces the cell's. It was begun by typing, so the arrow keys still move to another cell.
    Over,
    Within,
}

/// What the worker has not answered yet.
#[derive(Clone, Default)]
pub struct PendingEdits {
    pub(super) rows: Vec<String>,
    /// The ids of the rows that are being added between others.
    pub(super) inserted: Vec<String>,
    pub(super) texts: FxHashMap<Spot, String>,
}

/// What was last copied from this table.
#[derive(Clone, Default)]
pub struct Copied {
    /// The text on the clipboard.
    pub(super) text: String,
    /// The same cells, without the dates that are only worked out.
    pub(super) block: Vec<Vec<String>>,
    /// If whole rows were copied, these are their cells in all of the table's fields, shown or not.
    pub(super) whole_rows: Option<Vec<Vec<String>>>,
}

#[derive(Clone, Copy)]
pub struct Grid {
    pub(super) state: State,
    pub(super) table: Table,
    pub(super) source: Memo<Arc<dyn GridSource>>,
    pub(super) view: RwSignal<Viewport>,
    pub(super) on_event: Callback<GridEvent>,
    pub columns: Columns,
    pub(super) cursor: RwSignal<Cursor>,
    pub(super) typing: RwSignal<Option<Typing>>,
    pub(super) pending: RwSignal<PendingEdits>,
    /// The ids of the pending rows that the source does not have yet.
    pub(super) extra_rows: Memo<Vec<String>>,
    /// The column in which a run of Tab began, which Enter goes back to.
    pub(super) home_column: StoredValue<Option<usize>>,
    pub(super) copied: StoredValue<Copied>,
    pub(super) input: NodeRef<html::Input>,
}

impl Grid {
    pub fn new(
        table: Table,
        source: Memo<Arc<dyn GridSource>>,
        view: RwSignal<Viewport>,
        on_event: Callback<GridEvent>,
    ) -> Self {
        let state = State::get();
        let pending = RwSignal::<PendingEdits>::default();
        let extra_rows = Memo::new(move |_| {
            let source = source.get();
            let mut rows = pending.read().rows.clone();
            if !rows.is_empty() {
                let known: rustc_hash::FxHashSet<&str> = source.cells().ids().collect();
                rows.retain(|id| !known.contains(&**id));
            }
            rows
        });
        let grid = Self {
            state,
            table,
            source,
            view,
            on_event,
            columns: Columns::new(table),
            cursor: RwSignal::default(),
            typing: RwSignal::default(),
            pending,
            extra_rows,
            home_column: StoredValue::default(),
            copied: StoredValue::default(),
            input: NodeRef::new(),
        };
        Effect::new(move || {
            if grid.is_awaited() {
                return;
            }
            untrack(|| {
                let Cursor { id, at, .. } = grid.cursor.get();
                if pending.with(|pending| pending.texts.len() + pending.rows.len() + pending.inserted.len() > 0) {
                    pending.set(PendingEdits::default());
                } else if id.is_some_and(|id| grid.row_of(&id, at[0]).is_none()) {
                    grid.follow_row();
                }
            });
        });
        Effect::new(move |before: Option<u32>| {
            let count = grid.row_count();
            let opened = state.openings();
            pending.track();
            untrack(|| {
                view.update(|view| view.row_count = count);
                if before == Some(opened) { grid.follow_row() } else { grid.start_afresh() }
            });
            opened
        });
        grid
    }

    /// Whether the source's rows are older than the worker's project, or soon will be.
    pub(super) fn is_awaited(self) -> bool {
        self.state.is_solving() || self.source.read().revision() != self.state.project().revision
    }

    /// The number of rows, including the blank one at the end.
    pub fn row_count(self) -> usize {
        self.source.read().row_count() + self.extra_rows.read().len() + 1
    }

    /// A row's id, or `None` for a heading and for the blank row.
    pub(super) fn id(self, row: usize) -> Option<String> {
        let source = self.source.get();
        match row.checked_sub(source.row_count()) {
            None => source.id(row).map(String::from),
            Some(extra) => self.extra_rows.read().get(extra).cloned(),
        }
    }

    pub(super) fn row_of(self, id: &str, likely: usize) -> Option<usize> {
        let source = self.source.get();
        let mut rows = [likely].into_iter().chain(0..source.row_count());
        let extra = || Some(source.row_count() + self.extra_rows.read().iter().position(|other| other == id)?);
        rows.find(|&row| row < source.row_count() && source.id(row) == Some(id)).or_else(extra)
    }

    pub(super) fn field(self, column: usize) -> Field {
        self.columns.field(column)
    }

    pub(super) fn text(self, [row, column]: Position) -> String {
        self.text_in(row, self.field(column))
    }

    pub(super) fn text_in(self, row: usize, field: Field) -> String {
        let source = self.source.get();
        let id = self.id(row);
        let typed = id.clone().and_then(|row| self.pending.read().texts.get(&Spot { row, field }).cloned());
        typed.unwrap_or_else(|| match id {
            _ if row < source.row_count() => source.text(row, field),
            Some(id) if field == Field::Id => id,
            _ => String::new(),
        })
    }

    /// The text that editing the cell starts from.
    pub(super) fn editable_text(self, at @ [row, column]: Position) -> String {
        let source = self.source.get();
        let typed = if row < source.row_count() { source.typed(row, self.field(column)) } else { None };
        typed.filter(|text| !text.is_empty()).unwrap_or_else(|| self.text(at))
    }

    pub(super) fn has_focus(self) -> bool {
        self.input.get().is_some_and(|input| document().active_element().as_ref() == Some(input.as_ref()))
    }

    pub fn focus(self) {
        if let Some(input) = self.input.get_untracked() {
            _ = input.focus();
        }
    }

    /// The hidden input holds the cell's text, all marked: typing replaces it, and a screen reader reads it.
    pub(super) fn refresh_input(self) {
        if let Some(input) = self.input.get()
            && self.typing.get().is_none()
        {
            input.set_value(&self.editable_text(self.cursor.get().at));
            if self.has_focus() {
                input.select();
            }
        }
    }
}
