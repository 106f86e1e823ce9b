//! The backward pass over a finished schedule.

use instance::Timing;
use model::*;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A task is seldom visited twice, and only where calendars differ. This limit ends the pass if such visits form a
/// loop.
const VISITS_PER_TASK: usize = 16;

/// Finds the late starts that `holds` allow, which are the links, moves and hand-overs that order the tasks. A move may
/// run against a link with a negative lag, so these have no topological order. Float only grows along them, though, so
/// tasks are settled least float first, as in Dijkstra's method.
pub fn late_starts(
    timing: &Timing,
    schedule: &Schedule,
    starts: &IdVec<TaskId, WorkTime>,
    holds: &[Link],
) -> IdVec<TaskId, WorkTime> {
    let incoming = Grouped::new(starts.len(), holds.iter().map(|link| (link.to, link)));
    let finish = timing.project_finish(&schedule.spans);
    let mut late: IdVec<TaskId, WorkTime> =
        starts.ids().map(|task| timing.last_opening(task, timing.due_by_deadline(task, finish))).collect();
    let entry = |task: TaskId, late: WorkTime| {
        (Reverse(timing.float(task, starts[task], late)), schedule.spans[task].start, task, late)
    };
    let mut queue: BinaryHeap<_> = late.entries().map(|(task, &late)| entry(task, late)).collect();
    let mut visits = VISITS_PER_TASK * starts.len();
    while visits > 0
        && let Some((_, _, task, late_start)) = queue.pop()
    {
        if late_start != late[task] {
            continue;
        }
        visits -= 1;
        for link in incoming[task].iter().filter(|link| timing.tasks[link.from].pinned.is_none()) {
            let limit = timing.last_opening(link.from, timing.last_start_by_link(link, late_start));
            if limit < late[link.from] {
                late[link.from] = limit;
                queue.push(entry(link.from, limit));
            }
        }
    }
    late
}

/// How far each task can slip while every task that `holds` put after it, and the project's finish, stay where they are.
pub fn free_float(
    timing: &Timing,
    schedule: &Schedule,
    starts: &IdVec<TaskId, WorkTime>,
    holds: &[Link],
) -> IdVec<TaskId, WorkTime> {
    let finish = timing.project_finish(&schedule.spans);
    let mut last: IdVec<TaskId, WorkTime> = starts.ids().map(|task| timing.due_by_deadline(task, finish)).collect();
    for link in holds {
        // Most links are tight, and a task that has no float left needs no more arithmetic on calendars.
        if last[link.from] > starts[link.from] {
            last[link.from] = last[link.from].min(timing.last_start_by_link(link, starts[link.to]));
        }
    }
    let float = |(task, &last): (TaskId, &WorkTime)| timing.float(task, starts[task], last.max(starts[task]));
    last.entries().map(float).collect()
}
