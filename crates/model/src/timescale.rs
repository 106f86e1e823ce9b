//! Whether a project has dates or counts in periods, and how its times are written.

use crate::{Instant, WorkTime};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Timescale {
    #[default]
    Undated,
    Dated {
        start: Instant,
        hours_per_day: f64,
    },
}

impl Timescale {
    pub fn is_dated(self) -> bool {
        self != Self::Undated
    }

    pub fn origin(self) -> Instant {
        match self {
            Self::Undated => Instant(0),
            Self::Dated { start, .. } => start,
        }
    }

    pub fn ticks_per_day(self) -> f64 {
        match self {
            Self::Undated => 1.0,
            Self::Dated { hours_per_day, .. } => hours_per_day * 60.0,
        }
    }

    /// An instant as files spell it: `2027-03-01T08:00`, or the period's number.
    pub fn instant_text(self, instant: Instant) -> String {
        if self.is_dated() { instant.iso_text() } else { instant.0.to_string() }
    }

    /// For a sentence: `2027-03-01T08:00` or `period 12`.
    pub fn instant_in_words(self, instant: Instant) -> String {
        if self.is_dated() { instant.iso_text() } else { format!("period {}", instant.0) }
    }

    /// How a makespan stands against a proven lower bound.
    pub fn gap_in_words(self, makespan: WorkTime, bound: WorkTime) -> String {
        if makespan <= bound {
            "shortest possible".into()
        } else {
            format!("at most {} over the shortest", self.work_in_words(makespan - bound))
        }
    }

    /// For a sentence: `2.5 days`, `3 hours`, `20 minutes` or `12 periods`.
    pub fn work_in_words(self, work: WorkTime) -> String {
        let ticks = work.0 as f64;
        let (amount, unit) = match self {
            Self::Undated => (ticks, "period"),
            _ if ticks.abs() >= self.ticks_per_day() || work.0 == 0 => (ticks / self.ticks_per_day(), "day"),
            _ if ticks.abs() >= 60.0 => (ticks / 60.0, "hour"),
            _ => (ticks, "minute"),
        };
        let rounded = (amount * 10.0).round() / 10.0;
        format!("{rounded} {unit}{}", if rounded == 1.0 { "" } else { "s" })
    }
}
