//! Finds spare units for a task.

use super::best_stops::{BestStops, RankedStop};
use super::crew::{Crew, Offer, StopRequest};
use super::spare_list::SpareUnits;
use crate::problem::{Node, ROOT, StopId, Walking};
use model::*;

/// On a busy site few units are free in time, and going through them in the order of time is
/// quickest. If there are more stops than this, the rest are searched by place.
const BY_TIME: usize = 160;

impl Crew<'_> {
    /// How near a stop is to a region, for ordering.
    #[inline(always)]
    pub(super) fn nearness(&self, stop: StopId, region: &Bounds) -> f64 {
        let stop = &self.fleet.stops[stop];
        if stop.workspace.get().is_some() {
            self.metric.embedded_distance_to_box(stop.location.embedded, region)
        } else {
            0.0
        }
    }

    #[inline(always)]
    fn spare_offer(&self, request: StopRequest, entry: &SpareUnits) -> Offer {
        let free = request.job.first_start_from(entry.since);
        let to = &self.fleet.stops[request.stop];
        let distance = self.distance_between(&entry.stop, to);
        let first_start = free + self.fleet.trip_between(&entry.stop, to, distance, request.walking).least_time();
        Offer { distance, first_start, detour: distance, ..Offer::spare(entry.from, entry.units, free) }
    }

    /// From when all the units of a spare offer are sure to be there, however many are taken.
    #[inline]
    fn sure_start(&self, request: StopRequest, offer: &Offer) -> WorkTime {
        if self.fleet.has_one_speed() {
            return offer.first_start;
        }
        let trip = self.fleet.trip(offer.from, request.stop, offer.distance, request.walking);
        offer.free + trip.most_time(offer.units.min(self.fleet.stops[request.stop].units))
    }

    /// Passes stops with spare units to `enter`. They are taken in the order of time while `is_in_time` holds for when
    /// they come free, and past `BY_TIME` stops by place. `bound` gives a stop's least key from its least distance and
    /// its earliest arrival.
    #[inline(always)]
    fn search_spare(
        &self,
        request: StopRequest,
        best_stops: &mut BestStops,
        is_in_time: impl Fn(&BestStops, WorkTime) -> bool,
        bound: impl Fn(f64, f64) -> f64,
        mut enter: impl FnMut(&mut BestStops, &SpareUnits),
    ) {
        let requester = self.fleet.stops[request.stop];
        let is_bounded = requester.workspace.get().is_some() && self.metric.embedding_is_lower_bound();
        let (setup, pace) = if request.walking != Walking::Instant {
            (self.fleet.setup.0 as f64 - 1e-6, self.fleet.least_pace)
        } else {
            (0.0, 0.0)
        };
        let counted = |ticks: f64| self.fleet.after_allowance(ticks, request.walking);
        let least_key = |free: WorkTime, distance: f64| {
            bound(distance, free.0 as f64 + if distance > 0.0 { counted(setup + distance * pace) } else { 0.0 })
        };

        let node_bound = |node: Node| match self.index.first_spare[node] {
            Instant::NEVER => f64::INFINITY,
            since => {
                let distance = if is_bounded { self.nearness(request.stop, &self.fleet.regions[node]) } else { 0.0 };
                least_key(request.job.first_start_from(since), distance)
            }
        };
        let mut seen = 0;
        for run in self.index.spare_list.runs() {
            if seen >= BY_TIME && is_in_time(best_stops, request.job.first_start_from(run[0].since)) {
                return best_stops.search(self.fleet, ROOT, node_bound, |best_stops, other| {
                    let visit = &self.visits[other];
                    if visit.spare > 0 && (visit.span.finish, other) >= run[0].key() {
                        enter(best_stops, &self.spare_units_of(other));
                    }
                });
            }
            seen += run.len();
            for entry in run {
                let free = request.job.first_start_from(entry.since);
                if !is_in_time(best_stops, free) {
                    return;
                }
                let is_measured = is_bounded && entry.stop.workspace.get().is_some();
                // One axis is quick to measure, and along a curve it is all there is.
                let along = (requester.location.embedded[0] - entry.stop.location.embedded[0]).abs();
                if bound(along, free.0 as f64 + counted(along * pace - 1e-6)) > best_stops.cutoff && is_measured {
                    continue;
                }
                let distance = if is_measured {
                    self.metric.embedded_distance(&requester.location, &entry.stop.location)
                } else {
                    0.0
                };
                let least = least_key(free, distance);
                if least <= best_stops.cutoff && least < f64::INFINITY {
                    enter(best_stops, entry);
                }
            }
        }
    }

    /// Adds the spare units that can be there soonest to the offers, and returns the first start
    /// from `from` on for which they are sure to be enough, or else `before`. With no such
    /// limit the task is about to be placed, and units that tie with the last are added too.
    pub(super) fn find_soonest_spare(
        &mut self,
        request: StopRequest,
        from: WorkTime,
        before: Option<WorkTime>,
    ) -> WorkTime {
        let (tie, limit) = before.map_or((0.5, f64::INFINITY), |before| (0.0, before.0 as f64));
        let mut offers = std::mem::take(&mut self.offers);
        let mut ranked = std::mem::take(&mut self.scratch.ranked);
        let mut best_stops = BestStops::new(&mut ranked, self.fleet.stops[request.stop].units, from.0 as f64..limit);
        self.search_spare(
            request,
            &mut best_stops,
            |best_stops, free| best_stops.is_open_to(free.0 as f64),
            |_, arrival| arrival,
            |best_stops, entry| {
                let offer = self.spare_offer(request, entry);
                if (offer.first_start.0 as f64) < best_stops.cutoff {
                    offers.push(offer);
                    best_stops.admit(RankedStop {
                        key: self.sure_start(request, &offer).0 as f64 + tie,
                        weight: offer.units,
                        stop: entry.from,
                    });
                }
            },
        );
        let start = from.max(WorkTime((best_stops.cutoff - tie) as i64));
        offers.retain(|offer| offer.first_start <= start);
        self.has_all_spare_offers = before.is_none() && best_stops.cutoff > from.0 as f64;
        self.offers = offers;
        self.scratch.ranked = ranked;
        start
    }

    /// Adds the spare units that come free last, of those that can be there by `start`, to the offers.
    pub(super) fn find_last_spare(&mut self, request: StopRequest, start: WorkTime) {
        let mut offers = std::mem::take(&mut self.offers);
        let mut missing = self.fleet.stops[request.stop].units;
        for entry in self.index.spare_list.back_from(request.job.clock.start_at(start).next()).take(BY_TIME) {
            let offer = self.spare_offer(request, entry);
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
    pub(super) fn find_nearest_spare(&mut self, request: StopRequest, start: WorkTime) {
        let mut offers = std::mem::take(&mut self.offers);
        let mut ranked = std::mem::take(&mut self.scratch.ranked);

        self.search_spare(
            request,
            &mut BestStops::new(&mut ranked, self.fleet.stops[request.stop].units, 0.0..f64::INFINITY),
            |_, free| free <= start,
            |distance, arrival| if arrival <= start.0 as f64 { distance } else { f64::INFINITY },
            |best_stops, entry| {
                let offer = self.spare_offer(request, entry);
                if offer.first_start <= start && offer.distance <= best_stops.cutoff {
                    offers.push(offer);
                    if self.sure_start(request, &offer) <= start {
                        best_stops.admit(RankedStop { key: offer.distance, weight: offer.units, stop: entry.from });
                    }
                }
            },
        );
        self.offers = offers;
        self.scratch.ranked = ranked;
    }
}
