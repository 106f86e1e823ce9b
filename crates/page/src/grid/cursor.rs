//! The current cell and the marked range, which stay with their rows as those change places.

use super::grid_state::Cursor;
use super::{Grid, GridEvent};
use leptos::prelude::*;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;
use view::gantt::Viewport;
use view::grid::{Position, Range};
use view::table::ShownColumn;

impl Grid {
    pub(super) fn start_afresh(self) {
        let name = self.columns.name_column();
        self.typing.set(None);
        self.columns.first.set(0);
        self.place([0, name], false);
    }

    /// Shows other columns, among which the name must be. The cursor stays in its column, or else goes to the name.
    pub fn set_columns(self, columns: Vec<ShownColumn>) {
        untrack(|| {
            self.commit(false);
            let [row, column] = self.cursor.read().at;
            let field = self.field(column);
            self.columns.shown.set(columns);
            self.columns.first.set(0);
            self.home_column.set_value(None);
            self.place([row, self.columns.position(field).unwrap_or(self.columns.name_column())], false);
        });
    }

    pub(super) fn range(self) -> Range {
        self.cursor.with(|cursor| Range(cursor.anchor, cursor.at))
    }

    /// A hash of the ids of the range's rows, which does not depend on their order.
    fn digest(self, range: Range) -> u64 {
        let source = self.source.get();
        let extra_rows = self.extra_rows.read();
        let hash = |row: usize| match row.checked_sub(source.row_count()) {
            None => FxBuildHasher.hash_one(source.id(row)),
            Some(extra) => FxBuildHasher.hash_one(extra_rows.get(extra).map(String::as_str)),
        };
        range.rows().map(hash).fold(0, u64::wrapping_add)
    }

    pub(super) fn place(self, [row, column]: Position, extends: bool) {
        let last = self.row_count() - 1;
        let at = [row.min(last), column.min(self.columns.count() - 1)];
        let anchor = if extends { self.cursor.read().anchor } else { at };
        let digest = self.digest(Range(anchor, at));
        self.cursor.set(Cursor { at, anchor, id: self.id(at[0]), is_on_blank: at[0] == last, digest });
        self.refresh_input();
    }

    /// Moves the cursor for the user: scrolls it into view, and tells the owner.
    pub(super) fn go(self, to: Position, extends: bool) {
        let before = self.cursor.get();
        self.place(to, extends);
        let Cursor { at, id, .. } = self.cursor.get();
        // A row that is still being inserted has no place yet, and the cursor stays with it.
        if at[0] == before.at[0] && before.id.is_some() && id != before.id {
            self.cursor.update(|cursor| {
                cursor.id = before.id;
                cursor.is_on_blank = false;
            });
            self.refresh_input();
        }
        self.view.update(|view| view.reveal_row(at[0]));
        self.columns.reveal(at[1]);
        self.on_event.run(GridEvent::Select(at[0]));
    }

    /// Moves the cursor to a row that was selected somewhere else.
    pub fn show_row(self, row: usize) {
        untrack(|| {
            if self.cursor.read().at[0] != row && self.typing.get().is_none() {
                let column = self.cursor.read().at[1];
                self.place([row, column], false);
            }
        });
    }

    /// Puts the cursor back on its row after the rows have changed.
    pub(super) fn follow_row(self) {
        let Cursor { at, anchor, id, is_on_blank, digest } = self.cursor.get();
        let last = self.row_count() - 1;
        match id.as_deref().map(|id| self.row_of(id, at[0])) {
            Some(Some(row)) => {
                let to = [row, at[1]];
                let moved = [(anchor[0] + row).saturating_sub(at[0]).min(last), anchor[1]];
                // If the range now holds other rows it shrinks to one, or the next entry would go to rows that the user
                // never marked.
                let (anchor, digest) = match self.digest(Range(moved, to)) {
                    same if same == digest => (moved, same),
                    _ => ([row, anchor[1]], self.digest(Range(to, to))),
                };
                self.cursor.set(Cursor { at: to, anchor, id, is_on_blank: false, digest });
                if row != at[0] && self.has_focus() {
                    self.view.update(|view| view.reveal_row(row));
                }
                self.refresh_input();
            }
            Some(None) if self.is_awaited() && at[0] < last => {}
            _ => self.place([if is_on_blank && self.has_focus() { last } else { at[0] }, at[1]], false),
        }
        self.view.update(Viewport::settle);
    }
}
