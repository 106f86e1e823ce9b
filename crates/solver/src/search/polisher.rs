//! Takes a schedule whose dates are good enough, and works on its walking and its waiting.

use super::routes::RouteSearch;
use super::task_swaps::TaskSwaps;
use crate::polish::{held_back, rerouted};
use crate::problem::Problem;
use crate::random::Random;
use crate::schemes::settled;
use model::*;

/// One call of [`Polisher::polished`] counts as this many passes.
pub const POLISH_PASSES: u64 = 6;
const MOST_TASKS_FOR_QUICK_POLISH: usize = 3000;
/// The share of the waiting that holding back must save, where it is slow.
const LEAST_GAIN: f64 = 0.1;

pub struct Polisher<'a> {
    problem: &'a Problem,
    random: Random,
    routes: Option<(TaskSwaps, RouteSearch)>,
    /// Holding back takes far longer than a pass on a large project, so there it goes on only while it pays.
    holds_back: bool,
    pub passes: u64,
}

impl<'a> Polisher<'a> {
    pub fn new(problem: &'a Problem, seed: u64) -> Self {
        Self { problem, random: Random::new(seed), routes: None, holds_back: true, passes: 0 }
    }

    pub fn is_slow(&self) -> bool {
        self.problem.task_data.len() > MOST_TASKS_FOR_QUICK_POLISH
    }

    /// Begins to shorten the routes of a schedule that was not made for flow.
    pub fn begin_routes(&mut self, schedule: &Schedule) {
        self.routes = Some((TaskSwaps::new(self.problem), RouteSearch::new(schedule.clone())));
    }

    /// Makes one try at those routes, within the objective's tolerance. It is false if none is worth making.
    pub fn shorten_routes(&mut self, objective: Objective) -> bool {
        let Some((swaps, routes)) = self.routes.as_mut().filter(|(_, routes)| routes.may_improve()) else {
            return false;
        };
        routes.shorten(self.problem, objective, swaps, &mut self.random);
        self.passes += RouteSearch::PASSES;
        true
    }

    pub fn end_routes(&mut self) -> Option<Schedule> {
        self.routes.take().map(|(_, routes)| routes.best)
    }

    /// The best dates for the schedule's routes, and then the best routes for those dates.
    pub fn polished(&mut self, mut schedule: Schedule, objective: Objective, has_time: &impl Fn() -> bool) -> Schedule {
        let problem = self.problem;
        self.passes += POLISH_PASSES;
        if self.holds_back && objective.criteria().any(|criterion| criterion == Criterion::Idle) {
            let idle_before = schedule.figures().idle;
            // The delays can take the finish further than they were meant to, so less of the spare time is tried next.
            let mut tries = [1.0, 0.6, 0.2]
                .into_iter()
                .map_while(|share| held_back(problem, &schedule, objective, share, has_time));
            if let Some(held) = tries.find(|held| objective.is_better(held.figures(), schedule.figures())) {
                schedule = held;
            }
            self.holds_back = !self.is_slow() || schedule.figures().idle < (1.0 - LEAST_GAIN) * idle_before;
        }
        schedule = rerouted(problem, &schedule, has_time);
        settled(problem, &schedule)
            .filter(|tighter| objective.is_no_worse(tighter.figures(), schedule.figures()))
            .unwrap_or(schedule)
    }
}

/// Whether a schedule beats the best only by less waiting, while its walking grows by a larger factor than the waiting
/// shrinks. The objective would take it anyway, but it would be no steadier. To halve the waiting is always worth it.
pub fn buys_waiting_dearly(objective: Objective, found: Figures, best: Figures) -> bool {
    let wins_otherwise = objective.is_better(Figures { idle: best.idle, ..found }, best);
    let (walking, waiting) = (found.distance / best.distance, found.idle / best.idle);
    objective.counts_walking_right_after_waiting()
        && !wins_otherwise
        && walking > 1.0
        && walking.min(2.0) * waiting > 1.0
}
