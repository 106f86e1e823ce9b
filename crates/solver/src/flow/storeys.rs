//! Keeps tours going up a building. The way down is as short as the way up, so chance would otherwise decide, but a
//! planner expects each floor to be begun after the one beneath it.

use crate::problem::{Fleet, StopId};
use model::*;
use rustc_hash::FxHashMap;

/// Locations whose heights differ by less than this many metres are on one storey.
const LEAST_RISE: f64 = 1.0;

pub struct Storeys {
    /// For each location, the one beneath it that is to come first.
    beneath: IdVec<StopId, Option<StopId>>,
}

impl Storeys {
    /// For a site on which no location is above another.
    pub fn flat(locations: usize) -> Self {
        Self { beneath: IdVec::filled(locations, None) }
    }

    /// `step` is the usual distance between neighbours. `may_come_first(lower, upper)` is false where the project's own
    /// dates or links ask for the way down.
    pub fn new(places: &Fleet, step: f64, may_come_first: impl Fn(StopId, StopId) -> bool) -> Self {
        let point = |location: StopId| places.stops[location].location.embedded;
        let mut by_height: Vec<StopId> = places.stops.ids().collect();
        by_height.sort_by(|&a, &b| point(a)[2].total_cmp(&point(b)[2]));
        let mut columns = FxHashMap::<[i64; 2], Vec<StopId>>::default();
        let mut beneath = places.stops.map(|_| None);
        for location in by_height {
            let [x, y, z] = point(location);
            let column = columns.entry([x, y].map(|along| (along / step.max(1.0)).floor() as i64)).or_default();
            let lower = &column[..column.partition_point(|&other| point(other)[2] <= z - LEAST_RISE)];
            beneath[location] = lower.last().copied().filter(|&lower| may_come_first(lower, location));
            column.push(location);
        }
        Self { beneath }
    }

    /// The lowest location that can be reached by going down from this one through open ones.
    pub fn lowest_open(&self, mut location: StopId, is_open: impl Fn(StopId) -> bool) -> StopId {
        while let Some(lower) = self.beneath[location].filter(|&lower| is_open(lower)) {
            location = lower;
        }
        location
    }

    /// How many locations of a tour come before the one beneath them.
    pub fn descents(&self, tour: &[StopId]) -> usize {
        let mut is_later = self.beneath.map(|_| false);
        let mut count = 0;
        for &location in tour.iter().rev() {
            count += usize::from(self.beneath[location].is_some_and(|lower| is_later[lower]));
            is_later[location] = true;
        }
        count
    }

    /// Whether a stretch has both a location and the one beneath it. `is_in` says which locations are in the stretch.
    pub fn has_stack(&self, stretch: &[StopId], is_in: impl Fn(StopId) -> bool) -> bool {
        stretch.iter().any(|&location| self.beneath[location].is_some_and(&is_in))
    }
}
