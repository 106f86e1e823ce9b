//! What is known of a table's columns while their meanings are being guessed.

use super::references::Keys;
use super::shape::Shape;
use crate::list::columns::Column;
use crate::list::headings::is_aside;
use crate::list::table::Table;
use rustc_hash::FxHashSet;

pub struct Guesser<'t, 'g> {
    pub(super) table: &'t Table<'g>,
    /// `None` for a column that has no meaning yet.
    pub(super) columns: Vec<Option<Column>>,
    pub(super) samples: Vec<Vec<(usize, &'g str)>>,
    pub(super) shapes: Vec<Shape>,
    pub(super) guessed: Vec<usize>,
}

impl<'t, 'g> Guesser<'t, 'g> {
    pub fn new(table: &'t Table<'g>, columns: Vec<Option<Column>>) -> Self {
        let samples: Vec<_> = (0..columns.len()).map(|position| table.sampled_cells(position)).collect();
        let shapes = samples.iter().map(|cells| Shape::of(cells)).collect();
        Self { table, columns, samples, shapes, guessed: Vec::new() }
    }

    pub(super) fn label(&self, position: usize) -> &'g str {
        self.table.names(position)[1]
    }

    pub(super) fn position(&self, column: Column) -> Option<usize> {
        self.columns.iter().position(|&other| other == Some(column))
    }

    /// The columns that may still be given a meaning.
    pub(super) fn open(&self) -> Vec<usize> {
        let is_open = |&position: &usize| {
            self.columns[position].is_none() && self.shapes[position] != Shape::Empty && !is_aside(self.label(position))
        };
        (0..self.columns.len()).filter(is_open).collect()
    }

    pub(super) fn open_with(&self, shape: Shape) -> Vec<usize> {
        self.open().into_iter().filter(|&position| self.shapes[position] == shape).collect()
    }

    pub(super) fn give(&mut self, position: usize, column: Column) {
        self.columns[position] = Some(column);
        if !self.guessed.contains(&position) {
            self.guessed.push(position);
        }
    }

    /// Gives the meaning unless another column has it.
    pub(super) fn fill(&mut self, position: usize, column: Column) {
        if self.position(column).is_none() {
            self.give(position, column);
        }
    }

    pub(super) fn keys(&self) -> Keys<'g> {
        Keys::new(self.table, self.position(Column::Id), self.position(Column::Name))
    }

    /// Whether most rows have something in the column.
    pub(super) fn is_full(&self, position: usize) -> bool {
        let rows = self.table.sample().len();
        3 * self.samples[position].iter().filter(|cell| cell.0 < rows).count() >= 2 * rows
    }

    pub(super) fn distinct(&self, position: usize) -> usize {
        self.samples[position].iter().map(|cell| cell.1).collect::<FxHashSet<_>>().len()
    }
}
