//! The state of a crew's ledger, and how a route changes it.

use super::best_stops::RankedStop;
use super::index::{Idle, Index, LegId, ListedGap, update};
use super::spare_list::SpareUnits;
use super::waiting::Waiting;
use crate::problem::{Fleet, LEAF, Node, Problem, ROOT, Stop, StopId, Walking};
use geometry::Metric;
use instance::Job;
use model::*;

/// One pass may try this many pairs of stops in rerouting, so that a hopeless project is not searched for hours.
const REROUTE_BUDGET: usize = 20_000_000;

/// A request for the units that one stop needs.
#[derive(Clone, Copy)]
pub struct StopRequest<'a> {
    pub stop: StopId,
    pub job: Job<'a>,
    pub walking: Walking,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Visit {
    pub(super) span: Span,
    pub(super) spare: u32,
    /// The head of the list of legs that end here.
    pub(super) inbound: Option<LegId>,
}

#[derive(Clone, Copy)]
pub(super) struct Leg {
    pub(super) from: StopId,
    pub(super) units: u32,
    /// When `from` finishes.
    pub(super) since: Instant,
    pub(super) distance: f64,
    pub(super) next: Option<LegId>,
}

/// Units that could serve a [`StopRequest`].
#[derive(Clone, Copy)]
pub(super) struct Offer {
    pub(super) from: StopId,
    pub(super) units: u32,
    /// When the units come free, on the clock of the task that needs them.
    pub(super) free: WorkTime,
    pub(super) distance: f64,
    /// This and `last_start` bound the starts that the units can serve at their best speed.
    pub(super) first_start: WorkTime,
    pub(super) last_start: WorkTime,
    /// The distance that each unit adds to the total if the offer is taken.
    pub(super) detour: f64,
    pub(super) gap: Option<Gap>,
}

/// The leg that the units of an [`Offer`] are on, and the stop that they must go on to afterwards.
#[derive(Clone, Copy)]
pub(super) struct Gap {
    pub(super) leg: LegId,
    pub(super) to: StopId,
    pub(super) distance: f64,
}

pub struct Crew<'a> {
    resource: ResourceId,
    pub(super) problem: &'a Problem,
    pub(super) fleet: &'a Fleet,
    pub(super) metric: &'a Metric,
    pub(super) visits: IdVec<StopId, Visit>,
    pub(super) legs: IdVec<LegId, Leg>,
    pub(super) index: Index,
    pub(super) waiting: Waiting,
    /// The offers that the latest call of [`Self::earliest`] found.
    pub(super) offers: Vec<Offer>,
    /// Whether `offers` includes all the spare units that can be there by the start that the call gave.
    pub(super) has_all_spare_offers: bool,
    /// How many units to take from which offers.
    pub(super) route: Vec<(Offer, u32)>,
    pub(super) scratch: Scratch,
    pub(super) reroute_budget: usize,
    /// Every offer that was taken since recording began, for [`Self::release`].
    followed: Option<Vec<Taken>>,
}

/// Units that a stop took from an offer.
struct Taken {
    by: StopId,
    from: StopId,
    units: u32,
    /// If the units were on a leg, this is the stop that they were bound for and the length of that leg.
    diverted: Option<(StopId, f64)>,
}

#[derive(Default)]
pub(super) struct Scratch {
    pub(super) ranked: Vec<RankedStop>,
    pub(super) starts: Vec<WorkTime>,
    pub(super) route: Vec<(Offer, u32)>,
}

impl<'a> Crew<'a> {
    pub fn new(problem: &'a Problem, resource: ResourceId, fleet: &'a Fleet) -> Self {
        let mut crew = Self {
            resource,
            problem,
            fleet,
            metric: &fleet.metric,
            visits: IdVec::filled(fleet.stops.len(), Visit::default()),
            legs: IdVec::default(),
            index: Index::new(fleet),
            waiting: Waiting::new(fleet),
            offers: Vec::new(),
            has_all_spare_offers: false,
            route: Vec::new(),
            scratch: Scratch::default(),
            reroute_budget: 0,
            followed: None,
        };
        crew.clear();
        crew
    }

    /// Puts every unit back in its depot.
    pub fn clear(&mut self) {
        self.visits.fill(Visit::default());
        self.legs.clear();
        self.index.clear();
        self.waiting.clear();
        self.followed = None;
        self.reroute_budget = REROUTE_BUDGET;
        let origin = self.problem.ledger_instant(self.problem.timing.timescale.origin());
        for (id, depot) in self.fleet.stops.entries().filter(|(_, stop)| stop.task.get().is_none()) {
            self.visits[id] = Visit { span: Span { start: origin, finish: origin }, spare: depot.units, inbound: None };
            self.refresh_spare(id);
        }
    }

    /// Loads a stop into the cache before it is needed. Doing so for several in a row makes the cache misses overlap.
    #[inline]
    pub(super) fn prefetch(&self, stop: StopId) {
        std::hint::black_box((self.fleet.stops[stop].units, self.visits[stop].spare));
    }

    pub fn moves_to(&self, stop: StopId) -> impl Iterator<Item = Move> {
        let Self { fleet, resource, problem, .. } = *self;
        self.legs_to(stop).filter_map(move |(_, leg)| {
            fleet.move_of(
                resource,
                [&fleet.stops[leg.from], &fleet.stops[stop]],
                leg.units,
                leg.distance,
                problem.travel,
            )
        })
    }

    pub(super) fn legs_to(&self, stop: StopId) -> impl Iterator<Item = (LegId, &Leg)> {
        std::iter::successors(self.visits[stop].inbound, |&leg| self.legs[leg].next).map(|leg| (leg, &self.legs[leg]))
    }

    pub(super) fn distance(&self, from: StopId, to: StopId) -> f64 {
        self.distance_between(&self.fleet.stops[from], &self.fleet.stops[to])
    }

    #[inline]
    pub(super) fn distance_between(&self, from: &Stop, to: &Stop) -> f64 {
        self.fleet.distance(from, to)
    }

    /// The clock on which moves to a stop are timed.
    pub(super) fn clock_of(&self, stop: StopId) -> &'a Clock {
        self.problem.ledger_clock(|| self.fleet.stops[stop].task.get().unwrap_or_default())
    }

    /// The working time that units have to get from one placed stop to another.
    pub(super) fn time_between(&self, from: StopId, to: StopId) -> WorkTime {
        self.clock_of(to).between(self.visits[from].span.finish, self.visits[to].span.start)
    }

    #[inline]
    fn leg_between(&self, from: StopId, to: StopId) -> Option<LegId> {
        self.legs_to(to).find(|(_, leg)| leg.from == from).map(|(id, _)| id)
    }

    /// Sends more units along the one leg between two stops.
    pub(super) fn add_to_leg(&mut self, from: StopId, to: StopId, units: u32, distance: f64) {
        match self.leg_between(from, to) {
            Some(leg) => self.legs[leg].units += units,
            None => {
                let leg =
                    Leg { from, units, since: self.visits[from].span.finish, distance, next: self.visits[to].inbound };
                self.visits[to].inbound = Some(self.legs.push(leg));
            }
        }
    }

    pub(super) fn take_from_leg(&mut self, leg: LegId, to: StopId, units: u32) {
        self.legs[leg].units -= units;
        if self.legs[leg].units > 0 {
            return;
        }
        let before = self.legs_to(to).find(|(_, other)| other.next == Some(leg)).map(|(id, _)| id);
        match before {
            Some(before) => self.legs[before].next = self.legs[leg].next,
            None => self.visits[to].inbound = self.legs[leg].next,
        }
    }

    /// Books the requesting stop at `start`, with the units that `self.route` names.
    pub(super) fn follow_route(&mut self, request: StopRequest, start: WorkTime) {
        self.visits[request.stop] = Visit { span: request.job.span(start), spare: 0, inbound: None };
        for position in 0..self.route.len() {
            let (offer, units) = self.route[position];
            if let Some(followed) = &mut self.followed {
                let diverted = offer.gap.map(|gap| (gap.to, self.legs[gap.leg].distance));
                followed.push(Taken { by: request.stop, from: offer.from, units, diverted });
            }
            self.add_to_leg(offer.from, request.stop, units, offer.distance);
            if let Some(gap) = offer.gap {
                self.take_from_leg(gap.leg, gap.to, units);
                self.add_to_leg(request.stop, gap.to, units, gap.distance);
                self.refresh_gaps(gap.to);
            } else {
                self.visits[offer.from].spare -= units;
                self.visits[request.stop].spare += units;
                self.refresh_spare(offer.from);
            }
        }
        self.refresh_spare(request.stop);
        if request.walking != Walking::Instant {
            self.refresh_gaps(request.stop);
        }
    }

    pub fn start_recording(&mut self) {
        self.followed.get_or_insert_default();
    }

    /// Sends the units of the stop that was supplied last back to where they came from.
    pub fn release(&mut self, stop: StopId) {
        while let Some(taken) = self.followed.as_mut().and_then(|followed| followed.pop_if(|taken| taken.by == stop)) {
            let Some((to, distance)) = taken.diverted else {
                self.visits[taken.from].spare += taken.units;
                self.refresh_spare(taken.from);
                continue;
            };
            if let Some(onward) = self.leg_between(stop, to) {
                self.take_from_leg(onward, to, taken.units);
            }
            self.add_to_leg(taken.from, to, taken.units, distance);
            self.refresh_gaps(to);
        }
        self.visits[stop] = Visit { spare: 0, inbound: None, ..self.visits[stop] };
        self.refresh_spare(stop);
        self.refresh_gaps(stop);
    }
}

/// Keeps the index in step with the visits and the legs.
impl Crew<'_> {
    #[inline]
    pub(super) fn spare_units_of(&self, from: StopId) -> SpareUnits {
        let visit = &self.visits[from];
        SpareUnits { since: visit.span.finish, from, units: visit.spare, stop: self.fleet.stops[from] }
    }

    pub(super) fn refresh_spare(&mut self, changed: StopId) {
        self.index.spare_list.set(self.spare_units_of(changed));
        let visit = &self.visits[changed];
        let leaf = self.fleet.leaf_of(changed);
        let marks = &mut self.index.has_spare[changed.index() / LEAF];
        let bit = changed.index() % LEAF;
        *marks = *marks & !(1 << bit) | u8::from(visit.spare > 0) << bit;
        let spare = self.fleet.stops_in(leaf).filter(|stop| *marks >> (stop.index() % LEAF) & 1 == 1);
        let first = spare.map(|stop| self.visits[stop].span.finish).fold(Instant::NEVER, Instant::min);
        update(&mut self.index.first_spare, leaf, first, Instant::min);
    }

    pub(super) fn gap_list_of(&self, stop: StopId) -> Node {
        (self.fleet.leaf_of(stop) >> super::index::LEVELS_IN_GAP_LIST).max(ROOT)
    }

    pub(super) fn refresh_gaps(&mut self, to: StopId) {
        let node = self.gap_list_of(to);
        let position = node - self.index.gap_lists.len();
        let mut list = std::mem::take(&mut self.index.gap_lists[position]);
        let is_long = |gap: &ListedGap| gap.to == to && gap.idle.closes.0 - gap.idle.opens.0 >= self.fleet.long_gap.0;
        for gap in list.extract_if(.., |gap| gap.to == to).filter(is_long) {
            self.index.long_gaps.remove(&(gap.idle.closes, gap.leg));
        }
        let closes = self.visits[to].span.start;
        // Going by way of another task can only take longer, so the walking time is taken off the gap.
        let walk = |from, distance| {
            if self.problem.detours_never_pay {
                self.fleet.trip(from, to, distance, Walking::Timed).least_time().0
            } else {
                0
            }
        };
        let gaps = self.legs_to(to).filter(|(_, leg)| closes.0 - leg.since.0 >= self.fleet.shortest_task.0).map(
            |(leg, &Leg { from, since, distance, .. })| ListedGap {
                idle: Idle { opens: since, closes, longest: closes.0 - since.0 - walk(from, distance) },
                leg,
                from,
                to,
            },
        );
        let later = list.partition_point(|gap| gap.idle.closes > closes);
        list.splice(later..later, gaps.filter(|gap| gap.idle.longest >= self.fleet.shortest_task.0));
        for gap in list[later..].iter().take_while(|gap| gap.idle.closes == closes).filter(|gap| is_long(gap)) {
            self.index.long_gaps.insert((closes, gap.leg), *gap);
        }
        update(&mut self.index.idle, node, list.iter().fold(Idle::NONE, |all, gap| all.with(gap.idle)), Idle::with);
        self.index.gap_lists[position] = list;
    }
}
