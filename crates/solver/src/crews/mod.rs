//! The ledger of a travelling resource: where its units are, and when they are free.
//!
//! Units flow from stop to stop along legs. Those that a stop has not passed on are *spare*: free
//! from its finish for ever. Those on a leg are idle until the next stop starts, so a task can
//! also slip into that *gap* if they can get there, do it and go on in time.

mod fleet;
mod gaps;
mod index;
mod lots;
mod race;
mod reroute;
mod route;
mod search;
mod waiting;

pub use fleet::{Fleet, Stop, StopId};

use super::Problem;
use geometry::Metric;
use index::Index;
use instance::Job;
use model::*;
use waiting::Waiting;

ids!(LegId);

/// A stop that wants its units.
#[derive(Clone, Copy)]
pub struct Ask<'a> {
    pub stop: StopId,
    pub job: Job<'a>,
    pub travel: Travel,
}

#[derive(Clone, Copy, Default)]
struct Visit {
    span: Span,
    spare: u32,
    /// The head of the list of legs that end here.
    inbound: Option<LegId>,
}

#[derive(Clone, Copy)]
struct Leg {
    from: StopId,
    units: u32,
    /// When `from` finishes.
    since: Instant,
    distance: f64,
    next: Option<LegId>,
}

/// Units that could serve an [`Ask`].
#[derive(Clone, Copy)]
struct Offer {
    from: StopId,
    units: u32,
    /// When they come free, on the asking task's clock.
    free: WorkTime,
    distance: f64,
    /// The range of starts that they can serve at their best speed.
    first_start: WorkTime,
    last_start: WorkTime,
    /// What each adds to the distance travelled.
    detour: f64,
    gap: Option<Gap>,
}

/// Where the units of an [`Offer`] must go on to.
#[derive(Clone, Copy)]
struct Gap {
    leg: LegId,
    to: StopId,
    distance: f64,
}

pub struct Crew<'a> {
    pub resource: ResourceId,
    problem: &'a Problem<'a>,
    fleet: &'a Fleet,
    metric: &'a Metric<'a>,
    visits: IdVec<StopId, Visit>,
    legs: IdVec<LegId, Leg>,
    index: Index,
    waiting: Waiting,
    /// What the latest [`Self::earliest`] found.
    offers: Vec<Offer>,
    /// Whether those include all the spare units that can be there by the start that it gave.
    has_all_spare_offers: bool,
    /// How many units to take from which offers.
    route: Vec<(Offer, u32)>,
    scratch: Scratch,
    reroute_budget: usize,
}

#[derive(Default)]
struct Scratch {
    leaders: Vec<race::Leader>,
    starts: Vec<WorkTime>,
    route: Vec<(Offer, u32)>,
}

impl<'a> Crew<'a> {
    pub fn new(problem: &'a Problem<'a>, resource: ResourceId, fleet: &'a Fleet) -> Self {
        Self {
            resource,
            problem,
            fleet,
            metric: problem.metrics.of(resource),
            visits: IdVec::filled(fleet.stops.len(), Visit::default()),
            legs: IdVec::default(),
            index: Index::new(fleet),
            waiting: Waiting::new(fleet),
            offers: Vec::new(),
            has_all_spare_offers: false,
            route: Vec::new(),
            scratch: Scratch::default(),
            reroute_budget: 0,
        }
    }

    /// Puts every unit back in its depot.
    pub fn clear(&mut self) {
        self.visits.fill(Visit::default());
        self.legs.clear();
        self.index.clear();
        self.waiting.clear();
        self.reroute_budget = reroute::BUDGET;
        let origin = self.problem.ledger_origin();
        for (id, depot) in self.fleet.stops.entries().filter(|(_, stop)| stop.task.get().is_none()) {
            self.visits[id] = Visit { span: Span { start: origin, finish: origin }, spare: depot.units, inbound: None };
            self.refresh_spare(id);
        }
    }

    /// Asks for a stop's memory ahead of need. Doing so for several in a row makes the waits overlap.
    #[inline]
    fn fetch(&self, stop: StopId) {
        std::hint::black_box((self.fleet.stops[stop].units, self.visits[stop].spare));
    }

    pub fn moves_to(&self, stop: StopId) -> impl Iterator<Item = Move> {
        let (fleet, travel) = (self.fleet, self.problem.project.travel);
        self.legs_to(stop).filter_map(move |(_, leg)| {
            Some(Move {
                resource: self.resource,
                units: leg.units,
                from: fleet.stops[leg.from].task.get(),
                from_workspace: fleet.stops[leg.from].workspace.get(),
                to: fleet.stops[stop].task.get()?,
                distance: Some(leg.distance),
                time: Some(fleet.trip(leg.from, stop, leg.distance, travel).time(leg.units)),
            })
        })
    }

    fn legs_to(&self, stop: StopId) -> impl Iterator<Item = (LegId, &Leg)> {
        std::iter::successors(self.visits[stop].inbound, |&leg| self.legs[leg].next).map(|leg| (leg, &self.legs[leg]))
    }

    fn distance(&self, from: StopId, to: StopId) -> f64 {
        self.distance_between(&self.fleet.stops[from], &self.fleet.stops[to])
    }

    #[inline]
    fn distance_between(&self, from: &Stop, to: &Stop) -> f64 {
        if from.is_apart_from(to) { self.metric.between(&from.spot, &to.spot) } else { 0.0 }
    }

    /// The clock on which moves to a stop are timed.
    fn clock_of(&self, stop: StopId) -> &'a Clock {
        self.problem.ledger_clock(|| self.fleet.stops[stop].task.get().unwrap_or_default())
    }

    /// The working time that units have to get from one placed stop to another.
    fn time_between(&self, from: StopId, to: StopId) -> WorkTime {
        self.clock_of(to).between(self.visits[from].span.finish, self.visits[to].span.start)
    }

    /// Sends more units along the one leg between two stops.
    fn add_to_leg(&mut self, from: StopId, to: StopId, units: u32, distance: f64) {
        let existing = self.legs_to(to).find(|(_, leg)| leg.from == from).map(|(id, _)| id);
        match existing {
            Some(leg) => self.legs[leg].units += units,
            None => {
                let leg =
                    Leg { from, units, since: self.visits[from].span.finish, distance, next: self.visits[to].inbound };
                self.visits[to].inbound = Some(self.legs.push(leg));
            }
        }
    }

    fn take_from_leg(&mut self, leg: LegId, to: StopId, units: u32) {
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

    /// Makes `self.route` the way in which the asking stop gets its units.
    fn follow_route(&mut self, ask: Ask, start: WorkTime) {
        self.visits[ask.stop] = Visit { span: ask.job.span(start), spare: 0, inbound: None };
        for position in 0..self.route.len() {
            let (offer, units) = self.route[position];
            self.add_to_leg(offer.from, ask.stop, units, offer.distance);
            if let Some(gap) = offer.gap {
                self.take_from_leg(gap.leg, gap.to, units);
                self.add_to_leg(ask.stop, gap.to, units, gap.distance);
                self.refresh_gaps(gap.to);
            } else {
                self.visits[offer.from].spare -= units;
                self.visits[ask.stop].spare += units;
                self.refresh_spare(offer.from);
            }
        }
        self.refresh_spare(ask.stop);
        if ask.travel == Travel::Timed {
            self.refresh_gaps(ask.stop);
        }
    }
}
