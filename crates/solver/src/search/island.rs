//! One thread's search. It shares its budget among evolution, windows of time and routes.

use super::context::SearchContext;
use super::evolution::Evolution;
use super::pace::RoundBudget;
use super::routes::Routes;
use super::sweep::{Allowance, Sweep};
use super::tally::Tally;
use super::twins::Twins;
use super::{ROUNDS, Report};
use crate::random::Random;
use model::*;

/// Whole passes come first, because the first few gain the most.
const PASSES_BEFORE_WINDOWS: u64 = 10;
/// A window gets enough passes for the budget to last this many times through the project, within these limits.
const SWEEPS: u64 = 6;
const PASSES_IN_A_WINDOW: [u64; 2] = [30, 3000];
/// The whole passes that begin and end a sweep.
const PASSES_AROUND_A_SWEEP: u64 = 4;
/// Routes get this share of the passes along the way, and the last rounds first; more of those on a large project.
const SHARE_OF_ROUTES: f64 = 0.1;
const LAST_ROUNDS: u64 = 1;
const LAST_ROUNDS_IF_LARGE: u64 = 16;

#[derive(Clone, Copy)]
enum Step {
    Evolve,
    SearchWindow,
    EndSweep,
    ShortenRoutes,
}

pub struct Island<'a> {
    context: &'a SearchContext<'a>,
    /// It counts the passes of all three.
    evolution: Evolution<'a>,
    random: Random,
    sweep: Option<Sweep>,
    /// Placements that are counted and not yet made: a window is only part of a pass.
    prepaid: u64,
    /// On a large project, the two compete for the budget.
    by_passes: Tally,
    by_sweeps: Tally,
    /// Of the sweep in hand, whose gain is known only at its end.
    sweep_cost: f64,
    /// If crews travel.
    routes: Option<(Twins, Routes)>,
    route_passes: u64,
    best: Score,
    /// The schedule of `best`, until it is fetched.
    found: Option<Schedule>,
}

impl<'a> Island<'a> {
    pub fn new(context: &'a SearchContext<'a>, first: &Schedule, seed: u64) -> Self {
        Self {
            context,
            evolution: Evolution::new(context, first, seed),
            random: Random::new(!seed),
            sweep: None,
            prepaid: 0,
            by_passes: Tally::default(),
            by_sweeps: Tally::default(),
            sweep_cost: 0.0,
            routes: context.has_moves.then(|| (Twins::new(context.forward), Routes::new(first.clone()))),
            route_passes: 0,
            best: first.score(),
            found: None,
        }
    }

    pub fn passes(&self) -> u64 {
        self.evolution.passes
    }

    pub fn cannot_improve(&self) -> bool {
        self.best <= self.context.ideal
    }

    pub fn report(&mut self) -> Report<Schedule> {
        Report { passes: self.passes(), ideal: self.context.ideal, found: self.found.take() }
    }

    pub fn adopt(&mut self, schedule: &Schedule) {
        if schedule.score() < self.best {
            self.best = schedule.score();
            self.evolution.adopt(schedule);
            self.routes.iter_mut().for_each(|(_, routes)| *routes = Routes::new(schedule.clone()));
        }
    }

    /// It may run a little past the round's end, but never past the budget's.
    pub(super) fn work(&mut self, budget: RoundBudget, elapsed: impl Fn() -> f64) {
        self.evolution.planned = budget.planned;
        while self.passes() < budget.until.min(budget.planned) && !self.cannot_improve() && elapsed() < budget.ends {
            let Some(step) = self.next_step(&budget) else { break };
            let before = self.context.is_large().then(|| self.standing(&budget, &elapsed));
            match step {
                Step::Evolve => self.evolution.advance(),
                Step::SearchWindow => self.search_a_window(|| elapsed() < budget.last_begin),
                Step::EndSweep => self.end_sweep(),
                Step::ShortenRoutes => self.shorten_routes(),
            }
            if let Some([spent, unfitness]) = before {
                let after = self.standing(&budget, &elapsed);
                self.tally(step, after[0] - spent, (unfitness - after[1]).max(0.0));
            }
            self.collect();
        }
        if budget.round == ROUNDS {
            self.end_sweep();
            self.collect();
        }
    }

    /// The share of the budget that is spent, and the ticks that the fittest individual is late and long.
    fn standing(&self, budget: &RoundBudget, elapsed: impl Fn() -> f64) -> [f64; 2] {
        let (lateness, fitness) = self.evolution.population.fittest().rank();
        [budget.spent(self.passes(), elapsed), lateness.0 as f64 + fitness]
    }

    fn tally(&mut self, step: Step, cost: f64, gain: f64) {
        match step {
            Step::Evolve => self.by_passes.add(cost, gain),
            Step::SearchWindow => self.sweep_cost += cost,
            Step::EndSweep => self.by_sweeps.add(std::mem::take(&mut self.sweep_cost) + cost, gain),
            Step::ShortenRoutes => {}
        }
    }

    fn next_step(&self, budget: &RoundBudget) -> Option<Step> {
        let (is_large, left) = (self.context.is_large(), budget.planned - self.passes());
        let has_hope = self.routes.as_ref().is_some_and(|(_, routes)| routes.has_hope());
        let last_rounds = match (is_large, has_hope) {
            (false, _) => LAST_ROUNDS,
            (true, true) => LAST_ROUNDS_IF_LARGE,
            (true, false) => LAST_ROUNDS_IF_LARGE / 2,
        };
        let is_late = budget.round + last_rounds > ROUNDS && self.best.distance > 0.0;
        let is_owed = ((self.route_passes + Routes::PASSES) as f64) < SHARE_OF_ROUTES * self.passes() as f64;
        let may_sweep = !is_late && left > PASSES_AROUND_A_SWEEP;
        match &self.sweep {
            Some(sweep) if sweep.is_through() || !may_sweep => Some(Step::EndSweep),
            Some(_) => Some(Step::SearchWindow),
            // A pass that gained a minute now would undo all the work on the routes.
            None if is_late && is_large => (left >= Routes::PASSES).then_some(Step::ShortenRoutes),
            None if has_hope && left >= Routes::PASSES && (is_late || is_owed) => Some(Step::ShortenRoutes),
            None if is_large
                && may_sweep
                && self.passes() >= PASSES_BEFORE_WINDOWS
                && self.by_sweeps.goes_before(&self.by_passes) =>
            {
                Some(Step::SearchWindow)
            }
            None => Some(Step::Evolve),
        }
    }

    /// Takes over what the passes have found.
    fn collect(&mut self) {
        let Some(found) = self.evolution.take_found() else { return };
        if let Some((_, routes)) = &mut self.routes
            && (found.score() < routes.best.score() || !routes.has_hope())
        {
            *routes = Routes::new(found.clone());
        }
        self.offer(found);
    }

    fn offer(&mut self, schedule: Schedule) {
        if schedule.score() < self.best {
            (self.best, self.found) = (schedule.score(), Some(schedule));
        }
    }

    fn shorten_routes(&mut self) {
        let Some((twins, routes)) = &mut self.routes else { return };
        routes.shorten(self.context.forward, twins, &mut self.random);
        let shortened = routes.best.clone();
        self.offer(shortened);
        self.evolution.passes += Routes::PASSES;
        self.route_passes += Routes::PASSES;
    }

    fn search_a_window(&mut self, has_time: impl Fn() -> bool) {
        let (evolution, tasks) = (&mut self.evolution, self.context.task_count() as u64);
        let allowance = Allowance {
            passes: (evolution.planned / SWEEPS).clamp(PASSES_IN_A_WINDOW[0], PASSES_IN_A_WINDOW[1]),
            placements: (evolution.planned - evolution.passes - PASSES_AROUND_A_SWEEP).saturating_mul(tasks),
        };
        let sweep = self.sweep.get_or_insert_with(|| Sweep::new(evolution.fittest_late()));
        let placed = sweep.advance(self.context, allowance, &mut self.random, has_time);
        let charged = placed.saturating_sub(self.prepaid).div_ceil(tasks);
        (evolution.passes, self.prepaid) = (evolution.passes + charged, self.prepaid + charged * tasks - placed);
    }

    fn end_sweep(&mut self) {
        if let Some(sweep) = self.sweep.take() {
            self.evolution.retry(&sweep.draft);
        }
    }
}
