//! What a schedule means to a planner: what holds each task where it is, and how far it could slip.

mod float;
mod holds;
mod lift;
mod obstacles;
mod relief;
mod roster;
#[cfg(test)]
mod tests;
mod troubles;

pub use holds::Cause;
pub use relief::{Gain, Relief, Study};
pub use troubles::{Trouble, troubles};

use geometry::Neighbours;
use model::*;
use solver::Timing;

/// Why a task starts when it does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reason {
    ProjectStart,
    Pin,
    NotBefore,
    After(TaskId, Cause),
    /// Its crew comes from a depot.
    FirstMove(MoveId),
    /// Nothing holds it: it could start sooner.
    Unknown,
    /// The rest are found only in projects that are not plain.
    Finished,
    UnderWay,
    DataDate,
    Stretches,
    Fixed,
    Frozen,
    /// It is not frozen, and so may not start within the frozen time.
    AfterFreeze,
    /// The "not before" date of a summary above it.
    SummaryDate(SummaryId),
    Constraint,
    AsLateAsPossible,
    Delay,
}

#[derive(Clone, Debug)]
pub struct Why {
    pub reason: Reason,
    /// From when the reason lets it start. From then until its start, its calendar has no working time.
    pub from: Instant,
    /// Of a wait for a crew, the units that others hold. Of one for space, how full that would be, unless they must be kept apart.
    pub amount: Option<f64>,
    /// The tasks in the way of such a wait.
    pub others: Vec<TaskId>,
}

impl Why {
    pub const MOST_OTHERS: usize = 5;

    pub fn new(reason: Reason, from: Instant) -> Self {
        Self { reason, from, amount: None, others: Vec::new() }
    }
}

pub struct Analysis {
    pub whys: IdVec<TaskId, Why>,
    /// How long after its links and dates allow it a task starts.
    pub waits: IdVec<TaskId, WorkTime>,
    /// Counts links, moves and hand-overs of crews and space. The critical chain has none. [`WorkTime::ENDLESS`] for a
    /// task that is finished, or only stretches between others.
    pub total_float: IdVec<TaskId, WorkTime>,
    pub late_finish: IdVec<TaskId, Instant>,
}

impl Analysis {
    pub fn new(timing: &Timing, neighbours: &Neighbours, schedule: &Schedule) -> Self {
        let starts: IdVec<TaskId, WorkTime> =
            schedule.spans.entries().map(|(task, span)| timing.job(task).first_start_from(span.start)).collect();
        let (holds, whys) = holds::find(timing, neighbours, schedule, &starts);
        let late = float::late_starts(timing, schedule, &starts, &holds);
        Self {
            whys,
            waits: starts
                .entries()
                .map(|(task, &start)| timing.float(task, timing.ready(task, &schedule.spans), start))
                .collect(),
            total_float: starts.entries().map(|(task, &start)| timing.float(task, start, late[task])).collect(),
            late_finish: late.entries().map(|(task, &start)| timing.job(task).span(start).finish).collect(),
        }
    }
}
