//! Solving from beginning to end: the priority rules, and then the search.

use crate::engine::{Engine, rules_before_flow};
use crate::host::{Budget, Event, Found, Host, Observer};
use crate::rounds::search;
use model::*;
use solver::{Chain, FirstScheduleSearch, Rule, Shortlist, Solver};

/// A search is not worth starting with less time left than so many passes take.
const LEAST_PASSES_FOR_A_SEARCH: f64 = 4.0;
/// The search for pins makes this many steps between looks at the clock and at the user's requests.
const STEPS_BETWEEN_LOOKS: usize = 100;

#[derive(Clone, Debug, Default)]
pub enum Rules {
    #[default]
    All,
    Only(Chain),
    /// The rules that suit a site, and then the plans in which the trades follow one tour.
    Flow,
    /// The schedule to start from is no worse than any rule's. If it is missing or not valid, all rules are tried.
    AlreadyTried {
        /// What a pass took then.
        pass_seconds: f64,
    },
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub rules: Rules,
    /// A schedule to beat. It is ignored if it breaks a rule.
    pub start_from: Option<Schedule>,
    /// Whether the search starts from the rules all the same, so that a seed gives one result whatever was saved.
    /// `start_from` is then used only in a project with pins, which the rules may not be able to keep.
    pub starts_afresh: bool,
    /// With none, the best of the rules is the result.
    pub search: Option<Budget>,
}

pub struct Solution {
    pub schedule: Schedule,
    /// What to ask for when solving goes on from this schedule.
    pub rules_next_time: Rules,
    /// The search ended early because of this. The schedule is the best until then.
    pub search_fault: Option<Fault>,
}

/// The outcome of the priority rules.
struct First {
    schedule: Schedule,
    pass_seconds: f64,
    is_complete: bool,
}

impl Engine<'_> {
    /// It fails only if the observer has heard of no schedule, or has itself failed.
    pub async fn solve(
        &self,
        options: Options,
        host: &mut impl Host,
        observe: Observer<'_>,
    ) -> Result<Solution, Faults> {
        let strict = options.search.filter(|budget| budget.is_strict);
        let (budget, is_some_rules) = (options.search, matches!(options.rules, Rules::Only(_) | Rules::Flow));
        let First { mut schedule, pass_seconds, is_complete } = self.try_rules(options, host, observe).await?;
        let rules_next_time =
            if is_complete && !is_some_rules { Rules::AlreadyTried { pass_seconds } } else { Rules::All };
        let mut search_fault = None;
        if let Some(budget) = budget
            && has_time(host, budget, LEAST_PASSES_FOR_A_SEARCH * pass_seconds)
            && !host.is_interrupted().await
        {
            (schedule, search_fault) = search(self, schedule, budget, pass_seconds, host, observe).await;
        } else if let Some(budget) = strict {
            schedule.seed = Some(budget.seed);
            schedule.lower_bound = self.problem.known_lower_bound().or(schedule.lower_bound);
        }
        Ok(Solution { schedule: self.finish(schedule), rules_next_time, search_fault })
    }

    /// Works out the lower bound now, so that a result has it even if no time is left for a search.
    pub fn work_out_lower_bound(&self) {
        solver::lower_bound(&self.problem);
    }

    async fn try_rules(&self, options: Options, host: &mut impl Host, observe: Observer<'_>) -> Result<First, Faults> {
        let is_valid = |schedule: &Schedule| self.check(schedule).is_ok_and(|violations| violations.is_empty());
        let start_from =
            if options.starts_afresh && !self.has_pins() { None } else { options.start_from.filter(is_valid) };
        let objective = self.problem.objective;
        let start_from =
            start_from.map(|given| solver::remeasured(&self.problem, self.lowering.lower(&given).into_owned()));
        let mut best = start_from.map(|given| Shortlist::new(objective, given));
        if let Some(best) = &best {
            observe(Event::Improved { best: Found(&|| self.finish(best.best())), rule: None })?;
        }
        let tries_flow = matches!(options.rules, Rules::Flow);
        let (chains, mut pass_seconds) = match options.rules {
            Rules::AlreadyTried { pass_seconds } if best.is_some() => (Vec::new(), pass_seconds),
            Rules::Only(chain) => (vec![chain], 0.0),
            Rules::Flow => (rules_before_flow(), 0.0),
            Rules::All | Rules::AlreadyTried { .. } => (solver::useful_rules(&self.problem), 0.0),
        };
        let mut solver = Solver::new(&self.problem).within(options.search.and_then(|budget| budget.passes));
        let (mut tried, mut seconds) = (0, 0.0);
        for chain in &chains {
            let is_late =
                options.search.is_some_and(|budget| budget.is_strict && !has_time(host, budget, pass_seconds));
            if solver.is_spent() || best.is_some() && (is_late || host.is_interrupted().await) {
                break;
            }
            observe(Event::Pass { done: tried, of: chains.len() })?;
            let began = host.now();
            let is_best_rule = solver.attempt(chain);
            seconds += host.now() - began;
            pass_seconds = seconds / f64::from(solver.passes());
            tried += 1;
            if is_best_rule
                && let Ok(found) = solver.best()
                && Shortlist::offer_to(&mut best, objective, found)
                && let Some(best) = &best
            {
                observe(Event::Improved { best: Found(&|| self.finish(best.best())), rule: Rule::of_chain(chain) })?;
            }
        }
        let has_more = if best.is_none() { solver.attempt_rerouting() } else { tries_flow && solver.attempt_flow() };
        if has_more
            && let Ok(found) = solver.best()
            && Shortlist::offer_to(&mut best, objective, found)
            && let Some(best) = &best
        {
            observe(Event::Improved { best: Found(&|| self.finish(best.best())), rule: None })?;
        }
        let mut passes = u64::from(solver.passes());
        let schedule = match (best, options.search) {
            (Some(best), _) => best.best(),
            (None, budget) => {
                let found = match solver.take_search_for_any().zip(budget) {
                    Some((search, budget)) => search_for_any(search, budget, &mut passes, host).await,
                    None => None,
                };
                let found = found.map_or_else(|| solver.best(), Ok).map_err(|found| self.lowering.faults(found))?;
                observe(Event::Improved { best: Found(&|| self.finish(found.clone())), rule: None })?;
                found
            }
        };
        let schedule = Schedule { schedules_tried: Some(passes as f64), ..schedule };
        Ok(First { schedule, pass_seconds, is_complete: tried == chains.len() })
    }
}

/// Searches for any schedule that keeps the pins, for as long as the budget lasts. It adds its own to the `passes`.
async fn search_for_any(
    mut search: FirstScheduleSearch<'_>,
    budget: Budget,
    passes: &mut u64,
    host: &mut impl Host,
) -> Option<Schedule> {
    while has_time(host, budget, 0.0) && !host.is_interrupted().await {
        for _ in 0..STEPS_BETWEEN_LOOKS {
            if search.is_over() || budget.passes.is_some_and(|most| *passes >= most) {
                return None;
            }
            let before = search.passes();
            let found = search.step();
            // A step gives at most one schedule, however small the project is beside it.
            *passes += u64::from(search.passes() > before);
            if found.is_some() {
                return found;
            }
        }
    }
    None
}

fn has_time(host: &impl Host, budget: Budget, seconds: f64) -> bool {
    budget.deadline.is_none_or(|deadline| host.now() + seconds < deadline)
}
