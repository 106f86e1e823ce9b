//! The file's dates and durations, and their spelling in XML.

use crate::bytes::Bytes;
use model::{Day, Instant, MINUTES_PER_DAY};
use std::fmt;

const TENTHS_PER_DAY: i64 = MINUTES_PER_DAY * 10;

/// Tenths of a minute since the start of 31 December 1983.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Date(i64);

fn epoch() -> Day {
    Day::of(jiff::civil::date(1983, 12, 31))
}

impl Date {
    /// The first date that MS Project knows, which stands for "always".
    pub const FIRST: Self = Self(TENTHS_PER_DAY);

    /// Reads a time of day and a day.
    pub fn read(bytes: &[u8]) -> Option<Self> {
        let (time, day) = (bytes.u16_at(0)?, bytes.u16_at(2)?);
        // A field that MS Project shows as NA can hold a small number, which would be an odd second early in 1984.
        if day <= 1 || day == u16::MAX || day < 100 && !time.is_multiple_of(10) {
            return None;
        }
        let time = if time == u16::MAX { 0 } else { time };
        Some(Self(i64::from(day) * TENTHS_PER_DAY + i64::from(time)))
    }

    /// The start of the day that is stored at the offset.
    pub fn of_day(bytes: &[u8], offset: usize) -> Option<Self> {
        bytes.u16_at(offset).map(|day| Self(i64::from(day) * TENTHS_PER_DAY))
    }

    /// Reads a long date, to the minute.
    pub fn of_tenths(bytes: &[u8], offset: usize) -> Option<Self> {
        bytes.i32_at(offset).map(|tenths| Self(i64::from(tenths) / 10 * 10).max(Self::FIRST))
    }

    pub fn of_instant(instant: Instant) -> Self {
        Self((instant.0 - epoch().midnight().0) * 10)
    }

    pub fn instant(self) -> Instant {
        Instant(epoch().midnight().0 + self.0 / 10)
    }

    pub fn plus_minutes(self, minutes: i64) -> Self {
        Self(self.0 + minutes * 10)
    }
}

impl fmt::Display for Date {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}T{}", self.instant().day().date(), TimeOfDay(self.0))
    }
}

/// Tenths of a minute since a midnight.
pub struct TimeOfDay(pub i64);

impl fmt::Display for TimeOfDay {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let seconds = self.0.rem_euclid(TENTHS_PER_DAY) * 6;
        write!(out, "{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
    }
}

/// A duration or an amount of work, in seconds.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Duration(u64);

impl Duration {
    /// Reads tenths of a minute. A negative number means none.
    pub fn read(bytes: &[u8]) -> Option<Self> {
        u64::try_from(bytes.i32_at(0)?).ok().map(|tenths| Self(tenths * 6))
    }

    pub fn of_work(thousandths_of_a_minute: f64) -> Self {
        Self((thousandths_of_a_minute * 0.06).round() as u64)
    }

    pub fn is_zero(self) -> bool {
        self.0 == 0
    }
}

impl fmt::Display for Duration {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "PT{}H{}M{}S", self.0 / 3600, self.0 / 60 % 60, self.0 % 60)
    }
}
