//! The terms of a whole project, and the arithmetic that places a task on its calendar.

use super::task::{FixedDate, TaskTerms};
use model::*;

pub struct Terms<'p> {
    pub project: &'p Project,
    pub clocks: Clocks,
    pub tasks: IdVec<TaskId, TaskTerms>,
    /// Whether each summary has a task under it that its links apply to.
    pub(super) holds_work: IdVec<SummaryId, bool>,
    /// For each summary with a started task under it, the first actual start.
    pub(super) actual_starts: IdVec<SummaryId, Option<Instant>>,
    /// For each summary with a finished task under it, the last actual finish so far.
    pub(super) actual_finishes: IdVec<SummaryId, Option<Instant>>,
    /// The project's start, or the earliest date before it that the project gives to its work. Nothing happens sooner,
    /// and crews can leave their depots from then on.
    pub first_instant: Instant,
}

impl Terms<'_> {
    pub fn clock(&self, task: TaskId) -> &Clock {
        self.clocks.of(self.tasks[task].calendar)
    }

    /// The span of the task's remaining work if no working time lies between `date` and its start.
    pub(super) fn starting_at(&self, task: TaskId, date: Instant) -> Span {
        Constraint::new(ConstraintKind::StartOn, date).span(self.clock(task), self.tasks[task].work)
    }

    /// The span of the task's remaining work if no working time lies between its finish and `date`.
    pub(super) fn finishing_at(&self, task: TaskId, date: Instant) -> Span {
        Constraint::new(ConstraintKind::FinishOn, date).span(self.clock(task), self.tasks[task].work)
    }

    /// The first start for which the end of the task that a link enters is not before `date`.
    pub(super) fn start_to_enter_at(&self, task: TaskId, kind: LinkKind, date: Instant) -> Instant {
        if kind.enters_finish() { self.finishing_at(task, date).start } else { self.starting_at(task, date).start }
    }

    /// The start that the task's pin gives it, or else its mandatory or manual date.
    pub(super) fn exact_start(&self, task: TaskId) -> Option<Instant> {
        let date = match (self.tasks[task].pin, self.tasks[task].fixed_date) {
            // A milestone that is pinned to the midnight before the project's start waits, as other tasks do.
            (Some(pin), _) if pin < self.first_instant => self.clock(task).next_working(pin),
            (Some(pin), _) => pin,
            (None, Some(FixedDate::Mandatory(start) | FixedDate::Manual(start))) => start,
            (None, Some(FixedDate::NoLaterThan(_)) | None) => return None,
        };
        Some(self.starting_at(task, date).start)
    }
}
