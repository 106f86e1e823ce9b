//! For `mdr`: finds the eligible tasks that are near the units which come free first.

use super::best_stops::{BestStops, RankedStop};
use super::crew::Crew;
use super::waiting::{BoundingBox, EMPTY, Waiting, merged};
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
        let Waiting { leaves, marks, boxes, .. } = &mut self.waiting;
        let leaf = stop.index() / LEAF;
        let bit = stop.index() % LEAF;
        marks[leaf] = marks[leaf] & !(1 << bit) | u8::from(is_waiting) << bit;
        let points = (0..LEAF).filter(|bit| marks[leaf] >> bit & 1 == 1).map(|bit| [leaves[leaf].points[bit]; 2]);
        let mut node = self.fleet.leaf_of(stop);
        let mut bounding_box = points.fold(EMPTY, merged);
        while std::mem::replace(&mut boxes[node / 2].0[node % 2], bounding_box) != bounding_box && node > ROOT {
            bounding_box = merged(bounding_box, boxes[node / 2].0[1 - node % 2]);
            node /= 2;
        }
    }

    /// The eligible tasks that are nearest to the spare units which come free first.
    pub fn waiting_near_free_units(&mut self) -> impl Iterator<Item = TaskId> {
        let mut known = std::mem::take(&mut self.waiting.neighbourhoods);
        let waiting = &self.waiting;
        let ranked = &mut self.scratch.ranked;
        let anchors =
            self.index.spare_list.iter().take(ANCHORS).map(|entry| (entry.from, entry.stop.location.embedded));
        // Units that are still first to be free keep their nearest tasks, until one of those is placed.
        let is_outdated =
            |anchor: StopId| known.iter().any(|&(other, stop)| other == anchor && !waiting.is_marked(stop));
        let kept: [Option<StopId>; ANCHORS] = std::array::from_fn(|at| {
            anchors.clone().nth(at).map(|(anchor, _)| anchor).filter(|&anchor| !is_outdated(anchor))
        });
        known.retain(|(anchor, _)| kept.contains(&Some(*anchor)));
        for (anchor, embedded) in anchors {
            if known.iter().any(|&(other, _)| other == anchor) {
                continue;
            }
            let from = minus(embedded, waiting.origin);
            let gap_to = |[min, max]: BoundingBox| {
                self.metric.embedded_distance_to_box(from, &Bounds { min: min.map(f64::from), max: max.map(f64::from) })
            };
            let bound = |node: Node| gap_to(waiting.boxes[node / 2].0[node % 2]) * NEAR_ENOUGH;
            let enter = |best_stops: &mut BestStops, stop: StopId| {
                if waiting.is_marked(stop) {
                    let point = waiting.leaves[stop.index() / LEAF].points[stop.index() % LEAF];
                    best_stops.admit(RankedStop { key: gap_to([point; 2]), weight: 1, stop });
                }
            };
            // The search goes outward from the anchor's own leaf. Those nodes are known beforehand, so they are
            // prefetched together.
            let leaf = self.fleet.leaf_of(anchor);
            let mut best_stops = BestStops::new(ranked, NEAR_EACH, 0.0..f64::INFINITY);
            let outward = (0..leaf.ilog2()).map(|level| leaf >> level ^ 1);
            outward.clone().take(5).for_each(|node| _ = black_box(waiting.boxes[node / 2].0[0][0][0]));
            black_box(waiting.leaves[anchor.index() / LEAF].points);
            [leaf].into_iter().chain(outward).for_each(|top| best_stops.search(self.fleet, top, bound, enter));
            known.extend(ranked.iter().map(|near| (anchor, near.stop)));
        }
        self.waiting.neighbourhoods = known;
        self.waiting.neighbourhoods.iter().map(|&(anchor, stop)| {
            self.prefetch(anchor);
            self.prefetch(stop);
            self.waiting.leaves[stop.index() / LEAF].tasks[stop.index() % LEAF]
        })
    }
}
