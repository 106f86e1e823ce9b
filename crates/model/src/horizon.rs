//! How far into the future a project may reach.

use crate::limits::{HORIZON_PERIODS, HORIZON_YEARS};
use crate::{Instant, Timescale};

impl Timescale {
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
}
