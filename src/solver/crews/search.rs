//! Searches of a fleet's tree: for spare units, and for tasks near them.
//!
//! Each has a budget, so that the cost of placing a task does not grow with the project. Small
//! projects never reach it.

use super::fleet::{Fleet, Node, ROOT};
use super::{Ask, Crew, Offer, StopId};
use crate::model::*;
use std::ops::Range;

/// Leaves opened after enough units have been found. Only a weak bound, as a table gives, uses it up.
const SPARE_BUDGET: u32 = 128;
/// For `mdr`: how many of the stops whose units come free first, and how many tasks near each.
const ANCHORS: usize = 3;
const NEAR_EACH: u32 = 2;

/// One of the best stops so far; a smaller key is better.
#[derive(Clone, Copy)]
pub struct Leader {
    key: f64,
    weight: u32,
    stop: StopId,
}

/// Branch and bound for the stops with the smallest keys whose weights add up to `wanted`.
struct Race<'s, Bound, Enter> {
    fleet: &'s Fleet,
    leaders: &'s mut Vec<Leader>,
    wanted: u64,
    weight: u64,
    /// The key of the last leader once there are enough.
    cutoff: f64,
    /// A cutoff as low as this ends the search.
    good_enough: f64,
    budget: u32,
    /// No key under a node is smaller; infinite if nothing there counts.
    bound: Bound,
    /// A stop's key and weight, given the cutoff.
    enter: Enter,
}

impl<Bound: Fn(Node) -> f64, Enter: FnMut(StopId, f64) -> Option<(f64, u32)>> Race<'_, Bound, Enter> {
    fn visit(&mut self, node: Node, bound: f64) {
        if bound >= self.cutoff || self.cutoff <= self.good_enough || self.budget == 0 {
            return;
        }
        if node >= self.fleet.first_leaf {
            self.budget -= u32::from(self.weight >= self.wanted);
            return self.fleet.stops_in(node).for_each(|stop| self.admit(stop));
        }
        let (left, right) = ((self.bound)(2 * node), (self.bound)(2 * node + 1));
        let first = 2 * node + usize::from(right < left);
        let (near, far) = if right < left { (right, left) } else { (left, right) };
        self.visit(first, near);
        self.visit(first ^ 1, far);
    }

    #[inline]
    fn admit(&mut self, stop: StopId) {
        let Some((key, weight)) = (self.enter)(stop, self.cutoff).filter(|&(key, _)| key < self.cutoff) else { return };
        let mut position = self.leaders.len();
        self.leaders.push(Leader { key, weight, stop });
        while position > 0 && self.leaders[position - 1].key > key {
            self.leaders.swap(position - 1, position);
            position -= 1;
        }
        self.weight += u64::from(weight);
        while let Some(last) = self.leaders.pop_if(|last| self.weight - u64::from(last.weight) >= self.wanted) {
            self.weight -= u64::from(last.weight);
        }
        if self.weight >= self.wanted {
            self.cutoff = self.leaders[self.leaders.len() - 1].key;
        }
    }
}

/// Leaves the winners in `leaders`, and returns the cutoff. Keys past the range do not count.
fn race(
    fleet: &Fleet,
    leaders: &mut Vec<Leader>,
    wanted: u32,
    Range { start: good_enough, end: cutoff }: Range<f64>,
    bound: impl Fn(Node) -> f64,
    enter: impl FnMut(StopId, f64) -> Option<(f64, u32)>,
) -> f64 {
    leaders.clear();
    let (at_root, wanted) = (bound(ROOT), wanted.into());
    let mut race = Race { fleet, leaders, wanted, weight: 0, cutoff, good_enough, budget: SPARE_BUDGET, bound, enter };
    race.visit(ROOT, at_root);
    race.cutoff
}

impl Crew<'_> {
    /// How near a stop is to a node, for ordering.
    #[inline]
    pub(super) fn nearness(&self, stop: StopId, node: Node) -> f64 {
        let stop = &self.fleet.stops[stop];
        stop.workspace.map_or(0.0, |_| self.metric.sketch_gap(stop.spot.sketch, &self.fleet.regions[node]))
    }

    /// The least distance of any spare unit under a node, and the earliest that it could be there.
    #[inline(always)]
    fn spare_bounds(&self, ask: Ask, node: Node, needs_distance: bool) -> Option<(f64, f64)> {
        let first = Some(self.index.first_spare[node]).filter(|&first| first < Instant::NEVER)?;
        let free = ask.job.first_start_from(first).0 as f64;
        let is_timed = ask.travel == Travel::Timed;
        if !(self.metric.sketch_is_lower_bound() && (is_timed || needs_distance)) {
            return Some((0.0, free));
        }
        let distance = self.nearness(ask.stop, node);
        let is_away = is_timed && distance > 0.0;
        Some((
            distance,
            if is_away { free + self.fleet.setup.0 as f64 + distance * self.fleet.least_pace - 1e-6 } else { free },
        ))
    }

    #[inline(always)]
    fn spare_offer(&self, ask: Ask, from: StopId) -> Option<Offer> {
        let visit = Some(&self.visits[from]).filter(|visit| visit.spare > 0)?;
        let free = ask.job.first_start_from(visit.span.finish);
        let distance = self.distance(from, ask.stop);
        let first_start = free + self.fleet.trip(from, ask.stop, distance, ask.travel).least_time();
        Some(Offer { distance, first_start, detour: distance, ..Offer::spare(from, visit.spare, free) })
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

    /// Adds the spare units that can be there soonest to the offers, and returns the first start
    /// from `from` on for which they are sure to be enough, or else `before`.
    pub(super) fn find_soonest_spare(&mut self, ask: Ask, from: WorkTime, before: WorkTime) -> WorkTime {
        let (mut offers, mut leaders) = (std::mem::take(&mut self.offers), std::mem::take(&mut self.scratch.leaders));
        let cutoff = race(
            self.fleet,
            &mut leaders,
            self.fleet.stops[ask.stop].units,
 from.0 as f64..before.0 as f64,
            |node| self.spare_bounds(ask, node, false).map_or(f64::INFINITY, |(_, arrival)| arrival),
            |stop, cutoff| {
                let offer = self
                    .spare_offer(ask, stop)
                    .filter(|offer| (offer.first_start.0 as f64) < cutoff)?;
                offers.push(offer);
                Some((self.sure_start(ask, &offer).0 as f64, offer.units))
            },
        );
        (self.offers, self.scratch.leaders) = (offers, leaders);
        from.max(WorkTime(cutoff as i64))
    }

    /// Adds the nearest spare units that can be there by `start` to the offers.
    pub(super) fn find_nearest_spare(&mut self, ask: Ask, start: WorkTime) {
        let (mut offers, mut leaders) = (std::mem::take(&mut self.offers), std::mem::take(&mut self.scratch.leaders));
        let in_time = |node| self.spare_bounds(ask, node, true).filter(|&(_, arrival)| arrival <= start.0 as f64);
        race(
            self.fleet,
            &mut leaders,
            self.fleet.stops[ask.stop].units,
 0.0..f64::INFINITY,
            |node| in_time(node).map_or(f64::INFINITY, |(distance, _)| distance),
            |stop, cutoff| {
                let offer = self
                    .spare_offer(ask, stop)
                    .filter(|offer| offer.first_start <= start && offer.distance <= cutoff)?;
                offers.push(offer);
                (self.sure_start(ask, &offer) <= start).then_some((offer.distance, offer.units))
            },
        );
        (self.offers, self.scratch.leaders) = (offers, leaders);
    }

    /// Adds to `tasks` the eligible ones nearest to the spare units that come free first.
    pub fn waiting_near_free_units(&mut self, tasks: &mut Vec<TaskId>) {
        let mut leaders = std::mem::take(&mut self.scratch.leaders);
        for &(_, anchor) in self.index.spare_in_order.iter().take(ANCHORS) {
            let here = self.fleet.stops[anchor].spot.sketch;
            let gap_to =
                |stop: StopId| self.metric.sketch_gap(here, &Bounds::around(self.fleet.stops[stop].spot.sketch));
            race(
                self.fleet,
                &mut leaders,
                NEAR_EACH,
0.0..f64::INFINITY,
                |node| {
                    if self.index.any_waiting[node] {
                        self.metric.sketch_gap(here, &self.fleet.regions[node])
                    } else {
                        f64::INFINITY
                    }
                },
                |stop, _| self.index.is_waiting[stop].then(|| (gap_to(stop), 1)),
            );
            tasks.extend(leaders.iter().filter_map(|leader| self.fleet.stops[leader.stop].task));
        }
        self.scratch.leaders = leaders;
    }
}
