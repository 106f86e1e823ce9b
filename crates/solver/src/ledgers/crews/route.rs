//! Chooses a task's start and its route from the units that are on offer.

use super::crew::{Crew, Offer, StopRequest};
use super::gaps::Wanted;
use super::index::LegId;
use crate::problem::{StopId, Walking};
use instance::Job;
use model::*;
use std::cmp::Ordering;

impl Crew<'_> {
    /// The first start from `from` on by which enough units can be there.
    pub fn earliest(&mut self, request: StopRequest, from: WorkTime) -> WorkTime {
        self.earliest_before(request, from, None)
    }

    /// Like [`Self::earliest`], but gives up at `before`, which must be later than `from`.
    pub fn earliest_before(&mut self, request: StopRequest, from: WorkTime, before: Option<WorkTime>) -> WorkTime {
        self.offers.clear();
        let by_spare = self.find_soonest_spare(request, from, before);
        if let Some(start) = self.sooner_than(by_spare, request, from) {
            return start;
        }
        if !self.fleet.has_one_speed() && before.is_none_or(|before| by_spare < before) {
            self.offers.retain(|offer| offer.gap.is_none());
            let is_served = self.choose_route(request, by_spare);
            debug_assert!(is_served, "every size of group is there by then");
        }
        by_spare
    }

    /// The first start from `from` on at which enough units are free, wherever they are.
    pub fn earliest_without_travel(&mut self, stop: StopId, job: Job, from: WorkTime) -> WorkTime {
        let mut missing = self.fleet.stops[stop].units;
        let mut by_spare = from;
        self.offers.clear();
        for entry in self.index.spare_list.iter() {
            let offer = Offer::spare(entry.from, entry.units, job.first_start_from(entry.since));
            self.offers.push(offer);
            missing = missing.saturating_sub(offer.units);
            by_spare = by_spare.max(offer.free);
            if missing == 0 {
                break;
            }
        }
        self.sooner_than(by_spare, StopRequest { stop, job, walking: Walking::Instant }, from).unwrap_or(by_spare)
    }

    /// A start before `by_spare` that gaps, or small fast groups, make possible.
    fn sooner_than(&mut self, by_spare: WorkTime, request: StopRequest, from: WorkTime) -> Option<WorkTime> {
        if by_spare == from {
            return None;
        }
        let spare_offers = self.offers.len();
        self.find_gaps(request, from, by_spare - WorkTime::TICK, Wanted::Soonest);
        let may_be_sooner = self.offers.len() > spare_offers || !self.fleet.has_one_speed();
        if may_be_sooner { self.first_served(request, from, by_spare) } else { None }
    }

    /// Books the shortest route that was found for `start`, which the latest call of
    /// [`Self::earliest`] must have returned for the same stop.
    pub fn supply(&mut self, request: StopRequest, start: WorkTime) {
        if !self.has_all_spare_offers {
            self.find_nearest_spare(request, start);
        }
        self.find_gaps(request, start, start, Wanted::All);
        self.offers.retain(|offer| offer.serves(start));
        // Each offer has a unit or more, and was found at most twice.
        let enough = (self.fleet.stops[request.stop].units as usize).saturating_mul(2);
        if self.fleet.has_one_speed() && self.offers.len() > enough {
            self.offers.select_nth_unstable_by(enough, Offer::by_preference);
            self.offers.truncate(enough);
        }
        // With speeds by group size the greedy choice can fail among more offers; the earlier route then stands.
        let is_served = self.choose_route(request, start);
        debug_assert!(is_served || !self.fleet.has_one_speed());
        self.follow_route(request, start);
    }

    /// Like [`Self::supply`], but takes the units that could only just be there, which leaves the earlier ones to other
    /// tasks.
    pub fn supply_with_least_wait(&mut self, request: StopRequest, start: WorkTime) {
        if !self.has_all_spare_offers {
            self.find_last_spare(request, start);
        }
        self.find_gaps(request, start, start, Wanted::All);
        self.offers.retain(|offer| offer.serves(start));
        // Units in a gap are idle anyway; a spare unit's wait is lost to other tasks.
        self.offers
            .iter_mut()
            .for_each(|offer| offer.detour = if offer.gap.is_some() { 0.0 } else { (start - offer.free).0 as f64 });
        self.choose_route(request, start);
        self.follow_route(request, start);
    }

    /// The first start in `from..before` that the offers can serve.
    fn first_served(&mut self, request: StopRequest, from: WorkTime, before: WorkTime) -> Option<WorkTime> {
        let mut starts = std::mem::take(&mut self.scratch.starts);
        let wanted = self.fleet.stops[request.stop].units;
        starts.clear();
        if self.fleet.has_one_speed() {
            starts.extend(self.offers.iter().map(|offer| offer.first_start.max(from)));
        } else {
            for offer in &self.offers {
                let trip = self.fleet.trip(offer.from, request.stop, offer.distance, request.walking);
                starts.extend(trip.times(wanted).map(|time| (offer.free + time).max(from)));
            }
        }
        starts.sort_unstable();
        starts.dedup();
        let first = starts.iter().copied().take_while(|&start| start < before).find(|&start| {
            let on_offer: u64 =
                self.offers.iter().filter(|offer| offer.serves(start)).map(|offer| u64::from(offer.units)).sum();
            on_offer >= wanted.into() && (self.fleet.has_one_speed() || self.choose_route(request, start))
        });
        self.scratch.starts = starts;
        first
    }

    /// Takes units greedily, and returns whether there were enough. If not, `self.route` is unchanged.
    fn choose_route(&mut self, request: StopRequest, start: WorkTime) -> bool {
        self.offers.sort_unstable_by(Offer::by_preference);
        self.offers.dedup_by_key(|offer| offer.identity());
        let mut route = std::mem::take(&mut self.scratch.route);
        let mut missing = self.fleet.stops[request.stop].units;
        route.clear();
        for offer in self.offers.iter().filter(|offer| offer.serves(start)) {
            let most = offer.units.min(missing);
            // Past the end of the list of speeds, all sizes of group are alike.
            let mut sizes = std::iter::once(most).chain((1..most.min(self.fleet.speeds.len() as u32)).rev());
            if let Some(units) =
                sizes.find(|&units| self.fleet.has_one_speed() || self.is_on_time(request, start, offer, units, &route))
            {
                route.push((*offer, units));
                missing -= units;
            }
            if missing == 0 {
                std::mem::swap(&mut self.route, &mut route);
                break;
            }
        }
        self.scratch.route = route;
        missing == 0
    }

    /// Whether every group that changes size by taking `units` from an offer still arrives in time.
    fn is_on_time(
        &self,
        request: StopRequest,
        start: WorkTime,
        offer: &Offer,
        units: u32,
        route: &[(Offer, u32)],
    ) -> bool {
        let joined_by = |is_same: &dyn Fn(&Offer) -> bool| {
            units + route.iter().filter(|(other, _)| is_same(other)).map(|(_, units)| units).sum::<u32>()
        };
        let inward = self.fleet.trip(offer.from, request.stop, offer.distance, request.walking);
        offer.free + inward.time(joined_by(&|other| other.from == offer.from)) <= start
            && offer.gap.is_none_or(|gap| {
                let onward = self.fleet.trip(request.stop, gap.to, gap.distance, request.walking);
                let group = joined_by(&|other| other.gap.is_some_and(|other| other.to == gap.to));
                let leg = &self.legs[gap.leg];
                let rest = offer.units - units;
                start <= self.last_start_before(request, gap.to, self.visits[gap.to].span.start, onward.time(group))
                    && (rest == 0
                        || self.fleet.trip(leg.from, gap.to, leg.distance, request.walking).time(rest)
                            <= self.time_between(leg.from, gap.to))
            })
    }
}

impl Offer {
    /// Spare units that are already in the right place.
    pub(super) fn spare(from: StopId, units: u32, free: WorkTime) -> Self {
        Self { from, units, free, distance: 0.0, first_start: free, last_start: WorkTime::MAX, detour: 0.0, gap: None }
    }

    /// Sorts the least detour first. Ties go to the units of least use to other tasks: those in gaps, and then the last
    /// to come free.
    fn by_preference(&self, other: &Self) -> Ordering {
        self.detour.total_cmp(&other.detour).then_with(|| self.identity().cmp(&other.identity()))
    }

    fn identity(&self) -> (bool, WorkTime, StopId, Option<LegId>) {
        (self.gap.is_none(), -self.free, self.from, self.gap.map(|gap| gap.leg))
    }

    fn serves(&self, start: WorkTime) -> bool {
        self.first_start <= start && start <= self.last_start
    }
}
