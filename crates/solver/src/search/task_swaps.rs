//! Shortens routes by swapping interchangeable tasks, which have the same duration and calendar and need the same
//! units.
//!
//! A *position* is a task's dates and its place in the crews' itineraries. It has the id of the task that held it
//! first. Two tasks swap positions, so nothing else moves.

use crate::problem::{Problem, StopId};
use crate::random::Random;
use model::*;
use rustc_hash::FxHashMap;

ids!(KindId);

/// Each task tries `TRIES` partners in a sweep, at most `REACH` places away in a list of the tasks of its kind.
const TRIES: usize = 4;
const REACH: usize = 6;
/// A task with more than this many others in or around its workspaces stays where it is.
const MOST_NEIGHBOURS: usize = 512;

pub struct TaskSwaps {
    /// The tasks of each kind, in the order of their first crew's stops, which are sorted by place.
    kinds: Grouped<KindId, (StopId, TaskId)>,
    kind_of: IdVec<TaskId, Option<KindId>>,
    /// The tasks that work in each workspace.
    users: Grouped<WorkspaceId, TaskId>,
}

fn first_stop(problem: &Problem, task: TaskId) -> Option<(ResourceId, StopId)> {
    problem.task_data[task].stops().next()
}

impl TaskSwaps {
    pub fn new(problem: &Problem) -> Self {
        let mut kinds = FxHashMap::default();
        let mut members = Vec::new();
        let mut kind_of = |task: TaskId| {
            if problem.timing.tasks[task].pinned.is_some() {
                return None;
            }
            let (_, stop) = first_stop(problem, task)?;
            let needs = problem.task_data[task].demands.iter().map(|demand| (demand.resource, demand.units.to_bits()));
            let job = problem.job(task);
            let new = KindId::new(kinds.len());
            let kind = *kinds.entry((job.duration, job.calendar, needs.collect::<Vec<_>>())).or_insert(new);
            members.push((kind, (stop, task)));
            Some(kind)
        };
        let kind_of = problem.task_data.ids().map(&mut kind_of).collect();
        members.sort_unstable();
        let uses =
            problem.task_data.entries().flat_map(|(task, data)| data.places.iter().map(move |place| (place.0, task)));
        Self {
            kinds: Grouped::new(kinds.len(), members.into_iter()),
            kind_of,
            users: Grouped::new(problem.space.as_ref().map_or(0, |space| space.volumes.len()), uses),
        }
    }

    /// Tries some swaps for each task. It leaves the moves' distances and times out of date.
    pub fn sweep(&self, problem: &Problem, schedule: &mut Schedule, random: &mut Random) {
        let mut assignment = Assignment::new(problem, schedule);
        let mut by_time: Vec<_> =
            self.kind_of.entries().filter_map(|(position, &kind)| Some((kind?, position))).collect();
        by_time.sort_by_key(|&(kind, position)| (kind, schedule.spans[position].start));
        for (at, &(kind, position)) in by_time.iter().enumerate().filter(|(_, (kind, _))| self.kinds[*kind].len() > 1) {
            for turn in 0..TRIES.min(self.kinds[kind].len()) {
                let near = |at: usize, random: &mut Random| (at + random.below(2 * REACH + 1)).wrapping_sub(REACH);
                let other = if turn == 0 {
                    by_time.get(near(at, random)).filter(|other| other.0 == kind).map(|other| other.1)
                } else {
                    let on_the_way = assignment.stop_next_to(position, random);
                    let at = on_the_way.map(|stop| self.kinds[kind].partition_point(|member| member.0 < stop));
                    at.and_then(|at| self.kinds[kind].get(near(at, random)))
                        .map(|member| assignment.positions[member.1])
                };
                let Some(other) = other.filter(|&other| other != position) else { continue };
                let most = assignment.walked(position) + assignment.walked(other) - 1e-6;
                assignment.swap(position, other);
                let here = assignment.walked(position);
                let pays = here <= most && here + assignment.walked(other) <= most;
                if !(pays
                    && [position, other]
                        .iter()
                        .all(|&position| self.fits(&assignment, assignment.occupants[position], schedule)))
                {
                    assignment.swap(position, other);
                }
            }
        }
        let Assignment { occupants, spans, .. } = assignment;
        schedule.spans = spans;
        for leg in schedule.moves.iter_mut() {
            leg.from = leg.from.map(|position| occupants[position]);
            leg.to = occupants[leg.to];
        }
    }

    /// Whether a task keeps its links at its new dates, is no later, and has its workspaces to itself.
    fn fits(&self, assignment: &Assignment, task: TaskId, before: &Schedule) -> bool {
        let problem = assignment.problem;
        let spans = &assignment.spans;
        let timing = &problem.timing;
        let span = spans[task];
        let start = |task: TaskId| problem.job(task).first_start_from(spans[task].start);
        let mut links = timing.links_from(task);
        let around = problem
            .layout
            .iter()
            .flat_map(|layout| problem.task_data[task].places.iter().flat_map(|place| layout.neighbours.of(place.0)));
        let mut others = around.flat_map(|near| &self.users[near.workspace]).enumerate();
        timing.ready(task, spans) <= start(task)
            && links.all(|link| timing.first_start_by_link(link, span) <= start(link.to))
            && timing.lateness(task, span.finish) <= timing.lateness(task, before.spans[task].finish)
            && others.all(|(nth, &other)| nth < MOST_NEIGHBOURS && (other == task || !spans[other].overlaps(span)))
    }
}

/// A move between two positions, or from a depot to a position.
#[derive(Clone, Copy)]
struct PositionMove {
    resource: ResourceId,
    units: u32,
    from: Result<TaskId, Option<WorkspaceId>>,
    to: TaskId,
    time_allowed: WorkTime,
}

struct Assignment<'a> {
    problem: &'a Problem,
    /// For each position, `legs` has the moves that start or end there, and `occupants` the task that holds it.
    legs: Grouped<TaskId, PositionMove>,
    occupants: IdVec<TaskId, TaskId>,
    /// The position that each task holds.
    positions: IdVec<TaskId, TaskId>,
    spans: IdVec<TaskId, Span>,
}

impl<'a> Assignment<'a> {
    fn new(problem: &'a Problem, Schedule { spans, moves, .. }: &Schedule) -> Self {
        let leg = |&Move { resource, units, from, from_workspace, to, .. }: &Move| {
            let free = from.map_or(problem.timing.timescale.origin(), |from| spans[from].finish);
            let time_allowed = problem.job(to).clock.between(free, spans[to].start);
            PositionMove { resource, units, from: from.ok_or(from_workspace), to, time_allowed }
        };
        let legs: Vec<PositionMove> = moves.iter().map(leg).collect();
        let ends =
            legs.iter().flat_map(|&leg| leg.from.into_iter().chain([leg.to]).map(move |position| (position, leg)));
        let positions: IdVec<TaskId, TaskId> = spans.ids().collect();
        Self {
            problem,
            legs: Grouped::new(spans.len(), ends),
            occupants: positions.clone(),
            positions,
            spans: spans.clone(),
        }
    }

    fn swap(&mut self, one: TaskId, other: TaskId) {
        let [a, b] = [one, other].map(|position| self.occupants[position].index());
        self.occupants.swap(one.index(), other.index());
        self.positions.swap(a, b);
        self.spans.swap(a, b);
    }

    fn stop(&self, position: TaskId, resource: ResourceId) -> Option<StopId> {
        self.problem.task_data[self.occupants[position]]
            .demands
            .iter()
            .find(|demand| demand.resource == resource)?
            .stop
            .get()
    }

    /// Picks at random a stop that the position's first crew visits just before or after it.
    fn stop_next_to(&self, position: TaskId, random: &mut Random) -> Option<StopId> {
        let leg = self.legs[position].get(random.below(self.legs[position].len()))?;
        self.stop(if leg.to == position { leg.from.ok()? } else { leg.to }, first_stop(self.problem, position)?.0)
    }

    /// The units times the metres of all moves to and from a position. It is infinite if any of them is late.
    fn walked(&self, position: TaskId) -> f64 {
        let walked = |leg: &PositionMove| {
            let fleet = self.problem.fleets[leg.resource].as_ref()?;
            let to = &fleet.stops[self.stop(leg.to, leg.resource)?];
            let from = match leg.from {
                Ok(position) => fleet.stops[self.stop(position, leg.resource)?],
                Err(depot) => fleet.stop_at(depot),
            };
            let distance = fleet.distance(&from, to);
            let time = fleet.trip_between(&from, to, distance, self.problem.travel).time(leg.units);
            (time <= leg.time_allowed).then_some(distance * f64::from(leg.units))
        };
        self.legs[position].iter().map(|leg| walked(leg).unwrap_or(f64::INFINITY)).sum()
    }
}
