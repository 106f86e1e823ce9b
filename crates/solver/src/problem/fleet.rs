//! What no pass changes about a travelling resource: its stops, sorted into a tree by place, and its speeds.

use geometry::{Location, Metric};
use instance::{Infeasibility, Instance};
use model::*;
use std::collections::BTreeMap;
use std::sync::Arc;

ids!(StopId);

/// The number of stops in a leaf of the tree.
pub const LEAF: usize = 8;

/// A place where a travelling resource's units can be: a depot, or the work of one task.
#[derive(Clone, Copy)]
pub struct Stop {
    pub task: Maybe<TaskId>,
    /// A stop without a workspace is at distance 0 from every other stop.
    pub workspace: Maybe<WorkspaceId>,
    pub location: Location,
    pub units: u32,
}

impl Stop {
    pub fn new(task: Option<TaskId>, workspace: Option<WorkspaceId>, units: f64) -> Self {
        Self { task: task.into(), workspace: workspace.into(), location: Location::default(), units: units as u32 }
    }

    #[inline]
    pub fn is_apart_from(&self, other: &Stop) -> bool {
        matches!((self.workspace.get(), other.workspace.get()), (Some(here), Some(there)) if here != there)
    }

    pub fn region(&self) -> Bounds {
        let everywhere = Bounds { min: [f64::NEG_INFINITY; 3], max: [f64::INFINITY; 3] };
        if self.workspace.get().is_some() { Bounds::around(self.location.embedded) } else { everywhere }
    }
}

/// How the time of a move is counted.
#[derive(Clone, Copy, PartialEq)]
pub enum Walking {
    Instant,
    /// A move within the allowance takes no time.
    Timed,
    /// The allowance is ignored, as it is when `mdr` weighs a move.
    TimedInFull,
}

impl From<Travel> for Walking {
    fn from(travel: Travel) -> Self {
        match travel {
            Travel::Timed => Self::Timed,
            Travel::Instant => Self::Instant,
        }
    }
}

/// A node of the tree. The root is 1, and the children of `n` are `2n` and `2n + 1`.
pub type Node = usize;
pub const ROOT: Node = 1;

pub struct Fleet {
    pub metric: Arc<Metric>,
    pub stops: IdVec<StopId, Stop>,
    /// The box around the embedded points of the stops under each node.
    pub regions: Vec<Bounds>,
    pub first_leaf: Node,
    /// The speed of one unit, of two together, and so on. Larger groups move at the last speed, so repeats of it are
    /// dropped.
    pub speeds: Vec<f64>,
    top_speed: f64,
    /// Ticks per metre at the top speed.
    pub least_pace: f64,
    pub setup: WorkTime,
    allowance: WorkTime,
    /// A gap shorter than this is of no use.
    pub shortest_task: WorkTime,
    /// A gap of this length leaves about enough time for the shortest task, wherever on the site that is.
    pub long_gap: WorkTime,
}

impl Fleet {
    /// Returns `None` if the resource does not travel, or no task needs it. Adds a fault for each workspace that it
    /// cannot reach.
    pub fn new(
        instance: &Instance,
        id: ResourceId,
        mut stops: Vec<Stop>,
        faults: &mut Vec<Infeasibility>,
    ) -> Option<Self> {
        let resource = &instance.resources[id];
        let mobility = resource.mobility.as_ref()?;
        let metric = &mobility.metric;
        let shortest_task =
            stops.iter().filter_map(|stop| Some(instance.timing.job(stop.task.get()?).duration)).min()?;
        let mut depots = BTreeMap::new();
        for depot in resource.depots.iter().filter(|depot| depot.units > 0.0) {
            *depots.entry(Some(depot.workspace)).or_default() += depot.units;
        }
        if depots.is_empty() {
            depots.insert(None, resource.capacity);
        }
        stops.extend(depots.into_iter().map(|(workspace, units)| Stop::new(None, workspace, units)));
        locate(id, metric, &mut stops, faults);

        let (first_leaf, regions) = sort_into_tree(&mut stops);
        let mut speeds = mobility.speeds.clone();
        while matches!(speeds[..], [.., before, last] if before == last) {
            speeds.pop();
        }
        let top_speed = speeds.iter().copied().fold(0.0, f64::max);
        // The pace is capped, so that a bound stays finite and below the capped time of any real trip.
        let least_pace = top_speed.recip().min(1e3);
        let placed = stops.iter().filter(|stop| stop.workspace.get().is_some()).map(Stop::region);
        let site = placed.reduce(Bounds::union).unwrap_or_default();
        let crossing = WorkTime(
            (metric.embedded_distance_to_box(site.min, &Bounds::around(site.max)) * least_pace).min(1e12) as i64,
        );
        let long_gap = shortest_task + mobility.setup + mobility.setup + crossing;
        Some(Self {
            metric: Arc::clone(metric),
            stops: stops.into(),
            regions,
            first_leaf,
            speeds,
            top_speed,
            least_pace,
            setup: mobility.setup,
            allowance: mobility.allowance,
            shortest_task,
            long_gap,
        })
    }

    /// A fleet that moves as this one does, between other stops.
    pub fn with_stops(&self, mut stops: Vec<Stop>) -> Self {
        let (first_leaf, regions) = sort_into_tree(&mut stops);
        let (metric, speeds) = (Arc::clone(&self.metric), self.speeds.clone());
        Self { metric, stops: stops.into(), regions, first_leaf, speeds, ..*self }
    }

    /// Whether there are distances from the fleet's stops to a workspace.
    pub fn is_in_reach(&self, workspace: WorkspaceId) -> bool {
        let own = self.stops.iter().find_map(|stop| stop.workspace.get());
        own.is_some_and(|own| self.metric.distance(own, workspace).is_some())
    }

    /// Makes a stop for any workspace, whether or not the fleet has one there.
    pub fn stop_at(&self, workspace: Option<WorkspaceId>) -> Stop {
        let location = workspace.and_then(|id| self.metric.locate(id)).unwrap_or_default();
        Stop { location, ..Stop::new(None, workspace, 0.0) }
    }

    #[inline]
    pub fn distance(&self, from: &Stop, to: &Stop) -> f64 {
        if from.is_apart_from(to) { self.metric.between(&from.location, &to.location) } else { 0.0 }
    }

    /// Describes a move between two stops. Returns `None` if `to` is a depot.
    pub fn move_of(
        &self,
        resource: ResourceId,
        [from, to]: [&Stop; 2],
        units: u32,
        distance: f64,
        travel: Travel,
    ) -> Option<Move> {
        Some(Move {
            resource,
            units,
            from: from.task.get(),
            from_workspace: from.workspace.get(),
            to: to.task.get()?,
            distance: Some(distance),
            time: Some(self.trip_between(from, to, distance, travel).time(units)),
        })
    }

    pub fn has_one_speed(&self) -> bool {
        self.speeds.len() == 1
    }

    pub fn leaf_of(&self, stop: StopId) -> Node {
        self.first_leaf + stop.index() / LEAF
    }

    #[inline]
    pub fn stops_in(&self, leaf: Node) -> impl Iterator<Item = StopId> + use<> {
        let first = (leaf - self.first_leaf) * LEAF;
        (first..self.stops.len().min(first + LEAF)).map(StopId::new)
    }

    #[inline]
    pub fn trip(&self, from: StopId, to: StopId, distance: f64, walking: impl Into<Walking>) -> Trip<'_> {
        self.trip_between(&self.stops[from], &self.stops[to], distance, walking)
    }

    #[inline]
    pub fn trip_between(&self, from: &Stop, to: &Stop, distance: f64, walking: impl Into<Walking>) -> Trip<'_> {
        let allowance = if from.is_apart_from(to) { self.allowance(walking.into()) } else { WorkTime::MAX };
        Trip { fleet: self, distance, allowance }
    }

    /// A move that would take no longer than this takes no time.
    #[inline]
    pub fn allowance(&self, walking: Walking) -> WorkTime {
        match walking {
            Walking::Instant => WorkTime::MAX,
            Walking::Timed => self.allowance,
            Walking::TimedInFull => WorkTime::ZERO,
        }
    }

    /// A bound on the time of a move, given a bound on the time that it would take with no allowance.
    #[inline]
    pub fn after_allowance(&self, ticks: f64, walking: Walking) -> f64 {
        if ticks > self.allowance(walking).0 as f64 { ticks } else { 0.0 }
    }
}

/// The way between two stops.
#[derive(Clone, Copy)]
pub struct Trip<'a> {
    fleet: &'a Fleet,
    distance: f64,
    allowance: WorkTime,
}

impl Trip<'_> {
    #[inline]
    fn time_at(self, speed: f64) -> WorkTime {
        if self.allowance == WorkTime::MAX {
            return WorkTime::ZERO;
        }
        // Rounds up without `ceil`, which is a library call on plain x86-64.
        let ticks = (self.distance / speed - 1e-9).min(WorkTime::ENDLESS.0 as f64);
        let whole = ticks as i64;
        let time = self.fleet.setup + WorkTime(whole + i64::from((whole as f64) < ticks));
        if time > self.allowance { time } else { WorkTime::ZERO }
    }

    /// The time that `units` take when they move together.
    pub fn time(self, units: u32) -> WorkTime {
        self.time_at(self.fleet.speeds[(units as usize).clamp(1, self.fleet.speeds.len()) - 1])
    }

    #[inline]
    pub fn least_time(self) -> WorkTime {
        self.time_at(self.fleet.top_speed)
    }

    /// The time of each size of group up to `units`.
    pub fn times(self, units: u32) -> impl Iterator<Item = WorkTime> {
        self.fleet.speeds.iter().take(units as usize).map(move |&speed| self.time_at(speed))
    }

    /// The longest time that any group of up to `units` takes.
    pub fn most_time(self, units: u32) -> WorkTime {
        self.times(units).fold(WorkTime::ZERO, WorkTime::max)
    }
}

/// Gives each stop its location. A crew that stays in one workspace needs no distances.
fn locate(resource: ResourceId, metric: &Metric, stops: &mut [Stop], faults: &mut Vec<Infeasibility>) {
    let mut places = stops.iter().filter_map(|stop| stop.workspace.get());
    if places.next().is_none_or(|first| places.all(|place| place == first)) {
        return;
    }
    let mut unreachable = Vec::new();
    let mut components = BTreeMap::<usize, Vec<WorkspaceId>>::new();
    for stop in stops {
        let Some(workspace) = stop.workspace.get() else { continue };
        match metric.locate(workspace) {
            Some(location) => {
                stop.location = location;
                components.entry(metric.component(&location)).or_default().push(workspace);
            }
            None => unreachable.push(workspace),
        }
    }
    let main_component =
        components.iter().rev().max_by_key(|(_, places)| places.len()).map(|(&component, _)| component);
    unreachable.extend(
        components.iter().filter(|(component, _)| Some(**component) != main_component).flat_map(|(_, places)| places),
    );
    unreachable.sort_unstable();
    unreachable.dedup();
    let from = main_component.map(|component| components[&component][0]);
    for workspace in unreachable {
        faults.push(Infeasibility::Unreachable { resource, workspace, from, remedy: metric.remedy_for_unreachable() });
    }
}

/// Returns the tree's first leaf, and the region of each node.
fn sort_into_tree(stops: &mut [Stop]) -> (Node, Vec<Bounds>) {
    let first_leaf = stops.len().div_ceil(LEAF).next_power_of_two();
    let mut regions = vec![Bounds::default(); 2 * first_leaf];
    build_tree(stops, ROOT, first_leaf * LEAF, &mut regions);
    (first_leaf, regions)
}

/// Sorts `stops` into the subtree of `node`, which has room for `room` of them, and measures its regions.
fn build_tree(stops: &mut [Stop], node: Node, room: usize, regions: &mut [Bounds]) {
    let Some(region) = stops.iter().map(Stop::region).reduce(Bounds::union) else { return };
    regions[node] = region;
    let tie = |stop: &Stop| (stop.task.get(), stop.workspace.get());
    if room == LEAF {
        return stops.sort_unstable_by_key(tie);
    }
    let half = stops.len().min(room / 2);
    if half < stops.len() {
        let placed = stops.iter().filter(|stop| stop.workspace.get().is_some()).map(Stop::region);
        let size = placed.reduce(Bounds::union).unwrap_or_default().size();
        let axis = (0..3).max_by(|&a, &b| size[a].total_cmp(&size[b])).unwrap_or(0);
        let along =
            |stop: &Stop| if stop.workspace.get().is_some() { stop.location.embedded[axis] } else { f64::INFINITY };
        stops.select_nth_unstable_by(half, |a, b| along(a).total_cmp(&along(b)).then_with(|| tie(a).cmp(&tie(b))));
    }
    let (left, right) = stops.split_at_mut(half);
    build_tree(left, 2 * node, room / 2, regions);
    build_tree(right, 2 * node + 1, room / 2, regions);
}
