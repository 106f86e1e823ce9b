//! Makes codes of the columns that are left, and finds those among them that must be asked about.

use super::guesser::Guesser;
use super::references::{Keys, has_link_notation};
use super::shape::Shape;
use crate::list::columns::Column;
use crate::list::headings::{hints_at, is_aside};
use crate::list::preview::{Likeness, UnusedColumn};

impl Guesser<'_, '_> {
    /// The meanings, the positions of those that were guessed, and the columns to ask about.
    pub fn finish(mut self) -> (Vec<Column>, Vec<usize>, Vec<UnusedColumn>) {
        let rest = |shape| if matches!(shape, Shape::Empty | Shape::TaskModes) { Column::Skip } else { Column::Code };
        let columns: Vec<Column> =
            self.columns.iter().zip(&self.shapes).map(|(column, &shape)| column.unwrap_or(rest(shape))).collect();
        // A code whose heading says that it is one needs no question.
        let is_plain_code = |position: usize| {
            let is_said = self.table.meaning(position).is_some_and(|meaning| meaning.0 == Column::Code);
            columns[position] == Column::Code && !is_said
        };
        let codes: Vec<usize> = (0..columns.len()).filter(|&position| is_plain_code(position)).collect();
        let mut unused = Vec::new();
        if !codes.is_empty() {
            let keys = self.keys();
            for position in codes {
                if let Some(likeness) = self.likeness(position, &keys) {
                    unused.push(UnusedColumn { position, heading: self.table.heading(position), likeness });
                }
            }
        }
        self.guessed.sort_unstable();
        (columns, self.guessed, unused)
    }

    fn likeness(&self, position: usize, keys: &Keys) -> Option<Likeness> {
        let (label, cells) = (self.label(position), &self.samples[position]);
        let meaning = self.table.meaning(position).map(|meaning| meaning.0);
        let lacks = |column| self.position(column).is_none();
        // P6 shows the same links in two columns, with and without their types.
        let repeats_links = |column| {
            let rows = |position: usize| self.samples[position].iter().map(|cell| cell.0);
            meaning == Some(column) && self.position(column).is_some_and(|used| rows(used).eq(rows(position)))
        };
        let is_link_heading = [Column::Predecessors, Column::Successors].iter().any(|&column| hints_at(label, column));
        let is_like_links = || {
            let found = keys.references(cells);
            let is_unlinked = lacks(Column::Predecessors) && lacks(Column::Successors);
            is_link_heading
                || cells.iter().any(|cell| has_link_notation(cell.1))
                || found.could_be_links() && (is_unlinked || found.are_links())
        };
        match self.shapes[position] {
            Shape::Dates if !is_aside(label) || lacks(Column::Start) => Some(Likeness::Dates),
            _ if is_aside(label) || repeats_links(Column::Predecessors) || repeats_links(Column::Successors) => None,
            Shape::Empty | Shape::Dates => None,
            Shape::Percentages | Shape::Statuses => Some(Likeness::Progress),
            Shape::SmallNumbers if label.contains('%') || hints_at(label, Column::Done) => Some(Likeness::Progress),
            Shape::SmallNumbers if matches!(meaning, Some(Column::Start | Column::Finish)) => None,
            _ if is_like_links() => Some(Likeness::Links),
            _ => None,
        }
    }
}
