//! Shortens a schedule whose pins are so tight that passes miss them. It moves all work as late as it can go and then as
//! early, each time in a timetable, which keeps the pins.

use super::mirror::mirrored;
use crate::problem::Problem;
use crate::random::Random;
use crate::timetable::TimetableSearch;
use instance::{Instance, Timing};
use model::*;
use std::sync::Arc;

/// A try gets this many steps for each task that its pass has left out.
const STEPS_PER_TASK: usize = 12;

pub struct Justifier<'a> {
    problem: &'a Problem,
    random: Random,
    /// The schedule that the next try starts from. It may only tie with the best by its dates.
    current: Option<Schedule>,
    pub passes: u64,
}

impl<'a> Justifier<'a> {
    pub fn new(problem: &'a Problem, seed: u64) -> Self {
        Self { problem, random: Random::new(seed), current: None, passes: 0 }
    }

    /// Makes one try, and returns its schedule if that has better dates than `best`.
    pub fn step(&mut self, best: &Schedule, has_time: &impl Fn() -> bool) -> Option<Schedule> {
        let objective = self.problem.objective.for_early_dates();
        let against = |a: &Schedule, b: &Schedule| objective.compare_dates(a.figures(), b.figures());
        let current =
            self.current.take().filter(|current| against(current, best).is_le()).unwrap_or_else(|| best.clone());
        let found = self.justified(&current, has_time).filter(|found| against(found, &current).is_le());
        self.passes += 2;
        let better = found.as_ref().filter(|found| against(found, best).is_lt()).cloned();
        self.current = found.or(Some(current));
        better
    }

    fn justified(&mut self, schedule: &Schedule, has_time: &impl Fn() -> bool) -> Option<Schedule> {
        let problem = self.problem;
        let length = schedule.makespan.0 as f64;
        // The tasks of one stretch of time are taken a little out of order, so that each try differs.
        let blur = problem.mean_duration() * self.random.of_any_scale(63) as f64 / 16.0;
        let (middle, reach) = (length * self.random.share(), length * self.random.share() / 3.0);
        let mut keys = schedule.spans.map(|span| {
            let finish = f64::from(problem.ticks(span.finish));
            length - finish + self.random.share() * if (finish - middle).abs() < reach { blur } else { 0.5 }
        });
        let backward = crate::compile(mirrored_with_pins(problem, schedule)).ok();
        let late = backward.as_ref().and_then(|backward| TimetableSearch::in_order(backward, &keys, 0));
        for (task, key) in schedule.spans.ids().zip(keys.iter_mut()) {
            let mirrored_finish = late.as_ref().and_then(|late| late.span(task)).map(|span| span.finish.0 as f64);
            *key = -mirrored_finish.unwrap_or(*key + problem.job(task).duration.0 as f64);
        }
        let mut search = TimetableSearch::in_order(problem, &keys, self.random.bits())?;
        for _ in 0..STEPS_PER_TASK * search.unplaced() {
            if !has_time() {
                break;
            }
            search.step();
        }
        search.schedule()
    }
}

/// The problem with time running back from a schedule's finish, and its pins with it.
fn mirrored_with_pins(problem: &Problem, schedule: &Schedule) -> Instance {
    let mut mirror = mirrored(problem, schedule.makespan);
    let mut logic = instance::Logic::clone(&mirror.timing);
    for &(task, _) in &problem.pins {
        logic.tasks[task].not_before = None;
        logic.tasks[task].pinned =
            Some(Instant(schedule.makespan.0 - i64::from(problem.ticks(schedule.spans[task].finish))));
    }
    mirror.timing = Arc::new(Timing::new(logic));
    mirror
}
