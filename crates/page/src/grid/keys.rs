//! The keys of a table.

use super::grid_state::Typing;
use super::{Grid, GridEvent};
use crate::controls::arrow;
use edit::sheet::{Rearrangement, Table};
use leptos::ev::KeyboardEvent;
use leptos::prelude::*;
use view::grid::Range;
use wasm_bindgen::JsCast;

impl Grid {
    pub(super) fn start_typing(self, how: Typing) {
        let (at, id, is_on_blank) = self.cursor.with(|cursor| (cursor.at, cursor.id.clone(), cursor.is_on_blank));
        if self.typing.get().is_some() {
            return;
        }
        if self.field(at[1]).is_worked_out() || id.is_none() && !is_on_blank {
            return self.refresh_input();
        }
        self.typing.set(Some(how));
        self.view.update(|view| view.reveal_row(at[0]));
        self.columns.reveal(at[1]);
        if let Some(input) = self.input.get()
            && how == Typing::Within
        {
            let end = input.value().encode_utf16().count() as u32;
            input.set_selection_range(end, end).ok();
        }
    }

    pub(super) fn on_key(self, event: &KeyboardEvent) {
        if !event.is_composing() && untrack(|| self.take_key(event)) {
            event.prevent_default();
        }
    }

    /// Says whether the key was one of the table's.
    fn take_key(self, event: &KeyboardEvent) -> bool {
        let key = event.key();
        let is_ctrl = event.ctrl_key() || event.meta_key();
        let is_shift = event.shift_key();
        match (self.typing.get(), key.as_str()) {
            (Some(_), "Escape") => {
                self.typing.set(None);
                self.refresh_input();
                return true;
            }
            (Some(_), "Enter") if is_ctrl => {
                self.commit(true);
                return true;
            }
            (Some(_), "F2") => {
                self.typing.set(Some(Typing::Within));
                return true;
            }
            (Some(_), "Enter" | "Tab") => self.commit(false),
            // Where there are suggestions, up and down go through them.
            (Some(_), "ArrowUp" | "ArrowDown") if self.input.get().is_some_and(|input| input.has_attribute("list")) => {
                return false;
            }
            (Some(Typing::Over), _) if arrow(event).is_some() => self.commit(false),
            (Some(_), _) => return false,
            (None, _) => {}
        }
        let [row, column] = self.cursor.get().at;
        let last_column = self.columns.count() - 1;
        let home = self.home_column.try_update_value(Option::take).flatten();
        let page = self.view.read().visible_rows().len().max(2) - 1;
        let is_outline = self.table == Table::Tasks;
        let last_row = self.row_count().saturating_sub(2);
        match key.to_lowercase().as_str() {
            "arrowright" if is_outline && is_shift && event.alt_key() => self.rearrange(Rearrangement::Indent),
            "arrowleft" if is_outline && is_shift && event.alt_key() => self.rearrange(Rearrangement::Outdent),
            "arrowup" if is_outline && is_shift && event.alt_key() => self.rearrange(Rearrangement::Up),
            "arrowdown" if is_outline && is_shift && event.alt_key() => self.rearrange(Rearrangement::Down),
            "enter" if event.alt_key() => self.on_event.run(GridEvent::Fold(row)),
            "enter" if is_ctrl => self.on_event.run(GridEvent::GoTo),
            _ if event.alt_key() => return false,
            "enter" => self.go([if is_shift { row.saturating_sub(1) } else { row + 1 }, home.unwrap_or(column)], false),
            "tab" if column == if is_shift { 0 } else { last_column } => return false,
            "tab" => {
                self.go([row, if is_shift { column - 1 } else { column + 1 }], false);
                self.home_column.set_value(home.or(Some(column)));
            }
            "arrowup" => self.go([if is_ctrl { 0 } else { row.saturating_sub(1) }, column], is_shift),
            "arrowdown" => self.go([if is_ctrl { last_row.max(row) } else { row + 1 }, column], is_shift),
            "arrowleft" => self.go([row, if is_ctrl { 0 } else { column.saturating_sub(1) }], is_shift),
            "arrowright" => self.go([row, if is_ctrl { last_column } else { column + 1 }], is_shift),
            "pageup" => self.go([row.saturating_sub(page), column], is_shift),
            "pagedown" => self.go([row + page, column], is_shift),
            "home" if is_ctrl => self.go([0, column], is_shift),
            "home" => {
                self.columns.first.set(0);
                self.go([row, 0], is_shift);
            }
            "end" => self.go(if is_ctrl { [last_row, column] } else { [row, last_column] }, is_shift),
            "f2" => self.start_typing(Typing::Within),
            "escape" => {
                let way_out = self.input.get().and_then(|input| input.parent_element()?.last_element_child());
                if let Some(end) = way_out {
                    _ = end.unchecked_into::<web_sys::HtmlElement>().focus();
                }
            }
            "delete" | "backspace" if is_ctrl => self.delete_rows(),
            "delete" | "backspace" => self.clear(),
            "insert" if !is_ctrl && !is_shift => self.insert_row(),
            " " if is_shift => self.mark(Range([self.range().0[0], last_column], [row, 0])),
            "i" if is_ctrl && !is_shift => self.insert_row(),
            "a" if is_ctrl => self.mark(Range([last_row, last_column], [0, 0])),
            "d" if is_ctrl => self.fill_down(is_shift),
            "l" if is_ctrl && is_outline => self.link_rows(),
            _ => {
                self.home_column.set_value(home);
                return false;
            }
        }
        true
    }
}
