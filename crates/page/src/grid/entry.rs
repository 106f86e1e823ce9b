//! Sends typed and pasted texts to the worker, and adds the rows that they need.

use super::grid_state::{Cursor, PendingEdits, Typing};
use super::{Grid, GridEvent};
use edit::sheet::{Field, SheetEdit, Spot, Table};
use leptos::prelude::*;
use view::grid::{Position, new_ids};

impl Grid {
    pub(super) fn unused_ids(self, count: usize) -> Vec<String> {
        let source = self.source.get();
        let PendingEdits { rows, inserted, .. } = self.pending.get();
        let stem = if self.table == Table::Tasks { String::new() } else { format!("{}-", self.table.noun()) };
        let own = rows.iter().chain(&inserted).map(String::as_str);
        // New ids go on from the last, which should be a task's and not a summary's.
        let mut ids: Vec<&str> = source.cells().ids().collect();
        let tasks = if self.table == Table::Tasks { self.state.board().outline.tasks.len().min(ids.len()) } else { 0 };
        ids.rotate_left(tasks);
        new_ids(ids.into_iter().chain(own), &stem, count)
    }

    pub(super) fn enter(self, texts: Vec<(Position, String)>) {
        self.enter_in_fields(texts.into_iter().map(|([row, column], text)| (row, self.field(column), text)).collect());
    }

    /// Enters texts into cells, shown or not. Rows from the blank one on are added, and headings are passed over.
    pub(super) fn enter_in_fields(self, texts: Vec<(usize, Field, String)>) {
        let blank = self.row_count() - 1;
        let cursor = self.cursor.get();
        let count = texts.iter().map(|(row, ..)| (row + 1).saturating_sub(blank)).max().unwrap_or(0);
        let added = self.unused_ids(count);
        let spot = |row: usize, field: Field| {
            let own = || if row == cursor.at[0] && cursor.id.is_some() { cursor.id.clone() } else { self.id(row) };
            Some(Spot { row: row.checked_sub(blank).map_or_else(own, |nth| added.get(nth).cloned())?, field })
        };
        let cells: Vec<_> = texts
            .into_iter()
            .filter_map(|(row, field, text)| Some((spot(row, field)?, text)))
            .filter(|cell| !cell.0.field.is_worked_out())
            .collect();
        if cells.is_empty() {
            return;
        }
        let own_id = if cursor.id.is_none() && cursor.is_on_blank { added.first().cloned() } else { cursor.id.clone() };
        let renamed = cells.iter().find(|(spot, text)| {
            spot.field == Field::Id && Some(&spot.row) == own_id.as_ref() && !text.trim().is_empty()
        });
        let is_free = |id: &String| self.source.read().cells().ids().all(|other| other != id);
        let id = renamed.map(|(_, text)| text.trim().to_string()).filter(is_free).or(own_id.clone());
        let new_rows = [self.extra_rows.get(), added.clone()].concat();
        self.pending.update(|pending| {
            pending.rows.extend(added.iter().cloned());
            for row in pending.rows.iter_mut().filter(|row| Some(&**row) == own_id.as_ref()) {
                *row = id.clone().unwrap_or_default();
            }
            pending.texts.extend(cells.iter().cloned());
        });
        self.cursor.update(|cursor| {
            cursor.is_on_blank &= id.is_none();
            cursor.id = id;
        });
        if count > 0 {
            self.on_event.run(GridEvent::Reveal(false));
        }
        let all = self.row_count();
        self.view.update(|view| view.row_count = all);
        // The end of a filter brings rows back, and the key that entered this moves on from the cursor at once.
        if all > blank + 1 + count {
            self.follow_row();
        }
        self.state.edit_sheet(SheetEdit::Type { table: self.table, new_rows, above: None, cells });
    }

    /// Enters what has been typed, into the cell or into the whole range.
    pub(super) fn commit(self, fills_range: bool) {
        let Some((typing, input)) = self.typing.get().zip(self.input.get()) else { return };
        let text = input.value();
        let Cursor { at, is_on_blank, .. } = self.cursor.get();
        self.typing.set(None);
        if fills_range {
            self.enter(self.marked().map(|at| (at, text.clone())).collect());
        } else if !(typing == Typing::Within && text == self.editable_text(at) || is_on_blank && text.trim().is_empty())
        {
            self.enter(vec![(at, text)]);
        }
        self.refresh_input();
    }
}
