//! Passes that keep a schedule's routes, and move its tasks as early or as late as those and the other rules allow.

use crate::ledgers::{Ledgers, Routing};
use crate::problem::Problem;
use instance::Job;
use model::*;

/// Sorts pinned tasks first, and then by `time`. Ties keep the order that they come in.
fn in_order(problem: &Problem, tasks: impl Iterator<Item = TaskId>, time: impl Fn(TaskId) -> i64) -> Vec<TaskId> {
    let mut order: Vec<TaskId> = tasks.collect();
    order.sort_by_cached_key(|&task| (problem.timing.tasks[task].pinned.is_none(), time(task)));
    order
}

/// Moves every task as early as it can go. The moves must have their times. Returns `None` if a link or a pin is then
/// missed.
pub fn settled(problem: &Problem, schedule: &Schedule) -> Option<Schedule> {
    let timing = &*problem.timing;
    let arrivals = schedule.moves.iter().map(|leg| (leg.to, (leg.from, leg.time.unwrap_or_default())));
    let arrivals = Grouped::new(timing.tasks.len(), arrivals);
    let ready = |task: TaskId, spans: &IdVec<TaskId, Span>| {
        let free = |from: Option<TaskId>| from.map_or(timing.timescale.origin(), |from| spans[from].finish);
        let supplied = arrivals[task].iter().map(|&(from, time)| problem.job(task).first_start_from(free(from)) + time);
        supplied.fold(timing.ready(task, spans), WorkTime::max)
    };
    let mut ledgers = Ledgers::new(problem, Routing::Kept);
    let mut spans = schedule.spans.clone();
    // A predecessor that starts after its successor counts with its old dates, so the links are tested at the end.
    for task in in_order(problem, timing.network.order.iter().copied(), |task| schedule.spans[task].start.0) {
        let start = timing.pin(task).unwrap_or_else(|| ready(task, &spans));
        spans[task] = problem.job(task).span(ledgers.book(task, start));
    }
    let is_valid = |(task, span): (TaskId, &Span)| {
        ready(task, &spans) <= problem.job(task).first_start_from(span.start)
            && span.finish <= timing.timescale.horizon()
    };
    let is_valid = spans.entries().all(is_valid);
    is_valid.then(|| problem.schedule(spans, schedule.moves.clone()))
}

/// Moves every task as late as its links, moves and deadline and the project's finish allow. Space and capacity are
/// reckoned on the project's calendar alone, so the result is sure to be valid only after [`settled`].
pub fn put_off(problem: &Problem, schedule: &mut Schedule) {
    let Schedule { spans, moves, .. } = schedule;
    let timing = &*problem.timing;
    let onward = moves.iter().filter_map(|leg| Some((leg.from?, (leg.to, leg.time.unwrap_or_default()))));
    let onward = Grouped::new(timing.tasks.len(), onward);
    let finish = timing.project_finish(spans);
    let mut starts: IdVec<TaskId, WorkTime> =
        spans.entries().map(|(task, span)| problem.job(task).first_start_from(span.start)).collect();
    let mut ledgers = Ledgers::new(problem, Routing::Kept);
    let clock = timing.clocks.of(None);
    for task in in_order(problem, timing.network.order.iter().rev().copied(), |task| -spans[task].finish.0) {
        let job = problem.job(task);
        let links = timing.links_from(task);
        let by_links = links.map(|link| timing.last_start_by_link(link, starts[link.to]));
        let by_moves = onward[task]
            .iter()
            .map(|&(to, time)| job.last_start_to_finish_by(problem.job(to).clock.start_at(starts[to] - time)));
        let wanted = by_links.chain(by_moves).fold(timing.due(task, finish), WorkTime::min).max(starts[task]);
        // The ledgers find the earliest room, so times are negated to make them find the latest.
        let turned = -clock.worked(job.span(wanted).finish);
        let too_late = ledgers.book_job(task, Job::in_working_time(job.duration), turned) - turned;
        starts[task] = starts[task].max(wanted - too_late);
        spans[task] = job.span(starts[task]);
    }
}
