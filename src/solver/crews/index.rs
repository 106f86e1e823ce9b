//! What each node of a fleet's tree knows of the stops under it, so that searches can pass it over.

use super::fleet::{Node, ROOT};
use super::{Crew, Fleet, LegId, StopId};
use crate::model::*;
use std::collections::BTreeMap;

/// Gaps are listed this many levels above the leaves: scanning a flat list beats walking so small a tree.
const LEVELS_IN_GAP_LIST: u32 = 2;

/// A stretch in which units are idle, or bounds on all those under a node.
#[derive(Clone, Copy, PartialEq)]
pub struct Idle {
    pub opens: Instant,
    pub closes: Instant,
    pub longest: i64,
}

impl Idle {
    const NONE: Self = Self { opens: Instant::NEVER, closes: Instant::DAWN, longest: 0 };

    fn with(self, other: Self) -> Self {
        Self {
            opens: self.opens.min(other.opens),
            closes: self.closes.max(other.closes),
            longest: self.longest.max(other.longest),
        }
    }
}

/// A leg with time enough for some task.
#[derive(Clone, Copy)]
pub struct ListedGap {
    pub idle: Idle,
    pub leg: LegId,
    pub to: StopId,
}

pub struct Index {
    /// When the first spare unit comes free; [`Instant::NEVER`] if there is none.
    pub first_spare: Vec<Instant>,
    /// The stops with spare units, by when these come free, each with its region to save a look-up.
    pub spare_in_order: BTreeMap<(Instant, StopId), Bounds>,
    pub idle: Vec<Idle>,
    /// The gaps of the legs that end under each node from `gap_lists.len()` on, the last to close first.
    pub gap_lists: Vec<Vec<ListedGap>>,
    /// The roomy ones among them, by when they close.
    pub roomy_gaps: BTreeMap<(Instant, LegId), ListedGap>,
    /// Whether an eligible task has a stop there.
    pub any_waiting: Vec<bool>,
    pub is_waiting: IdVec<StopId, bool>,
}

impl Index {
    pub fn new(fleet: &Fleet) -> Self {
        let (nodes, lists) = (fleet.regions.len(), (fleet.first_leaf >> LEVELS_IN_GAP_LIST).max(1));
        Self {
            first_spare: vec![Instant::NEVER; nodes],
            spare_in_order: BTreeMap::new(),
            idle: vec![Idle::NONE; 2 * lists],
            gap_lists: vec![Vec::new(); lists],
            roomy_gaps: BTreeMap::new(),
            any_waiting: vec![false; nodes],
            is_waiting: IdVec::filled(fleet.stops.len(), false),
        }
    }

    pub fn clear(&mut self) {
        self.first_spare.fill(Instant::NEVER);
        self.spare_in_order.clear();
        self.idle.fill(Idle::NONE);
        self.gap_lists.iter_mut().for_each(Vec::clear);
        self.roomy_gaps.clear();
        self.any_waiting.fill(false);
        self.is_waiting.fill(false);
    }
}

/// Sets a node, and its ancestors as far as they change.
fn update<T: Copy + PartialEq>(tree: &mut [T], mut node: Node, mut value: T, merge: impl Fn(T, T) -> T) {
    while std::mem::replace(&mut tree[node], value) != value && node > ROOT {
        (value, node) = (merge(value, tree[node ^ 1]), node / 2);
    }
}

impl Crew<'_> {
    pub(super) fn refresh_spare(&mut self, changed: StopId) {
        let visit = &self.visits[changed];
        match visit.spare {
            0 => self.index.spare_in_order.remove(&(visit.span.finish, changed)),
            _ => self.index.spare_in_order.insert((visit.span.finish, changed), self.fleet.stops[changed].region()),
        };
        let leaf = self.fleet.leaf_of(changed);
        let spare = self.fleet.stops_in(leaf).map(|stop| &self.visits[stop]).filter(|visit| visit.spare > 0);
        let first = spare.map(|visit| visit.span.finish).fold(Instant::NEVER, Instant::min);
        update(&mut self.index.first_spare, leaf, first, Instant::min);
    }

    pub(super) fn refresh_gaps(&mut self, to: StopId) {
        let node = (self.fleet.leaf_of(to) >> LEVELS_IN_GAP_LIST).max(ROOT);
        let position = node - self.index.gap_lists.len();
        let mut list = std::mem::take(&mut self.index.gap_lists[position]);
        let is_roomy = |gap: &ListedGap| gap.to == to && gap.idle.longest >= self.fleet.roomy.0;
        for gap in list.extract_if(.., |gap| gap.to == to).filter(is_roomy) {
            self.index.roomy_gaps.remove(&(gap.idle.closes, gap.leg));
        }
        let closes = self.visits[to].span.start;
        let gaps = self.legs_to(to).map(|(leg, &super::Leg { since, .. })| ListedGap {
            idle: Idle { opens: since, closes, longest: closes.0 - since.0 },
            leg,
            to,
        });
        let later = list.partition_point(|gap| gap.idle.closes > closes);
        list.splice(later..later, gaps.filter(|gap| gap.idle.longest >= self.fleet.shortest_task.0));
        for gap in list[later..].iter().take_while(|gap| gap.idle.closes == closes).filter(|gap| is_roomy(gap)) {
            self.index.roomy_gaps.insert((closes, gap.leg), *gap);
        }
        update(&mut self.index.idle, node, list.iter().fold(Idle::NONE, |all, gap| all.with(gap.idle)), Idle::with);
        self.index.gap_lists[position] = list;
    }

    pub fn mark_waiting(&mut self, stop: StopId, is_waiting: bool) {
        self.index.is_waiting[stop] = is_waiting;
        let leaf = self.fleet.leaf_of(stop);
        let any = self.fleet.stops_in(leaf).any(|stop| self.index.is_waiting[stop]);
        update(&mut self.index.any_waiting, leaf, any, |a, b| a || b);
    }
}
