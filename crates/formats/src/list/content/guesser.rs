//! Gives meanings to the columns that have none, and finds those that must be asked about.

use super::references::{Keys, References, has_link_notation};
use super::shape::Shape;
use crate::list::cells::{self, DAY, Scale};
use crate::list::columns::Column;
use crate::list::headings::{hints_at, is_aside};
use crate::list::preview::{Likeness, UnusedColumn};
use crate::list::table::{Table, has_digit};
use crate::list::units;
use crate::loose::{self, DateOrder};
use rustc_hash::FxHashSet;
use std::cmp::Ordering;

pub struct Guesser<'t, 'g> {
    table: &'t Table<'g>,
    /// `None` for a column that has no meaning yet.
    columns: Vec<Option<Column>>,
    samples: Vec<Vec<(usize, &'g str)>>,
    shapes: Vec<Shape>,
    guessed: Vec<usize>,
}

impl<'t, 'g> Guesser<'t, 'g> {
    pub fn new(table: &'t Table<'g>, columns: Vec<Option<Column>>) -> Self {
        let samples: Vec<_> = (0..columns.len()).map(|position| table.sampled_cells(position)).collect();
        let shapes = samples.iter().map(|cells| Shape::of(cells)).collect();
        Self { table, columns, samples, shapes, guessed: Vec::new() }
    }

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

    fn label(&self, position: usize) -> &'g str {
        self.table.names(position)[1]
    }

    fn position(&self, column: Column) -> Option<usize> {
        self.columns.iter().position(|&other| other == Some(column))
    }

    /// The columns that may still be given a meaning.
    fn open(&self) -> Vec<usize> {
        let is_open = |&position: &usize| {
            self.columns[position].is_none() && self.shapes[position] != Shape::Empty && !is_aside(self.label(position))
        };
        (0..self.columns.len()).filter(is_open).collect()
    }

    fn open_with(&self, shape: Shape) -> Vec<usize> {
        self.open().into_iter().filter(|&position| self.shapes[position] == shape).collect()
    }

    fn give(&mut self, position: usize, column: Column) {
        self.columns[position] = Some(column);
        if !self.guessed.contains(&position) {
            self.guessed.push(position);
        }
    }

    /// Gives the meaning unless another column has it.
    fn fill(&mut self, position: usize, column: Column) {
        if self.position(column).is_none() {
            self.give(position, column);
        }
    }

    fn keys(&self) -> Keys<'g> {
        Keys::new(self.table, self.position(Column::Id), self.position(Column::Name))
    }

    /// Whether most rows have something in the column.
    fn is_full(&self, position: usize) -> bool {
        let rows = self.table.sample().len();
        3 * self.samples[position].iter().filter(|cell| cell.0 < rows).count() >= 2 * rows
    }

    fn distinct(&self, position: usize) -> usize {
        self.samples[position].iter().map(|cell| cell.1).collect::<FxHashSet<_>>().len()
    }

    fn could_be_ids(&self, position: usize) -> bool {
        let cells = &self.samples[position];
        matches!(self.shapes[position], Shape::SmallNumbers | Shape::Text | Shape::Other)
            && self.is_full(position)
            && self.distinct(position) == cells.len()
            && cells.iter().all(|cell| !cell.1.contains([' ', ',', ';']))
    }

    /// The IDs are what the links name. Failing that, they are the labels that stand before the names.
    fn guess_ids(&mut self) {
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
        let candidates: Vec<usize> = open.iter().copied().filter(|&position| self.could_be_ids(position)).collect();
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
                options.min_by_key(misses).flatten()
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

    fn guess_names(&mut self) {
        if self.position(Column::Name).is_some() {
            return;
        }
        let keys = self.keys();
        let mut texts = self.open_with(Shape::Text);
        texts.retain(|&position| !keys.references(&self.samples[position]).could_be_links());
        let is_varied =
            |&&position: &&usize| self.is_full(position) && 2 * self.distinct(position) > self.samples[position].len();
        if let Some(&position) = texts.iter().find(is_varied).or(texts.first()) {
            self.give(position, Column::Name);
        }
    }

    fn guess_links(&mut self) {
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
        if hinted.is_some() && found.misses == 0 && found.could_be_links() && !self.is_full_of_counts(position, found) {
            return hinted;
        }
        if !found.are_links() {
            return None;
        }
        let lacks_duration = |nth: usize| {
            self.position(Column::Duration)
                .is_some_and(|durations| self.table.grid.get(self.table.body[nth], durations).is_empty())
        };
        Some(match found.direction() {
            _ if found.pairs.iter().all(|&(_, named)| lacks_duration(named)) => Column::Parent,
            Some(Ordering::Greater) => Column::Successors,
            _ => Column::Predecessors,
        })
    }

    fn is_full_of_counts(&self, position: usize, found: &References) -> bool {
        self.shapes[position] == Shape::SmallNumbers && !found.are_links()
    }

    fn guess_durations(&mut self) {
        let mut numbers = self.open_with(Shape::SmallNumbers);
        numbers.retain(|&position| self.is_full(position));
        let with_units = self.open_with(Shape::Durations);
        let is_hinted = |&&position: &&usize| {
            let label = self.label(position);
            let is_a_date = hints_at(label, Column::Start) || hints_at(label, Column::Finish);
            hints_at(label, Column::Duration) && !is_a_date && !hints_at(label, Column::Remaining)
        };
        let hinted = with_units.iter().chain(&numbers).find(is_hinted);
        // Bare numbers could be anything, so they are taken only where nothing else says how long the tasks take.
        let date_columns = self.shapes.iter().filter(|&&shape| shape == Shape::Dates).count();
        let is_list = self.position(Column::Name).or(self.position(Column::Predecessors)).is_some();
        let is_needed =
            is_list && (date_columns < 2 || self.table.header.is_none()) && self.position(Column::Remaining).is_none();
        let after_names = |&&position: &&usize| {
            is_needed && Some(position) > self.position(Column::Name) && self.table.meaning(position).is_none()
        };
        if let Some(&position) = hinted.or(with_units.first()).or(numbers.iter().find(after_names)) {
            self.fill(position, Column::Duration);
        }
        if let Some(beside) = self.position(Column::Duration).map(|durations| durations + 1)
            && self.columns.get(beside) == Some(&None)
            && self.shapes[beside] == Shape::TimeUnits
        {
            self.fill(beside, Column::DurationUnit);
        }
    }

    fn guess_dates(&mut self) {
        for column in [Column::Start, Column::Finish] {
            let open = self.open_with(Shape::Dates);
            if let Some(&position) = open.iter().find(|&&position| hints_at(self.label(position), column)) {
                self.fill(position, column);
            }
        }
        let open = self.open_with(Shape::Dates);
        let pairs = match (self.position(Column::Start), self.position(Column::Finish), &open[..]) {
            (None, None, &[first, second, ..]) => vec![(first, second), (second, first)],
            (Some(start), None, _) => open.iter().map(|&finish| (start, finish)).collect(),
            (None, Some(finish), _) => open.iter().map(|&start| (start, finish)).collect(),
            _ => Vec::new(),
        };
        if let Some((start, finish)) = pairs.into_iter().find(|&(start, finish)| self.spans_tasks(start, finish)) {
            self.fill(start, Column::Start);
            self.fill(finish, Column::Finish);
        }
    }

    /// Whether two columns of dates lie about as far apart as the tasks are long, in one of the orders of day and month.
    fn spans_tasks(&self, start: usize, finish: usize) -> bool {
        let grid = self.table.grid;
        let durations = self.position(Column::Duration).map(|position| {
            let bare = units::stated(self.table, position, None).unwrap_or(cells::Length::working(DAY));
            (position, Scale { bare, day: DAY })
        });
        let fits = |row: usize, order: DateOrder| {
            let day = |position| loose::day_in_order(cells::marked_date(grid.get(row, position)).0, order);
            let days = (day(finish)?.0 - day(start)?.0 + 1) as f64;
            let Some(length) = durations.and_then(|(position, scale)| cells::duration(grid.get(row, position), scale))
            else {
                return Some(days > 0.0);
            };
            let length = length.minutes / if length.is_elapsed { 1440.0 } else { DAY };
            Some(days > 0.0 && (0.7 * length..=1.5 * length + 4.0).contains(&days))
        };
        [DateOrder::DayFirst, DateOrder::MonthFirst].into_iter().any(|order| {
            let verdicts: Vec<bool> = self.table.sample().iter().filter_map(|&row| fits(row, order)).collect();
            let fitting = verdicts.iter().filter(|&&fits| fits).count();
            2 * verdicts.len() > self.table.sample().len() && 5 * fitting >= 4 * verdicts.len()
        })
    }

    /// With no headings to go by, the remaining columns are taken to stand as in MS Project's and P6's tables.
    fn guess_by_order(&mut self) {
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
                Shape::Text if follows(Column::Resources) => Column::Location,
                Shape::Text if follows(Column::Duration) => Column::Resources,
                _ => continue,
            };
            self.fill(position, column);
        }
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
