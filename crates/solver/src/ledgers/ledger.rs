//! What the ledger of any rule can do.

use super::roster::Rosters;
use instance::{Job, Limit};
use model::*;

/// A task's place on the ledgers' time line.
#[derive(Clone, Copy)]
pub struct Slot<'a> {
    pub job: Job<'a>,
    pub start: WorkTime,
    pub span: Span,
}

impl<'a> Slot<'a> {
    #[inline]
    pub fn new(job: Job<'a>, start: WorkTime) -> Self {
        Self { job, start, span: job.span(start) }
    }
}

/// What keeps a task from starting at some time.
#[derive(Clone, Debug)]
pub struct Blocker {
    pub limit: Limit,
    /// The units that the others hold, or how full the workspace would be. It is `None` for work that must be kept
    /// apart.
    pub amount: Option<f64>,
    /// The tasks in the way.
    pub others: Vec<TaskId>,
}

/// Asks what would be in the way if the selected task ran in `slot`.
#[derive(Clone, Copy)]
pub struct Probe<'a> {
    pub slot: Slot<'a>,
    /// The part of the slot in which the task is not booked already.
    pub window: Span,
    pub rosters: &'a Rosters,
}

/// Keeps one rule, over the tasks that have been booked so far.
pub trait Ledger<'a> {
    /// Makes `task` the one that the other methods are about.
    fn select(&mut self, task: TaskId);

    /// The first start from `from` on at which the task keeps the rule.
    fn earliest(&mut self, job: Job<'a>, from: WorkTime) -> WorkTime;

    fn take(&mut self, slot: Slot<'a>);

    /// Undoes the `take` of this task and slot. Planned routes can be undone only in the reverse order of their booking.
    fn release(&mut self, slot: Slot<'a>);

    /// Undoes every `take`.
    fn clear(&mut self);

    fn blocker(&self, probe: Probe) -> Option<Blocker>;
}

/// Two ledgers as one. The first is `None` where its rule can delay nothing.
pub struct Both<First, Last>(pub Option<First>, pub Last);

impl<'a, First: Ledger<'a>, Last: Ledger<'a>> Ledger<'a> for Both<First, Last> {
    #[inline]
    fn select(&mut self, task: TaskId) {
        if let Some(first) = &mut self.0 {
            first.select(task);
        }
        self.1.select(task);
    }

    /// Asks the two in turn until they agree. The answer is always the last ledger's latest one.
    #[inline]
    fn earliest(&mut self, job: Job<'a>, from: WorkTime) -> WorkTime {
        let Self(Some(first), last) = self else { return self.1.earliest(job, from) };
        let mut start = first.earliest(job, from);
        loop {
            let by_last = last.earliest(job, start);
            if by_last > start {
                start = first.earliest(job, by_last);
            }
            if start == by_last {
                return start;
            }
        }
    }

    #[inline]
    fn take(&mut self, slot: Slot<'a>) {
        self.1.take(slot);
        if let Some(first) = &mut self.0 {
            first.take(slot);
        }
    }

    fn release(&mut self, slot: Slot<'a>) {
        if let Some(first) = &mut self.0 {
            first.release(slot);
        }
        self.1.release(slot);
    }

    fn clear(&mut self) {
        if let Some(first) = &mut self.0 {
            first.clear();
        }
        self.1.clear();
    }

    fn blocker(&self, probe: Probe) -> Option<Blocker> {
        self.1.blocker(probe).or_else(|| self.0.as_ref()?.blocker(probe))
    }
}
