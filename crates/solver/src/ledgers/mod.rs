//! One ledger for each rule. Whatever places or moves a task asks them, through [`Ledgers`]. So a rule that is added here
//! reaches the pass, the repair, the tightening, the check of pins and the reasons for waits at once.

mod averaged;
mod booked;
mod capacity;
mod crews;
mod ledger;
mod openings;
mod roster;
mod skyline;
mod space;
mod units;

pub use booked::Booked;
pub use crews::{BestStops, Crew, RankedStop, StopRequest};
pub use ledger::{Blocker, Slot};
pub use roster::{Booking, Roster};
pub use units::{Routing, UnitChoice};

use crate::problem::Problem;
use instance::Job;
use ledger::{Both, Ledger, Probe};
use model::*;
use openings::Openings;
use space::Space;
use units::Units;

/// Units come last, because a crew books the route that it found when it was last asked.
type Rules<'a> = Both<Openings<'a>, Both<Space<'a>, Units<'a>>>;

pub struct Ledgers<'a> {
    problem: &'a Problem,
    rules: Rules<'a>,
    selected: TaskId,
    /// The bookings since the first checkpoint, oldest first. Until one is asked for, nothing is recorded.
    journal: Option<Vec<(TaskId, Slot<'a>)>>,
}

/// A state of the ledgers to roll back to.
#[derive(Clone, Copy)]
pub struct Checkpoint(usize);

impl<'a> Ledgers<'a> {
    pub fn new(problem: &'a Problem, routing: Routing) -> Self {
        let rules = Both(Openings::new(problem), Both(Space::new(problem), Units::new(problem, routing)));
        Self { problem, rules, selected: TaskId::default(), journal: None }
    }

    #[inline]
    pub(crate) fn units(&mut self) -> &mut Units<'a> {
        &mut self.rules.1.1
    }

    /// Books a task at the first start from `from` on that keeps every rule. A pinned task is booked at `from` itself.
    pub fn book(&mut self, task: TaskId, from: WorkTime) -> WorkTime {
        let job = self.problem.ledger_job(task);
        self.select(task);
        let start = if self.problem.timing.tasks[task].pinned.is_some() { from } else { self.earliest(job, from) };
        self.take(Slot::new(job, start));
        start
    }

    /// Makes `task` the one that [`Self::earliest`], [`Self::take`] and [`Self::blocker`] are about.
    #[inline]
    pub(crate) fn select(&mut self, task: TaskId) {
        self.selected = task;
        self.rules.select(task);
    }

    #[inline]
    pub(crate) fn earliest(&mut self, job: Job<'a>, from: WorkTime) -> WorkTime {
        self.rules.earliest(job, from)
    }

    /// Like [`Self::earliest`], but as if the task could start at any time of a shift.
    pub(crate) fn earliest_room(&mut self, job: Job<'a>, from: WorkTime) -> WorkTime {
        self.rules.1.earliest(job, from)
    }

    /// Unbooks any one task. The ledgers must not be planning the routes, since those are undone only in order.
    pub(crate) fn unbook(&mut self, task: TaskId, start: WorkTime) {
        self.select(task);
        self.rules.release(Slot::new(self.problem.ledger_job(task), start));
    }

    #[inline]
    pub(crate) fn take(&mut self, slot: Slot<'a>) {
        self.rules.take(slot);
        if let Some(journal) = &mut self.journal {
            journal.push((self.selected, slot));
        }
    }

    pub(crate) fn blocker(&self, probe: Probe) -> Option<Blocker> {
        self.rules.blocker(probe)
    }

    /// Marks a state to roll back to. Pinned tasks must be booked before the first checkpoint, since supplying one may
    /// change the routes to others.
    pub fn checkpoint(&mut self) -> Checkpoint {
        self.units().start_recording();
        Checkpoint(self.journal.get_or_insert_default().len())
    }

    /// Unbooks every task that was booked since the checkpoint, in about the time that booking them took.
    pub fn rollback(&mut self, Checkpoint(kept): Checkpoint) {
        let Some(journal) = &mut self.journal else { return };
        for (task, slot) in journal.drain(kept..).rev() {
            self.rules.select(task);
            self.rules.release(slot);
        }
    }

    /// Unbooks every task, and forgets the checkpoints.
    pub(crate) fn clear(&mut self) {
        self.rules.clear();
        self.journal = None;
    }
}
