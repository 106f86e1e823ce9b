//! Instants, working time, and how a project's kind of time is written.

use crate::limits::{HORIZON_PERIODS, HORIZON_YEARS};
use bytemuck::{Pod, Zeroable};
use serde::{Deserialize, Serialize};
use std::ops::{Add, AddAssign, Neg, Sub};

/// A civil minute counted from 1970 in a dated project, a period in an undated one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Pod, Zeroable, Serialize, Deserialize)]
#[repr(transparent)]
pub struct Instant(pub i64);

/// Ticks worked: a duration, or a reading of a [`Clock`](super::Clock).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Pod, Zeroable, Serialize, Deserialize)]
#[repr(transparent)]
pub struct WorkTime(pub i64);

/// Far past any horizon, yet small enough that sums of such values stay exact in `i64` and `f64`.
const FAR: i64 = 1 << 42;

impl Instant {
    pub const NEVER: Self = Self(FAR);
    pub const DAWN: Self = Self(-FAR);

    pub fn next(self) -> Self {
        Self(self.0 + 1)
    }
}

impl WorkTime {
    pub const ZERO: Self = Self(0);
    pub const TICK: Self = Self(1);
    pub const ENDLESS: Self = Self(FAR);
    /// For comparing, never for adding to.
    pub const MAX: Self = Self(i64::MAX);
}

impl Add for WorkTime {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl AddAssign for WorkTime {
    fn add_assign(&mut self, other: Self) {
        self.0 += other.0;
    }
}

impl Sub for WorkTime {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl Neg for WorkTime {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0)
    }
}

/// The instants `start..finish`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable, Serialize, Deserialize)]
#[repr(C)]
pub struct Span {
    pub start: Instant,
    pub finish: Instant,
}

impl Span {
    pub fn at(instant: Instant) -> Self {
        Self { start: instant, finish: instant }
    }

    pub fn union(self, other: Span) -> Span {
        Self { start: self.start.min(other.start), finish: self.finish.max(other.finish) }
    }

    /// The end that a link leaves from.
    pub fn left_by(self, kind: super::LinkKind) -> Instant {
        if kind.leaves_finish() { self.finish } else { self.start }
    }
    pub fn overlaps(self, other: Span) -> bool {
        self.start.max(other.start) < self.finish.min(other.finish)
    }
}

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

    /// No task may finish after this.
    pub fn horizon(self) -> Instant {
        match self {
            Self::Undated => Instant(HORIZON_PERIODS),
            Self::Dated { start, .. } => start.years_later(HORIZON_YEARS),
        }
    }

    pub fn horizon_in_words(self) -> String {
        match self {
            Self::Undated => "2^31 periods".into(),
            Self::Dated { .. } => format!("{HORIZON_YEARS} years"),
        }
    }

    pub fn ticks_per_day(self) -> f64 {
        match self {
            Self::Undated => 1.0,
            Self::Dated { hours_per_day, .. } => hours_per_day * 60.0,
        }
    }

    /// As files spell it: `2027-03-01T08:00`, or the period's number.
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
