//! The search for early dates. It shares its budget among evolution, windows of time and routes.

use super::context::SearchContext;
use super::evolution::Evolution;
use super::gain_rate::GainRate;
use super::pace::{Pace, ROUNDS, RoundBudget, Spent};
use super::routes::RouteSearch;
use super::sweep::{Allowance, Sweep};
use super::task_swaps::TaskSwaps;
use crate::random::Random;
use model::*;

/// Whole passes come first, because the first few gain the most.
const PASSES_BEFORE_WINDOWS: u64 = 10;
/// A window gets enough passes for the budget to last this many times through the project, within these limits.
const SWEEPS: u64 = 6;
const PASSES_IN_A_WINDOW: [u64; 2] = [30, 3000];
/// The number of whole passes that it takes to begin and end a sweep.
const PASSES_AROUND_A_SWEEP: u64 = 4;
/// Shortening routes gets this share of the passes during the search. It also has priority in the last rounds, of which
/// a large project gives it more.
const SHARE_OF_ROUTES: f64 = 0.1;
const LAST_ROUNDS: u64 = 1;
const LAST_ROUNDS_IF_LARGE: u64 = 16;

#[derive(Clone, Copy)]
enum Method {
    Evolve,
    SearchWindow,
    EndSweep,
    ShortenRoutes,
}

pub struct DateSearch<'a> {
    context: &'a SearchContext,
    /// Its count of passes includes those spent on windows and routes.
    evolution: Evolution<'a>,
    random: Random,
    sweep: Option<Sweep>,
    /// A window is only part of a pass but is charged in whole passes. These placements were charged and not yet made.
    prepaid: u64,
    /// On a large project, whole passes and sweeps of windows compete for the budget.
    by_passes: GainRate,
    by_sweeps: GainRate,
    /// What the current sweep has cost so far. Its gain is known only at its end.
    sweep_cost: f64,
    /// This is `None` if no crew travels.
    routes: Option<(TaskSwaps, RouteSearch)>,
    route_passes: u64,
    best: Figures,
    /// The schedule of `best`, until it is fetched.
    found: Option<Schedule>,
}

impl<'a> DateSearch<'a> {
    pub fn new(context: &'a SearchContext, first: &Schedule, seed: u64) -> Self {
        Self {
            context,
            evolution: Evolution::new(context, first, seed),
            random: Random::new(!seed),
            sweep: None,
            prepaid: 0,
            by_passes: GainRate::default(),
            by_sweeps: GainRate::default(),
            sweep_cost: 0.0,
            routes: context
                .shortens_routes
                .then(|| (TaskSwaps::new(&context.forward), RouteSearch::new(first.clone()))),
            route_passes: 0,
            best: first.figures(),
            found: None,
        }
    }

    pub fn passes(&self) -> u64 {
        self.evolution.passes
    }

    pub fn best(&self) -> Figures {
        self.best
    }

    fn cannot_improve(&self) -> bool {
        self.context.objective.is_no_worse(self.best, self.context.ideal)
    }

    pub fn mostly_misses_pins(&self) -> bool {
        self.evolution.mostly_fails()
    }

    pub fn take_found(&mut self) -> Option<Schedule> {
        self.found.take()
    }

    pub fn adopt(&mut self, schedule: &Schedule) {
        if self.context.objective.is_better(schedule.figures(), self.best) {
            self.best = schedule.figures();
            self.evolution.adopt(schedule);
            if let Some((_, routes)) = &mut self.routes {
                *routes = RouteSearch::new(schedule.clone());
            }
        }
    }

    /// Searches for the rest of a round. The island's other searches have spent `aside`, and are expected to leave this
    /// one the given `share` of what is left.
    pub fn run_round(&mut self, pace: &Pace, round: u64, aside: Spent, share: f64, elapsed: impl Fn() -> f64) {
        let budget = pace.budget_for(round, self.passes(), aside, share, &elapsed);
        self.evolution.planned = budget.planned;
        while self.passes() < budget.until.min(budget.planned) && !self.cannot_improve() && elapsed() < budget.ends {
            let Some(step) = self.next_step(&budget) else { break };
            let before = self.context.is_large().then(|| self.progress(&budget, &elapsed));
            match step {
                Method::Evolve => self.evolution.advance(),
                Method::SearchWindow => self.search_a_window(|| elapsed() < budget.last_begin),
                Method::EndSweep => self.end_sweep(),
                Method::ShortenRoutes => self.shorten_routes(),
            }
            if let Some([spent, unfitness]) = before {
                let after = self.progress(&budget, &elapsed);
                self.record_gain(step, after[0] - spent, (unfitness - after[1]).max(0.0));
            }
            self.collect();
        }
        if budget.round == ROUNDS {
            self.end_sweep();
            self.collect();
        }
    }

    /// Returns the share of the budget that is spent, and the fittest individual's lateness plus fitness in ticks.
    fn progress(&self, budget: &RoundBudget, elapsed: impl Fn() -> f64) -> [f64; 2] {
        let (lateness, fitness) = self.evolution.population.fittest().fitness;
        [budget.spent(self.passes(), elapsed), lateness.0 as f64 + fitness]
    }

    fn record_gain(&mut self, step: Method, cost: f64, gain: f64) {
        match step {
            Method::Evolve => self.by_passes.add(cost, gain),
            Method::SearchWindow => self.sweep_cost += cost,
            Method::EndSweep => self.by_sweeps.add(std::mem::take(&mut self.sweep_cost) + cost, gain),
            Method::ShortenRoutes => {}
        }
    }

    fn next_step(&self, budget: &RoundBudget) -> Option<Method> {
        let is_large = self.context.is_large();
        let left = budget.planned - self.passes();
        let may_improve = self.routes.as_ref().is_some_and(|(_, routes)| routes.may_improve());
        let last_rounds = match (is_large, may_improve) {
            (false, _) => LAST_ROUNDS,
            (true, true) => LAST_ROUNDS_IF_LARGE,
            (true, false) => LAST_ROUNDS_IF_LARGE / 2,
        };
        let is_late = budget.round + last_rounds > ROUNDS && self.best.distance > 0.0;
        let is_owed = ((self.route_passes + RouteSearch::PASSES) as f64) < SHARE_OF_ROUTES * self.passes() as f64;
        let may_sweep = !is_late && left > PASSES_AROUND_A_SWEEP;
        match &self.sweep {
            Some(sweep) if sweep.is_through() || !may_sweep => Some(Method::EndSweep),
            Some(_) => Some(Method::SearchWindow),
            // A pass that gained a minute now would undo all the work on the routes.
            None if is_late && is_large => (left >= RouteSearch::PASSES).then_some(Method::ShortenRoutes),
            None if may_improve && left >= RouteSearch::PASSES && (is_late || is_owed) => Some(Method::ShortenRoutes),
            None if is_large
                && self.context.has_windows
                && may_sweep
                && self.passes() >= PASSES_BEFORE_WINDOWS
                && self.by_sweeps.goes_before(&self.by_passes) =>
            {
                Some(Method::SearchWindow)
            }
            None => Some(Method::Evolve),
        }
    }

    /// Takes over what the passes have found.
    fn collect(&mut self) {
        let Some(found) = self.evolution.take_found() else { return };
        if let Some((_, routes)) = &mut self.routes
            && (self.context.objective.is_better(found.figures(), routes.best.figures()) || !routes.may_improve())
        {
            *routes = RouteSearch::new(found.clone());
        }
        self.offer(found);
    }

    fn offer(&mut self, schedule: Schedule) {
        if self.context.objective.is_better(schedule.figures(), self.best) {
            self.best = schedule.figures();
            self.found = Some(schedule);
        }
    }

    fn shorten_routes(&mut self) {
        let Some((task_swaps, routes)) = &mut self.routes else { return };
        routes.shorten(&self.context.forward, self.context.objective, task_swaps, &mut self.random);
        let shortened = routes.best.clone();
        self.offer(shortened);
        self.evolution.passes += RouteSearch::PASSES;
        self.route_passes += RouteSearch::PASSES;
    }

    fn search_a_window(&mut self, has_time: impl Fn() -> bool) {
        let evolution = &mut self.evolution;
        let tasks = self.context.task_count() as u64;
        let allowance = Allowance {
            passes: (evolution.planned / SWEEPS).clamp(PASSES_IN_A_WINDOW[0], PASSES_IN_A_WINDOW[1]),
            placements: (evolution.planned - evolution.passes - PASSES_AROUND_A_SWEEP).saturating_mul(tasks),
        };
        let sweep = self.sweep.get_or_insert_with(|| Sweep::new(evolution.fittest_late()));
        let placed = sweep.advance(self.context, allowance, &mut self.random, has_time);
        let charged = placed.saturating_sub(self.prepaid).div_ceil(tasks);
        evolution.passes += charged;
        self.prepaid = self.prepaid + charged * tasks - placed;
    }

    fn end_sweep(&mut self) {
        if let Some(sweep) = self.sweep.take() {
            self.evolution.retry(&sweep.individual);
        }
    }
}
