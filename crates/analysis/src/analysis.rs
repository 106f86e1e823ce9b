//! The reasons, waits and float of all the tasks in a schedule.

use crate::reason::Why;
use crate::{float, holds};
use model::*;
use solver::Problem;

pub struct Analysis {
    pub whys: IdVec<TaskId, Why>,
    /// How long after its links and dates allow it a task starts.
    pub waits: IdVec<TaskId, WorkTime>,
    /// The float that is left by links, moves and hand-overs of crews and space, so the critical chain has none. It is
    /// [`WorkTime::ENDLESS`] for a task that is finished, or only stretches between others.
    pub total_float: IdVec<TaskId, WorkTime>,
    pub late_finish: IdVec<TaskId, Instant>,
}

impl Analysis {
    /// Analyses a schedule of the solver's own tasks. [`Self::lifted`] turns the result into one about the user's
    /// project.
    pub fn new(problem: &Problem, schedule: &Schedule) -> Self {
        let timing = &*problem.timing;
        let starts: IdVec<TaskId, WorkTime> =
            schedule.spans.entries().map(|(task, span)| timing.job(task).first_start_from(span.start)).collect();
        let (holds, whys) = holds::find(problem, schedule, &starts);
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
