//! Calendars as the user gives them.

use crate::{Day, MINUTES_PER_DAY};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

/// Working minutes `opens..closes` of one day.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Shift {
    pub opens: u16,
    pub closes: u16,
}

impl Shift {
    pub const ALL_DAY: Self = Self { opens: 0, closes: MINUTES_PER_DAY as u16 };
}

/// Other hours on the days `from..=to`. Where exceptions overlap, the one listed last holds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CalendarException {
    pub from: Day,
    pub to: Day,
    pub hours: Vec<Shift>,
}

/// Each day's shifts are in order and do not overlap.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Calendar {
    pub id: String,
    pub name: Option<String>,
    /// The shifts of each day, from Monday.
    pub week: [Vec<Shift>; 7],
    pub exceptions: Vec<CalendarException>,
}

impl Calendar {
    /// Monday to Friday, 08:00-12:00 and 13:00-17:00.
    pub fn office() -> Self {
        let hours = |opens: u16, closes: u16| Shift { opens: opens * 60, closes: closes * 60 };
        let week = std::array::from_fn(|day| if day < 5 { vec![hours(8, 12), hours(13, 17)] } else { Vec::new() });
        Self { id: String::new(), name: None, week, exceptions: Vec::new() }
    }

    pub fn round_the_clock() -> Self {
        Self { week: std::array::from_fn(|_| vec![Shift::ALL_DAY]), ..Self::office() }
    }

    /// How the id of a calendar for elapsed durations and lags begins.
    pub const ELAPSED: &str = "elapsed";

    pub fn label(&self) -> &str {
        self.name.as_deref().unwrap_or(&self.id)
    }

    pub fn is_elapsed(&self) -> bool {
        self.id.starts_with(Self::ELAPSED) && self.never_rests()
    }

    pub fn never_rests(&self) -> bool {
        self.works_as(&Self::round_the_clock())
    }

    pub fn has_no_work(&self) -> bool {
        self.week.iter().all(Vec::is_empty) && self.exceptions.iter().all(|exception| exception.hours.is_empty())
    }

    /// Whether the two are written alike, but for their ids and names.
    pub fn works_as(&self, other: &Self) -> bool {
        self.week == other.week && self.exceptions == other.exceptions
    }

    pub fn usual_hours(&self, day: Day) -> &[Shift] {
        &self.week[day.weekday()]
    }

    pub fn hours_on(&self, day: Day) -> &[Shift] {
        let exception = self.exceptions.iter().rfind(|exception| (exception.from..=exception.to).contains(&day));
        exception.map_or(self.usual_hours(day), |exception| &exception.hours)
    }

    /// The exceptions as they take effect: in order, and with no day in two of them.
    pub fn disjoint_exceptions(&self) -> Vec<CalendarException> {
        let changeovers = self.changeovers();
        let run = |pair: &[(Day, Option<usize>)]| {
            Some(CalendarException {
                from: pair[0].0,
                to: Day(pair[1].0.0 - 1),
                hours: self.exceptions[pair[0].1?].hours.clone(),
            })
        };
        changeovers.windows(2).filter_map(run).collect()
    }

    /// Each day on which another exception, or the usual week, takes over.
    pub(crate) fn changeovers(&self) -> Vec<(Day, Option<usize>)> {
        let exceptions = self.exceptions.iter().enumerate().filter(|(_, exception)| exception.from <= exception.to);
        let mut changes: Vec<_> =
            exceptions.flat_map(|(nth, exception)| [(exception.from, nth), (Day(exception.to.0 + 1), nth)]).collect();
        changes.sort_unstable();
        let mut in_force = BTreeSet::new();
        let changeover = |same_day: &[(Day, usize)]| {
            for (_, exception) in same_day {
                if !in_force.remove(exception) {
                    in_force.insert(*exception);
                }
            }
            (same_day[0].0, in_force.last().copied())
        };
        changes.chunk_by(|a, b| a.0 == b.0).map(changeover).collect()
    }
}
