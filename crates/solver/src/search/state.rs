//! What is known of a search as a whole, from the reports of its islands.

use crate::random::Random;
use crate::shortlist::Shortlist;
use model::*;
use serde::{Deserialize, Serialize};

/// What an island says after each round. `S` is a schedule, in whatever form it travels.
#[derive(Serialize, Deserialize)]
pub struct Report<S> {
    pub passes: u64,
    pub ideal: Figures,
    /// Whether the island has a schedule that none can beat.
    pub is_at_bound: bool,
    /// A schedule that is the island's best so far, and that it has not reported yet.
    pub found: Option<S>,
}

impl<S> Report<S> {
    pub fn map<T>(self, convert: impl FnOnce(S) -> T) -> Report<T> {
        Report { passes: self.passes, ideal: self.ideal, is_at_bound: self.is_at_bound, found: self.found.map(convert) }
    }
}

/// What is known of a search as a whole. Its islands may be on other threads, or in other workers.
pub struct Search {
    shortlist: Shortlist,
    seed: u64,
    /// The passes that were made before the search began, and those that each island has made.
    earlier_passes: u64,
    passes: Vec<u64>,
    /// The lower bounds, which are known once an island has reported.
    ideal: Option<Figures>,
}

impl Search {
    /// Begins a search, which never gives a worse schedule than `first`.
    pub fn new(objective: Objective, first: Schedule, seed: u64, islands: usize) -> Self {
        Self {
            earlier_passes: first.schedules_tried.unwrap_or(0.0) as u64,
            shortlist: Shortlist::new(objective, first),
            seed,
            passes: vec![0; islands],
            ideal: None,
        }
    }

    pub fn seed_of(&self, island: usize) -> u64 {
        let mut seeds = Random::new(self.seed);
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
    pub fn gather(&mut self, island: usize, Report { passes, ideal, found, .. }: Report<Schedule>) -> bool {
        self.passes[island] = passes;
        self.ideal = Some(ideal);
        found.is_some_and(|found| self.shortlist.offer(found))
    }

    pub fn figures(&self) -> Figures {
        self.shortlist.figures()
    }

    pub fn lower_bound(&self) -> WorkTime {
        self.ideal.map(|ideal| ideal.makespan).or(self.shortlist.peek().lower_bound).unwrap_or_default()
    }

    pub fn cannot_improve(&self) -> bool {
        self.ideal.is_some_and(|ideal| self.shortlist.objective().is_no_worse(self.figures(), ideal))
    }

    pub fn best(&self) -> Schedule {
        Schedule {
            lower_bound: Some(self.lower_bound()),
            schedules_tried: Some(self.passes() as f64),
            seed: Some(self.seed),
            ..self.shortlist.best()
        }
    }
}
