//! The shortest routes for given dates. Each task takes its units from tasks that end in time, or from a depot, so this
//! is a transport problem. It is solved for one stretch of time after another, so that its cost stays linear.

use super::min_cost_flow::{Arc, MinCostFlow, NodeId};
use crate::problem::{Fleet, Problem, StopId};
use model::*;

/// A stretch has this many of a crew's tasks, and the next one begins two thirds of the way through it.
const STRETCH: usize = 330;
/// Besides its present sources, a task considers the `NEAREST` depots, as many of the `LATELY` tasks that ended last, and
/// as many of the earlier ones. A busy crew has long passed on the units of those, but one with units to spare has not.
const NEAREST: usize = 10;
const LATELY: usize = 32;

/// The same dates with shorter routes. The routes that the time does not suffice for stay as they are.
pub fn rerouted(problem: &Problem, schedule: &Schedule, has_time: &impl Fn() -> bool) -> Schedule {
    let by_resource = Grouped::new(problem.resources.len(), schedule.moves.iter().map(|&leg| (leg.resource, leg)));
    let mut moves = Vec::with_capacity(schedule.moves.len());
    for (resource, fleet) in problem.fleets.entries() {
        // A group that is split or joined must keep its speed.
        let fleet = fleet.as_ref().filter(|fleet| fleet.has_one_speed() || problem.travel == Travel::Instant);
        match fleet.and_then(|fleet| Routes::new(problem, resource, fleet, &schedule.spans, &by_resource[resource])) {
            Some(routes) => moves.extend(routes.shortened(has_time)),
            None => moves.extend(&by_resource[resource]),
        }
    }
    moves.sort_by_key(|leg| leg.to);
    Schedule { moves: moves.into(), ..schedule.clone() }
}

struct Routes<'a> {
    problem: &'a Problem,
    resource: ResourceId,
    fleet: &'a Fleet,
    spans: IdVec<StopId, Span>,
    /// The stops that each stop takes its units from, and the units that each passes on to no other.
    sources: IdVec<StopId, Vec<(StopId, u32)>>,
    spare: IdVec<StopId, u32>,
}

impl<'a> Routes<'a> {
    fn new(
        problem: &'a Problem,
        resource: ResourceId,
        fleet: &'a Fleet,
        spans: &IdVec<TaskId, Span>,
        moves: &[Move],
    ) -> Option<Self> {
        let origin = Span::at(problem.timing.timescale.origin());
        let stop_of = |task: TaskId| problem.task_data[task].stops().find(|stop| stop.0 == resource).map(|stop| stop.1);
        let depots: Vec<StopId> = fleet.stops.ids().filter(|&stop| fleet.stops[stop].task.get().is_none()).collect();
        let mut sources = fleet.stops.map(|_| Vec::new());
        let mut spare = fleet.stops.map(|stop| stop.units);
        for leg in moves {
            let depot =
                || depots.iter().copied().find(|&depot| fleet.stops[depot].workspace.get() == leg.from_workspace);
            let from = leg.from.map_or_else(depot, stop_of)?;
            sources[stop_of(leg.to)?].push((from, leg.units));
            spare[from] = spare[from].checked_sub(leg.units)?;
        }
        let spans = fleet.stops.map(|stop| stop.task.get().map_or(origin, |task| spans[task]));
        Some(Self { problem, resource, fleet, spans, sources, spare })
    }

    fn distance(&self, from: StopId, to: StopId) -> f64 {
        self.fleet.distance(&self.fleet.stops[from], &self.fleet.stops[to])
    }

    fn shortened(mut self, has_time: &impl Fn() -> bool) -> Vec<Move> {
        let mut by_start: Vec<StopId> = self.spans.ids().collect();
        by_start.sort_by_key(|&stop| (self.fleet.stops[stop].task.get().is_some(), self.spans[stop].start));
        let depots = by_start.partition_point(|&stop| self.fleet.stops[stop].task.get().is_none());
        for first in (depots..by_start.len()).step_by(2 * STRETCH / 3).take_while(|_| has_time()) {
            let end = by_start.len().min(first + STRETCH);
            let earlier = by_start[depots..end].iter().rev().take(4 * STRETCH);
            let with_spare = by_start[..depots].iter().chain(earlier).copied().filter(|&stop| self.spare[stop] > 0);
            self.shorten(&by_start[first..end], with_spare.collect(), has_time);
            if end == by_start.len() {
                break;
            }
        }
        let legs = self
            .sources
            .entries()
            .flat_map(|(to, sources)| sources.iter().map(move |&(from, units)| (from, to, units)));
        let describe = |(from, to, units)| {
            self.fleet.move_of(
                self.resource,
                [from, to].map(|stop| &self.fleet.stops[stop]),
                units,
                self.distance(from, to),
                self.problem.travel,
            )
        };
        legs.filter_map(describe).collect()
    }

    /// Deals out again the units that the `takers` have, and those that the `givers` have spare.
    fn shorten(&mut self, takers: &[StopId], mut givers: Vec<StopId>, has_time: &impl Fn() -> bool) {
        givers.extend(takers.iter().flat_map(|&to| &self.sources[to]).map(|source| source.0));
        let order = |&stop: &StopId| (self.spans[stop].finish, stop);
        givers.sort_unstable_by_key(order);
        givers.dedup();
        let place_of = |stop: StopId| givers.partition_point(|other| order(other) < order(&stop));
        let mut offered: Vec<u32> = givers.iter().map(|&stop| self.spare[stop]).collect();
        let depots = givers.partition_point(|&stop| self.fleet.stops[stop].task.get().is_none());
        let mut arcs = Vec::new();
        let mut near = Vec::new();
        for (at, &to) in takers.iter().enumerate() {
            let clock = self.problem.job(self.fleet.stops[to].task.get().unwrap_or_default()).clock;
            let start = self.spans[to].start;
            let ended = givers.partition_point(|&from| self.spans[from].finish <= start);
            let (earlier, lately) =
                (depots..ended.saturating_sub(LATELY).max(depots), ended.saturating_sub(LATELY).max(depots)..ended);
            near.clear();
            for places in [0..depots, earlier, lately] {
                let known = near.len();
                near.extend(places.map(|place| (self.distance(givers[place], to), place)));
                if near.len() > known + NEAREST {
                    // Of equally near units, those that came free last are the least use to others.
                    near[known..].select_nth_unstable_by(NEAREST, |a, b| a.0.total_cmp(&b.0).then(b.1.cmp(&a.1)));
                    near.truncate(known + NEAREST);
                }
            }
            near.retain(|&(distance, place)| {
                let time = self.fleet.trip(givers[place], to, distance, self.problem.travel).least_time();
                time <= clock.between(self.spans[givers[place]].finish, start)
            });
            for &(from, units) in &self.sources[to] {
                offered[place_of(from)] += units;
                near.push((self.distance(from, to), place_of(from)));
            }
            near.sort_unstable_by_key(|source| source.1);
            near.dedup_by_key(|source| source.1);
            arcs.extend(near.iter().map(|&(cost, place)| Arc {
                from: NodeId::new(at),
                to: NodeId::new(takers.len() + place),
                cost,
            }));
        }
        let wanted = takers.iter().map(|&stop| f64::from(self.fleet.stops[stop].units));
        let supplies = wanted.chain(offered.iter().map(|&units| -f64::from(units))).collect();
        let Some(flow) = MinCostFlow::solve(supplies, &arcs, has_time) else { return };
        takers.iter().for_each(|&to| self.sources[to].clear());
        givers.iter().zip(offered).for_each(|(&from, units)| self.spare[from] = units);
        for (arc, units) in arcs.iter().zip(flow.flows.iter().map(|&units| units as u32)).filter(|used| used.1 > 0) {
            let from = givers[arc.to.index() - takers.len()];
            self.sources[takers[arc.from.index()]].push((from, units));
            self.spare[from] -= units;
        }
    }
}
