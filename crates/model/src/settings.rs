//! The project's choices of how crowding, travel and shifts limit a schedule.

use crate::Keyword;
use serde::{Deserialize, Serialize};

/// How crowding of workspaces limits the schedule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Congestion {
    /// Tasks share a workspace while it is at most full.
    #[default]
    Strict,
    /// Two tasks never run together in overlapping workspaces.
    Exclusive,
    /// Space is ignored.
    Off,
    /// As `Strict`, but another task loads a task's workspace only by the share of its time that they have in common.
    Averaged,
}

impl Keyword for Congestion {
    const WORDS: &'static [(&'static str, Self)] =
        &[("strict", Self::Strict), ("averaged", Self::Averaged), ("exclusive", Self::Exclusive), ("off", Self::Off)];
}

/// Whether crews' moves take time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Travel {
    /// A task waits until its crew has arrived.
    #[default]
    Timed,
    /// Moves are planned, but take no time.
    Instant,
}

impl Keyword for Travel {
    const WORDS: &'static [(&'static str, Self)] = &[("timed", Self::Timed), ("instant", Self::Instant)];
}

/// When a task with a duration may start, unless it is pinned or has begun.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Starts {
    #[default]
    Any,
    /// When a shift of its calendar opens.
    Shift,
    /// When the first shift of a date opens.
    Day,
}

impl Keyword for Starts {
    const WORDS: &'static [(&'static str, Self)] = &[("any", Self::Any), ("shift", Self::Shift), ("day", Self::Day)];
}
