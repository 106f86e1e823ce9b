//! Passes that keep a schedule's routes, and move its tasks as early or as late as those and the other rules allow.

use crate::ledgers::{Ledgers, Routing, Slot};
use crate::problem::Problem;
use instance::Job;
use model::*;

/// Sorts pinned tasks first, and then by `time`. Ties keep the order that they come in.
fn in_order(problem: &Problem, tasks: impl Iterator<Item = TaskId>, time: impl Fn(TaskId) -> i64) -> Vec<TaskId> {
    let mut order: Vec<TaskId> = tasks.collect();
    order.sort_by_cached_key(|&task| (problem.timing.tasks[task].pinned.is_none(), time(task)));
    order
}

/// Moves every task as early as it can go, unless the schedule holds it back. The moves must have their times. Returns
/// `None` if a link or a pin is then missed.
pub fn settled(problem: &Problem, schedule: &Schedule) -> Option<Schedule> {
    let order = in_order(problem, problem.timing.network.order.iter().copied(), |task| schedule.spans[task].start.0);
    settled_in_order(problem, schedule, &order)
}

/// Like [`settled`], with the tasks taken in the given order. The pinned ones must come first.
pub fn settled_in_order(problem: &Problem, schedule: &Schedule, order: &[TaskId]) -> Option<Schedule> {
    let timing = &*problem.timing;
    let arrivals = schedule.moves.iter().map(|leg| (leg.to, (leg.from, leg.time.unwrap_or_default())));
    let arrivals = Grouped::new(timing.tasks.len(), arrivals);
    let ready = |task: TaskId, spans: &IdVec<TaskId, Span>| {
        let free = |from: Option<TaskId>| from.map_or(timing.timescale.origin(), |from| spans[from].finish);
        let supplied = arrivals[task].iter().map(|&(from, time)| problem.job(task).first_start_from(free(from)) + time);
        supplied.fold(timing.ready(task, spans), WorkTime::max)
    };
    let may_hold_back = problem.objective.holds_work_back();
    let mut ledgers = Ledgers::new(problem, Routing::Kept);
    let mut spans = schedule.spans.clone();
    let mut held_back = Vec::new();
    // A predecessor that starts after its successor counts with its old dates, so the links are tested at the end.
    for &task in order {
        let pin = timing.pin(task);
        let mut from = pin.unwrap_or_else(|| ready(task, &spans));
        if may_hold_back && pin.is_none() && schedule.is_held_back(task) {
            let hold = problem.job(task).first_start_from(spans[task].start);
            ledgers.select(task);
            if ledgers.earliest(problem.ledger_job(task), from) < hold {
                from = hold;
                held_back.push(task);
            }
        }
        spans[task] = problem.job(task).span(ledgers.book(task, from));
    }
    let is_valid = |(task, span): (TaskId, &Span)| {
        ready(task, &spans) <= problem.job(task).first_start_from(span.start)
            && span.finish <= timing.timescale.horizon()
    };
    if !spans.entries().all(is_valid) {
        return None;
    }
    held_back.sort_unstable();
    Some(Schedule { held_back, ..problem.schedule(spans, schedule.moves.clone()) })
}

/// Moves every task as late as its links, moves and deadline and the project's finish allow, or `until` if that is
/// later. Space and capacity are reckoned on the project's calendar alone, so the result is sure to be valid only after
/// [`settled`].
pub fn put_off(problem: &Problem, schedule: &mut Schedule, until: Instant) {
    put_off_by(problem, schedule, until, Routing::Kept);
}

/// The late dates of a schedule if its units could go from any task to any other in no time.
pub fn late_dates(problem: &Problem, schedule: &Schedule) -> IdVec<TaskId, Span> {
    let mut late = Schedule { spans: schedule.spans.clone(), ..Schedule::default() };
    put_off_by(problem, &mut late, Instant::DAWN, Routing::Ignored);
    late.spans
}

fn put_off_by(problem: &Problem, schedule: &mut Schedule, until: Instant, routing: Routing) {
    let Schedule { spans, moves, .. } = schedule;
    let timing = &*problem.timing;
    let onward = moves.iter().filter_map(|leg| Some((leg.from?, (leg.to, leg.time.unwrap_or_default()))));
    let onward = Grouped::new(timing.tasks.len(), onward);
    let finish = timing.project_finish(spans).max(until);
    let mut starts: IdVec<TaskId, WorkTime> =
        spans.entries().map(|(task, span)| problem.job(task).first_start_from(span.start)).collect();
    let mut ledgers = Ledgers::new(problem, routing);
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
        let backward = Job::in_working_time(job.duration);
        ledgers.select(task);
        let room = if timing.pin(task).is_some() { turned } else { ledgers.earliest_room(backward, turned) };
        ledgers.take(Slot::new(backward, room));
        starts[task] = starts[task].max(timing.last_opening(task, wanted - (room - turned)));
        spans[task] = job.span(starts[task]);
    }
}
