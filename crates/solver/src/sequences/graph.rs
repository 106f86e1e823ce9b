//! What no change of the sequences alters: the tasks, their links, their visits, and who shares room with whom.

use crate::levels::Levels;
use crate::link_step::Step;
use crate::problem::{Problem, StopId, common_divisor};
use instance::{Feature, Job};
use model::*;

ids!(VisitId);

const SUPPORTS: &[Feature] = &[
    Feature::Calendars,
    Feature::NotBefore,
    Feature::Pins,
    Feature::Deadlines,
    Feature::Openings,
    Feature::Depots,
    Feature::Travel,
    Feature::Space,
];

/// Past these limits a change would take about as long as a pass over a small project.
const MOST_LANES: usize = 256;
const MOST_VISITS_PER_TASK: usize = 32;
const MOST_NEIGHBOURS_PER_TASK: usize = 200;

/// One lane's part in a task. A lane is a unit, or a gang of units that are only ever needed together. Each lane begins
/// with a visit to its depot, which has no task and names the lane.
#[derive(Clone, Copy)]
pub struct Visit {
    pub task: Maybe<TaskId>,
    pub resource: ResourceId,
    /// This is `None` if the resource does not travel.
    pub stop: Maybe<StopId>,
}

pub struct TaskFacts<'a> {
    /// On the ledgers' time line.
    pub job: Job<'a>,
    /// The start that its links and dates allow at best, or its pin.
    pub early: WorkTime,
    pub is_pinned: bool,
}

pub struct Graph<'a> {
    pub problem: &'a Problem,
    pub tasks: IdVec<TaskId, TaskFacts<'a>>,
    pub predecessors: Grouped<TaskId, (TaskId, Step)>,
    pub successors: Grouped<TaskId, (TaskId, Step)>,
    pub levels: Levels,
    /// The tasks that each task may have to share room with.
    pub neighbours: Grouped<TaskId, TaskId>,
    pub visits: IdVec<VisitId, Visit>,
    /// Those of one resource stand together.
    pub visits_of: Grouped<TaskId, VisitId>,
    pub lanes_of: Grouped<ResourceId, VisitId>,
    pub units_per_lane: IdVec<ResourceId, u32>,
}

impl<'a> Graph<'a> {
    /// Returns `None` if the problem is too crowded for this search, or shares a resource in fractions.
    pub fn new(problem: &'a Problem) -> Option<Self> {
        if !problem.features.are_all_in(SUPPORTS) {
            return None;
        }
        let timing = &*problem.timing;
        let facts = |task: TaskId| TaskFacts {
            job: problem.ledger_job(task),
            early: problem.job(task).first_start_from(problem.critical_path.early[task].start),
            is_pinned: timing.tasks[task].pinned.is_some(),
        };
        let steps = timing.links.entries().map(|(id, link)| (link.from, link.to, Step::new(problem, id)));
        let levels = Levels::new(problem)?;
        let mut graph = Self {
            problem,
            tasks: timing.tasks.ids().map(facts).collect(),
            predecessors: Grouped::new(timing.tasks.len(), steps.clone().map(|(from, to, step)| (to, (from, step)))),
            successors: Grouped::new(timing.tasks.len(), steps.map(|(from, to, step)| (from, (to, step)))),
            neighbours: neighbours(problem, &levels)?,
            levels,
            visits: IdVec::default(),
            visits_of: Grouped::default(),
            lanes_of: Grouped::default(),
            units_per_lane: IdVec::default(),
        };
        graph.add_lanes()?;
        graph.add_visits()?;
        Some(graph)
    }

    fn add_lanes(&mut self) -> Option<()> {
        let problem = self.problem;
        let demands = problem.task_data.iter().flat_map(|data| &data.demands);
        let demands = Grouped::new(problem.resources.len(), demands.map(|demand| (demand.resource, demand.units)));
        for (resource, fleet) in problem.fleets.entries() {
            let (needed, capacity) = (demands[resource].iter().sum::<f64>(), problem.resources[resource].capacity);
            let depots: Vec<(Option<StopId>, f64)> = match fleet {
                Some(fleet) => {
                    let homes = fleet.stops.entries().filter(|(_, stop)| stop.task.get().is_none());
                    homes.map(|(id, depot)| (Some(id), f64::from(depot.units).min(needed))).collect()
                }
                None if needed <= capacity => Vec::new(),
                None if demands[resource].iter().any(|units| units.fract() != 0.0) => return None,
                None => vec![(None, capacity)],
            };
            // Units from different depots may make up one gang.
            let stocks = depots.iter().map(|depot| &depot.1).filter(|_| depots.len() > 1);
            let size =
                demands[resource].iter().chain(stocks).fold(0, |size, &units| common_divisor(size, units as u32));
            let size = size.max(1);
            let lanes = depots.iter().flat_map(|&(stop, units)| (0..units as u32 / size).map(move |_| stop));
            let lanes: Vec<Option<StopId>> = lanes.take(MOST_LANES + 1).collect();
            if lanes.len() > MOST_LANES {
                return None;
            }
            let depot = |stop: Option<StopId>| Visit { task: None.into(), resource, stop: stop.into() };
            self.lanes_of.push_group(lanes.into_iter().map(|stop| self.visits.push(depot(stop))));
            self.units_per_lane.push(size);
        }
        Some(())
    }

    fn add_visits(&mut self) -> Option<()> {
        for (task, data) in self.problem.task_data.entries() {
            let first = self.visits.len();
            for demand in data.demands.iter().filter(|demand| !self.lanes_of[demand.resource].is_empty()) {
                let lanes = (demand.units as u32 / self.units_per_lane[demand.resource]) as usize;
                if lanes > self.lanes_of[demand.resource].len() {
                    return None;
                }
                for _ in 0..lanes {
                    self.visits.push(Visit { task: Some(task).into(), resource: demand.resource, stop: demand.stop });
                }
            }
            self.visits_of.push_group((first..self.visits.len()).map(VisitId::new));
        }
        (self.visits.len() <= MOST_LANES + MOST_VISITS_PER_TASK * self.tasks.len()).then_some(())
    }

    /// A task's visits, for one resource after another.
    pub fn gangs_of(&self, task: TaskId) -> impl Iterator<Item = &[VisitId]> {
        self.visits_of[task].chunk_by(|&a, &b| self.visits[a].resource == self.visits[b].resource)
    }

    /// The resource of a task's first visit.
    pub fn crew_of(&self, task: TaskId) -> Option<ResourceId> {
        self.visits_of[task].first().map(|&visit| self.visits[visit].resource)
    }

    /// The time from one visit to the next, for a group of any size.
    #[inline]
    pub fn trip(&self, from: VisitId, to: VisitId) -> WorkTime {
        let [from, to] = [from, to].map(|visit| self.visits[visit]);
        let (Some(fleet), Some(from), Some(to)) = (&self.problem.fleets[to.resource], from.stop.get(), to.stop.get())
        else {
            return WorkTime::ZERO;
        };
        let [from, to] = [from, to].map(|stop| &fleet.stops[stop]);
        fleet.trip_between(from, to, fleet.distance(from, to), self.problem.travel).most_time(from.units.min(to.units))
    }

    /// Where a task with this start lies on the ledgers' time line.
    #[inline]
    pub fn span(&self, task: TaskId, start: WorkTime) -> Span {
        let job = self.tasks[task].job;
        if job.duration > WorkTime::ZERO {
            return job.span(start);
        }
        Span::at(self.problem.ledger_instant(self.problem.job(task).span(start).start))
    }
}

/// Two tasks are neighbours if one adds to a level that the other tests, unless links keep them apart anyway.
fn neighbours(problem: &Problem, levels: &Levels) -> Option<Grouped<TaskId, TaskId>> {
    let tasks = problem.timing.tasks.ids();
    let loads = tasks.clone().flat_map(|task| levels.loads[task].iter().map(move |load| (load.0, task)));
    let loaders = Grouped::new(levels.count, loads);
    let mut pairs = Vec::new();
    let mut near = Vec::new();
    for task in tasks.clone() {
        near.clear();
        near.extend(levels.tests[task].iter().flat_map(|test| &loaders[test.level]).filter(|&&other| other != task));
        near.sort_unstable();
        near.dedup();
        let apart = [false, true].map(|is_forward| linked_among(problem, task, &near, is_forward));
        near.retain(|other| !apart.iter().any(|linked| linked.contains(other)));
        pairs.extend(near.iter().flat_map(|&other| [(task, other), (other, task)]));
        if pairs.len() > 2 * MOST_NEIGHBOURS_PER_TASK * tasks.len() {
            return None;
        }
    }
    pairs.sort_unstable();
    pairs.dedup();
    Some(Grouped::new(tasks.len(), pairs.into_iter()))
}

/// Those of the sorted tasks in `near` that a chain of finish-to-start links through them puts after `task`, or before it.
fn linked_among(problem: &Problem, task: TaskId, near: &[TaskId], is_forward: bool) -> Vec<TaskId> {
    let timing = &*problem.timing;
    let links = if is_forward { &timing.network.outgoing } else { &timing.network.incoming };
    let (mut found, mut open) = (Vec::new(), vec![task]);
    while let Some(from) = open.pop() {
        for link in links[from].iter().map(|&link| &timing.links[link]) {
            let other = if is_forward { link.to } else { link.from };
            let keeps_apart = link.kind.leaves_finish() && !link.kind.enters_finish() && link.lag >= WorkTime::ZERO;
            if keeps_apart && near.binary_search(&other).is_ok() && !found.contains(&other) {
                found.push(other);
                open.push(other);
            }
        }
    }
    found
}
