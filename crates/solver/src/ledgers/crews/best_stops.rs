//! Branch and bound over a fleet's tree, for the stops with the smallest keys.

use crate::problem::{Fleet, Node, StopId};
use std::ops::Range;

/// At most this many leaves are opened after enough has been found. Only a weak bound, as a table gives, uses them up.
const LEAF_BUDGET: u32 = 128;

/// One of the best stops so far.
#[derive(Clone, Copy)]
pub struct RankedStop {
    pub key: f64,
    pub weight: u32,
    pub stop: StopId,
}

/// Keeps the stops with the smallest keys whose weights add up to what is wanted.
pub struct BestStops<'a> {
    ranked: &'a mut Vec<RankedStop>,
    wanted: u64,
    weight: u64,
    /// Keys from here on do not count. Once the kept stops are enough, it is the largest of their keys.
    pub cutoff: f64,
    good_enough: f64,
    budget: u32,
}

impl<'a> BestStops<'a> {
    /// Only keys below the end of `keys` count. The search ends once the cutoff has come down to the start of `keys`.
    pub fn new(ranked: &'a mut Vec<RankedStop>, wanted: u32, keys: Range<f64>) -> Self {
        ranked.clear();
        Self {
            ranked,
            wanted: wanted.into(),
            weight: 0,
            cutoff: keys.end,
            good_enough: keys.start,
            budget: LEAF_BUDGET,
        }
    }

    #[inline]
    pub fn is_open_to(&self, key: f64) -> bool {
        key < self.cutoff && self.cutoff > self.good_enough
    }

    #[inline(always)]
    pub fn admit(&mut self, candidate: RankedStop) {
        if candidate.key >= self.cutoff {
            return;
        }
        let mut position = self.ranked.len();
        self.ranked.push(candidate);
        while position > 0 && self.ranked[position - 1].key > candidate.key {
            self.ranked[position] = self.ranked[position - 1];
            position -= 1;
        }
        self.ranked[position] = candidate;
        self.weight += u64::from(candidate.weight);
        while let Some(last) = self.ranked.pop_if(|last| self.weight - u64::from(last.weight) >= self.wanted) {
            self.weight -= u64::from(last.weight);
        }
        if self.weight >= self.wanted {
            self.cutoff = self.ranked[self.ranked.len() - 1].key;
        }
    }

    /// Searches under `top`. `bound` is no more than any key under a node, and infinite if nothing there counts.
    /// `enter` may admit a stop.
    #[inline]
    pub fn search(
        &mut self,
        fleet: &Fleet,
        top: Node,
        bound: impl Fn(Node) -> f64,
        mut enter: impl FnMut(&mut Self, StopId),
    ) {
        let least = bound(top);
        if !self.is_open_to(least) {
            return;
        }
        // One entry for each level of the tree is enough.
        let mut pending = [(top, least); 32];
        let mut depth = 1;
        while depth > 0 && self.budget > 0 {
            depth -= 1;
            let (mut node, mut least) = pending[depth];
            while node < fleet.first_leaf && self.is_open_to(least) {
                let (left, right) = ((2 * node, bound(2 * node)), (2 * node + 1, bound(2 * node + 1)));
                ((node, least), pending[depth]) = if right.1 < left.1 { (right, left) } else { (left, right) };
                depth += usize::from(pending[depth].1 < self.cutoff);
            }
            if self.is_open_to(least) {
                self.budget -= u32::from(self.weight >= self.wanted);
                fleet.stops_in(node).for_each(|stop| enter(self, stop));
            }
        }
    }
}
