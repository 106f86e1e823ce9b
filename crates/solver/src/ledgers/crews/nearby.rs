//! For `mdr`: finds the eligible tasks that are near the units which come free first.

use super::crew::Crew;
use super::race::{Leader, Race};
use super::waiting::{EMPTY, Hull, Waiting, merged};
use crate::problem::{LEAF, Node, ROOT, StopId};
use model::*;
use std::hint::black_box;

/// The search starts from the `ANCHORS` stops whose units come free first, and finds `NEAR_EACH` tasks near each.
const ANCHORS: usize = 3;
const NEAR_EACH: u32 = 2;
/// Those tasks may be this many times as far as the very nearest, which saves most of the search.
const NEAR_ENOUGH: f64 = 1.5;

impl Crew<'_> {
    pub fn mark_waiting(&mut self, stop: StopId, is_waiting: bool) {
        let (Waiting { leaves, marks, hulls, .. }, leaf, bit) =
            (&mut self.waiting, stop.index() / LEAF, stop.index() % LEAF);
        marks[leaf] = marks[leaf] & !(1 << bit) | u8::from(is_waiting) << bit;
        let dots = (0..LEAF).filter(|bit| marks[leaf] >> bit & 1 == 1).map(|bit| [leaves[leaf].dots[bit]; 2]);
        let (mut node, mut hull) = (self.fleet.leaf_of(stop), dots.fold(EMPTY, merged));
        while std::mem::replace(&mut hulls[node / 2].0[node % 2], hull) != hull && node > ROOT {
            (hull, node) = (merged(hull, hulls[node / 2].0[1 - node % 2]), node / 2);
        }
    }

    /// The eligible tasks that are nearest to the spare units which come free first.
    pub fn waiting_near_free_units(&mut self) -> impl Iterator<Item = TaskId> {
        let mut known = std::mem::take(&mut self.waiting.neighbourhoods);
        let (waiting, leaders) = (&self.waiting, &mut self.scratch.leaders);
        let anchors = self.index.lots.iter().take(ANCHORS).map(|lot| (lot.from, lot.stop.spot.sketch));
        // Units that are still first to be free keep their nearest tasks, until one of those is placed.
        let is_outdated =
            |anchor: StopId| known.iter().any(|&(other, stop)| other == anchor && !waiting.is_marked(stop));
        let kept: [Option<StopId>; ANCHORS] = std::array::from_fn(|at| {
            anchors.clone().nth(at).map(|(anchor, _)| anchor).filter(|&anchor| !is_outdated(anchor))
        });
        known.retain(|(anchor, _)| kept.contains(&Some(*anchor)));
        for (anchor, sketch) in anchors {
            if known.iter().any(|&(other, _)| other == anchor) {
                continue;
            }
            let from = minus(sketch, waiting.origin);
            let gap_to = |[min, max]: Hull| {
                self.metric.sketch_gap(from, &Bounds { min: min.map(f64::from), max: max.map(f64::from) })
            };
            let bound = |node: Node| gap_to(waiting.hulls[node / 2].0[node % 2]) * NEAR_ENOUGH;
            let enter = |race: &mut Race, stop: StopId| {
                if waiting.is_marked(stop) {
                    let dot = waiting.leaves[stop.index() / LEAF].dots[stop.index() % LEAF];
                    race.admit(Leader { key: gap_to([dot; 2]), weight: 1, stop });
                }
            };
            // The search goes outward from the anchor's own leaf. Those nodes are known beforehand, so they are
            // prefetched together.
            let (leaf, mut race) = (self.fleet.leaf_of(anchor), Race::new(leaders, NEAR_EACH, 0.0..f64::INFINITY));
            let outward = (0..leaf.ilog2()).map(|level| leaf >> level ^ 1);
            outward.clone().take(5).for_each(|node| _ = black_box(waiting.hulls[node / 2].0[0][0][0]));
            black_box(waiting.leaves[anchor.index() / LEAF].dots);
            [leaf].into_iter().chain(outward).for_each(|top| race.search(self.fleet, top, bound, enter));
            known.extend(leaders.iter().map(|leader| (anchor, leader.stop)));
        }
        self.waiting.neighbourhoods = known;
        self.waiting.neighbourhoods.iter().map(|&(anchor, stop)| {
            self.fetch(anchor);
            self.fetch(stop);
            self.waiting.leaves[stop.index() / LEAF].tasks[stop.index() % LEAF]
        })
    }
}
