//! What is done to the marked cells and rows.

use super::grid_state::Copied;
use super::{Grid, GridEvent};
use edit::sheet::{Field, Rearrangement, SheetEdit, Table};
use leptos::prelude::*;
use model::LinkKind;
use view::grid::{Position, Range, counted_on, from_clipboard, to_clipboard};

impl Grid {
    /// The blank row counts only if it is marked alone.
    fn marked_rows(self) -> std::ops::RangeInclusive<usize> {
        let rows = self.range().rows();
        *rows.start()..=(*rows.end()).min(self.row_count().saturating_sub(2)).max(*rows.start())
    }

    pub(super) fn marked(self) -> impl Iterator<Item = Position> {
        let columns = self.range().columns();
        self.marked_rows().flat_map(move |row| columns.clone().map(move |column| [row, column]))
    }

    /// In a table of one column, marking a cell does not mark its row.
    fn marks_whole_rows(self) -> bool {
        self.range().columns().count() == self.columns.count().max(2)
    }

    pub fn marked_ids(self) -> Vec<String> {
        untrack(|| self.marked_rows().filter_map(|row| self.id(row)).collect())
    }

    pub(super) fn mark(self, range: Range) {
        self.place(range.0, false);
        self.place(range.1, true);
    }

    /// Anchors the range at its top left, so that a drag lengthens it downward.
    pub(super) fn hold_top_row(self) {
        let rows = self.range().rows();
        let columns = self.range().columns();
        self.commit(false);
        self.mark(Range([*rows.start(), *columns.start()], [*rows.end(), *columns.end()]));
    }

    pub fn clear(self) {
        let is_filled =
            |&at: &Position| self.field(at[1]) != Field::Id && !self.text(at).is_empty() && self.id(at[0]).is_some();
        untrack(|| self.enter(self.marked().filter(is_filled).map(|at| (at, String::new())).collect()));
    }

    /// After a copy. Whole tasks go, unless a summary would take rows along that were not copied. A row of another
    /// table is only cleared, since pasting it would not give it back to the tasks that use it.
    pub(super) fn cut(self) {
        let source = self.source.get();
        let is_heading = |row| row < source.row_count() && source.style(row).is_heading;
        let is_deleted = self.table == Table::Tasks && self.marks_whole_rows() && !self.marked_rows().any(is_heading);
        if is_deleted { self.delete_rows() } else { self.clear() }
    }

    /// Fills the range from its first row, or a single row from the one above. If `counts`, the last number in the text
    /// goes up.
    pub fn fill_down(self, counts: bool) {
        untrack(|| {
            let rows = self.range().rows();
            let Some(first) = rows.start().checked_sub(usize::from(rows.start() == rows.end())) else { return };
            let filled = |[row, column]: Position| {
                let text = self.editable_text([first, column]);
                let counts = counts || self.field(column) == Field::Id;
                let counted = if counts { counted_on(&text, (row - first) as u64) } else { None };
                ([row, column], counted.unwrap_or(text))
            };
            self.enter(self.marked().filter(|at| at[0] > first).map(filled).collect());
        });
    }

    pub(super) fn copy(self) -> String {
        let source = self.source.get();
        let columns = self.range().columns();
        let fields = Vec::from_iter(columns.clone().map(|column| self.field(column)));
        let shown = |row| columns.clone().map(|column| self.editable_text([row, column])).collect();
        let text = to_clipboard(&Vec::from_iter(self.marked_rows().map(shown)));
        // A copy of whole rows should not be pinned to the dates of the originals.
        let own = |row: usize, field: Field| {
            let typed = if row < source.row_count() { source.typed(row, field) } else { None };
            typed.filter(|typed| fields.len() > 1 || !typed.is_empty()).unwrap_or_else(|| self.text_in(row, field))
        };
        let block = |fields: &[Field]| -> Vec<Vec<String>> {
            self.marked_rows().map(|row| fields.iter().map(|&field| own(row, field)).collect()).collect()
        };
        let whole_rows = self.marks_whole_rows().then(|| block(self.table.fields()));
        self.copied.set_value(Copied { text: text.clone(), block: block(&fields), whole_rows });
        text
    }

    /// A block that is smaller than the marked range is repeated over it.
    pub(super) fn paste(self, text: &str) {
        let rows = self.marked_rows();
        let columns = self.range().columns();
        let copied = self.copied.get_value();
        let is_own = copied.text == text.replace("\r\n", "\n");
        let (block, fields) = match copied.whole_rows {
            Some(whole_rows) if is_own && *columns.start() == 0 => (whole_rows, self.table.fields().to_vec()),
            _ => (
                if is_own { copied.block } else { from_clipboard(text) },
                self.columns.fields().split_off(*columns.start()),
            ),
        };
        let is_heading = |cell: &String| {
            ["name", "task", "task name", "activity name", "duration"].contains(&&*cell.trim().to_lowercase())
        };
        if self.table == Table::Tasks && self.row_count() == 1 && block.len() > 1 && block[0].iter().any(is_heading) {
            return self.state.open_pasted(text);
        }
        let source = self.source.get();
        let is_open = |&row: &usize| row >= source.row_count() || source.id(row).is_some();
        let height = block.len().max(rows.clone().filter(is_open).count());
        let mut texts = Vec::new();
        for (row, line) in (*rows.start()..).filter(is_open).zip(block.iter().cycle().take(height)) {
            let cells = line.iter().cycle().take(line.len().max(columns.clone().count()));
            texts.extend(fields.iter().zip(cells).map(|(&field, text)| (row, field, text.clone())));
        }
        self.enter_in_fields(texts);
    }

    pub fn insert_row(self) {
        untrack(|| {
            let row = *self.range().rows().start();
            let column = self.columns.name_column();
            let above = if self.table == Table::Tasks { self.id(row) } else { None };
            let Some(above) = above else {
                return self.go([usize::MAX, column], false);
            };
            let new_rows = self.unused_ids(1);
            // The selection is dropped, or the cursor would follow the selected task down.
            self.on_event.run(GridEvent::Select(usize::MAX));
            self.on_event.run(GridEvent::Reveal(true));
            self.place([row, column], false);
            self.cursor.update(|cursor| cursor.id = new_rows.first().cloned());
            self.pending.update(|pending| pending.inserted.extend(new_rows.clone()));
            self.state.edit_sheet(SheetEdit::Type {
                table: self.table,
                new_rows,
                above: Some(above),
                cells: Vec::new(),
            });
        });
    }

    fn with_marked(self, edit: impl FnOnce(Vec<String>) -> SheetEdit) {
        let ids = self.marked_ids();
        if !ids.is_empty() {
            self.state.edit_sheet(edit(ids));
        }
    }

    pub fn delete_rows(self) {
        self.with_marked(|ids| SheetEdit::Delete(self.table, ids));
        untrack(|| {
            // Pending rows that are deleted must not come back with the next row that is typed.
            let gone = self.marked_ids();
            self.pending.update(|pending| pending.rows.retain(|row| !gone.contains(row)));
            // The cursor goes with the first row that stays, so that typing need not wait for the worker.
            let source = self.source.get();
            let rows = self.marked_rows();
            let depth = |row| if row < source.row_count() { source.style(row).depth } else { 0 };
            let top = rows.clone().map(depth).min().unwrap_or(0);
            let next = (rows.end() + 1..).find(|&row| depth(row) <= top).unwrap_or(usize::MAX);
            self.place([next, self.cursor.get().at[1]], false);
        });
    }

    pub fn rearrange(self, how: Rearrangement) {
        // In any other order, the row above in the file is not the one that the user sees there.
        if self.source.read_untracked().is_as_in_file() {
            return self.with_marked(|ids| SheetEdit::Rearrange(how, ids));
        }
        let notice = "Rows are indented and moved in the file's order, which is now shown. Nothing was changed yet.";
        self.state.notices.set(vec![notice.into()]);
        self.on_event.run(GridEvent::Reveal(true));
    }

    pub fn link_rows(self) {
        self.with_marked(|ids| SheetEdit::Link(ids, LinkKind::FinishStart));
    }
}
