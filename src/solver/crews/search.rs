//! Finds spare units for a task, and tasks for spare units.

use super::fleet::Node;
use super::race::{Leader, Race};
use super::{Ask, Crew, Offer, Scratch, StopId};
use crate::model::*;

/// On a busy site few units are free in time, and going through them in the order of time is
/// quickest. If there are more stops than this, the rest are searched by place.
const BY_TIME: usize = 160;
/// For `mdr`: how many of the stops whose units come free first, and how many tasks near each.
const ANCHORS: usize = 3;
const NEAR_EACH: u32 = 2;
/// Those tasks may be this many times as far as the very nearest, which saves most of the search.
const NEAR_ENOUGH: f64 = 1.5;

impl Crew<'_> {
    /// How near a stop is to a region, for ordering.
    #[inline(always)]
    pub(super) fn nearness(&self, stop: StopId, region: &Bounds) -> f64 {
        let stop = &self.fleet.stops[stop];
        stop.workspace.map_or(0.0, |_| self.metric.sketch_gap(stop.spot.sketch, region))
    }

    /// For units in a region that are free `since` then: their least distance, and the earliest that they could be there.
    #[inline(always)]
    fn spare_bounds(&self, ask: Ask, since: Instant, region: &Bounds) -> (f64, f64) {
        let free = ask.job.first_start_from(since).0 as f64;
        let distance = if self.metric.sketch_is_lower_bound() { self.nearness(ask.stop, region) } else { 0.0 };
        let is_away = ask.travel == Travel::Timed && distance > 0.0;
        (
            distance,
            if is_away { free + self.fleet.setup.0 as f64 + distance * self.fleet.least_pace - 1e-6 } else { free },
        )
    }

    #[inline(always)]
    fn spare_offer(&self, ask: Ask, from: StopId) -> Offer {
        let visit = &self.visits[from];
        let free = ask.job.first_start_from(visit.span.finish);
        let distance = self.distance(from, ask.stop);
        let first_start = free + self.fleet.trip(from, ask.stop, distance, ask.travel).least_time();
        Offer { distance, first_start, detour: distance, ..Offer::spare(from, visit.spare, free) }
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

    /// Enters stops with spare units into a race: by time while `is_in_time` holds, then by place.
    #[inline(always)]
    fn race_spare(
        &self,
        race: &mut Race,
        is_in_time: impl Fn(&Race, Instant) -> bool,
        bound: impl Fn(Instant, &Bounds) -> f64,
        mut enter: impl FnMut(&mut Race, StopId),
    ) {
        let node_bound = |node: Node| match self.index.first_spare[node] {
            Instant::NEVER => f64::INFINITY,
            since => bound(since, &self.fleet.regions[node]),
        };
        for (seen, (&(since, stop), region)) in self.index.spare_in_order.iter().enumerate() {
            if !is_in_time(race, since) {
                return;
            }
            if seen == BY_TIME {
                return race.search(self.fleet, node_bound, |race, other| {
                    if self.visits[other].spare > 0 && (self.visits[other].span.finish, other) >= (since, stop) {
                        enter(race, other);
                    }
                });
            }
            let least = bound(since, region);
            if least <= race.cutoff && least.is_finite() {
                enter(race, stop);
            }
        }
    }

    /// Adds the spare units that can be there soonest to the offers, and returns the first start
    /// from `from` on for which they are sure to be enough, or else `before`.
    pub(super) fn find_soonest_spare(&mut self, ask: Ask, from: WorkTime, before: WorkTime) -> WorkTime {
        let (mut offers, mut leaders) = (std::mem::take(&mut self.offers), std::mem::take(&mut self.scratch.leaders));
        let mut race = Race::new(&mut leaders, self.fleet.stops[ask.stop].units, from.0 as f64..before.0 as f64);
        self.race_spare(
            &mut race,
            |race, since| race.is_open_to(ask.job.first_start_from(since).0 as f64),
            |since, region| self.spare_bounds(ask, since, region).1,
            |race, stop| {
                let offer = self.spare_offer(ask, stop);
                if (offer.first_start.0 as f64) < race.cutoff {
                    offers.push(offer);
                    race.admit(Leader { key: self.sure_start(ask, &offer).0 as f64, weight: offer.units, stop });
                }
            },
        );
        let start = from.max(WorkTime(race.cutoff as i64));
        (self.offers, self.scratch.leaders) = (offers, leaders);
        start
    }

    /// Adds the nearest spare units that can be there by `start` to the offers.
    pub(super) fn find_nearest_spare(&mut self, ask: Ask, start: WorkTime) {
        let (mut offers, mut leaders) = (std::mem::take(&mut self.offers), std::mem::take(&mut self.scratch.leaders));

        self.race_spare(
            &mut Race::new(&mut leaders, self.fleet.stops[ask.stop].units, 0.0..f64::INFINITY),
            |_, since| ask.job.first_start_from(since) <= start,
            |since, region| match self.spare_bounds(ask, since, region) {
                (distance, arrival) if arrival <= start.0 as f64 => distance,
                _ => f64::INFINITY,
            },
            |race, stop| {
                let offer = self.spare_offer(ask, stop);
                if offer.first_start <= start && offer.distance <= race.cutoff {
                    offers.push(offer);
                    if self.sure_start(ask, &offer) <= start {
                        race.admit(Leader { key: offer.distance, weight: offer.units, stop });
                    }
                }
            },
        );
        (self.offers, self.scratch.leaders) = (offers, leaders);
    }

    /// Adds to `tasks` the eligible ones nearest to the spare units that come free first.
    pub fn waiting_near_free_units(&mut self, tasks: &mut Vec<TaskId>) {
        let (fleet, index, Scratch { leaders, neighbourhoods, .. }) = (self.fleet, &self.index, &mut self.scratch);
        let anchors = index.spare_in_order.keys().take(ANCHORS).map(|&(_, anchor)| anchor);
        // Units that are still first to be free keep their nearest tasks, until one of those is placed.
        let is_outdated =
            |anchor: StopId| neighbourhoods.iter().any(|&(other, stop)| other == anchor && !index.is_waiting[stop]);
        let kept: [Option<StopId>; ANCHORS] =
            std::array::from_fn(|at| anchors.clone().nth(at).filter(|&anchor| !is_outdated(anchor)));
        neighbourhoods.retain(|(anchor, _)| kept.contains(&Some(*anchor)));
        for anchor in anchors {
            if neighbourhoods.iter().any(|&(other, _)| other == anchor) {
                continue;
            }
            let gap_to = |region: &Bounds| self.metric.sketch_gap(fleet.stops[anchor].spot.sketch, region);
            Race::new(leaders, NEAR_EACH, 0.0..f64::INFINITY).search(
                fleet,
                |node| if index.any_waiting[node] { gap_to(&fleet.regions[node]) * NEAR_ENOUGH } else { f64::INFINITY },
                |race, stop| {
                    if index.is_waiting[stop] {
                        race.admit(Leader {
                            key: gap_to(&Bounds::around(fleet.stops[stop].spot.sketch)),
                            weight: 1,
                            stop,
                        });
                    }
                },
            );
            neighbourhoods.extend(leaders.iter().map(|leader| (anchor, leader.stop)));
        }
        tasks.extend(neighbourhoods.iter().filter_map(|&(_, stop)| fleet.stops[stop].task));
    }
}
