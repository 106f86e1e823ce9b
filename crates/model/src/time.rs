//! Instants, working time and spans.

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
    /// This is only for comparing. To add to it would overflow.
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

    pub fn overlaps(self, other: Span) -> bool {
        self.start.max(other.start) < self.finish.min(other.finish)
    }
}
