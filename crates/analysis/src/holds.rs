//! Turns everything that orders two tasks in a schedule into a link, and finds the one that sets each start.

use crate::reason::{Cause, Reason, Why};
use instance::TaskTimes;
use model::*;
use solver::{Blocker, Booked, Problem};
use std::collections::VecDeque;

/// The links that the schedule keeps, and why each task starts when it does.
pub fn find(
    problem: &Problem,
    schedule: &Schedule,
    starts: &IdVec<TaskId, WorkTime>,
) -> (Vec<Link>, IdVec<TaskId, Why>) {
    let timing = &*problem.timing;
    let spans = &schedule.spans;
    let origin = timing.timescale.origin();
    let by_date = |task: TaskId| match timing.tasks[task] {
        TaskTimes { pinned: Some(date), .. } => Why::new(Reason::Pin, date),
        _ if starts[task] > timing.next_opening(task, timing.release(task)) => {
            Why::new(Reason::Unknown, spans[task].start)
        }
        TaskTimes { not_before: Some(date), .. } if date > origin => Why::new(Reason::NotBefore, date),
        _ => Why::new(Reason::ProjectStart, origin),
    };
    let mut whys: IdVec<TaskId, Why> = timing.tasks.ids().map(by_date).collect();
    let mut holds = Vec::new();
    let mut hold = |link: Link, cause: Option<Cause>| {
        let allowed = timing.first_start_by_link(&link, spans[link.from]);
        if let Some(cause) = cause
            && timing.next_opening(link.to, allowed) == starts[link.to]
            && whys[link.to].reason == Reason::Unknown
        {
            let from = timing.clocks.of(link.calendar).after(spans[link.from].left_by(link.kind), link.lag);
            let from = if link.kind.enters_finish() { spans[link.to].start } else { from };
            whys[link.to] = Why::new(Reason::After(link.from, cause), from);
        }
        if allowed <= starts[link.to] {
            holds.push(link);
        }
    };
    for (id, &link) in timing.links.entries() {
        hold(link, Some(Cause::Link(id)));
    }
    let lag = |leg: &Move| match problem.travel {
        Travel::Timed => leg.time.unwrap_or_default().clamp(WorkTime::ZERO, WorkTime::ENDLESS),
        Travel::Instant => WorkTime::ZERO,
    };
    let moves = schedule.moves.entries().filter(|(_, leg)| problem.resources[leg.resource].mobility.is_some());
    for (id, leg) in moves.clone() {
        if let Some(from) = leg.from {
            let link = Link { lag: lag(leg), calendar: timing.tasks[leg.to].calendar, ..follows(from, leg.to) };
            hold(link, Some(Cause::Move(id)));
        }
    }
    let mut by_start: Vec<TaskId> = timing.tasks.ids().collect();
    by_start.sort_by_key(|&task| spans[task].start);
    hand_over_units(problem, schedule, &by_start, |link| hold(link, None));

    for (id, leg) in moves.filter(|(_, leg)| leg.from.is_none()) {
        let job = timing.job(leg.to);
        let allowed = timing.next_opening(leg.to, job.first_start_from(origin) + lag(leg));
        if whys[leg.to].reason == Reason::Unknown && allowed == starts[leg.to] {
            whys[leg.to] = Why::new(Reason::FirstMove(id), job.clock.after(origin, lag(leg)));
        }
    }
    let is_open = |&task: &TaskId| whys[task].reason == Reason::Unknown && !timing.tasks[task].is_milestone();
    by_start.retain(is_open);
    find_obstacles(problem, spans, starts, &by_start, &mut holds, &mut whys);
    for (task, why) in timing.tasks.ids().zip(whys.iter_mut()) {
        if why.reason == Reason::Unknown && schedule.is_held_back(task) {
            why.reason = Reason::HeldBack;
        }
        why.waits_for_opening =
            timing.tasks[task].starts != Starts::Any && timing.job(task).first_start_from(why.from) < starts[task];
    }
    (holds, whys)
}

/// Asks the ledgers what is in the way of the tasks that no link, date or move accounts for.
fn find_obstacles(
    problem: &Problem,
    spans: &IdVec<TaskId, Span>,
    starts: &IdVec<TaskId, WorkTime>,
    unexplained: &[TaskId],
    holds: &mut Vec<Link>,
    whys: &mut IdVec<TaskId, Why>,
) {
    if unexplained.is_empty() {
        return;
    }
    let timing = &*problem.timing;
    let mut booked = Booked::of_schedule(problem, spans);
    for &task in unexplained {
        let Some(Blocker { limit, amount, mut others }) = booked.blocker_before(task, starts[task]) else { continue };
        let start = spans[task].start;
        // The task whose finish lets this one start is sorted first.
        others.sort_by_key(|&other| (spans[other].finish > start, (spans[other].finish.0 - start.0).abs(), other));
        others.dedup();
        others.truncate(Why::MOST_OTHERS);
        let Some(&other) = others.first() else { continue };
        // Under averaged congestion a task may start once little enough is left of another.
        let finish = spans[other].finish;
        let lag = timing.job(task).clock.between(finish.max(start), start);
        holds.push(Link { lag, calendar: timing.tasks[task].calendar, ..follows(other, task) });
        whys[task] = Why { amount, others, ..Why::new(Reason::After(other, Cause::Limit(limit)), finish.min(start)) };
    }
}

fn follows(from: TaskId, to: TaskId) -> Link {
    Link { from, to, ..Link::default() }
}

/// Resources that do not travel have no moves, so their units are passed on here, longest free first.
fn hand_over_units(problem: &Problem, schedule: &Schedule, by_start: &[TaskId], mut hold: impl FnMut(Link)) {
    let mut unused = problem.resources.map(|resource| resource.capacity);
    let mut given_back = IdVec::<ResourceId, VecDeque<(TaskId, f64)>>::filled(unused.len(), VecDeque::new());
    for &task in by_start {
        for need in problem.needs[task].iter().filter(|need| problem.resources[need.resource].mobility.is_none()) {
            let queue = &mut given_back[need.resource];
            let fresh = need.units.min(unused[need.resource]);
            let mut missing = need.units - fresh;
            unused[need.resource] -= fresh;
            while missing > TOLERANCE
                && let Some((holder, units)) = queue.front_mut()
            {
                hold(follows(*holder, task));
                let taken = missing.min(*units);
                missing -= taken;
                *units -= taken;
                queue.pop_front_if(|(_, units)| *units <= TOLERANCE);
            }
            if need.units > 0.0 {
                let position =
                    queue.partition_point(|&(other, _)| schedule.spans[other].finish <= schedule.spans[task].finish);
                queue.insert(position, (task, need.units));
            }
        }
    }
}
