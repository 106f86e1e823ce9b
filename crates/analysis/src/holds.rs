//! Turns everything that orders two tasks in a schedule into a link, and finds the one that sets each start.

use crate::obstacles::Obstacles;
use crate::{Reason, Why};
use geometry::Neighbours;
use model::*;
use solver::Timing;
use std::collections::VecDeque;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cause {
    Link(LinkId),
    /// A link on this summary.
    Summary(SummaryId),
    Move(MoveId),
    /// The later task takes over units that need no travel.
    Crew(ResourceId),
    /// The later task waits until the earlier one has left this workspace.
    Space(WorkspaceId),
}

type Starts = IdVec<TaskId, WorkTime>;

/// The links that the schedule keeps, and why each task starts when it does.
pub fn find(
    timing: &Timing,
    neighbours: &Neighbours,
    schedule: &Schedule,
    starts: &Starts,
) -> (Vec<Link>, IdVec<TaskId, Why>) {
    let (project, spans, origin) = (timing.project, &schedule.spans, timing.project.timescale.origin());
    let by_date = |task: TaskId| match project.tasks[task] {
        Task { pinned: Some(date), .. } => Why::new(Reason::Pin, date),
        _ if starts[task] > timing.release(task) => Why::new(Reason::Unknown, spans[task].start),
        Task { not_before: Some(date), .. } if date > origin => Why::new(Reason::NotBefore, date),
        _ => Why::new(Reason::ProjectStart, origin),
    };
    let mut whys: IdVec<TaskId, Why> = project.tasks.ids().map(by_date).collect();
    let mut holds = Vec::new();
    let mut hold = |link: Link, cause: Option<Cause>| {
        let allowed = timing.first_start_by_link(&link, spans[link.from]);
        if let Some(cause) = cause.filter(|_| allowed == starts[link.to] && whys[link.to].reason == Reason::Unknown) {
            let from = timing.clocks.of(link.calendar).after(spans[link.from].left_by(link.kind), link.lag);
            let from = if link.kind.enters_finish() { spans[link.to].start } else { from };
            whys[link.to] = Why::new(Reason::After(link.from, cause), from);
        }
        holds.extend(Some(link).filter(|_| allowed <= starts[link.to]));
    };
    project.links.entries().for_each(|(id, &link)| hold(link, Some(Cause::Link(id))));
    let lag = |leg: &Move| {
        leg.time
            .filter(|_| project.travel == Travel::Timed)
            .unwrap_or_default()
            .clamp(WorkTime::ZERO, WorkTime::ENDLESS)
    };
    let moves = schedule.moves.entries().filter(|(_, leg)| project.resources[leg.resource].travels());
    for (id, leg) in moves.clone() {
        if let Some(from) = leg.from {
            let link = Link { lag: lag(leg), calendar: project.tasks[leg.to].calendar, ..follows(from, leg.to) };
            hold(link, Some(Cause::Move(id)));
        }
    }
    let mut by_start: Vec<TaskId> = project.tasks.ids().collect();
    by_start.sort_by_key(|&task| spans[task].start);
    hand_over_units(project, schedule, &by_start, |link| hold(link, None));

    for (id, leg) in moves.filter(|(_, leg)| leg.from.is_none()) {
        let job = timing.job(leg.to);
        if whys[leg.to].reason == Reason::Unknown && job.first_start_from(origin) + lag(leg) == starts[leg.to] {
            whys[leg.to] = Why::new(Reason::FirstMove(id), job.clock.after(origin, lag(leg)));
        }
    }
    let obstacles = std::cell::LazyCell::new(|| Obstacles::new(timing, neighbours, spans));
    for task in by_start {
        let is_open = whys[task].reason == Reason::Unknown && !project.tasks[task].is_milestone();
        let Some(obstacle) = is_open.then(|| obstacles.before(task, starts[task])).flatten() else { continue };
        let Some(&other) = obstacle.others.first() else { continue };
        // Under averaged congestion a task may start once little enough is left of another.
        let (start, finish) = (spans[task].start, spans[other].finish);
        let lag = timing.job(task).clock.between(finish.max(start), start);
        holds.push(Link { lag, calendar: project.tasks[task].calendar, ..follows(other, task) });
        let why = Why::new(Reason::After(other, obstacle.cause), finish.min(start));
        whys[task] = Why {
            amount: obstacle.amount,
            others: obstacle.others.into_iter().take(Why::MOST_OTHERS).collect(),
            ..why
        };
    }
    (holds, whys)
}

fn follows(from: TaskId, to: TaskId) -> Link {
    Link { from, to, ..Link::default() }
}

/// Resources that do not travel have no moves, so their units are passed on here, longest free first.
fn hand_over_units(project: &Project, schedule: &Schedule, by_start: &[TaskId], mut hold: impl FnMut(Link)) {
    let mut unused = project.resources.map(|resource| resource.capacity);
    let mut given_back = IdVec::<ResourceId, VecDeque<(TaskId, f64)>>::filled(unused.len(), VecDeque::new());
    for &task in by_start {
        for need in project.tasks[task].held().iter().filter(|need| !project.resources[need.resource].travels()) {
            let queue = &mut given_back[need.resource];
            let fresh = need.units.min(unused[need.resource]);
            let mut missing = need.units - fresh;
            unused[need.resource] -= fresh;
            while let Some((holder, units)) = queue.front_mut().filter(|_| missing > TOLERANCE) {
                hold(follows(*holder, task));
                let taken = missing.min(*units);
                (missing, *units) = (missing - taken, *units - taken);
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
