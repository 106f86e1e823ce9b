//! Finds the repetition in a project: the locations that crews pass through, and the stage of each task in its
//! location. It goes by geometry, links and crews alone, so ids and the order of rows do not matter.

use super::storeys::Storeys;
use super::work::{Role, Work};
use crate::ledgers::{BestStops, RankedStop};
use crate::problem::{Fleet, Problem, ROOT, Stop, StopId};
use model::*;
use rustc_hash::FxHashMap;

/// The locations are the stops of [`Site::places`].
pub type LocationId = StopId;

ids!(StageId);

/// A workspace with fewer tasks than this share of a typical one's, such as a floor or a yard among rooms, is no
/// location of its own. It would only bend the tours of the trades that never go there.
const LEAST_SHARE_OF_TASKS: f64 = 0.3;
/// It stands for the distance between locations that only other crews can get between.
const FAR: f64 = 1e9;

pub struct Site {
    /// This is `None` if no crew travels. There is then one location, which is everywhere.
    pub places: Option<Fleet>,
    /// The location that each task goes with.
    pub location_of: IdVec<TaskId, LocationId>,
    /// Whether the task's work is in that location, and not only near it or linked to it.
    pub is_located: IdVec<TaskId, bool>,
    /// The resource whose teams decide when each task has its turn.
    pub crew_of: IdVec<TaskId, Option<ResourceId>>,
    /// How long after the first work in its location a task of its stage usually starts.
    pub leads: IdVec<TaskId, f32>,
    pub stage_of: IdVec<TaskId, StageId>,
    /// The time that each location would take the busiest crews, if they all worked in it.
    pub loads: IdVec<LocationId, f64>,
    /// The first deadline that the work in each location leads to.
    pub dues: IdVec<LocationId, Instant>,
    /// For a location with pins, the working time at which they need its work to begin.
    pub pinned_times: IdVec<LocationId, Option<f64>>,
    /// The mean distance from a location to the nearest other one.
    pub usual_step: f64,
    /// The mean distance between two locations. It is no less than the usual step.
    pub usual_distance: f64,
    /// The pairs of locations whose tasks are linked, or compete for room.
    pub couplings: Vec<[LocationId; 2]>,
    /// The earliest time at which the links let any work in each location start.
    pub early_starts: IdVec<LocationId, Instant>,
    pub storeys: Storeys,
}

impl Site {
    pub fn new(problem: &Problem, work: &Work) -> Self {
        let crew_loads = crew_loads(problem);
        let crew_of = main_crews(problem, &crew_loads);
        let workspace_of = |task: TaskId| {
            let data = &problem.task_data[task];
            match data.stops().find(|stop| Some(stop.0) == crew_of[task]) {
                Some((crew, stop)) => problem.fleets[crew].as_ref()?.stops[stop].workspace.get(),
                None => data.places.first().map(|place| place.0),
            }
        };
        let workspaces: IdVec<TaskId, _> = work.tasks.ids().map(workspace_of).collect();
        let places = places(problem, &workspaces);
        let (location_of, is_located) = locate_tasks(problem, places.as_ref(), &workspaces);
        let count = places.as_ref().map_or(1, |places| places.stops.len());
        let mut site = Self {
            places,
            location_of,
            is_located,
            crew_of,
            leads: IdVec::default(),
            stage_of: IdVec::default(),
            pinned_times: IdVec::default(),
            usual_step: 0.0,
            usual_distance: 0.0,
            loads: IdVec::filled(count, 0.0),
            dues: IdVec::filled(count, Instant::NEVER),
            couplings: Vec::new(),
            early_starts: IdVec::filled(count, Instant::NEVER),
            storeys: Storeys::flat(count),
        };
        site.find_stages(problem);
        site.measure_loads(problem, &crew_loads);
        site.pinned_times = site.find_pinned_times(problem);
        site.usual_step = site.places.as_ref().map_or(0.0, usual_step);
        site.usual_distance = site.mean_distance().max(site.usual_step);
        site.find_dues(problem, work);
        site.couplings = site.find_couplings(work);
        site.find_early_starts(problem);
        site.find_storeys();
        site
    }

    #[inline]
    pub fn distance(&self, from: LocationId, to: LocationId) -> f64 {
        let Some(places) = &self.places else { return 0.0 };
        let [from, to] = [from, to].map(|location| &places.stops[location]);
        let is_reachable = places.metric.component(&from.location) == places.metric.component(&to.location);
        if is_reachable { places.distance(from, to).min(FAR) } else { FAR }
    }

    pub fn length(&self, tour: &[LocationId]) -> f64 {
        tour.windows(2).map(|pair| self.distance(pair[0], pair[1])).sum()
    }

    fn mean_distance(&self) -> f64 {
        let sample = || self.loads.ids().step_by(self.loads.len().div_ceil(16));
        let distances = sample().flat_map(|from| sample().map(move |to| self.distance(from, to)));
        let (sum, count) =
            distances.filter(|&way| way < FAR).fold((0.0, 0.0), |(sum, count), way| (sum + way, count + 1.0));
        sum / count
    }

    /// A stage is one crew's first visit to a location, or its second, and so on. All tasks of a stage get one lead, so
    /// that the crew takes them in the order of the tour, however their durations differ and whatever trade is missing.
    fn find_stages(&mut self, problem: &Problem) {
        let timing = &*problem.timing;
        let mut heads = timing.tasks.map(|_| 0i64);
        for &task in &timing.network.order {
            for link in timing.links_into(task).filter(|link| self.location_of[link.from] == self.location_of[task]) {
                let own = if link.kind.leaves_finish() { timing.tasks[link.from].duration.0 } else { 0 };
                let next = if link.kind.enters_finish() { timing.tasks[task].duration.0 } else { 0 };
                heads[task] = heads[task].max(heads[link.from] + (own + link.lag.0 - next).max(0));
            }
        }
        let mut in_order = timing.network.order.clone();
        in_order.sort_by_key(|&task| heads[task]);
        let mut visits = FxHashMap::<_, u32>::default();
        let mut stages = FxHashMap::default();
        let mut sums = IdVec::<StageId, (f64, f64)>::default();
        self.stage_of = timing.tasks.map(|_| StageId::default());
        for task in in_order {
            // A crew's work outside the locations is one further stage.
            let visit = self.is_located[task].then(|| {
                let visits = visits.entry((self.location_of[task], self.crew_of[task])).or_default();
                std::mem::replace(visits, *visits + 1)
            });
            let stage = *stages.entry((self.crew_of[task], visit)).or_insert_with(|| sums.push((0.0, 0.0)));
            sums[stage] = (sums[stage].0 + heads[task] as f64, sums[stage].1 + 1.0);
            self.stage_of[task] = stage;
        }
        let lead = |(task, &stage): (TaskId, &StageId)| {
            if self.is_located[task] { sums[stage].0 / sums[stage].1 } else { heads[task] as f64 }
        };
        self.leads = self.stage_of.entries().map(|entry| lead(entry) as f32).collect();
    }

    /// Later stages drift further from their usual leads, so a location's first pin says most.
    fn find_pinned_times(&self, problem: &Problem) -> IdVec<LocationId, Option<f64>> {
        let time = |task: TaskId| {
            f64::from(problem.ticks(problem.critical_path.early[task].start)) - f64::from(self.leads[task])
        };
        let mut times = self.loads.map(|_| None);
        for &(task, _) in problem.pins.iter().filter(|pin| self.is_located[pin.0]) {
            times[self.location_of[task]].get_or_insert(time(task));
        }
        times
    }

    fn measure_loads(&mut self, problem: &Problem, crew_loads: &IdVec<ResourceId, f64>) {
        let busiest = crew_loads.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        for (task, data) in problem.task_data.entries() {
            for demand in &data.demands {
                let busy = crew_loads[demand.resource] / busiest;
                self.loads[self.location_of[task]] +=
                    demand.share(problem) * problem.job(task).duration.0 as f64 * (busy * busy) * (busy * busy);
            }
        }
        let scale = busiest / self.loads.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        self.loads.iter_mut().for_each(|load| *load = (*load * scale).max(1e-6));
    }

    /// It takes the dates themselves and not the late starts, so that the rooms of one handover tie.
    fn find_dues(&mut self, problem: &Problem, work: &Work) {
        let timing = &*problem.timing;
        let mut dues = timing.tasks.map(|task| task.deadline.unwrap_or(Instant::NEVER));
        for &task in timing.network.order.iter().rev() {
            dues[task] = timing.links_from(task).map(|link| dues[link.to]).fold(dues[task], Instant::min);
            if self.is_located[task] && work.tasks[task].competes {
                let due = &mut self.dues[self.location_of[task]];
                *due = dues[task].min(*due);
            }
        }
    }

    fn find_early_starts(&mut self, problem: &Problem) {
        for task in self.is_located.ids().filter(|&task| self.is_located[task]) {
            let start = &mut self.early_starts[self.location_of[task]];
            *start = problem.critical_path.early[task].start.min(*start);
        }
    }

    fn find_storeys(&mut self) {
        let Some(places) = &self.places else { return };
        let may_come_first = |lower: LocationId, upper: LocationId| {
            self.dues[lower] <= self.dues[upper]
                && self.early_starts[lower] <= self.early_starts[upper]
                && self.pinned_times[lower].or(self.pinned_times[upper]).is_none()
        };
        self.storeys = Storeys::new(places, self.usual_step, may_come_first);
    }

    fn find_couplings(&self, work: &Work) -> Vec<[LocationId; 2]> {
        let mut couplings = Vec::new();
        let mut first_users = vec![None; work.levels.count];
        for (task, _) in work.tasks.entries().filter(|(_, facts)| facts.role == Role::Core) {
            let here = self.location_of[task];
            let linked = work.followers[task].iter().filter(|(next, _)| work.tasks[*next].role == Role::Core);
            couplings.extend(linked.map(|&(next, _)| [here, self.location_of[next]]).filter(|pair| pair[1] != here));
            let tested = work.levels.tests[task].iter().map(|test| test.level);
            for level in tested.chain(work.levels.loads[task].iter().map(|load| load.0)) {
                let other = *first_users[level.index()].get_or_insert(here);
                if other != here {
                    couplings.push([here, other]);
                }
            }
        }
        couplings.sort_unstable();
        couplings.dedup();
        couplings
    }
}

/// The time that each resource would need for its work, with all its units busy.
fn crew_loads(problem: &Problem) -> IdVec<ResourceId, f64> {
    let mut loads = problem.resources.map(|_| 0.0);
    for (task, data) in problem.task_data.entries() {
        for demand in &data.demands {
            loads[demand.resource] += demand.share(problem) * problem.job(task).duration.0 as f64;
        }
    }
    loads
}

/// A task's main crew is one that travels to many places. Of several, it is the one that the task is most typical of,
/// which tells a trade from the crane that all trades share. With none that travels, it is the busiest resource.
fn main_crews(problem: &Problem, loads: &IdVec<ResourceId, f64>) -> IdVec<TaskId, Option<ResourceId>> {
    let tasks_per_place = problem.fleets.map(|fleet| {
        let Some(fleet) = fleet else { return f64::INFINITY };
        let mut places: Vec<WorkspaceId> = fleet.stops.iter().filter_map(|stop| stop.workspace.get()).collect();
        places.sort_unstable();
        places.dedup();
        let tasks = fleet.stops.iter().filter(|stop| stop.task.get().is_some());
        tasks.count() as f64 / places.len().max(1) as f64
    });
    let by_preference = |&a: &ResourceId, &b: &ResourceId| {
        tasks_per_place[a].total_cmp(&tasks_per_place[b]).then(loads[b].total_cmp(&loads[a]))
    };
    problem.task_data.map(|data| data.demands.iter().map(|demand| demand.resource).min_by(by_preference))
}

/// The locations, measured as the crew with the most stops measures them.
fn places(problem: &Problem, workspaces: &IdVec<TaskId, Option<WorkspaceId>>) -> Option<Fleet> {
    let fleet = problem.fleets.iter().flatten().max_by_key(|fleet| fleet.stops.len())?;
    let mut used: Vec<WorkspaceId> = workspaces.iter().flatten().copied().collect();
    used.retain(|&workspace| fleet.metric.locate(workspace).is_some());
    used.sort_unstable();
    let mut counts: Vec<usize> = used.chunk_by(|a, b| a == b).map(<[_]>::len).collect();
    counts.sort_unstable();
    let least = LEAST_SHARE_OF_TASKS * *counts.get(counts.len() / 2)? as f64;
    let major = used.chunk_by(|a, b| a == b).filter(|tasks| tasks.len() as f64 >= least);
    Some(fleet.with_stops(major.map(|tasks| fleet.stop_at(Some(tasks[0]))).collect()))
}

fn usual_step(places: &Fleet) -> f64 {
    const SAMPLE: usize = 64;
    let sample = places.stops.iter().step_by(places.stops.len().div_ceil(SAMPLE));
    let steps = sample.clone().filter_map(|stop| Some(nearest(places, stop, 2, |_| true, |_| true).get(1)?.key));
    steps.sum::<f64>() / sample.count() as f64
}

/// A task outside all locations goes with the nearest one. One with no place at all goes with a task that it is linked
/// to.
fn locate_tasks(
    problem: &Problem,
    places: Option<&Fleet>,
    workspaces: &IdVec<TaskId, Option<WorkspaceId>>,
) -> (IdVec<TaskId, LocationId>, IdVec<TaskId, bool>) {
    let timing = &*problem.timing;
    let Some(places) = places else { return (workspaces.map(|_| LocationId::default()), workspaces.map(|_| false)) };
    let own: FxHashMap<_, _> =
        places.stops.entries().filter_map(|(id, stop)| Some((stop.workspace.get()?, id))).collect();
    let is_located = workspaces.map(|workspace| workspace.is_some_and(|workspace| own.contains_key(&workspace)));
    let mut known: FxHashMap<_, _> = own.iter().map(|(&workspace, &id)| (workspace, Some(id))).collect();
    let mut locations = workspaces.map(|&workspace| {
        let workspace = workspace?;
        *known.entry(workspace).or_insert_with(|| {
            places.metric.locate(workspace)?;
            nearest(places, &places.stop_at(Some(workspace)), 1, |_| true, |_| true).first().map(|near| near.stop)
        })
    });
    for &task in &timing.network.order {
        let before = timing.links_into(task).map(|link| link.from).filter(|&other| locations[other].is_some());
        let latest = before.max_by_key(|&other| problem.critical_path.early[other].finish);
        locations[task] = locations[task].or(latest.and_then(|other| locations[other]));
    }
    for &task in timing.network.order.iter().rev() {
        locations[task] = locations[task].or(timing.links_from(task).find_map(|link| locations[link.to]));
    }
    (locations.map(|location| location.unwrap_or_default()), is_located)
}

/// The `count` locations nearest to a stop, of those that `is_wanted`. `has_wanted` says whether a node of the tree has
/// any. Of equally near ones, those that lie lower and further west come first.
pub fn nearest(
    places: &Fleet,
    from: &Stop,
    count: u32,
    has_wanted: impl Fn(usize) -> bool,
    is_wanted: impl Fn(LocationId) -> bool,
) -> Vec<RankedStop> {
    let metric = &places.metric;
    let whole = &places.regions[ROOT];
    let tie_break = |stop: &Stop| {
        let share = |axis: usize| (stop.location.embedded[axis] - whole.min[axis]) / whole.size()[axis].max(1.0);
        1e-3 * share(2) + 1e-5 * share(1) + 1e-7 * share(0)
    };
    let bound = |node: usize| match has_wanted(node) {
        false => f64::INFINITY,
        true if metric.embedding_is_lower_bound() => {
            metric.embedded_distance_to_box(from.location.embedded, &places.regions[node]).min(FAR)
        }
        true => 0.0,
    };
    let mut ranked = Vec::new();
    BestStops::new(&mut ranked, count, -1.0..f64::INFINITY).search(places, ROOT, bound, |best, id| {
        let stop = &places.stops[id];
        if is_wanted(id) {
            let is_reachable = metric.component(&from.location) == metric.component(&stop.location);
            let distance = if is_reachable { places.distance(from, stop).min(FAR) } else { FAR };
            best.admit(RankedStop { key: distance + tie_break(stop), weight: 1, stop: id });
        }
    });
    ranked
}
