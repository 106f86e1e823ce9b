//! Tells what a column means by its cells, where its heading does not say.

mod guesser;
mod links;
mod names;
mod references;
mod shape;
mod times;
mod unused;

pub use guesser::Guesser;
pub use shape::Shape;

use super::columns::Column;
use super::headings::hints_at;
use super::table::has_digit;
use references::has_link_notation;

impl Guesser<'_, '_> {
    /// Each guess builds on those before it.
    pub fn guess(&mut self) {
        self.guess_ids();
        self.guess_names();
        self.guess_links();
        self.guess_durations();
        self.guess_dates();
        for (shape, column) in [(Shape::Statuses, Column::Status), (Shape::LinkKinds, Column::LinkType)] {
            let is_wanted = column == Column::Status || self.position(Column::Predecessors).is_some();
            if let (true, Some(&position)) = (is_wanted, self.open_with(shape).first()) {
                self.fill(position, column);
            }
        }
        for position in self.open_with(Shape::Percentages) {
            if hints_at(self.label(position), Column::Done) {
                self.fill(position, Column::Done);
            }
        }
        if !self.table.is_recognised {
            self.guess_by_order();
        }
    }

    /// With no headings to go by, the remaining columns are taken to stand as in MS Project's and P6's tables.
    fn guess_by_order(&mut self) {
        let keys = self.keys();
        for position in self.open() {
            let follows = |column| self.position(column).is_some_and(|other| other < position);
            let cells = &self.samples[position];
            let is_like_links = !self.is_full(position) || cells.iter().any(|cell| has_link_notation(cell.1));
            let is_numbered = cells.iter().all(|cell| has_digit(cell.1) && !cell.1.contains(['[', '%']));
            let column = match self.shapes[position] {
                Shape::Dates if self.position(Column::Start).is_none() => Column::Start,
                Shape::Dates if self.table.header.is_none() => Column::Finish,
                Shape::SmallNumbers | Shape::Text | Shape::Other
                    if self.table.header.is_none() && follows(Column::Name) && is_like_links && is_numbered =>
                {
                    Column::Predecessors
                }
                Shape::Text if keys.references(cells).could_be_links() => continue,
                Shape::Text if follows(Column::Resources) => Column::Location,
                Shape::Text if follows(Column::Duration) => Column::Resources,
                _ => continue,
            };
            self.fill(position, column);
        }
    }
}
