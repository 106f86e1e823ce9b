//! The rule on starts: a task starts only when a shift, or a day, of its calendar opens.

use super::ledger::{Blocker, Ledger, Probe, Slot};
use crate::problem::Problem;
use instance::{Feature, Job, Timing};
use model::*;

/// Other tasks have no part in this rule, so nothing is booked.
pub struct Openings<'a> {
    timing: &'a Timing,
    selected: TaskId,
}

impl<'a> Openings<'a> {
    /// Returns `None` if tasks may start at any time.
    pub fn new(problem: &'a Problem) -> Option<Self> {
        problem.features.has(Feature::Openings).then(|| Self { timing: &problem.timing, selected: TaskId::default() })
    }
}

impl<'a> Ledger<'a> for Openings<'a> {
    #[inline]
    fn select(&mut self, task: TaskId) {
        self.selected = task;
    }

    #[inline]
    fn earliest(&mut self, _: Job<'a>, from: WorkTime) -> WorkTime {
        self.timing.next_opening(self.selected, from)
    }

    fn take(&mut self, _: Slot<'a>) {}

    fn release(&mut self, _: Slot<'a>) {}

    fn clear(&mut self) {}

    fn blocker(&self, _: Probe) -> Option<Blocker> {
        None
    }
}
