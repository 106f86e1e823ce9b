//! The anytime search. It knows no clock and no threads: a caller steps its islands, and has them trade.

mod breeding;
mod context;
mod decoder;
mod evolution;
mod individual;
mod island;
mod mirror;
mod pace;
mod parallel;
mod population;
mod rewire;
mod routes;
mod sweep;
mod tally;
mod twins;
mod window;

pub use context::SearchContext;
pub use island::Island;
pub use mirror::mirrored;
pub use pace::Pace;
pub use rewire::remeasured;

use model::*;
use serde::{Deserialize, Serialize};

/// A budget is spent in this many rounds. They are the same on every platform, so its results are too.
pub const ROUNDS: u64 = 64;
const ROUNDS_BETWEEN_TRADES: u64 = 8;

/// Whether the islands wait after a round, counted from 1, and adopt the best schedule. They trade seldom, so that they stay different.
pub fn trades_after(round: u64, islands: usize) -> bool {
    round.is_multiple_of(ROUNDS_BETWEEN_TRADES) && round < ROUNDS && islands > 1
}

/// What an island says after each round. `S` is a schedule, in whatever form it travels.
#[derive(Serialize, Deserialize)]
pub struct Report<S> {
    pub passes: u64,
    pub ideal: Score,
    /// If it is the island's best so far.
    pub found: Option<S>,
}

/// What is known of a search as a whole. Its islands may be on other threads, or in other workers.
pub struct Search {
    best: Schedule,
    seed: u64,
    /// Made before the search began, and by each island.
    earlier_passes: u64,
    passes: Vec<u64>,
    /// Known once an island has reported.
    ideal: Option<Score>,
}

impl Search {
    /// Never gives a worse schedule than `first`.
    pub fn new(first: Schedule, seed: u64, islands: usize) -> Self {
        Self {
            earlier_passes: first.schedules_tried.unwrap_or(0.0) as u64,
            best: first,
            seed,
            passes: vec![0; islands],
            ideal: None,
        }
    }

    pub fn seed_of(&self, island: usize) -> u64 {
        let mut seeds = super::random::Random::new(self.seed);
        (0..=island).fold(0, |_, _| seeds.bits())
    }

    /// One island's part of a budget of passes over all of them.
    pub fn share_of(&self, budget: u64, island: usize) -> u64 {
        budget.saturating_sub(self.earlier_passes).saturating_add(island as u64) / self.passes.len() as u64
    }

    pub fn passes(&self) -> u64 {
        self.earlier_passes + self.passes.iter().sum::<u64>()
    }

    /// Takes an island's report after a round, and says whether it has found the best schedule so far.
    pub fn gather(&mut self, island: usize, Report { passes, ideal, found }: Report<Schedule>) -> bool {
        (self.passes[island], self.ideal) = (passes, Some(ideal));
        found.filter(|found| found.score() < self.score()).map(|found| self.best = found).is_some()
    }

    pub fn score(&self) -> Score {
        self.best.score()
    }

    pub fn lower_bound(&self) -> WorkTime {
        self.ideal.map(|ideal| ideal.makespan).or(self.best.lower_bound).unwrap_or_default()
    }

    pub fn cannot_improve(&self) -> bool {
        self.ideal.is_some_and(|ideal| self.score() <= ideal)
    }

    pub fn best(&self) -> Schedule {
        Schedule {
            lower_bound: Some(self.lower_bound()),
            schedules_tried: Some(self.passes() as f64),
            seed: Some(self.seed),
            ..self.best.clone()
        }
    }
}
