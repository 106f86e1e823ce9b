//! The units of one travelling crew during a repair. Each task takes them from where it took them before, if it can.

use super::prior::PriorSchedule;
use crate::problem::{Fleet, Problem, StopId};
use model::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::collections::VecDeque;

/// A repair may look at this many holders of spare units for each stop, on average. Past that, a new pass is faster,
/// because it has an index.
const LOOKS_PER_STOP: usize = 100;

type Spans = IdVec<TaskId, Span>;

#[derive(Clone, Copy)]
struct Inflow {
    from: StopId,
    units: u32,
    distance: f64,
}

pub struct SupplyPlan {
    to: StopId,
    legs: SmallVec<[Inflow; 2]>,
    /// When the last units arrive, on the clock of the task.
    pub arrival: WorkTime,
}

impl SupplyPlan {
    fn taken_from(&self, stop: StopId) -> u32 {
        self.legs.iter().find(|leg| leg.from == stop).map_or(0, |leg| leg.units)
    }

    fn add(&mut self, new: Inflow) {
        match self.legs.iter_mut().find(|leg| leg.from == new.from) {
            Some(leg) => leg.units += new.units,
            None if new.units > 0 => self.legs.push(new),
            None => {}
        }
    }

    fn units(&self) -> u32 {
        self.legs.iter().map(|leg| leg.units).sum()
    }
}

pub struct Flow<'a> {
    problem: &'a Problem,
    crew: ResourceId,
    fleet: &'a Fleet,
    /// For each stop, the stops that its units came from before the edit, and how many came from each.
    old_sources: Grouped<StopId, (StopId, u32)>,
    /// `spare` counts the units that a stop has not passed on, and `promised` those of them that later stops count on.
    spare: IdVec<StopId, u32>,
    promised: IdVec<StopId, u32>,
    /// Every stop that has spare units, and some that no longer have any.
    holders: Vec<StopId>,
    /// The pinned stops that are not supplied yet, in the order of time.
    pins: VecDeque<(StopId, WorkTime)>,
    inbound: IdVec<StopId, SmallVec<[Inflow; 2]>>,
    looks_left: usize,
}

impl<'a> Flow<'a> {
    pub fn all(
        problem: &'a Problem,
        prior: &PriorSchedule,
        is_displaced: &IdVec<TaskId, bool>,
    ) -> IdVec<ResourceId, Option<Self>> {
        let stop_of = |task: TaskId, crew| {
            problem.task_data[task]
                .demands
                .iter()
                .find(|demand| demand.resource == crew)
                .and_then(|demand| demand.stop.get())
        };
        let mut depots = FxHashMap::default();
        for (crew, fleet) in problem.fleets.entries().filter_map(|(crew, fleet)| Some((crew, fleet.as_ref()?))) {
            let own = fleet.stops.entries().filter(|(_, stop)| stop.task.get().is_none());
            depots.extend(own.map(|(id, stop)| ((crew, stop.workspace.get()), id)));
        }
        let mut old_sources = problem.fleets.map(|_| Vec::new());
        for leg in &prior.moves {
            let kept_stop = |task: TaskId| if is_displaced[task] { None } else { stop_of(task, leg.resource) };
            let from = leg.from.map_or_else(|| depots.get(&(leg.resource, leg.from_workspace)).copied(), kept_stop);
            if let Some(to) = kept_stop(leg.to)
                && let Some(from) = from
            {
                old_sources[leg.resource].push((to, (from, leg.units)));
            }
        }
        let flow = |(crew, fleet): (ResourceId, &'a Option<Fleet>)| {
            Some(Self::new(problem, crew, fleet.as_ref()?, &old_sources[crew]))
        };
        let mut flows: IdVec<ResourceId, _> = problem.fleets.entries().map(flow).collect();
        for &(task, start) in &problem.pins {
            for (crew, stop) in problem.task_data[task].stops() {
                if let Some(flow) = &mut flows[crew] {
                    flow.pins.push_back((stop, start));
                }
            }
        }
        flows
    }

    fn new(problem: &'a Problem, crew: ResourceId, fleet: &'a Fleet, old_sources: &[(StopId, (StopId, u32))]) -> Self {
        let spare = fleet.stops.map(|stop| if stop.task.get().is_none() { stop.units } else { 0 });
        let mut promised = spare.map(|_| 0u32);
        old_sources.iter().for_each(|&(_, (from, units))| promised[from] = promised[from].saturating_add(units));
        Self {
            problem,
            crew,
            fleet,
            old_sources: Grouped::new(spare.len(), old_sources.iter().copied()),
            holders: spare.ids().filter(|&stop| spare[stop] > 0).collect(),
            pins: VecDeque::new(),
            inbound: spare.map(|_| SmallVec::new()),
            looks_left: LOOKS_PER_STOP * (spare.len() + LOOKS_PER_STOP),
            spare,
            promised,
        }
    }

    fn leg(&self, from: StopId, to: StopId, units: u32) -> Inflow {
        Inflow { from, units, distance: self.fleet.distance(&self.fleet.stops[from], &self.fleet.stops[to]) }
    }

    fn time(&self, leg: Inflow, to: StopId) -> WorkTime {
        self.fleet.trip(leg.from, to, leg.distance, self.problem.travel).time(leg.units)
    }

    fn arrival(&self, leg: Inflow, to: StopId, spans: &Spans) -> WorkTime {
        let [giver, taker] = [leg.from, to].map(|stop| self.fleet.stops[stop].task.get());
        let free = giver.map_or(self.problem.timing.timescale.origin(), |task| spans[task].finish);
        self.problem.job(taker.unwrap_or_default()).first_start_from(free) + self.time(leg, to)
    }

    /// Finds the units for a task that aims to start at `aim`. Returns `None` once the search for units has cost too
    /// much.
    pub fn route(&mut self, to: StopId, aim: WorkTime, spans: &Spans) -> Option<SupplyPlan> {
        self.route_by(to, aim, WorkTime::MAX, spans)
    }

    fn route_by(&mut self, to: StopId, aim: WorkTime, latest: WorkTime, spans: &Spans) -> Option<SupplyPlan> {
        let wanted = self.fleet.stops[to].units;
        let mut route = SupplyPlan { to, legs: SmallVec::new(), arrival: aim };
        for &(from, units) in &self.old_sources[to] {
            let leg =
                self.leg(from, to, units.min(self.spare[from] - route.taken_from(from)).min(wanted - route.units()));
            if leg.units > 0 && (latest == WorkTime::MAX || self.arrival(leg, to, spans) <= latest) {
                route.add(leg);
            }
        }
        if route.units() < wanted {
            self.add_missing_units(&mut route, aim, latest, spans)?;
        }
        route.arrival = route.legs.iter().map(|&leg| self.arrival(leg, to, spans)).max()?;
        (route.units() == wanted && route.arrival <= latest).then_some(route)
    }

    /// Adds the units that the old sources cannot give. A new task takes those that can be there first. A task that has
    /// lost its own prefers units that no other task counts on, or its loss would be handed down the whole project.
    fn add_missing_units(
        &mut self,
        route: &mut SupplyPlan,
        aim: WorkTime,
        latest: WorkTime,
        spans: &Spans,
    ) -> Option<()> {
        self.holders.retain(|&stop| self.spare[stop] > 0);
        self.looks_left = self.looks_left.checked_sub(self.holders.len())?;
        let to = route.to;
        let wanted = self.fleet.stops[route.to].units;
        let is_new = self.old_sources[to].is_empty();
        let mut offers = Vec::new();
        for &from in &self.holders {
            let left = self.spare[from] - route.taken_from(from);
            let free = self.spare[from].saturating_sub(self.promised[from]).min(left);
            for (units, is_promised) in [(free, false), (left - free, true)].into_iter().filter(|offer| offer.0 > 0) {
                let leg = self.leg(from, to, units.min(wanted - route.units()));
                let arrival = self.arrival(leg, to, spans).max(aim);
                if arrival <= latest {
                    offers.push(((is_promised && !is_new, arrival, is_promised), leg));
                }
            }
        }
        offers.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.distance.total_cmp(&b.1.distance)));
        for (_, leg) in offers {
            route.add(Inflow { units: leg.units.min(wanted - route.units()), ..leg });
        }
        Some(())
    }

    pub fn follow(&mut self, SupplyPlan { to, legs, .. }: SupplyPlan) {
        for &(from, units) in &self.old_sources[to] {
            self.promised[from] = self.promised[from].saturating_sub(units);
        }
        legs.iter().for_each(|leg| self.spare[leg.from] -= leg.units);
        self.spare[to] = self.fleet.stops[to].units;
        self.inbound[to] = legs;
        self.holders.push(to);
    }

    /// Finds a pinned stop that could no longer be supplied in time if the route were followed. If both the task and
    /// the pin are as they were before the edit, they cannot conflict, so that pin is not tested.
    pub fn pin_left_short_by(&mut self, route: &SupplyPlan, is_as_before: bool, spans: &Spans) -> Option<StopId> {
        let is_as_before = is_as_before && !self.old_sources[route.to].is_empty();
        for &(pin, at) in &self.pins {
            let wanted = self.fleet.stops[pin].units;
            let is_in_time = |from, units: u32| self.arrival(self.leg(from, pin, units.min(wanted)), pin, spans) <= at;
            if is_in_time(route.to, route.units()) {
                break;
            }
            if is_as_before && !self.old_sources[pin].is_empty() {
                continue;
            }
            self.holders.retain(|&stop| self.spare[stop] > 0);
            let others = self.holders.iter().map(|&from| (from, self.spare[from] - route.taken_from(from)));
            let others = others.filter(|&(from, units)| {
                units > 0 && self.arrival(self.leg(from, pin, units.min(wanted)), pin, spans) <= at
            });
            let mut sums = others.scan(0u64, |sum, (_, units)| {
                *sum += u64::from(units);
                Some(*sum)
            });
            if !sums.any(|sum| sum >= wanted.into()) {
                return Some(pin);
            }
        }
        None
    }

    /// Supplies the pinned stops up to and including `last`. Returns `None` if one cannot be supplied in time.
    pub fn supply_pins_up_to(&mut self, last: StopId, spans: &Spans) -> Option<()> {
        while self.inbound[last].is_empty() {
            let (pin, at) = self.pins.pop_front()?;
            let route = self.route_by(pin, at, at, spans)?;
            self.follow(route);
        }
        Some(())
    }

    pub fn moves_to(&self, to: StopId) -> impl Iterator<Item = Move> {
        let stops = &self.fleet.stops;
        self.inbound[to].iter().filter_map(move |leg| {
            self.fleet.move_of(self.crew, [&stops[leg.from], &stops[to]], leg.units, leg.distance, self.problem.travel)
        })
    }
}
