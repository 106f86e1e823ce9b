//! Between ticks and the civil calendar.

use crate::Instant;
use jiff::SignedDuration;
use jiff::civil::{Date, date};
use serde::{Deserialize, Serialize};

pub const MINUTES_PER_DAY: i64 = 1440;
const EPOCH: Date = date(1970, 1, 1);

/// A date, counted from 1 January 1970.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Day(pub i64);

impl Day {
    pub fn of(date: Date) -> Self {
        Self(date.duration_since(EPOCH).as_hours() / 24)
    }

    /// Days outside the years ±9999 give the nearest date.
    pub fn date(self) -> Date {
        EPOCH.saturating_add(SignedDuration::from_hours(self.0.clamp(-5_000_000, 5_000_000) * 24))
    }

    /// The day of the week, counted from 0 for Monday.
    pub fn weekday(self) -> usize {
        (self.0 + 3).rem_euclid(7) as usize
    }

    pub fn at(self, minute: u16) -> Instant {
        Instant(self.midnight().0 + i64::from(minute))
    }

    pub fn midnight(self) -> Instant {
        Instant(self.0 * MINUTES_PER_DAY)
    }
}

impl Instant {
    pub fn day(self) -> Day {
        Day(self.0.div_euclid(MINUTES_PER_DAY))
    }

    /// The time of day, such as `08:00`.
    pub fn time_text(self) -> String {
        let minute = self.0.rem_euclid(MINUTES_PER_DAY);
        format!("{:02}:{:02}", minute / 60, minute % 60)
    }

    pub fn iso_text(self) -> String {
        match self.day() {
            day if day > Day::of(Date::MAX) => format!("{}T24:00", Date::MAX),
            day => format!("{}T{}", day.date(), self.time_text()),
        }
    }

    pub(crate) fn years_later(self, years: i16) -> Instant {
        let later = Day::of(self.day().date().saturating_add(jiff::Span::new().years(years)));
        Instant(later.midnight().0 + self.0.rem_euclid(MINUTES_PER_DAY))
    }
}
