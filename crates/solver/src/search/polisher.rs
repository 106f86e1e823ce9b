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
/// A schedule that waits less, but walks further, is worth having only if it saves this share of the waiting for each
/// whole share that the walking grows. The objective would take it anyway, but it would be no steadier.
const WAITING_PER_WALKING: f64 = 0.5;

pub struct Polisher<'a> {
    problem: &'a Problem,
    random: Random,
    routes: Option<(TaskSwaps, RouteSearch)>,
    pub passes: u64,
}

impl<'a> Polisher<'a> {
    pub fn new(problem: &'a Problem, seed: u64) -> Self {
        Self { problem, random: Random::new(seed), routes: None, passes: 0 }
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
        if objective.criteria().any(|criterion| criterion == Criterion::Idle) {
            // The delays can take the finish further than they were meant to, so less of the spare time is tried next.
            let mut tries = [1.0, 0.6, 0.2]
                .into_iter()
                .map_while(|share| held_back(problem, &schedule, objective, share, has_time));
            if let Some(held) = tries.find(|held| objective.is_better(held.figures(), schedule.figures())) {
                schedule = held;
            }
        }
        schedule = rerouted(problem, &schedule, has_time);
        settled(problem, &schedule)
            .filter(|tighter| objective.is_no_worse(tighter.figures(), schedule.figures()))
            .unwrap_or(schedule)
    }
}

/// Whether a schedule beats the best only by a little less waiting, for which it walks much further.
pub fn buys_waiting_dearly(objective: Objective, found: Figures, best: Figures) -> bool {
    let counts_walking_next =
        objective.criteria().skip_while(|&criterion| criterion != Criterion::Idle).nth(1) == Some(Criterion::Distance);
    let wins_otherwise = objective.is_better(Figures { idle: best.idle, ..found }, best);
    let (more_walking, less_waiting) = (found.distance / best.distance - 1.0, 1.0 - found.idle / best.idle);
    counts_walking_next && !wins_otherwise && less_waiting < WAITING_PER_WALKING * more_walking.min(1.0)
}
