//! What each node of a fleet's tree knows of the stops under it, so that searches can pass it over.

use super::fleet::{Node, ROOT};
use super::{Crew, Fleet, StopId};
use crate::model::*;

/// Bounds on the gaps of the legs that end under a node.
#[derive(Clone, Copy, PartialEq)]
pub struct Gaps {
    pub opens: Instant,
    pub closes: Instant,
    pub longest: i64,
}

impl Gaps {
    const NONE: Self = Self { opens: Instant::NEVER, closes: Instant::DAWN, longest: 0 };

    fn with(self, other: Self) -> Self {
        Self {
            opens: self.opens.min(other.opens),
            closes: self.closes.max(other.closes),
            longest: self.longest.max(other.longest),
        }
    }
}

pub struct Index {
    /// When the first spare unit comes free; [`Instant::NEVER`] if there is none.
    pub first_spare: Vec<Instant>,
    pub gaps: Vec<Gaps>,
    /// Whether an eligible task has a stop there.
    pub any_waiting: Vec<bool>,
    pub is_waiting: IdVec<StopId, bool>,
}

impl Index {
    pub fn new(fleet: &Fleet) -> Self {
        let nodes = fleet.regions.len();
        Self {
            first_spare: vec![Instant::NEVER; nodes],
            gaps: vec![Gaps::NONE; nodes],
            any_waiting: vec![false; nodes],
            is_waiting: IdVec::filled(fleet.stops.len(), false),
        }
    }

    pub fn clear(&mut self) {
        self.first_spare.fill(Instant::NEVER);
        self.gaps.fill(Gaps::NONE);
        self.any_waiting.fill(false);
        self.is_waiting.fill(false);
    }
}

/// Sets a leaf, and its ancestors as far as they change.
fn update<T: Copy + PartialEq>(tree: &mut [T], mut node: Node, mut value: T, merge: impl Fn(T, T) -> T) {
    while std::mem::replace(&mut tree[node], value) != value && node > ROOT {
        (value, node) = (merge(value, tree[node ^ 1]), node / 2);
    }
}

impl Crew<'_> {
    pub(super) fn refresh_spare(&mut self, changed: StopId) {
        let leaf = self.fleet.leaf_of(changed);
        let spare = self.fleet.stops_in(leaf).map(|stop| &self.visits[stop]).filter(|visit| visit.spare > 0);
        let first = spare.map(|visit| visit.span.finish).fold(Instant::NEVER, Instant::min);
        update(&mut self.index.first_spare, leaf, first, Instant::min);
    }

    pub(super) fn refresh_gaps(&mut self, changed: StopId) {
        let (leaf, mut gaps) = (self.fleet.leaf_of(changed), Gaps::NONE);
        for stop in self.fleet.stops_in(leaf) {
            let closes = self.visits[stop].span.start;
            for (_, leg) in self.legs_to(stop).filter(|(_, leg)| closes.0 - leg.since.0 >= self.fleet.shortest_task.0) {
                gaps = gaps.with(Gaps { opens: leg.since, closes, longest: closes.0 - leg.since.0 });
            }
        }
        update(&mut self.index.gaps, leaf, gaps, Gaps::with);
    }

    pub fn mark_waiting(&mut self, stop: StopId, is_waiting: bool) {
        self.index.is_waiting[stop] = is_waiting;
        let leaf = self.fleet.leaf_of(stop);
        let any = self.fleet.stops_in(leaf).any(|stop| self.index.is_waiting[stop]);
        update(&mut self.index.any_waiting, leaf, any, |a, b| a || b);
    }
}
