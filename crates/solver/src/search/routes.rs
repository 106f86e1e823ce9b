//! Shortens the routes of one schedule, within the float that its tasks have.

use super::rewire::rewire;
use super::twins::Twins;
use crate::Problem;
use crate::random::Random;
use crate::settle::{put_off, settled};
use model::*;

/// The routes are given up after this many tries in a row that each save less than this share of the distance.
const PATIENCE: u32 = 3;
const LEAST_GAIN: f64 = 0.001;

pub struct Routes {
    pub best: Schedule,
    idle_tries: u32,
    /// The last try made the schedule worse, so the next puts nothing off.
    is_wary: bool,
}

impl Routes {
    /// In one try. Swapping twins, rewiring and moving the dates each count as one, and each is done twice.
    pub const PASSES: u64 = 6;

    pub fn new(best: Schedule) -> Self {
        Self { idle_tries: if best.score().distance > 0.0 { 0 } else { PATIENCE }, best, is_wary: false }
    }

    pub fn has_hope(&self) -> bool {
        self.idle_tries < PATIENCE
    }

    /// Early dates allow some swaps and late dates others, so it looks at both.
    pub fn shorten(&mut self, problem: &Problem, twins: &Twins, random: &mut Random) {
        let (mut draft, before) = (self.best.clone(), self.best.score());
        for is_late in [false, true] {
            if is_late && !self.is_wary {
                put_off(problem, &mut draft);
            }
            twins.sweep(problem, &mut draft, random);
            rewire(problem, &mut draft);
        }
        let found = settled(problem, &draft).filter(|found| found.score() <= before);
        self.is_wary = found.is_none() && !self.is_wary;
        found.into_iter().for_each(|found| self.best = found);
        let has_gained = self.best.score() < Score { distance: before.distance * (1.0 - LEAST_GAIN), ..before };
        self.idle_tries = if has_gained { 0 } else { self.idle_tries + 1 };
    }
}
