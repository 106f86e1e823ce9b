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

/// What a search has used of its island's budget.
#[derive(Clone, Copy, Default)]
pub(super) struct Spent {
    pub passes: u64,
    pub seconds: f64,
}

impl std::ops::Add for Spent {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { passes: self.passes + other.passes, seconds: self.seconds + other.seconds }
    }
}

impl Pace {
    /// The budget for a round of the search for dates, which has `made` this many passes. The other searches have spent
    /// `aside`, and leave it a `share` of the rest. A time limit that stays far off changes nothing.
    pub(super) fn budget_for(
        &self,
        round: u64,
        made: u64,
        aside: Spent,
        share: f64,
        elapsed: impl Fn() -> f64,
    ) -> RoundBudget {
        let limit = self.seconds.unwrap_or(f64::INFINITY);
        let pass_seconds =
            if made == 0 { self.pass_seconds } else { (elapsed() - aside.seconds) / made as f64 }.max(1e-7);
        let affordable = made.saturating_add(((limit - elapsed()) / pass_seconds) as u64);
        // Passes in windows may be far quicker than whole ones.
        let last_begin = limit - LONGEST_STEP * pass_seconds.max(self.pass_seconds);
        let own_part = |all: u64| {
            if share < 1.0 { made + (all.saturating_sub(made) as f64 * share) as u64 } else { all.max(made) }
        };
        let (until, planned, ends) =
            match self.passes.filter(|&passes| passes.saturating_sub(aside.passes) <= affordable || made == 0) {
                Some(passes) => {
                    let until = ((u128::from(passes) * u128::from(round) / u128::from(ROUNDS)) as u64)
                        .saturating_sub(aside.passes);
                    (until, own_part(passes.saturating_sub(aside.passes)).max(until), last_begin)
                }
                None => (u64::MAX, own_part(affordable), last_begin.min(limit * round as f64 / ROUNDS as f64)),
            };
        RoundBudget { round, until, planned, ends, last_begin }
    }
}

/// The part of a round that goes to a search other than that for dates.
pub(super) struct Turn<'a, Clock> {
    pace: &'a Pace,
    pub round: u64,
    elapsed: &'a Clock,
    began: f64,
    /// The share of the whole budget that the search may have used by the turn's end.
    owed: f64,
    /// What the search had used before the turn, and the passes of the whole island then.
    before: Spent,
    island_passes: u64,
}

impl<'a, Clock: Fn() -> f64> Turn<'a, Clock> {
    /// A turn of the given `share` of a round, in an island that has made so many passes.
    pub fn new(pace: &'a Pace, round: u64, share: f64, island_passes: u64, elapsed: &'a Clock) -> Self {
        Self {
            pace,
            round,
            elapsed,
            began: elapsed(),
            owed: share / ROUNDS as f64,
            before: Spent::default(),
            island_passes,
        }
    }

    /// The turn of a search that has spent `before`. `owed` adds up its turns, so that a step which runs over the end
    /// of one shortens the next.
    pub fn after(self, before: Spent, owed: &mut f64) -> Self {
        *owed += self.owed;
        Self { owed: *owed, before, ..self }
    }

    /// What the search has spent, if it has now made so many passes.
    pub fn spent(&self, passes: u64) -> Spent {
        Spent { passes, seconds: self.before.seconds + (self.elapsed)() - self.began }
    }

    /// Whether the turn goes on, for a step that may take `more` passes.
    pub fn is_open(&self, passes: u64, more: u64) -> bool {
        self.pace.passes.is_none_or(|all| (passes as f64) < self.owed * all as f64)
            && self.pace.seconds.is_none_or(|all| self.spent(passes).seconds < self.owed * all)
            && self.has_room(passes, more)
    }

    /// Whether the island's whole budget has room for `more` passes.
    pub fn has_room(&self, passes: u64, more: u64) -> bool {
        self.pace.passes.is_none_or(|all| self.island_passes + (passes - self.before.passes) + more <= all)
            && self.has_time()
    }

    pub fn has_time(&self) -> bool {
        (self.elapsed)() < self.pace.seconds.unwrap_or(f64::INFINITY) - LONGEST_STEP * self.pace.pass_seconds
    }
}
