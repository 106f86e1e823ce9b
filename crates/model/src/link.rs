//! Links between tasks.

use crate::{CalendarId, Instant, Keyword, Span, TaskId, WorkTime};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum LinkKind {
    #[default]
    FinishStart,
    StartStart,
    FinishFinish,
    StartFinish,
}

impl Keyword for LinkKind {
    const WORDS: &'static [(&'static str, Self)] =
        &[("FS", Self::FinishStart), ("SS", Self::StartStart), ("FF", Self::FinishFinish), ("SF", Self::StartFinish)];
}

impl LinkKind {
    pub fn leaves_finish(self) -> bool {
        matches!(self, Self::FinishStart | Self::FinishFinish)
    }

    pub fn enters_finish(self) -> bool {
        matches!(self, Self::FinishFinish | Self::StartFinish)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Link {
    pub from: TaskId,
    pub to: TaskId,
    pub kind: LinkKind,
    pub lag: WorkTime,
    pub calendar: Option<CalendarId>,
    /// The lag as a percentage of the predecessor's duration, if it was given so.
    pub percent: Option<i16>,
}

impl Link {
    pub fn lag_of(percent: i16, duration: WorkTime) -> WorkTime {
        WorkTime((f64::from(percent) * duration.0 as f64 / 100.0).round() as i64)
    }
}

impl Span {
    /// The end that a link leaves from.
    pub fn left_by(self, kind: LinkKind) -> Instant {
        if kind.leaves_finish() { self.finish } else { self.start }
    }
}
