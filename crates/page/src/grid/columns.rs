//! Which of a table's columns are in view, and where. Those up to the name stay put while the rest scroll.

use edit::sheet::{Field, Table};
use leptos::prelude::*;
use view::table::ShownColumn;

#[derive(Clone, Copy)]
pub struct Columns {
    table: Table,
    /// This is changed through [`super::Grid::set_columns`], which keeps the cursor in its column.
    pub(super) shown: RwSignal<Vec<ShownColumn>>,
    /// The widths that suit this project better than the fields' own.
    pub usual_widths: RwSignal<Vec<(Field, f64)>>,
    /// The count of columns scrolled past.
    pub first: RwSignal<usize>,
    /// The width of the whole table, in pixels.
    pub room: RwSignal<f64>,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Placed {
    pub column: usize,
    pub field: Field,
    pub left: f64,
    pub width: f64,
}

impl Columns {
    pub fn new(table: Table) -> Self {
        let shown = RwSignal::new(table.fields().iter().map(|&field| field.into()).collect());
        Self { table, shown, usual_widths: RwSignal::default(), first: RwSignal::default(), room: RwSignal::new(400.0) }
    }

    pub fn shown(self) -> Vec<ShownColumn> {
        self.shown.get()
    }

    pub fn fields(self) -> Vec<Field> {
        self.shown.read().iter().map(|column| column.field).collect()
    }

    pub fn count(self) -> usize {
        self.shown.read().len()
    }

    /// An element may still ask about a column that has just been hidden, and is then told of the name.
    pub fn field(self, column: usize) -> Field {
        self.shown.read().get(column).map_or(Field::Name, |column| column.field)
    }

    pub fn position(self, field: Field) -> Option<usize> {
        self.shown.read().iter().position(|column| column.field == field)
    }

    pub fn name_column(self) -> usize {
        self.position(Field::Name).unwrap_or(0)
    }

    pub fn widths(self) -> Vec<f64> {
        let usual = self.usual_widths.read();
        let width = |&ShownColumn { field, width }: &ShownColumn| {
            let usual = usual.iter().find(|usual| usual.0 == field).map(|usual| usual.1);
            width.or(usual).unwrap_or_else(|| field.width(self.table))
        };
        self.shown.read().iter().map(width).collect()
    }

    /// How many columns stay put while the rest scroll. In a narrow table none do, or the others could not be reached.
    fn fixed(self) -> usize {
        let count = self.name_column() + 1;
        if self.widths()[..count].iter().sum::<f64>() + 70.0 < self.room.get() { count } else { 0 }
    }

    fn from(self, first: usize) -> Vec<Placed> {
        let widths = self.widths();
        let room = self.room.get();
        let fixed = self.fixed();
        let mut left = 0.0;
        // A table too narrow for both shows the name, not the ID.
        let hides_id = fixed == 0 && self.name_column() == 1 && room < widths[0] + widths[1];
        let first = if hides_id { first.max(1) } else { first };
        let placed = (0..fixed).chain(fixed + first..widths.len()).map(|column| {
            left += widths[column];
            Placed { column, field: self.field(column), left: left - widths[column], width: widths[column] }
        });
        placed.take_while(|placed| placed.left < room).collect()
    }

    pub fn placed(self) -> Vec<Placed> {
        self.from(self.first.get())
    }

    fn shows(self, first: usize, column: usize) -> bool {
        self.from(first).iter().any(|placed| placed.column == column && placed.left + placed.width <= self.room.get())
    }

    /// The least scroll that shows the last column.
    fn most_first(self) -> usize {
        let last = self.count() - 1;
        let most = last.saturating_sub(self.fixed());
        (0..most).find(|&first| self.shows(first, last)).unwrap_or(most)
    }

    pub fn reveal(self, column: usize) {
        untrack(|| {
            let Some(own) = column.checked_sub(self.fixed()) else { return };
            let first = (self.first.get().min(own)..own).find(|&first| self.shows(first, column)).unwrap_or(own);
            self.first.maybe_update(|now| std::mem::replace(now, first) != first);
        });
    }

    pub fn scroll_by(self, columns: isize) {
        untrack(|| self.first.set(self.first.get().saturating_add_signed(columns).min(self.most_first())));
    }

    /// The share that is scrolled past and the share in view, for a scroll bar.
    pub fn shares(self) -> (f64, f64) {
        let most = self.most_first().max(self.first.get()) as f64;
        let count = self.count() as f64;
        (self.first.get() as f64 / count, 1.0 - most / count)
    }

    pub fn widen(self, column: usize, pixels: f64) {
        let width = untrack(|| self.widths())[column] + pixels;
        self.shown.write()[column].width = Some(ShownColumn::within_limits(width));
    }
}
