//! Finds spare units for a task.

use super::crew::{Ask, Crew, Offer};
use super::lots::Lot;
use super::race::{Leader, Race};
use crate::problem::{Node, ROOT, StopId};
use model::*;

/// On a busy site few units are free in time, and going through them in the order of time is
/// quickest. If there are more stops than this, the rest are searched by place.
const BY_TIME: usize = 160;

impl Crew<'_> {
    /// How near a stop is to a region, for ordering.
    #[inline(always)]
    pub(super) fn nearness(&self, stop: StopId, region: &Bounds) -> f64 {
        let stop = &self.fleet.stops[stop];
        stop.workspace.get().map_or(0.0, |_| self.metric.sketch_gap(stop.spot.sketch, region))
    }

    #[inline(always)]
    fn spare_offer(&self, ask: Ask, lot: &Lot) -> Offer {
        let (free, to) = (ask.job.first_start_from(lot.since), &self.fleet.stops[ask.stop]);
        let distance = self.distance_between(&lot.stop, to);
        let first_start = free + self.fleet.trip_between(&lot.stop, to, distance, ask.travel).least_time();
        Offer { distance, first_start, detour: distance, ..Offer::spare(lot.from, lot.units, free) }
    }

    /// From when all the units of a spare offer are sure to be there, however many are taken.
    #[inline]
    fn sure_start(&self, ask: Ask, offer: &Offer) -> WorkTime {
        if self.fleet.has_one_speed() {
            return offer.first_start;
        }
        let trip = self.fleet.trip(offer.from, ask.stop, offer.distance, ask.travel);
        offer.free + trip.most_time(offer.units.min(self.fleet.stops[ask.stop].units))
    }

    /// Passes stops with spare units to `enter`. They are taken in the order of time while `is_in_time` holds for when
    /// they come free, and past `BY_TIME` stops by place. `bound` gives a stop's least key from its least distance and
    /// its earliest arrival.
    #[inline(always)]
    fn race_spare(
        &self,
        ask: Ask,
        race: &mut Race,
        is_in_time: impl Fn(&Race, WorkTime) -> bool,
        bound: impl Fn(f64, f64) -> f64,
        mut enter: impl FnMut(&mut Race, &Lot),
    ) {
        let asker = self.fleet.stops[ask.stop];
        let is_bounded = asker.workspace.get().is_some() && self.metric.sketch_is_lower_bound();
        let (setup, pace) = if ask.travel == Travel::Timed {
            (self.fleet.setup.0 as f64 - 1e-6, self.fleet.least_pace)
        } else {
            (0.0, 0.0)
        };
        let least_key = |free: WorkTime, distance: f64| {
            bound(distance, free.0 as f64 + if distance > 0.0 { setup + distance * pace } else { 0.0 })
        };

        let node_bound = |node: Node| match self.index.first_spare[node] {
            Instant::NEVER => f64::INFINITY,
            since => {
                let distance = if is_bounded { self.nearness(ask.stop, &self.fleet.regions[node]) } else { 0.0 };
                least_key(ask.job.first_start_from(since), distance)
            }
        };
        let mut seen = 0;
        for run in self.index.lots.runs() {
            if seen >= BY_TIME && is_in_time(race, ask.job.first_start_from(run[0].since)) {
                return race.search(self.fleet, ROOT, node_bound, |race, other| {
                    let visit = &self.visits[other];
                    if visit.spare > 0 && (visit.span.finish, other) >= run[0].key() {
                        enter(race, &self.lot_of(other));
                    }
                });
            }
            seen += run.len();
            for lot in run {
                let free = ask.job.first_start_from(lot.since);
                if !is_in_time(race, free) {
                    return;
                }
                let is_measured = is_bounded && lot.stop.workspace.get().is_some();
                // One axis is quick to measure, and along a curve it is all there is.
                let along = (asker.spot.sketch[0] - lot.stop.spot.sketch[0]).abs();
                if bound(along, free.0 as f64 + along * pace - 1e-6) > race.cutoff && is_measured {
                    continue;
                }
                let distance = if is_measured { self.metric.sketch_distance(&asker.spot, &lot.stop.spot) } else { 0.0 };
                let least = least_key(free, distance);
                if least <= race.cutoff && least < f64::INFINITY {
                    enter(race, lot);
                }
            }
        }
    }

    /// Adds the spare units that can be there soonest to the offers, and returns the first start
    /// from `from` on for which they are sure to be enough, or else `before`. With no such
    /// limit the task is about to be placed, and units that tie with the last are added too.
    pub(super) fn find_soonest_spare(&mut self, ask: Ask, from: WorkTime, before: Option<WorkTime>) -> WorkTime {
        let (tie, limit) = before.map_or((0.5, f64::INFINITY), |before| (0.0, before.0 as f64));
        let (mut offers, mut leaders) = (std::mem::take(&mut self.offers), std::mem::take(&mut self.scratch.leaders));
        let mut race = Race::new(&mut leaders, self.fleet.stops[ask.stop].units, from.0 as f64..limit);
        self.race_spare(
            ask,
            &mut race,
            |race, free| race.is_open_to(free.0 as f64),
            |_, arrival| arrival,
            |race, lot| {
                let offer = self.spare_offer(ask, lot);
                if (offer.first_start.0 as f64) < race.cutoff {
                    offers.push(offer);
                    race.admit(Leader {
                        key: self.sure_start(ask, &offer).0 as f64 + tie,
                        weight: offer.units,
                        stop: lot.from,
                    });
                }
            },
        );
        let start = from.max(WorkTime((race.cutoff - tie) as i64));
        offers.retain(|offer| offer.first_start <= start);
        self.has_all_spare_offers = before.is_none() && race.cutoff > from.0 as f64;
        (self.offers, self.scratch.leaders) = (offers, leaders);
        start
    }

    /// Adds the spare units that come free last, of those that can be there by `start`, to the offers.
    pub(super) fn find_last_spare(&mut self, ask: Ask, start: WorkTime) {
        let (mut offers, mut missing) = (std::mem::take(&mut self.offers), self.fleet.stops[ask.stop].units);
        for lot in self.index.lots.back_from(ask.job.clock.start_at(start).next()).take(BY_TIME) {
            let offer = self.spare_offer(ask, lot);
            if offer.first_start <= start {
                offers.push(offer);
                missing = missing.saturating_sub(offer.units);
            }
            if missing == 0 {
                break;
            }
        }
        self.offers = offers;
    }

    /// Adds the nearest spare units that can be there by `start` to the offers.
    pub(super) fn find_nearest_spare(&mut self, ask: Ask, start: WorkTime) {
        let (mut offers, mut leaders) = (std::mem::take(&mut self.offers), std::mem::take(&mut self.scratch.leaders));

        self.race_spare(
            ask,
            &mut Race::new(&mut leaders, self.fleet.stops[ask.stop].units, 0.0..f64::INFINITY),
            |_, free| free <= start,
            |distance, arrival| if arrival <= start.0 as f64 { distance } else { f64::INFINITY },
            |race, lot| {
                let offer = self.spare_offer(ask, lot);
                if offer.first_start <= start && offer.distance <= race.cutoff {
                    offers.push(offer);
                    if self.sure_start(ask, &offer) <= start {
                        race.admit(Leader { key: offer.distance, weight: offer.units, stop: lot.from });
                    }
                }
            },
        );
        (self.offers, self.scratch.leaders) = (offers, leaders);
    }
}
