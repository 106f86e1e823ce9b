//! The tasks that each unit of a travelling resource does, in the order of time. A task can be put in wherever some
//! rerouting of the units makes room for it, and be taken out again.

use crate::problem::{Fleet, Problem, StopId, common_divisor};
use model::*;
use std::collections::{BTreeMap, BinaryHeap};

/// The search for a rerouting gives up after this many steps that bring it no further on in time.
const MOST_IDLE_STEPS: u32 = 8;
/// A task takes the nearest of the first so many units that are simply free.
const ENOUGH_FREE: u32 = 24;

/// All times are on the ledgers' time line.
#[derive(Clone, Copy)]
pub struct Visit {
    pub stop: StopId,
    pub start: WorkTime,
    pub span: Span,
}

/// The place in a lane before its visit number `next`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Gap {
    lane: usize,
    next: usize,
}

pub struct Lanes<'a> {
    problem: &'a Problem,
    resource: ResourceId,
    fleet: &'a Fleet,
    /// Units that are only ever needed together share a lane.
    units_per_lane: u32,
    /// Each lane begins with its depot.
    lanes: Vec<Vec<Visit>>,
    /// For each depot, its newest lane and the number of further ones. They are opened only as needed, since a crew
    /// may have no limit.
    depots: Vec<(usize, u32)>,
}

impl<'a> Lanes<'a> {
    pub fn new(problem: &'a Problem, resource: ResourceId, fleet: &'a Fleet) -> Self {
        let needs = fleet.stops.iter().filter(|stop| stop.task.get().is_some()).map(|stop| stop.units);
        let homes = || fleet.stops.entries().filter(|(_, stop)| stop.task.get().is_none());
        // Units from different depots may make up one gang.
        let stocks = homes().map(|(_, depot)| depot.units).filter(|_| homes().count() > 1);
        let units_per_lane = needs.chain(stocks).fold(0, common_divisor).max(1);
        let span = Span::at(problem.ledger_instant(problem.timing.timescale.origin()));
        Self {
            problem,
            resource,
            fleet,
            units_per_lane,
            lanes: homes().map(|(stop, _)| vec![Visit { stop, start: WorkTime::ZERO, span }]).collect(),
            depots: homes()
                .enumerate()
                .map(|(lane, (_, depot))| (lane, (depot.units / units_per_lane).max(1) - 1))
                .collect(),
        }
    }

    fn distance(&self, from: StopId, to: StopId) -> f64 {
        self.fleet.distance(&self.fleet.stops[from], &self.fleet.stops[to])
    }

    /// The first start at which a group of any size is at `to`, after a visit.
    fn arrival(&self, from: &Visit, to: StopId) -> WorkTime {
        let [giver, taker] = [from.stop, to].map(|stop| &self.fleet.stops[stop]);
        let trip = self.fleet.trip_between(giver, taker, self.fleet.distance(giver, taker), self.problem.travel);
        let clock = self.problem.ledger_clock(|| taker.task.get().unwrap_or_default());
        clock.worked(from.span.finish) + trip.most_time(giver.units.min(taker.units))
    }

    fn can_follow(&self, from: &Visit, to: &Visit) -> bool {
        from.span.finish <= to.span.start && self.arrival(from, to.stop) <= to.start
    }

    /// The last gap of a lane from which its unit gets to `visit` in time.
    fn gap_before(&self, lane: usize, visit: &Visit) -> Option<Gap> {
        let visits = &self.lanes[lane];
        let ended = visits.partition_point(|other| other.span.finish <= visit.span.start);
        let last = (ended.saturating_sub(2)..ended).rev().find(|&at| self.can_follow(&visits[at], visit))?;
        Some(Gap { lane, next: last + 1 })
    }

    /// Finds units for a visit, and says whether there were enough. If not, the visit is left out.
    pub fn add(&mut self, visit: Visit) -> bool {
        for _ in 0..self.fleet.stops[visit.stop].units / self.units_per_lane {
            let Some(path) = self.find_path(&visit) else {
                self.remove(visit);
                return false;
            };
            self.follow(path, visit);
        }
        true
    }

    pub fn remove(&mut self, visit: Visit) {
        for lane in &mut self.lanes {
            let at = lane.partition_point(|other| other.span.finish < visit.span.finish);
            if lane.get(at).is_some_and(|other| other.stop == visit.stop) {
                lane.remove(at);
            }
        }
    }

    /// An augmenting path: the visit takes the unit of the first gap. The task after that gap takes the unit of the
    /// second, and so on, until a task can take the visit's own unit or no task is left without one.
    fn find_path(&self, visit: &Visit) -> Option<Vec<Gap>> {
        // Each gap that was reached, with the place in this list of the one that it was reached from.
        let mut reached: Vec<(Gap, Option<usize>)> = Vec::new();
        let mut furthest = vec![0; self.lanes.len()];
        let mut open = BinaryHeap::new();
        let (mut short, mut parent) = (*visit, None);
        let (mut latest, mut idle_steps) = (Instant::DAWN, 0);
        loop {
            let mut nearest: Option<(f64, Gap)> = None;
            let mut free = 0;
            for gap in (0..self.lanes.len()).filter_map(|lane| self.gap_before(lane, &short)) {
                if gap.next <= furthest[gap.lane] {
                    continue;
                }
                furthest[gap.lane] = gap.next;
                let lane = &self.lanes[gap.lane];
                match lane.get(gap.next) {
                    Some(next) if !self.can_follow(visit, next) => {
                        open.push((next.span.start, reached.len()));
                        reached.push((gap, parent));
                    }
                    _ => {
                        let distance = self.distance(lane[gap.next - 1].stop, short.stop);
                        nearest = nearest.filter(|best| best.0 <= distance).or(Some((distance, gap)));
                        free += 1;
                        if free == ENOUGH_FREE {
                            break;
                        }
                    }
                }
            }
            if let Some((_, gap)) = nearest {
                let earlier = std::iter::successors(parent, |&at: &usize| reached[at].1).map(|at| reached[at].0);
                return Some([gap].into_iter().chain(earlier).collect());
            }
            let (start, at) = open.pop()?;
            idle_steps = if start > latest { 0 } else { idle_steps + 1 };
            latest = latest.max(start);
            if idle_steps > MOST_IDLE_STEPS {
                return None;
            }
            short = self.lanes[reached[at].0.lane][reached[at].0.next];
            parent = Some(at);
        }
    }

    /// `path` ends with its first gap. Each further gap in turn swaps the rest of its lane with that one.
    fn follow(&mut self, mut path: Vec<Gap>, visit: Visit) {
        let Some(hole) = path.pop() else { return };
        while let Some(gap) = path.pop() {
            let [own, other] = [hole, gap].map(|gap| self.lanes[gap.lane].split_off(gap.next));
            self.lanes[hole.lane].extend(other);
            self.lanes[gap.lane].extend(own);
            for later in &mut path {
                let swap = [(hole, gap), (gap, hole)]
                    .into_iter()
                    .find(|(from, _)| later.lane == from.lane && later.next > from.next);
                if let Some((from, to)) = swap {
                    *later = Gap { lane: to.lane, next: later.next - from.next + to.next };
                }
            }
        }
        self.lanes[hole.lane].insert(hole.next, visit);
        for (newest, further) in &mut self.depots {
            if *further > 0 && self.lanes[*newest].len() > 1 {
                self.lanes.push(vec![self.lanes[*newest][0]]);
                (*newest, *further) = (self.lanes.len() - 1, *further - 1);
            }
        }
    }

    /// The next start after that of `visit` at which one more unit can be there.
    pub fn next_arrival(&self, visit: &Visit) -> Option<WorkTime> {
        let of_lane = |lane: &Vec<Visit>| {
            let ended = lane.partition_point(|other| other.span.finish <= visit.span.start);
            lane[ended.saturating_sub(1)..]
                .iter()
                .map(|other| self.arrival(other, visit.stop))
                .find(|&at| at > visit.start)
        };
        self.lanes.iter().filter_map(of_lane).min()
    }

    pub fn moves(&self) -> impl Iterator<Item = Move> {
        let mut units = BTreeMap::<_, u32>::new();
        for pair in self.lanes.iter().flat_map(|lane| lane.windows(2)) {
            *units.entry([pair[0].stop, pair[1].stop]).or_default() += self.units_per_lane;
        }
        units.into_iter().filter_map(|(ends, units)| {
            let distance = self.distance(ends[0], ends[1]);
            self.fleet.move_of(
                self.resource,
                ends.map(|stop| &self.fleet.stops[stop]),
                units,
                distance,
                self.problem.travel,
            )
        })
    }
}
