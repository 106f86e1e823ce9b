//! What is measured of a schedule, and which of two schedules is better.

use crate::WorkTime;
use serde::{Deserialize, Serialize};
use std::cmp::Ordering;

/// What is measured of a schedule. Only an [`Objective`] says which of two is better.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Figures {
    pub lateness: WorkTime,
    pub makespan: WorkTime,
    /// The distance that the crews travel, in units times metres.
    pub distance: f64,
}

/// What solving aims for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Objective {
    /// The least lateness, then the shortest makespan, and then the least distance.
    #[default]
    Makespan,
}

impl Objective {
    /// `Less` means that `a` is better.
    #[inline]
    pub fn compare(self, a: Figures, b: Figures) -> Ordering {
        self.compare_dates(a, b).then_with(|| a.distance.total_cmp(&b.distance))
    }

    /// As [`Self::compare`], but without the figures that other routes alone could change.
    #[inline]
    pub fn compare_dates(self, a: Figures, b: Figures) -> Ordering {
        match self {
            Self::Makespan => (a.lateness, a.makespan).cmp(&(b.lateness, b.makespan)),
        }
    }

    #[inline]
    pub fn is_better(self, a: Figures, than: Figures) -> bool {
        self.compare(a, than).is_lt()
    }

    #[inline]
    pub fn is_no_worse(self, a: Figures, than: Figures) -> bool {
        self.compare(a, than).is_le()
    }

    /// The figures as a search ranks them, least first: one that decides alone, and one in ticks that small
    /// preferences can be added to. The distance walked counts as `share_for_distance` of the makespan.
    #[inline]
    pub fn fitness(self, figures: Figures, share_for_distance: f64) -> (WorkTime, f64) {
        match self {
            Self::Makespan => (figures.lateness, figures.makespan.0 as f64 * (1.0 + share_for_distance)),
        }
    }
}
