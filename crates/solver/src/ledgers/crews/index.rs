//! What each node of a fleet's tree knows of the stops under it, so that searches can pass it over.

use super::spare_list::SpareList;
use crate::problem::{Fleet, Node, ROOT, StopId};
use model::*;
use std::collections::BTreeMap;

ids!(LegId);

/// Gaps are listed this many levels above the leaves: scanning a flat list beats walking so small a tree.
pub const LEVELS_IN_GAP_LIST: u32 = 2;

/// A stretch in which units are idle, or bounds on all those under a node.
#[derive(Clone, Copy, PartialEq)]
pub struct Idle {
    pub opens: Instant,
    pub closes: Instant,
    /// The longest task that could fit.
    pub longest: i64,
}

impl Idle {
    pub const NONE: Self = Self { opens: Instant::NEVER, closes: Instant::DAWN, longest: 0 };

    pub fn with(self, other: Self) -> Self {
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
    pub from: StopId,
    pub to: StopId,
}

pub struct Index {
    /// For each node, when the first spare unit under it comes free. It is [`Instant::NEVER`] if there is none.
    pub first_spare: Vec<Instant>,
    pub spare_list: SpareList,
    /// For each leaf, this has a bit for each stop with spare units.
    pub has_spare: Vec<u8>,
    pub idle: Vec<Idle>,
    /// One list for each node from `gap_lists.len()` on. It has the gaps of the legs that end under that node, the last
    /// to close first.
    pub gap_lists: Vec<Vec<ListedGap>>,
    /// The gaps that last at least `Fleet::long_gap`, sorted by when they close.
    pub long_gaps: BTreeMap<(Instant, LegId), ListedGap>,
}

impl Index {
    pub fn new(fleet: &Fleet) -> Self {
        let nodes = fleet.regions.len();
        let lists = (fleet.first_leaf >> LEVELS_IN_GAP_LIST).max(1);
        Self {
            first_spare: vec![Instant::NEVER; nodes],
            spare_list: SpareList::new(),
            has_spare: vec![0; fleet.first_leaf],
            idle: vec![Idle::NONE; 2 * lists],
            gap_lists: vec![Vec::new(); lists],
            long_gaps: BTreeMap::new(),
        }
    }

    pub fn clear(&mut self) {
        self.first_spare.fill(Instant::NEVER);
        self.spare_list.clear();
        self.has_spare.fill(0);
        self.idle.fill(Idle::NONE);
        self.gap_lists.iter_mut().for_each(Vec::clear);
        self.long_gaps.clear();
    }
}

/// Sets a node, and its ancestors as far as they change.
pub fn update<T: Copy + PartialEq>(tree: &mut [T], mut node: Node, mut value: T, merge: impl Fn(T, T) -> T) {
    while std::mem::replace(&mut tree[node], value) != value && node > ROOT {
        value = merge(value, tree[node ^ 1]);
        node /= 2;
    }
}
