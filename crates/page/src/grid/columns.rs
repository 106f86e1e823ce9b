//! Which of a table's columns are in view, and where. Those up to the name stay put while the rest scroll.

use edit::sheet::{Field, Table};
use leptos::prelude::*;

const NARROWEST: f64 = 28.0;

#[derive(Clone, Copy)]
pub struct Columns {
    table: Table,
    widths: RwSignal<Vec<f64>>,
    /// The count of columns scrolled past.
    pub first: RwSignal<usize>,
    /// The width of the whole table, in pixels.
    pub room: RwSignal<f64>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Placed {
    pub column: usize,
    pub left: f64,
    pub width: f64,
}

impl Columns {
    pub fn new(table: Table) -> Self {
        let widths = RwSignal::new(table.fields().iter().map(|&field| field.width(table)).collect());
        Self { table, widths, first: RwSignal::default(), room: RwSignal::new(400.0) }
    }

    /// How many columns stay put while the rest scroll. In a narrow table none do, or the others could not be reached.
    fn fixed(self) -> usize {
        let count = self.table.fields().iter().position(|&field| field == Field::Name).map_or(0, |name| name + 1);
        if self.widths.read()[..count].iter().sum::<f64>() + 70.0 < self.room.get() { count } else { 0 }
    }

    fn from(self, first: usize) -> Vec<Placed> {
        let widths = self.widths.get();
        let room = self.room.get();
        let fixed = self.fixed();
        let mut left = 0.0;
        // A table too narrow for both shows the name, not the ID.
        let first = if fixed == 0 && first == 0 && self.table == Table::Tasks && room < widths[0] + widths[1] {
            1
        } else {
            first
        };
        let placed = (0..fixed).chain(fixed + first..widths.len()).map(|column| {
            left += widths[column];
            Placed { column, left: left - widths[column], width: widths[column] }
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
        let last = self.table.fields().len() - 1;
        (0..last - self.fixed()).find(|&first| self.shows(first, last)).unwrap_or(last - self.fixed())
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
        let count = self.table.fields().len() as f64;
        (self.first.get() as f64 / count, 1.0 - most / count)
    }

    pub fn widen(self, column: usize, pixels: f64) {
        self.widths.update(|widths| widths[column] = (widths[column] + pixels).clamp(NARROWEST, 900.0));
    }

    pub fn resize(self, field: Field, width: impl Fn(f64) -> f64) {
        let column = self.table.fields().iter().position(|&other| other == field);
        self.widths.update(|widths| {
            if let Some(column) = column {
                widths[column] = width(widths[column]);
            }
        });
    }
}
