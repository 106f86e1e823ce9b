//! What each node of a fleet's tree knows of the stops under it, so that searches can pass it over.

use super::fleet::{LEAF, Node, ROOT};
use super::lots::{Lot, Lots};
use super::{Crew, Fleet, LegId, StopId};
use model::*;
use std::collections::BTreeMap;

/// Gaps are listed this many levels above the leaves: scanning a flat list beats walking so small a tree.
const LEVELS_IN_GAP_LIST: u32 = 2;

/// A stretch in which units are idle, or bounds on all those under a node.
#[derive(Clone, Copy, PartialEq)]
pub struct Idle {
    pub opens: Instant,
    pub closes: Instant,
    /// No longer task fits.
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
    pub from: StopId,
    pub to: StopId,
}

pub struct Index {
    /// When the first spare unit comes free; [`Instant::NEVER`] if there is none.
    pub first_spare: Vec<Instant>,
    pub lots: Lots,
    /// For each leaf, a bit for each stop that has some.
    has_spare: Vec<u8>,
    pub idle: Vec<Idle>,
    /// The gaps of the legs that end under each node from `gap_lists.len()` on, the last to close first.
    pub gap_lists: Vec<Vec<ListedGap>>,
    /// The roomy ones among them, by when they close.
    pub roomy_gaps: BTreeMap<(Instant, LegId), ListedGap>,
}

impl Index {
    pub fn new(fleet: &Fleet) -> Self {
        let (nodes, lists) = (fleet.regions.len(), (fleet.first_leaf >> LEVELS_IN_GAP_LIST).max(1));
        Self {
            first_spare: vec![Instant::NEVER; nodes],
            lots: Lots::new(),
            has_spare: vec![0; fleet.first_leaf],
            idle: vec![Idle::NONE; 2 * lists],
            gap_lists: vec![Vec::new(); lists],
            roomy_gaps: BTreeMap::new(),
        }
    }

    pub fn clear(&mut self) {
        self.first_spare.fill(Instant::NEVER);
        self.lots.clear();
        self.has_spare.fill(0);
        self.idle.fill(Idle::NONE);
        self.gap_lists.iter_mut().for_each(Vec::clear);
        self.roomy_gaps.clear();
    }
}

/// Sets a node, and its ancestors as far as they change.
fn update<T: Copy + PartialEq>(tree: &mut [T], mut node: Node, mut value: T, merge: impl Fn(T, T) -> T) {
    while std::mem::replace(&mut tree[node], value) != value && node > ROOT {
        (value, node) = (merge(value, tree[node ^ 1]), node / 2);
    }
}

impl Crew<'_> {
    #[inline]
    pub(super) fn lot_of(&self, from: StopId) -> Lot {
        let visit = &self.visits[from];
        Lot { since: visit.span.finish, from, units: visit.spare, stop: self.fleet.stops[from] }
    }

    pub(super) fn refresh_spare(&mut self, changed: StopId) {
        self.index.lots.set(self.lot_of(changed));
        let visit = &self.visits[changed];
        let leaf = self.fleet.leaf_of(changed);
        let (marks, bit) = (&mut self.index.has_spare[changed.index() / LEAF], changed.index() % LEAF);
        *marks = *marks & !(1 << bit) | u8::from(visit.spare > 0) << bit;
        let spare = self.fleet.stops_in(leaf).filter(|stop| *marks >> (stop.index() % LEAF) & 1 == 1);
        let first = spare.map(|stop| self.visits[stop].span.finish).fold(Instant::NEVER, Instant::min);
        update(&mut self.index.first_spare, leaf, first, Instant::min);
    }

    pub(super) fn gap_list_of(&self, stop: StopId) -> Node {
        (self.fleet.leaf_of(stop) >> LEVELS_IN_GAP_LIST).max(ROOT)
    }

    pub(super) fn refresh_gaps(&mut self, to: StopId) {
        let node = self.gap_list_of(to);
        let position = node - self.index.gap_lists.len();
        let mut list = std::mem::take(&mut self.index.gap_lists[position]);
        let is_roomy = |gap: &ListedGap| gap.to == to && gap.idle.closes.0 - gap.idle.opens.0 >= self.fleet.roomy.0;
        for gap in list.extract_if(.., |gap| gap.to == to).filter(is_roomy) {
            self.index.roomy_gaps.remove(&(gap.idle.closes, gap.leg));
        }
        let closes = self.visits[to].span.start;
        // By way of another task the walk can only take longer, so its time is of no use to one.
        let walk = |from, distance| {
            if self.problem.detours_never_pay {
                self.fleet.trip(from, to, distance, Travel::Timed).least_time().0
            } else {
                0
            }
        };
        let gaps = self.legs_to(to).filter(|(_, leg)| closes.0 - leg.since.0 >= self.fleet.shortest_task.0).map(
            |(leg, &super::Leg { from, since, distance, .. })| ListedGap {
                idle: Idle { opens: since, closes, longest: closes.0 - since.0 - walk(from, distance) },
                leg,
                from,
                to,
            },
        );
        let later = list.partition_point(|gap| gap.idle.closes > closes);
        list.splice(later..later, gaps.filter(|gap| gap.idle.longest >= self.fleet.shortest_task.0));
        for gap in list[later..].iter().take_while(|gap| gap.idle.closes == closes).filter(|gap| is_roomy(gap)) {
            self.index.roomy_gaps.insert((closes, gap.leg), *gap);
        }
        update(&mut self.index.idle, node, list.iter().fold(Idle::NONE, |all, gap| all.with(gap.idle)), Idle::with);
        self.index.gap_lists[position] = list;
    }
}
