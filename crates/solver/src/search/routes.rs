//! Shortens the routes of one schedule, within the float that its tasks have.

use super::rewire::rewire;
use super::task_swaps::TaskSwaps;
use crate::problem::Problem;
use crate::random::Random;
use crate::schemes::{put_off, settled};
use instance::Feature;
use model::*;

/// The search gives up after `MOST_IDLE_TRIES` tries in a row that each save less than `LEAST_GAIN` of the distance.
const MOST_IDLE_TRIES: u32 = 3;
const LEAST_GAIN: f64 = 0.001;

/// Swaps know only of links, dates and space, but their result is settled against the ledgers before it is kept.
pub const SUPPORTS: &[Feature] = &[
    Feature::Calendars,
    Feature::NotBefore,
    Feature::Pins,
    Feature::Deadlines,
    Feature::Openings,
    Feature::Depots,
    Feature::Travel,
    Feature::Space,
];

pub struct RouteSearch {
    pub best: Schedule,
    idle_tries: u32,
    /// Whether the last try made the schedule worse. If so, the next one does not move tasks later.
    has_just_failed: bool,
}

impl RouteSearch {
    /// One try counts as this many passes. Swapping tasks, rewiring and moving the dates each count as one, and each is
    /// done twice.
    pub const PASSES: u64 = 6;

    pub fn new(best: Schedule) -> Self {
        Self {
            idle_tries: if best.figures().distance > 0.0 { 0 } else { MOST_IDLE_TRIES },
            best,
            has_just_failed: false,
        }
    }

    pub fn may_improve(&self) -> bool {
        self.idle_tries < MOST_IDLE_TRIES
    }

    /// Makes one try. Early dates allow some swaps and late dates others, so it looks at both. It may use the
    /// time that the objective's tolerance allows.
    pub fn shorten(&mut self, problem: &Problem, objective: Objective, task_swaps: &TaskSwaps, random: &mut Random) {
        let mut changed = self.best.clone();
        let before = self.best.figures();
        let finish = problem.finish_within(objective.longest_tied());
        let objective = objective.for_early_dates().tied_up_to(objective.longest_tied());
        for is_late in [false, true] {
            if is_late && !self.has_just_failed {
                put_off(problem, &mut changed, finish);
            }
            task_swaps.sweep(problem, &mut changed, random);
            rewire(problem, &mut changed);
        }
        let found = settled(problem, &changed).filter(|found| objective.is_no_worse(found.figures(), before));
        self.has_just_failed = found.is_none() && !self.has_just_failed;
        if let Some(found) = found {
            self.best = found;
        }
        let to_beat = Figures { distance: before.distance * (1.0 - LEAST_GAIN), ..before };
        let has_gained = objective.is_better(self.best.figures(), to_beat);
        self.idle_tries = if has_gained { 0 } else { self.idle_tries + 1 };
    }
}
