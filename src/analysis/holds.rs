//! Turns everything that orders two tasks in a schedule into a link.

use super::Reason;
use crate::geometry::Neighbours;
use crate::model::*;
use crate::solver::Timing;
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

/// The links that the schedule keeps, and each task's reason.
pub fn find(
    timing: &Timing,
    neighbours: &Neighbours,
    schedule: &Schedule,
    starts: &Starts,
) -> (Vec<Link>, IdVec<TaskId, Reason>) {
    let project = timing.project;
    let by_date = |task: TaskId| match &project.tasks[task] {
        Task { pinned: Some(_), .. } => Reason::Pin,
        _ if starts[task] > timing.release(task) => Reason::Unknown,
        Task { not_before: Some(date), .. } if *date > project.timescale.origin() => Reason::NotBefore,
        _ => Reason::ProjectStart,
    };
    let mut reasons: IdVec<TaskId, Reason> = project.tasks.ids().map(by_date).collect();
    let mut holds = Vec::new();
    let mut hold = |link: Link, cause: Cause| {
        let allowed = timing.first_start_by_link(&link, schedule.spans[link.from]);
        if allowed == starts[link.to] && reasons[link.to] == Reason::Unknown {
            reasons[link.to] = Reason::After(link.from, cause);
        }
        holds.extend(Some(link).filter(|_| allowed <= starts[link.to]));
    };
    project.links.entries().for_each(|(id, &link)| hold(link, Cause::Link(id)));
    let lag = |leg: &Move| {
        leg.time
            .filter(|_| project.travel == Travel::Timed)
            .unwrap_or_default()
            .clamp(WorkTime::ZERO, WorkTime::ENDLESS)
    };
    for (id, leg) in schedule.moves.entries() {
        if let Some(from) = leg.from {
            hold(
                Link { lag: lag(leg), calendar: project.tasks[leg.to].calendar, ..follows(from, leg.to) },
                Cause::Move(id),
            );
        }
    }
    let mut in_time_order: Vec<TaskId> = project.tasks.ids().collect();
    in_time_order.sort_by_key(|&task| schedule.spans[task].start);
    hand_over_units(project, schedule, &in_time_order, |link, resource| hold(link, Cause::Crew(resource)));

    for (id, leg) in schedule.moves.entries().filter(|(_, leg)| leg.from.is_none()) {
        let arrival = timing.job(leg.to).first_start_from(project.timescale.origin()) + lag(leg);
        if reasons[leg.to] == Reason::Unknown && arrival == starts[leg.to] {
            reasons[leg.to] = Reason::FirstMove(id);
        }
    }
    if reasons.contains(&Reason::Unknown) {
        in_time_order.sort_by_key(|&task| schedule.spans[task].finish);
        explain_waits(timing, neighbours, schedule, &in_time_order, &mut reasons, &mut holds);
    }
    (holds, reasons)
}

fn follows(from: TaskId, to: TaskId) -> Link {
    Link { from, to, ..Link::default() }
}

/// Resources that do not travel have no moves, so their units are passed on here, longest free first.
fn hand_over_units(
    project: &Project,
    schedule: &Schedule,
    by_start: &[TaskId],
    mut hold: impl FnMut(Link, ResourceId),
) {
    let mut unused = project.resources.map(|resource| resource.capacity);
    let mut given_back = IdVec::<ResourceId, VecDeque<(TaskId, f64)>>::filled(unused.len(), VecDeque::new());
    for &task in by_start {
        for need in project.tasks[task].held().iter().filter(|need| !project.resources[need.resource].travels()) {
            let queue = &mut given_back[need.resource];
            let fresh = need.units.min(unused[need.resource]);
            let mut missing = need.units - fresh;
            unused[need.resource] -= fresh;
            while let Some((holder, units)) = queue.front_mut().filter(|_| missing > TOLERANCE) {
                hold(follows(*holder, task), need.resource);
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

/// Links each task that is still unexplained to one that frees its space or crew just as it starts.
fn explain_waits(
    timing: &Timing,
    neighbours: &Neighbours,
    schedule: &Schedule,
    by_finish: &[TaskId],
    reasons: &mut IdVec<TaskId, Reason>,
    holds: &mut Vec<Link>,
) {
    const MOST_RUNNING: usize = 64;
    let (project, spans) = (timing.project, &schedule.spans);
    let tasks = by_finish.iter().map(|&id| (id, &project.tasks[id]));
    let uses = tasks.clone().flat_map(|(id, task)| project.uses(task).map(move |usage| (usage.workspace, id)));
    let needs = tasks.flat_map(|(id, task)| task.held().iter().map(move |need| (need.resource, id)));
    let (in_workspace, with_resource) =
        (Grouped::new(project.workspaces.len(), uses), Grouped::new(project.resources.len(), needs));
    for (id, task) in project.tasks.entries() {
        if reasons[id] != Reason::Unknown {
            continue;
        }
        let ends_just_before = |others: &[TaskId]| {
            let last = *others[..others.partition_point(|&other| spans[other].finish <= spans[id].start)].last()?;
            (timing.job(id).clock.next_working(spans[last].finish) == spans[id].start).then_some(last)
        };
        let places = project
            .uses(task)
            .filter(|_| project.congestion != Congestion::Off)
            .flat_map(|usage| neighbours.of(usage.workspace));
        let by_space = places.clone().filter_map(|place| {
            Some((ends_just_before(&in_workspace[place.workspace])?, Cause::Space(place.workspace)))
        });
        let by_crew = task
            .held()
            .iter()
            .filter_map(|need| Some((ends_just_before(&with_resource[need.resource])?, Cause::Crew(need.resource))));
        if let Some((other, cause)) = by_space.chain(by_crew).next() {
            reasons[id] = Reason::After(other, cause);
            holds.push(follows(other, id));
        } else if project.congestion == Congestion::Averaged {
            // It may start as soon as little enough is left of another task.
            let still_running = places.filter_map(|place| {
                let others = &in_workspace[place.workspace];
                let later = &others[others.partition_point(|&other| spans[other].finish <= spans[id].start)..];
                let other = *later.iter().take(MOST_RUNNING).find(|&&other| spans[other].start < spans[id].start)?;
                Some((spans[other].finish, other, place.workspace))
            });
            if let Some((finish, other, place)) = still_running.min() {
                let lag = timing.job(id).clock.between(finish, spans[id].start);
                reasons[id] = Reason::After(other, Cause::Space(place));
                holds.push(Link { lag, calendar: task.calendar, ..follows(other, id) });
            }
        }
    }
}
