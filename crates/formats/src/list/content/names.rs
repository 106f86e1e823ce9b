//! Finds the columns of IDs and names.

use super::guesser::Guesser;
use super::references::Keys;
use super::shape::Shape;
use crate::list::columns::Column;
use crate::list::table::has_digit;

impl Guesser<'_, '_> {
    /// A task may have several rows in a run, one for each of its links.
    fn could_be_ids(&self, position: usize) -> bool {
        let cells = &self.samples[position];
        let runs = cells.chunk_by(|one, next| one.1 == next.1).count();
        matches!(self.shapes[position], Shape::SmallNumbers | Shape::Text | Shape::Other)
            && self.is_full(position)
            && self.distinct(position) == runs
            && (runs == cells.len() || self.position(Column::Predecessors).is_some() && 2 * runs > cells.len())
            && cells.iter().all(|cell| !cell.1.contains([' ', ',', ';']))
    }

    /// The IDs are what the links name. Failing that, they are the labels that stand before the names.
    pub fn guess_ids(&mut self) {
        let [ids, names] = [Column::Id, Column::Name].map(|column| self.position(column));
        let open = self.open();
        // An `Activity` of single letters beside a `Description` has the IDs.
        let described = open.iter().copied().find(|&position| {
            self.table.meaning(position).is_some_and(|meaning| meaning.0 == Column::Name)
                && self.shapes[position] == Shape::Text
        });
        if let (None, Some(names), Some(described)) = (ids, names, described)
            && self.could_be_ids(names)
            && self.samples[names].iter().all(|cell| cell.1.chars().count() <= 2 || has_digit(cell.1))
        {
            self.give(names, Column::Id);
            return self.give(described, Column::Name);
        }
        // Each candidate costs a pass over the list, and IDs stand among the first columns.
        let candidates: Vec<usize> =
            open.iter().copied().filter(|&position| self.could_be_ids(position)).take(3).collect();
        if candidates.is_empty() {
            return;
        }
        let first_text = (0..self.columns.len()).find(|&position| self.shapes[position] == Shape::Text);
        let leading = candidates
            .first()
            .copied()
            .filter(|&first| ids.is_none() && Some(first) <= names.or(first_text).or(Some(0)));
        let best = match self.position(Column::Predecessors).or(self.position(Column::Successors)) {
            Some(links) => {
                let misses =
                    |ids: &Option<usize>| Keys::new(self.table, *ids, names).references(&self.samples[links]).misses;
                let options = [leading.or(ids), ids].into_iter().chain(candidates.into_iter().map(Some));
                options.clone().find(|ids| misses(ids) == 0).or_else(|| options.min_by_key(misses)).flatten()
            }
            None => leading.filter(|&position| {
                let is_named_by_another = || {
                    let keys = Keys::new(self.table, Some(position), None);
                    open.iter().any(|&other| other != position && keys.references(&self.samples[other]).are_links())
                };
                self.samples[position].iter().all(|cell| has_digit(cell.1)) || is_named_by_another()
            }),
        };
        if let Some(best) = best.filter(|&best| Some(best) != ids) {
            if let Some(ids) = ids {
                self.columns[ids] = None;
            }
            self.give(best, Column::Id);
        }
    }

    pub fn guess_names(&mut self) {
        if self.position(Column::Name).is_some() {
            return;
        }
        let keys = self.keys();
        let mut texts = self.open_with(Shape::Text);
        texts.retain(|&position| !keys.references(&self.samples[position]).could_be_links());
        let is_varied =
            |&position: &usize| self.is_full(position) && 2 * self.distinct(position) > self.samples[position].len();
        // With nothing else to call the tasks by, a column such as `Phase` has their names.
        let is_code =
            |&position: &usize| self.columns[position] == Some(Column::Code) && self.shapes[position] == Shape::Text;
        let by_code = || {
            let codes = (0..self.columns.len()).filter(is_code).filter(is_varied);
            codes
                .chain(texts.first().copied())
                .find(|&position| self.position(Column::Id).is_none() || !is_code(&position))
        };
        if let Some(position) = texts.iter().copied().find(is_varied).or_else(by_code) {
            self.give(position, Column::Name);
        }
    }
}
