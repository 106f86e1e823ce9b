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
    /// How far a task can slip before it delays another task, or runs out of total float. It is never negative.
    pub free_float: IdVec<TaskId, WorkTime>,
    pub late_start: IdVec<TaskId, Instant>,
    pub late_finish: IdVec<TaskId, Instant>,
    /// Whether each of the project's links leaves its successor no earlier start. [`Self::lifted`] fills this in.
    pub driving: IdVec<LinkId, bool>,
}

impl Analysis {
    /// Analyses a schedule of the solver's own tasks. [`Self::lifted`] turns the result into one about the user's
    /// project.
    pub fn new(problem: &Problem, schedule: &Schedule) -> Self {
        let timing = &*problem.timing;
        let starts = starts(problem, schedule);
        let (holds, whys) = holds::find(problem, schedule, &starts);
        let late = float::late_starts(timing, schedule, &starts, &holds);
        Self {
            whys,
            waits: starts
                .entries()
                .map(|(task, &start)| timing.float(task, timing.ready(task, &schedule.spans), start))
                .collect(),
            total_float: starts.entries().map(|(task, &start)| timing.float(task, start, late[task])).collect(),
            free_float: float::free_float(timing, schedule, &starts, &holds),
            late_start: late.entries().map(|(task, &start)| timing.job(task).span(start).start).collect(),
            late_finish: late.entries().map(|(task, &start)| timing.job(task).span(start).finish).collect(),
            driving: IdVec::default(),
        }
    }

    /// Counts free float by the links alone. Unlevelled dates need this, since no task there waits for a crew.
    pub fn free_float_by_links(&mut self, problem: &Problem, schedule: &Schedule) {
        let timing = &*problem.timing;
        self.free_float = float::free_float(timing, schedule, &starts(problem, schedule), &timing.links);
    }
}

fn starts(problem: &Problem, schedule: &Schedule) -> IdVec<TaskId, WorkTime> {
    schedule.spans.entries().map(|(task, span)| problem.timing.job(task).first_start_from(span.start)).collect()
}
