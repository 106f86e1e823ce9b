//! Shortens the routes of a schedule and leaves its dates alone: two groups of units swap their destinations.
//!
//! Only groups that are due within one window of time are compared, so a sweep costs less than a pass at any size.

use crate::Problem;
use geometry::{Metric, Spot};
use model::*;

/// Moves in a window.
const WINDOW: usize = 96;

#[derive(Clone, Copy)]
struct End {
    /// `None` for a depot.
    task: Option<TaskId>,
    workspace: Option<WorkspaceId>,
    spot: Spot,
    /// When its units come free, or are due.
    at: Instant,
}

#[derive(Clone, Copy)]
struct Leg {
    from: End,
    to: End,
    units: u32,
    distance: f64,
}

struct Itineraries<'a> {
    problem: &'a Problem<'a>,
    resource: &'a Resource,
    metric: &'a Metric<'a>,
}

/// The distance and time of every move are worked out afresh.
pub fn rewire(problem: &Problem, schedule: &mut Schedule) {
    let project = problem.project;
    let by_resource = Grouped::new(project.resources.len(), schedule.moves.iter().map(|&leg| (leg.resource, leg)));
    let mut moves = Vec::with_capacity(schedule.moves.len());
    for (id, resource) in project.resources.entries() {
        let crew = Itineraries { problem, resource, metric: problem.metrics.of(id) };
        let mut legs: Vec<Leg> = by_resource[id].iter().map(|leg| crew.leg_of(leg, schedule)).collect();
        // A group that is split or joined must keep its speed.
        if project.travel != Travel::Timed || resource.speeds.windows(2).all(|pair| pair[0] == pair[1]) {
            crew.sweep(&mut legs);
        }
        moves.extend(legs.iter().map(|leg| crew.move_of(id, leg)));
    }
    moves.sort_by_key(|leg: &Move| leg.to);
    schedule.moves = moves.into();
}

/// A valid schedule with all its figures worked out afresh. One from a file may lack them, or have moves of units that do not travel.
pub fn remeasured(problem: &Problem, schedule: Schedule) -> Schedule {
    let moves = schedule.moves.iter().filter_map(|leg| {
        let resource = &problem.project.resources[leg.resource];
        let crew = Itineraries { problem, resource, metric: problem.metrics.of(leg.resource) };
        resource.travels().then(|| crew.move_of(leg.resource, &crew.leg_of(leg, &schedule)))
    });
    let moves = moves.collect();
    problem.schedule(schedule.spans, moves)
}

fn are_apart(from: &End, to: &End) -> bool {
    from.workspace.zip(to.workspace).is_some_and(|(from, to)| from != to)
}

impl Itineraries<'_> {
    fn leg_of(&self, leg: &Move, schedule: &Schedule) -> Leg {
        let project = self.problem.project;
        let place = |task: TaskId| {
            let task = &project.tasks[task];
            task.needs.iter().find(|need| need.resource == leg.resource).and_then(|need| task.workspace_of(need))
        };
        let end = |task, workspace: Option<WorkspaceId>, at| End {
            task,
            workspace,
            spot: workspace.and_then(|id| self.metric.locate(id)).unwrap_or_default(),
            at,
        };
        let free = leg.from.map_or(project.timescale.origin(), |task| schedule.spans[task].finish);
        let from = end(leg.from, leg.from.map_or(leg.from_workspace, place), free);
        self.leg(from, end(Some(leg.to), place(leg.to), schedule.spans[leg.to].start), leg.units)
    }

    fn move_of(&self, resource: ResourceId, leg: &Leg) -> Move {
        Move {
            resource,
            units: leg.units,
            from: leg.from.task,
            from_workspace: leg.from.workspace,
            to: leg.to.task.unwrap_or_default(),
            distance: Some(leg.distance),
            time: Some(self.time(&leg.from, &leg.to, leg.distance, leg.units)),
        }
    }

    fn leg(&self, from: End, to: End, units: u32) -> Leg {
        Leg { from, to, units, distance: self.distance(&from, &to) }
    }

    fn distance(&self, from: &End, to: &End) -> f64 {
        if are_apart(from, to) { self.metric.between(&from.spot, &to.spot) } else { 0.0 }
    }

    fn time(&self, from: &End, to: &End, distance: f64, units: u32) -> WorkTime {
        let takes_time = self.problem.project.travel == Travel::Timed && are_apart(from, to);
        if takes_time { self.resource.move_time(distance, units) } else { WorkTime::ZERO }
    }

    fn slack(&self, from: &End, to: &End, distance: f64) -> WorkTime {
        self.problem.timing.job(to.task.unwrap_or_default()).clock.between(from.at, to.at)
            - self.time(from, to, distance, 1)
    }

    fn sweep(&self, legs: &mut Vec<Leg>) {
        let order = |leg: &Leg| (leg.to.at, leg.to.task, leg.from.task, leg.from.workspace);
        legs.sort_by_key(order);
        let count = legs.len();
        for first in 0..count {
            let window = (first + 1..count.min(first + WINDOW))
                .filter_map(|second| Some((self.gain(&legs[first], &legs[second])?, second)));
            let Some((_, second)) = window.max_by(|a, b| a.0.total_cmp(&b.0)) else { continue };
            let (a, b) = (legs[first], legs[second]);
            let units = a.units.min(b.units);
            (legs[first], legs[second]) = (self.leg(b.from, a.to, units), self.leg(a.from, b.to, units));
            legs.extend(
                [a, b].into_iter().filter(|leg| leg.units > units).map(|leg| Leg { units: leg.units - units, ..leg }),
            );
        }
        // All that one source sends to one task is one move.
        legs.sort_by_key(order);
        legs.dedup_by(|next, kept| {
            let is_same = order(next) == order(kept);
            kept.units += if is_same { next.units } else { 0 };
            is_same
        });
    }

    /// The metres that each pair of units saves by a swap, if it saves any and all are in time.
    fn gain(&self, a: &Leg, b: &Leg) -> Option<f64> {
        if a.from.at > b.to.at || b.from.at > a.to.at {
            return None;
        }
        let swapped = [(&b.from, &a.to), (&a.from, &b.to)].map(|(from, to)| (from, to, self.distance(from, to)));
        let gain = a.distance + b.distance - swapped[0].2 - swapped[1].2;
        (gain > 1e-6 && swapped.iter().all(|&(from, to, distance)| self.slack(from, to, distance) >= WorkTime::ZERO))
            .then_some(gain)
    }
}
