//! Passes by priority rules, of which the best schedule is kept.

use crate::first_schedule::FirstScheduleSearch;
use crate::flow::best_first_plan;
use crate::problem::Problem;
use crate::rules::{Chain, Ranking, Rule};
use crate::schemes::{Dense, Failure, Pass, run_by_ranking};
use crate::shortlist::Shortlist;
use crate::urgency::{self, PinLead};
use instance::{Feature, Infeasibility};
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
    best: Option<Shortlist>,
    first_failure: Option<Failure>,
    for_any: Option<FirstScheduleSearch<'a>>,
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
            for_any: None,
        }
    }

    pub fn within(self, most_passes: Option<u64>) -> Self {
        Self { most_passes, ..self }
    }

    /// Whether the budget of passes is used up. It never is until some pass has given a schedule.
    pub fn is_spent(&self) -> bool {
        self.best.is_some() && self.most_passes.is_some_and(|most| u64::from(self.passes) >= most)
    }

    /// Makes a pass by `chain`, and says whether it gave the best schedule so far. If it misses a deadline that no rule
    /// can see, a second pass takes the work in the order of the deadlines first.
    pub fn attempt(&mut self, chain: &Chain) -> bool {
        let problem = self.problem;
        let schedule = match self.pass_around_pins(|urgency| Ranking::new(problem, chain, urgency)) {
            Ok(schedule) => schedule,
            Err(failure) => {
                self.first_failure.get_or_insert(failure);
                return false;
            }
        };
        let finish = problem.timing.project_finish(&schedule.spans);
        let is_late = problem.features.has(Feature::Deadlines) && self.misses_an_unseen_deadline(&schedule);
        let mut is_best = self.offer(schedule);
        if is_late && !self.is_spent() {
            let due = urgency::by_deadlines(&problem.timing, finish);
            let rank = |urgency: Option<_>| Ranking::new(problem, chain, urgency.into_iter().chain([due.clone()]));
            is_best |= self.pass_around_pins(rank).is_ok_and(|schedule| self.offer(schedule));
        }
        is_best
    }

    /// For when no pass has kept the pins. It lets the other work reroute their units, and says whether that gave a
    /// schedule.
    pub fn attempt_rerouting(&mut self) -> bool {
        if self.best.is_some() {
            return false;
        }
        self.for_any = FirstScheduleSearch::new(self.problem);
        let Some(search) = &mut self.for_any else { return false };
        self.passes += 1;
        search.first_steps().is_some_and(|schedule| self.offer(schedule))
    }

    /// The search that [`Self::attempt_rerouting`] has begun, to go on with if that has failed.
    pub fn take_search_for_any(&mut self) -> Option<FirstScheduleSearch<'a>> {
        self.for_any.take()
    }

    /// Tries the plans in which the trades follow one tour, and says whether one gave the best schedule so far. They
    /// need a schedule from an earlier attempt.
    pub fn attempt_flow(&mut self) -> bool {
        let found = self.best.as_ref().and_then(|best| best_first_plan(self.problem, best.peek()));
        let Some((schedule, passes)) = found else { return false };
        self.passes += passes as u32;
        self.offer(schedule)
    }

    fn offer(&mut self, schedule: Schedule) -> bool {
        Shortlist::offer_to(&mut self.best, self.problem.objective, schedule)
    }

    /// The late dates stop at the unlevelled finish, so no rule can tell the deadlines from there on apart.
    fn misses_an_unseen_deadline(&self, schedule: &Schedule) -> bool {
        let timing = &self.problem.timing;
        let unlevelled_finish = timing.project_finish(&self.problem.critical_path.early);
        let is_unseen = |task: TaskId| timing.tasks[task].target().is_some_and(|target| target >= unlevelled_finish);
        schedule
            .spans
            .entries()
            .any(|(task, span)| is_unseen(task) && timing.lateness(task, span.finish) > WorkTime::ZERO)
    }

    pub fn passes(&self) -> u32 {
        self.passes
    }

    /// The best schedule, or why no attempt gave one.
    pub fn best(&self) -> Result<Schedule, Vec<Infeasibility>> {
        match &self.best {
            Some(list) => Ok(Schedule { schedules_tried: Some(self.passes.into()), ..list.best() }),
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
            let urgency = lead.urgency_after(&self.problem.timing, missed);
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
