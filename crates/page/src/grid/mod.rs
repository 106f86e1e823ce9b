//! A table that behaves like a spreadsheet. Only the cells in view exist as elements.
//!
//! The worker makes each edit a moment later. Until it has, the typed text and the new rows are shown as typed, and the
//! cursor goes by its row's id, so that nobody has to wait before typing on.

mod blocks;
mod body;
mod callout;
mod columns;
mod cursor;
mod keys;
mod line;

pub use body::body;
pub use callout::callout;

use super::state::State;
use columns::Columns;
use cursor::Cursor;
use edit::sheet::{Field, SheetEdit, Spot, Table};
use leptos::html;
use leptos::prelude::*;
use rustc_hash::FxHashMap;
use std::sync::Arc;
use view::gantt::Viewport;
use view::grid::{Position, new_ids};
use view::{Cells, Ink};

/// The rows of a table, as they are sorted and filtered.
pub trait Source: Send + Sync {
    /// Of all rows, shown or not.
    fn cells(&self) -> &Cells;
    fn row_count(&self) -> usize;
    /// `None` for a heading.
    fn id(&self, row: usize) -> Option<&str>;
    fn text(&self, row: usize, field: Field) -> String;
    /// Of the project that the rows are from.
    fn revision(&self) -> u32;

    /// What the user has put into the cell, if that is not what it shows.
    fn typed(&self, _row: usize, _field: Field) -> Option<String> {
        None
    }

    fn is_as_in_file(&self) -> bool {
        true
    }

    fn look(&self, _row: usize) -> Look {
        Look::default()
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Look {
    pub depth: u8,
    pub colour: Option<Ink>,
    pub is_heading: bool,
    pub is_critical: bool,
    pub is_pinned: bool,
    pub is_lit: bool,
    /// Of a row that can be folded.
    pub is_open: Option<bool>,
}

/// What a grid asks of its owner.
pub enum Call {
    /// The user has moved the cursor there.
    Select(usize),
    /// With whether it is a range.
    Pick(usize, bool),
    Fold(usize),
    GoTo,
    Sort(Field),
    /// Rows are about to be added or rearranged. `true` if they are to be shown in the file's order.
    Reveal(bool),
}

#[derive(Clone, Copy, PartialEq)]
enum Typing {
    /// Begun by typing, so that the arrows still move on.
    Over,
    Within,
}

/// What the worker has not answered yet.
#[derive(Clone, Default)]
struct Pending {
    rows: Vec<String>,
    /// Those that are being added between others.
    inserted: Vec<String>,
    texts: FxHashMap<Spot, String>,
}

#[derive(Clone, Copy)]
pub struct Grid {
    state: State,
    table: Table,
    source: Memo<Arc<dyn Source>>,
    view: RwSignal<Viewport>,
    call: Callback<Call>,
    pub columns: Columns,
    cursor: RwSignal<Cursor>,
    typing: RwSignal<Option<Typing>>,
    pending: RwSignal<Pending>,
    /// Those of the pending rows that the source lacks.
    extra_rows: Memo<Vec<String>>,
    /// The column in which a run of Tab began, which Enter goes back to.
    home_column: StoredValue<Option<usize>>,
    /// The text that was last copied, and the same without the dates that are only worked out.
    copied: StoredValue<(String, Vec<Vec<String>>)>,
    input: NodeRef<html::Input>,
}

impl Grid {
    pub fn new(table: Table, source: Memo<Arc<dyn Source>>, view: RwSignal<Viewport>, call: Callback<Call>) -> Self {
        let (state, pending) = (State::get(), RwSignal::<Pending>::default());
        let extra_rows = Memo::new(move |_| {
            let (source, mut rows) = (source.get(), pending.read().rows.clone());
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
            call,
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
                    pending.set(Pending::default());
                } else if id.is_some_and(|id| grid.row_of(&id, at[0]).is_none()) {
                    grid.follow_row();
                }
            });
        });
        Effect::new(move |before: Option<u32>| {
            let (count, opened) = (grid.row_count(), state.opened.get());
            pending.track();
            untrack(|| {
                view.update(|view| view.row_count = count);
                if before == Some(opened) { grid.follow_row() } else { grid.start_afresh() }
            });
            opened
        });
        grid
    }

    /// The rows are not yet those of the worker's last word.
    fn is_awaited(self) -> bool {
        self.state.is_solving() || self.source.read().revision() != self.state.revision.get()
    }

    /// With the blank one at the end.
    pub fn row_count(self) -> usize {
        self.source.read().row_count() + self.extra_rows.read().len() + 1
    }

    /// `None` for a heading, and for the blank row.
    fn id(self, row: usize) -> Option<String> {
        let source = self.source.get();
        match row.checked_sub(source.row_count()) {
            None => source.id(row).map(String::from),
            Some(extra) => self.extra_rows.read().get(extra).cloned(),
        }
    }

    fn row_of(self, id: &str, likely: usize) -> Option<usize> {
        let source = self.source.get();
        let mut rows = [likely].into_iter().chain(0..source.row_count());
        let extra = || Some(source.row_count() + self.extra_rows.read().iter().position(|other| other == id)?);
        rows.find(|&row| row < source.row_count() && source.id(row) == Some(id)).or_else(extra)
    }

    fn field(self, column: usize) -> Field {
        self.table.fields()[column]
    }

    fn text(self, [row, column]: Position) -> String {
        let (source, field, id) = (self.source.get(), self.field(column), self.id(row));
        let typed = id.clone().and_then(|row| self.pending.read().texts.get(&Spot { row, field }).cloned());
        typed.unwrap_or_else(|| match id {
            _ if row < source.row_count() => source.text(row, field),
            id => id.filter(|_| field == Field::Id).unwrap_or_default(),
        })
    }

    /// What editing the cell starts from.
    fn editable_text(self, at @ [row, column]: Position) -> String {
        let source = self.source.get();
        let typed = (row < source.row_count()).then(|| source.typed(row, self.field(column))).flatten();
        typed.filter(|text| !text.is_empty()).unwrap_or_else(|| self.text(at))
    }

    fn has_focus(self) -> bool {
        self.input.get().is_some_and(|input| document().active_element().as_ref() == Some(input.as_ref()))
    }

    pub fn focus(self) {
        self.input.get_untracked().into_iter().for_each(|input| _ = input.focus());
    }

    /// The hidden input holds the cell's text, all marked: typing replaces it, and a screen reader reads it.
    fn prime(self) {
        if let Some(input) = self.input.get().filter(|_| self.typing.get().is_none()) {
            input.set_value(&self.editable_text(self.cursor.get().at));
            if self.has_focus() {
                input.select();
            }
        }
    }

    fn unused_ids(self, count: usize) -> Vec<String> {
        let (source, Pending { rows, inserted, .. }) = (self.source.get(), self.pending.get());
        let stem = if self.table == Table::Tasks { String::new() } else { format!("{}-", self.table.noun()) };
        let own = rows.iter().chain(&inserted).map(String::as_str);
        // New ids go on from the last, which should be a task's and not a summary's.
        let mut ids: Vec<&str> = source.cells().ids().collect();
        let tasks =
            if self.table == Table::Tasks { self.state.board.read().outline.tasks.len().min(ids.len()) } else { 0 };
        ids.rotate_left(tasks);
        new_ids(ids.into_iter().chain(own), &stem, count)
    }

    /// Rows from the blank one on are added. Headings are passed over.
    fn enter(self, texts: Vec<(Position, String)>) {
        let (blank, cursor) = (self.row_count() - 1, self.cursor.get());
        let count = texts.iter().map(|([row, _], _)| (row + 1).saturating_sub(blank)).max().unwrap_or(0);
        let added = self.unused_ids(count);
        let spot = |[row, column]: Position| {
            let own = || cursor.id.clone().filter(|_| row == cursor.at[0]).or_else(|| self.id(row));
            Some(Spot {
                row: row.checked_sub(blank).map_or_else(own, |nth| added.get(nth).cloned())?,
                field: self.field(column),
            })
        };
        let cells: Vec<_> = texts
            .into_iter()
            .filter_map(|(at, text)| Some((spot(at)?, text)))
            .filter(|cell| !cell.0.field.is_worked_out())
            .collect();
        if cells.is_empty() {
            return;
        }
        let own_id = cursor.id.clone().or(added.first().filter(|_| cursor.is_on_blank).cloned());
        let renamed = cells.iter().find(|(spot, text)| {
            spot.field == Field::Id && Some(&spot.row) == own_id.as_ref() && !text.trim().is_empty()
        });
        let is_free = |id: &String| self.source.read().cells().ids().all(|other| other != id);
        let id = renamed.map(|(_, text)| text.trim().to_string()).filter(is_free).or(own_id.clone());
        let new_rows = [self.extra_rows.get(), added.clone()].concat();
        self.pending.update(|pending| {
            pending.rows.extend(added.iter().cloned());
            pending
                .rows
                .iter_mut()
                .filter(|row| Some(&**row) == own_id.as_ref())
                .for_each(|row| *row = id.clone().unwrap_or_default());
            pending.texts.extend(cells.iter().cloned());
        });
        self.cursor.update(|cursor| (cursor.is_on_blank, cursor.id) = (cursor.is_on_blank && id.is_none(), id));
        if count > 0 {
            self.call.run(Call::Reveal(false));
        }
        let all = self.row_count();
        self.view.update(|view| view.row_count = all);
        // The end of a filter brings rows back, and the key that entered this moves on from the cursor at once.
        if all > blank + 1 + count {
            self.follow_row();
        }
        self.state.change(SheetEdit::Type { table: self.table, new_rows, above: None, cells });
    }

    /// Enters what has been typed, into the cell or into the whole range.
    fn commit(self, fills_range: bool) {
        let Some((typing, input)) = self.typing.get().zip(self.input.get()) else { return };
        let (text, Cursor { at, is_on_blank, .. }) = (input.value(), self.cursor.get());
        self.typing.set(None);
        if fills_range {
            self.enter(self.marked().map(|at| (at, text.clone())).collect());
        } else if !(typing == Typing::Within && text == self.editable_text(at) || is_on_blank && text.trim().is_empty())
        {
            self.enter(vec![(at, text)]);
        }
        self.prime();
    }
}
