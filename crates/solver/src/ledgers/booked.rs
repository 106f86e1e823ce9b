//! Ledgers that hold tasks at given dates, to be asked what blocks a start.

use super::Ledgers;
use super::ledger::{Blocker, Probe, Slot};
use super::roster::Rosters;
use super::units::Routing;
use crate::problem::Problem;
use model::*;

pub struct Booked<'a> {
    problem: &'a Problem,
    ledgers: Ledgers<'a>,
    rosters: Rosters,
}

impl<'a> Booked<'a> {
    /// Books every task of a schedule, whatever rules that breaks. Travel is ignored, since the moves explain those
    /// waits.
    pub fn of_schedule(problem: &'a Problem, spans: &IdVec<TaskId, Span>) -> Self {
        let on_ledgers = spans.map(|span| Span {
            start: problem.ledger_instant(span.start),
            finish: problem.ledger_instant(span.finish),
        });
        let spans: Vec<_> = on_ledgers.entries().map(|(task, &span)| (task, span)).collect();
        let mut booked = Self::expecting(problem, &spans);
        for (task, span) in spans.into_iter().filter(|(_, span)| span.start < span.finish) {
            let job = problem.ledger_job(task);
            booked.take(task, Slot { job, start: job.first_start_from(span.start), span });
        }
        booked
    }

    /// Makes empty ledgers. Only these tasks may be booked later, each for its span on the ledgers' time line.
    pub(crate) fn expecting(problem: &'a Problem, spans: &[(TaskId, Span)]) -> Self {
        Self { problem, ledgers: Ledgers::new(problem, Routing::Ignored), rosters: Rosters::new(problem, spans) }
    }

    pub(crate) fn take(&mut self, task: TaskId, slot: Slot<'a>) {
        self.ledgers.select(task);
        self.ledgers.take(slot);
        self.rosters.is_booked[task] = true;
    }

    /// Whether a task that is not booked keeps every rule in the slot.
    pub(crate) fn fits(&mut self, task: TaskId, slot: Slot<'a>) -> bool {
        self.ledgers.select(task);
        self.ledgers.earliest(slot.job, slot.start) == slot.start
    }

    /// What is in the way of a task that is not booked.
    pub(crate) fn blocker(&mut self, task: TaskId, slot: Slot<'a>) -> Option<Blocker> {
        self.ledgers.select(task);
        self.ledgers.blocker(Probe { slot, window: slot.span, rosters: &self.rosters })
    }

    /// What a task that is booked at `start` would run into if it began one working tick sooner, or at the opening
    /// before.
    pub fn blocker_before(&mut self, task: TaskId, start: WorkTime) -> Option<Blocker> {
        let slot =
            Slot::new(self.problem.ledger_job(task), self.problem.timing.last_opening(task, start - WorkTime::TICK));
        let window = Span { finish: slot.span.finish.min(slot.job.span(start).start), ..slot.span };
        self.ledgers.select(task);
        self.ledgers.blocker(Probe { slot, window, rosters: &self.rosters })
    }
}
