//! Passes by priority rules, of which the best schedule is kept.

use crate::pins::PinLead;
use crate::problem::Problem;
use crate::rules::{Chain, Ranking, Rule};
use crate::schemes::{Dense, Failure, Pass, run_by_ranking};
use instance::Infeasibility;
use model::*;

/// How often a pass that misses a pin is repeated with that pin's predecessors taken sooner.
const MOST_RETRIES: usize = 6;

/// Every rule that can give a schedule of its own. Without travel, `mdr` is the same as `lft`.
pub fn useful_rules(problem: &Problem) -> Vec<Chain> {
    let rules = Rule::WORDS.iter().map(|&(_, rule)| rule);
    rules.filter(|&rule| rule != Rule::Mdr || problem.has_timed_travel()).map(Chain::from).collect()
}

/// Runs passes over one problem, and keeps the best schedule.
pub struct Solver<'a> {
    problem: &'a Problem,
    pass: Pass<'a>,
    dense: Option<Dense>,
    passes: u32,
    most_passes: Option<u64>,
    best: Option<Schedule>,
    first_failure: Option<Failure>,
}

impl<'a> Solver<'a> {
    pub fn new(problem: &'a Problem) -> Self {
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

    /// Whether the budget of passes is used up. It never is until some pass has given a schedule.
    pub fn is_spent(&self) -> bool {
        self.best.is_some() && self.most_passes.is_some_and(|most| u64::from(self.passes) >= most)
    }

    /// Makes a pass by `chain`, and says whether it gave the best schedule so far.
    pub fn attempt(&mut self, chain: &Chain) -> bool {
        let problem = self.problem;
        let objective = self.problem.objective;
        match self.pass_around_pins(|urgency| Ranking::new(problem, chain, urgency)) {
            Ok(schedule)
                if self.best.as_ref().is_none_or(|best| objective.is_better(schedule.figures(), best.figures())) =>
            {
                self.best = Some(schedule);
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

    /// The best schedule, or why no attempt gave one.
    pub fn best(&self) -> Result<Schedule, Vec<Infeasibility>> {
        match &self.best {
            Some(schedule) => Ok(Schedule { schedules_tried: Some(self.passes.into()), ..schedule.clone() }),
            None => Err(self.first_failure.iter().flat_map(|failure| failure.explained(self.problem)).collect()),
        }
    }

    /// A pass that takes the tasks with the smaller `keys` first. Its schedule is not kept.
    pub(crate) fn in_order(&mut self, keys: &IdVec<TaskId, f64>) -> Result<Schedule, Vec<Infeasibility>> {
        let problem = self.problem;
        let rank =
            |urgency: Option<_>| Ranking::by_keys(problem, urgency.into_iter().chain([keys.clone()]).collect(), None);
        self.pass_around_pins(rank).map_err(|failure| failure.explained(problem))
    }

    fn pass_around_pins(&mut self, rank: impl Fn(Option<IdVec<TaskId, f64>>) -> Ranking) -> Result<Schedule, Failure> {
        let mut result = self.pass(&rank(None));
        let mut lead = PinLead::default();
        for _ in 0..MOST_RETRIES {
            let Err(Failure::LatePredecessors(missed)) = &result else { break };
            if self.is_spent() {
                break;
            }
            let urgency = lead.urgency_after(self.problem, missed);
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
        run_by_ranking(&mut self.pass, ranking)
    }
}
