//! Spreads one island's budget over the rounds.

/// A budget is spent in this many rounds. They are the same on every platform, so its results are too.
pub const ROUNDS: u64 = 64;
const ROUNDS_BETWEEN_EXCHANGES: u64 = 8;

/// Whether the islands wait after a round, counted from 1, and adopt the best schedule. They trade seldom, so that they
/// stay different.
pub fn trades_after(round: u64, islands: usize) -> bool {
    round.is_multiple_of(ROUNDS_BETWEEN_EXCHANGES) && round < ROUNDS && islands > 1
}

/// A step that cannot be interrupted takes at most as long as this many passes.
const LONGEST_STEP: f64 = 4.0;

#[derive(Clone, Copy, Debug)]
pub struct Pace {
    pub passes: Option<u64>,
    /// The time limit, counted from when the island began.
    pub seconds: Option<f64>,
    /// What a pass is expected to take, until some have been timed.
    pub pass_seconds: f64,
}

/// One round's work. It ends with the count or the time, whichever comes first.
pub(super) struct RoundBudget {
    pub round: u64,
    /// `until` is the count of passes at which this round ends, and `planned` the count at which the last round does.
    pub until: u64,
    pub planned: u64,
    /// `ends` is the time in seconds at which this round ends, and `last_begin` the time after which no work may begin.
    pub ends: f64,
    pub last_begin: f64,
}

impl RoundBudget {
    /// The share of the budget that is gone. It does not look at the clock if passes are what counts.
    pub fn spent(&self, passes: u64, elapsed: impl Fn() -> f64) -> f64 {
        if self.until == u64::MAX { elapsed() / self.last_begin } else { passes as f64 / self.planned as f64 }
    }
}

impl Pace {
    /// The budget for a round, given that the island has `made` this many passes. A time limit that stays far off
    /// changes nothing.
    pub(super) fn budget_for(&self, round: u64, made: u64, elapsed: impl Fn() -> f64) -> RoundBudget {
        let limit = self.seconds.unwrap_or(f64::INFINITY);
        let pass_seconds = if made == 0 { self.pass_seconds } else { elapsed() / made as f64 }.max(1e-7);
        let affordable = made.saturating_add(((limit - elapsed()) / pass_seconds) as u64);
        // Passes in windows may be far quicker than whole ones.
        let last_begin = limit - LONGEST_STEP * pass_seconds.max(self.pass_seconds);
        let (until, planned, ends) = match self.passes.filter(|&passes| passes <= affordable || made == 0) {
            Some(passes) => ((u128::from(passes) * u128::from(round) / u128::from(ROUNDS)) as u64, passes, last_begin),
            None => (u64::MAX, affordable, last_begin.min(limit * round as f64 / ROUNDS as f64)),
        };
        RoundBudget { round, until, planned, ends, last_begin }
    }
}
