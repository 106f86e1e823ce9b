//! The critical path method, the serial scheme and the search. Uses `model` and `geometry`.
//!
//! A [`Problem`] is a project compiled for solving. A pass places its tasks one by one against
//! three ledgers: `pools` for capacity, `space` for congestion and `crews` for travel.

mod averaged;
mod bound;
mod crews;
mod dense;
mod ledgers;
mod mdr;
mod pass;
mod pins;
mod pools;
mod problem;
mod random;
mod rank_set;
mod repair;
mod rules;
pub mod search;
mod settle;
mod skyline;
mod space;
mod successors;

pub use dense::Dense;
pub use instance::{CriticalPath, Timing};
pub use problem::Problem;
pub use repair::{PriorSchedule, repaired, tightened};
pub use rules::{Chain, Ranking, Rule};

use model::*;
use pass::{Failure, Pass};

/// How often a pass that misses a pin is repeated with that pin's predecessors taken sooner.
const REPAIRS: usize = 6;

/// Runs passes over one problem, and keeps the best schedule.
pub struct Solver<'a> {
    problem: &'a Problem<'a>,
    pass: Pass<'a>,
    dense: Option<Dense>,
    passes: u32,
    most_passes: Option<u64>,
    best: Option<(Chain, Schedule)>,
    first_failure: Option<Failure>,
}

impl<'a> Solver<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Self {
        Self {
            problem,
            pass: Pass::new(problem),
            dense: Dense::new(problem),
            passes: 0,
            most_passes: None,
            best: None,
            first_failure: None,
        }
    }

    pub fn within(self, most_passes: Option<u64>) -> Self {
        Self { most_passes, ..self }
    }

    /// A first schedule is worth any number of passes.
    pub fn is_spent(&self) -> bool {
        self.has_schedule() && self.most_passes.is_some_and(|most| u64::from(self.passes) >= most)
    }

    /// The chain that was asked for, or else every rule that can give a schedule of its own.
    pub fn contenders(&self, asked: Option<&Chain>) -> Vec<Chain> {
        if let Some(chain) = asked {
            return vec![chain.clone()];
        }
        let rules = Rule::WORDS.iter().map(|&(_, rule)| rule);
        rules.filter(|&rule| rule != Rule::Mdr || self.problem.has_timed_travel()).map(Chain::from).collect()
    }

    /// Makes a pass by `chain`, and says whether it gave the best schedule so far.
    pub fn attempt(&mut self, chain: &Chain) -> bool {
        let problem = self.problem;
        match self.pass_around_pins(|urgency| Ranking::new(problem, chain, urgency)) {
            Ok(schedule) if self.best.as_ref().is_none_or(|(_, best)| schedule.score() < best.score()) => {
                self.best = Some((chain.clone(), schedule));
                true
            }
            Ok(_) => false,
            Err(failure) => {
                self.first_failure.get_or_insert(failure);
                false
            }
        }
    }

    pub fn passes(&self) -> u32 {
        self.passes
    }

    pub fn has_schedule(&self) -> bool {
        self.best.is_some()
    }

    /// The best schedule and the chain that made it, or why no attempt gave one.
    pub fn best(&self) -> Result<(Chain, Schedule), Faults> {
        match (&self.best, &self.first_failure) {
            (Some((chain, schedule)), _) => {
                Ok((chain.clone(), Schedule { schedules_tried: Some(self.passes.into()), ..schedule.clone() }))
            }
            (None, failure) => Err(failure.as_ref().map(|failure| failure.faults(self.problem)).unwrap_or_default()),
        }
    }

    /// The best schedule as it is handed out.
    pub fn result(&self) -> Result<Schedule, Faults> {
        Ok(tightened(self.problem, self.best()?.1))
    }

    /// A pass that takes the tasks with the smaller `keys` first. Its schedule is not kept.
    pub fn in_order(&mut self, keys: &IdVec<TaskId, f64>) -> Result<Schedule, Faults> {
        let problem = self.problem;
        let rank =
            |urgency: Option<_>| Ranking::by_keys(problem, urgency.into_iter().chain([keys.clone()]).collect(), None);
        self.pass_around_pins(rank).map_err(|failure| failure.faults(problem))
    }

    fn pass_around_pins(&mut self, rank: impl Fn(Option<IdVec<TaskId, f64>>) -> Ranking) -> Result<Schedule, Failure> {
        let mut result = self.pass(&rank(None));
        let mut haste = pins::PinLead::default();
        for _ in 0..REPAIRS {
            let Err(Failure::LatePredecessors(missed)) = &result else { break };
            if self.is_spent() {
                break;
            }
            let urgency = haste.urgency_after(self.problem, missed);
            result = self.pass(&rank(Some(urgency)));
        }
        result
    }

    fn pass(&mut self, ranking: &Ranking) -> Result<Schedule, Failure> {
        self.passes += 1;
        let timing = &self.problem.timing;
        if let Some(dense) = &mut self.dense {
            let starts = dense.decode(&ranking.activity_list(self.problem));
            let spans = starts.entries().map(|(task, &start)| timing.job(task).span(WorkTime(start.into())));
            return Ok(self.problem.schedule(spans.collect(), IdVec::default()));
        }
        self.pass.run(ranking)
    }
}
