//! Finds gaps in the crews' itineraries that a task could slip into.

use super::crew::{Crew, Gap, Offer, StopRequest};
use super::index::{Idle, LegId, ListedGap};
use crate::problem::{Node, ROOT, StopId, Walking};
use model::*;

/// One search scans this many lists, nearest first. They hold every gap of a resource with up to 128 stops.
const LIST_BUDGET: u32 = 4;
/// One search opens this many nodes of the tree on the way to those lists.
const NODE_BUDGET: u32 = 64;
/// If a task would wait more than this many times its duration, the search looks further. It tries the long gaps
/// anywhere on the site that close next, and those that close last, as they do before a distant pin.
const LONG_WAIT: i64 = 8;
const LONG_GAPS_NEXT: usize = 96;
const LONG_GAPS_LAST: usize = 32;

#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    All,
    /// Gaps that cannot bring the start forward may be left out.
    Soonest,
}

/// The range of starts that a search is still looking for.
struct StartRange<'a> {
    request: StopRequest<'a>,
    first: WorkTime,
    last: WorkTime,
    opens_by: Instant,
    closes_from: Instant,
    /// The units that the offers so far still lack for the very first start.
    missing_at_first: u32,
}

impl<'a> StartRange<'a> {
    fn new(request: StopRequest<'a>, first: WorkTime, last: WorkTime) -> Self {
        let opens_by = request.job.clock.start_at(last);
        let closes_from = request.job.clock.finish_at(first + request.job.duration);
        Self { request, first, last, opens_by, closes_from, missing_at_first: u32::MAX }
    }

    /// Narrows the range to the starts that are sooner than the offers so far, with this one, can already serve.
    fn narrow(&mut self, offer: &Offer, wanted_units: u32) {
        if offer.first_start <= self.first {
            self.missing_at_first = self.missing_at_first.saturating_sub(offer.units);
        }
        if self.missing_at_first == 0 || offer.units >= wanted_units {
            self.last = offer.first_start.max(self.first) - WorkTime::TICK;
            self.opens_by = self.request.job.clock.start_at(self.last);
        }
    }

    #[inline]
    fn could_fit(&self, idle: &Idle) -> bool {
        // `&` makes this one branch instead of three, because each test alone is hard to predict.
        (idle.longest >= self.request.job.duration.0)
            & (idle.opens <= self.opens_by)
            & (idle.closes >= self.closes_from)
    }
}

impl Crew<'_> {
    /// Adds the gaps near the stop that allow some start from `first` to `last` to the offers.
    #[inline]
    pub(super) fn find_gaps(&mut self, request: StopRequest, first: WorkTime, last: WorkTime, wanted: Wanted) {
        let starts_wanted = StartRange::new(request, first, last);
        if starts_wanted.could_fit(&self.index.idle[ROOT]) {
            self.search_gaps(starts_wanted, wanted);
        }
    }

    fn search_gaps(&mut self, mut starts_wanted: StartRange, wanted: Wanted) {
        let request = starts_wanted.request;
        let first = starts_wanted.first;
        let mut offers = std::mem::take(&mut self.offers);
        let on_hand = offers.iter().filter(|offer| offer.first_start <= first).map(|offer| offer.units);
        starts_wanted.missing_at_first = on_hand.fold(self.fleet.stops[request.stop].units, u32::saturating_sub);
        let is_bounded = request.walking != Walking::Instant && self.metric.embedding_is_lower_bound();
        let pace = if is_bounded { self.fleet.least_pace } else { 0.0 };
        let (mut pending, mut depth) = self.outward_from(request.stop);
        let mut lists_left = LIST_BUDGET;
        let mut nodes_left = NODE_BUDGET;
        while depth > 0 && lists_left > 0 && nodes_left > 0 && starts_wanted.first <= starts_wanted.last {
            depth -= 1;
            let node = pending[depth];
            let idle = &self.index.idle[node];
            let walk_on = self.nearness(request.stop, &self.fleet.regions[node]) * pace - 1e-6;
            if !(starts_wanted.could_fit(idle)
                & (self.fleet.after_allowance(walk_on, request.walking)
                    <= (idle.closes.0 - starts_wanted.closes_from.0) as f64))
            {
                continue;
            }
            if let Some(list) = node.checked_sub(self.index.gap_lists.len()) {
                self.scan_gaps(&self.index.gap_lists[list], &mut starts_wanted, wanted, &mut offers);
                lists_left -= 1;
            } else {
                let order =
                    |node: Node| (self.nearness(request.stop, &self.fleet.regions[node]), self.index.idle[node].opens);
                let both_could_fit = starts_wanted.could_fit(&self.index.idle[2 * node])
                    && starts_wanted.could_fit(&self.index.idle[2 * node + 1]);
                let near = 2 * node + usize::from(both_could_fit && order(2 * node + 1) < order(2 * node));
                pending[depth] = near ^ 1;
                pending[depth + 1] = near;
                depth += 2;
                nodes_left -= 1;
            }
        }
        if depth > 0 && (starts_wanted.last - starts_wanted.first).0 > LONG_WAIT * request.job.duration.0 {
            let mut long_gaps =
                self.index.long_gaps.range((starts_wanted.closes_from, LegId::default())..).map(|(_, gap)| gap);
            let found_nearby = offers.len();
            for turn in 0..LONG_GAPS_NEXT + LONG_GAPS_LAST {
                let gap = if turn < LONG_GAPS_NEXT { long_gaps.next() } else { long_gaps.next_back() };
                let Some(gap) = gap else { break };
                if starts_wanted.first > starts_wanted.last {
                    break;
                }
                let is_known = |offer: &Offer| offer.gap.is_some_and(|known| known.leg == gap.leg);
                if starts_wanted.could_fit(&gap.idle) && !offers[..found_nearby].iter().any(is_known) {
                    self.scan_gaps(std::slice::from_ref(gap), &mut starts_wanted, wanted, &mut offers);
                }
            }
        }
        self.offers = offers;
    }

    /// Returns a stack of nodes that cover the tree, and its depth. The stop's own list is on top, with ever larger and
    /// farther nodes below. One entry for each level is enough, even while they are opened.
    #[inline]
    fn outward_from(&self, stop: StopId) -> ([Node; 32], usize) {
        let own = if self.fleet.stops[stop].workspace.get().is_some() { self.gap_list_of(stop) } else { ROOT };
        let mut pending = [own; 32];
        let levels = own.ilog2() as usize;
        (0..levels).for_each(|level| pending[levels - 1 - level] = own >> level ^ 1);
        (pending, levels + 1)
    }

    fn scan_gaps(&self, list: &[ListedGap], starts_wanted: &mut StartRange, wanted: Wanted, offers: &mut Vec<Offer>) {
        let request = starts_wanted.request;
        let narrows = wanted == Wanted::Soonest && (self.fleet.has_one_speed() || request.walking == Walking::Instant);
        for gap in list {
            if gap.idle.closes < starts_wanted.closes_from || starts_wanted.last < starts_wanted.first {
                break;
            }
            if !starts_wanted.could_fit(&gap.idle) {
                continue;
            }
            if let Some(offer) = self.gap_offer(starts_wanted, gap) {
                offers.push(offer);
                if narrows {
                    starts_wanted.narrow(&offer, self.fleet.stops[request.stop].units);
                }
            }
        }
    }

    /// Returns `None` if travel leaves no start within the range.
    #[inline]
    fn gap_offer(
        &self,
        starts_wanted: &StartRange,
        &ListedGap { idle, leg: id, from, to }: &ListedGap,
    ) -> Option<Offer> {
        let request = starts_wanted.request;
        let free = request.job.first_start_from(idle.opens);
        let mut distance = 0.0;
        let mut onward = 0.0;
        let mut first_start = free;
        let mut last_start = request.job.last_start_to_finish_by(idle.closes);
        if request.walking != Walking::Instant {
            distance = self.distance(from, request.stop);
            first_start += self.fleet.trip(from, request.stop, distance, request.walking).least_time();
            if first_start > last_start.min(starts_wanted.last) {
                return None;
            }
            onward = self.distance(request.stop, to);
            last_start = self.last_start_before(
                request,
                to,
                idle.closes,
                self.fleet.trip(request.stop, to, onward, request.walking).least_time(),
            );
        }
        if first_start.max(starts_wanted.first) > last_start.min(starts_wanted.last) {
            return None;
        }
        let leg = &self.legs[id];
        let gap = Some(Gap { leg: id, to, distance: onward });
        let detour = distance + onward - leg.distance;
        Some(Offer { from, units: leg.units, free, distance, first_start, last_start, detour, gap })
    }

    /// The last start that leaves `time` to travel on to the stop `next`, which begins at `starts`.
    #[inline]
    pub(super) fn last_start_before(
        &self,
        request: StopRequest,
        next: StopId,
        starts: Instant,
        time: WorkTime,
    ) -> WorkTime {
        let clock = self.clock_of(next);
        request.job.last_start_to_finish_by(clock.start_at(clock.worked(starts) - time))
    }
}
