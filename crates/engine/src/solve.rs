//! Solving from beginning to end: the priority rules, and then the search.

use crate::engine::Engine;
use crate::host::{Budget, Event, Found, Host, Observer};
use crate::rounds::search;
use model::*;
use solver::{Chain, Rule, Solver};

/// A search is not worth starting with less time left than so many passes take.
const LEAST_PASSES_FOR_A_SEARCH: f64 = 4.0;

#[derive(Clone, Debug, Default)]
pub enum Rules {
    #[default]
    All,
    Only(Chain),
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
        let (budget, is_one_rule) = (options.search, matches!(options.rules, Rules::Only(_)));
        let First { mut schedule, pass_seconds, is_complete } = self.try_rules(options, host, observe).await?;
        let rules_next_time =
            if is_complete && !is_one_rule { Rules::AlreadyTried { pass_seconds } } else { Rules::All };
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
        let start_from = options.start_from.filter(is_valid);
        let mut best =
            start_from.map(|given| solver::remeasured(&self.problem, self.lowering.lower(&given).into_owned()));
        if let Some(best) = &best {
            observe(Event::Improved { best: Found(&|| self.finish(best.clone())), rule: None })?;
        }
        let (chains, mut pass_seconds) = match options.rules {
            Rules::AlreadyTried { pass_seconds } if best.is_some() => (Vec::new(), pass_seconds),
            Rules::Only(chain) => (vec![chain], 0.0),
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
                && best.as_ref().is_none_or(|best| self.problem.objective.is_better(found.figures(), best.figures()))
            {
                observe(Event::Improved { best: Found(&|| self.finish(found.clone())), rule: Rule::of_chain(chain) })?;
                best = Some(found);
            }
        }
        let best = match best {
            Some(best) => best,
            None => solver.best().map_err(|found| self.lowering.faults(found))?,
        };
        let schedule = Schedule { schedules_tried: Some(solver.passes().into()), ..best };
        Ok(First { schedule, pass_seconds, is_complete: tried == chains.len() })
    }
}

fn has_time(host: &impl Host, budget: Budget, seconds: f64) -> bool {
    budget.deadline.is_none_or(|deadline| host.now() + seconds < deadline)
}
