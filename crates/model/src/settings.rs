//! The project's choices of how crowding and travel limit a schedule.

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
