//! The kind of value that most of a column's cells hold.

use crate::list::cells::{self, DAY, Scale};
use crate::loose;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Empty,
    Dates,
    Percentages,
    Statuses,
    LinkKinds,
    TimeUnits,
    /// MS Project's `Auto Scheduled` and `Manually Scheduled`.
    TaskModes,
    /// Numbers that could count days.
    SmallNumbers,
    /// Numbers with a unit of time.
    Durations,
    Text,
    Other,
}

impl Shape {
    pub fn of(cells: &[(usize, &str)]) -> Self {
        let count = |fits: &dyn Fn(&str) -> bool| cells.iter().filter(|cell| fits(cell.1)).count();
        let mostly = |fits: &dyn Fn(&str) -> bool| count(fits) * 5 >= cells.len() * 4;
        let all = |fits: &dyn Fn(&str) -> bool| cells.iter().all(|cell| fits(cell.1));
        let is_date = |cell: &str| {
            let (date, _) = cells::marked_date(cell);
            date.len() > 5 && loose::date(date).is_some()
        };
        let is_small = |cell: &str| loose::number(cell).is_some_and(|number| (0.0..2000.0).contains(&number));
        let is_duration = |cell: &str| cells::duration(cell, Scale::of_days(DAY)).is_some();
        // In a list, `m` and `t` are more often metres and tonnes than minutes and German days.
        let has_unit = |cell: &str| cell.contains(char::is_alphabetic) && !cell.ends_with(['m', 't']);
        if cells.is_empty() {
            Self::Empty
        } else if count(&is_date) > 0 && mostly(&|cell| is_date(cell) || cells::is_zero_date(cell)) {
            Self::Dates
        } else if all(&|cell| cell.strip_suffix('%').is_some_and(is_small)) {
            Self::Percentages
        } else if mostly(&|cell| matches!(cell, "Auto Scheduled" | "Manually Scheduled")) {
            Self::TaskModes
        } else if mostly(&|cell| cells::status(cell).is_some()) {
            Self::Statuses
        } else if all(&is_small) {
            Self::SmallNumbers
        } else if mostly(&is_duration) && count(&|cell| is_duration(cell) && has_unit(cell)) > 0 {
            Self::Durations
        } else if all(&|cell| cells::items(cell).into_iter().all(|item| cells::link_kind(item).is_some())) {
            Self::LinkKinds
        } else if all(&|cell| cells::unit(cell).is_some()) && count(&has_unit) > 0 {
            Self::TimeUnits
        } else if mostly(&|cell| cell.contains(char::is_alphabetic)) {
            Self::Text
        } else {
            Self::Other
        }
    }
}
