//! Finds the columns of durations and dates.

use super::guesser::Guesser;
use super::shape::Shape;
use crate::list::cells::{self, DAY, Scale};
use crate::list::columns::Column;
use crate::list::headings::hints_at;
use crate::list::units;
use crate::loose::{self, DateOrder};

impl Guesser<'_, '_> {
    pub fn guess_durations(&mut self) {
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
        let is_list = self.position(Column::Name).or(self.position(Column::Predecessors)).is_some()
            || self.position(Column::Id).is_some_and(|ids| self.shapes[ids] == Shape::Text);
        let is_needed =
            is_list && (date_columns < 2 || self.table.header.is_none()) && self.position(Column::Remaining).is_none();
        let after_names = |&&position: &&usize| {
            is_needed
                && (self.table.header.is_some() || Some(position) > self.position(Column::Name))
                && self.table.meaning(position).is_none()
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

    pub fn guess_dates(&mut self) {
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
}
