//! Finds the columns of links and parents.

use super::guesser::Guesser;
use super::references::References;
use super::shape::Shape;
use crate::list::columns::Column;
use crate::list::headings::hints_at;
use std::cmp::Ordering;

impl Guesser<'_, '_> {
    pub fn guess_links(&mut self) {
        let mut open = self.open();
        open.retain(|&position| !matches!(self.shapes[position], Shape::Dates | Shape::Durations | Shape::Percentages));
        if open.is_empty() {
            return;
        }
        let keys = self.keys();
        for position in open {
            let found = keys.references(&self.samples[position]);
            let left = position.checked_sub(1).and_then(|left| self.columns[left]);
            // Links that were not put in quotes run on into columns that have no headings.
            if let Some(column @ (Column::Predecessors | Column::Successors)) = left
                && self.label(position).is_empty()
                && found.misses == 0
                && found.could_be_links()
            {
                self.give(position, column);
            } else if let Some(column) = self.kind_of_links(position, &found) {
                self.fill(position, column);
            }
        }
    }

    fn kind_of_links(&self, position: usize, found: &References) -> Option<Column> {
        let hinted = [Column::Predecessors, Column::Successors]
            .into_iter()
            .find(|&column| hints_at(self.label(position), column));
        // A heading such as `Predecessor total` is over counts.
        let may_be_counts = self.shapes[position] == Shape::SmallNumbers && !found.are_links();
        if hinted.is_some() && found.misses == 0 && found.could_be_links() && !may_be_counts {
            return hinted;
        }
        // Under a heading such as `Floor no`, bare numbers are more likely to be what it says.
        let is_said_otherwise = self.shapes[position] == Shape::SmallNumbers
            && [Column::Location, Column::Resources, Column::CrewSize, Column::Duration, Column::Code]
                .into_iter()
                .any(|column| hints_at(self.label(position), column));
        if is_said_otherwise || !found.are_links() {
            return None;
        }
        let lacks_duration = |nth: usize| {
            self.position(Column::Duration)
                .is_some_and(|durations| self.table.grid.get(self.table.body[nth], durations).is_empty())
        };
        let are_summaries = found.pairs.iter().all(|&(_, named)| lacks_duration(named))
            && found.pairs.iter().any(|&(naming, _)| !lacks_duration(naming));
        Some(match found.direction() {
            _ if are_summaries => Column::Parent,
            Some(Ordering::Greater) => Column::Successors,
            _ => Column::Predecessors,
        })
    }
}
