//! The stops with spare units, by when these come free.
//!
//! Every task scans the first of them, so they lie in flat runs: stepping through a tree's nodes took most of that
//! time.

use crate::problem::{Stop, StopId};
use model::Instant;

const RUN: usize = 48;

/// Spare units, with a copy of their stop so that a scan looks nothing up.
#[derive(Clone, Copy)]
pub struct SpareUnits {
    pub since: Instant,
    pub from: StopId,
    pub units: u32,
    pub stop: Stop,
}

impl SpareUnits {
    pub fn key(&self) -> (Instant, StopId) {
        (self.since, self.from)
    }
}

/// A sorted list that is split into short runs. There is always a run, and a run is empty only if it is the only one.
pub struct SpareList(Vec<Vec<SpareUnits>>);

impl SpareList {
    pub fn new() -> Self {
        Self(vec![Vec::new()])
    }

    pub fn clear(&mut self) {
        self.0.truncate(1);
        self.0[0].clear();
    }

    #[inline]
    pub fn runs(&self) -> &[Vec<SpareUnits>] {
        &self.0
    }

    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = &SpareUnits> + Clone {
        self.0.iter().flatten()
    }

    /// The entries that are free before `instant`, latest first.
    pub fn back_from(&self, instant: Instant) -> impl Iterator<Item = &SpareUnits> {
        let (run, place) = self.locate((instant, StopId::default()));
        self.0[..run].iter().flatten().chain(&self.0[run][..place]).rev()
    }

    /// Adds or changes an entry, or removes it if it has no units.
    pub fn set(&mut self, entry: SpareUnits) {
        let (at, place) = self.locate(entry.key());
        let run = &mut self.0[at];
        match (run.get(place).is_some_and(|known| known.key() == entry.key()), entry.units) {
            (true, 0) => _ = run.remove(place),
            (true, _) => run[place] = entry,
            (false, 0) => {}
            (false, _) => run.insert(place, entry),
        }
        if run.len() > RUN {
            let later = run.split_off(RUN / 2);
            self.0.insert(at + 1, later);
        } else if run.is_empty() && self.0.len() > 1 {
            self.0.remove(at);
        }
    }

    /// Finds the run, and the place in it, of the first entry from `key` on. If there is none, it gives the end of the
    /// list.
    #[inline]
    fn locate(&self, key: (Instant, StopId)) -> (usize, usize) {
        let run = self.0[..self.0.len() - 1].partition_point(|run| run[run.len() - 1].key() < key);
        (run, self.0[run].partition_point(|entry| entry.key() < key))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use model::Id;
    use proptest::prelude::*;
    use std::collections::BTreeMap;

    proptest! {
            #![proptest_config(test_random::seeded(16))]

            #[test]
            fn it_keeps_the_order_of_a_sorted_map(changes in prop::collection::vec((0..40i64, 0..8usize, 0..3u32), 1500)) {
                let mut spare_list = SpareList::new();
    let mut map = BTreeMap::new();
                let emptying = (0..320).map(|nth| (nth / 8, nth as usize % 8, 0));
                for (since, from, units) in changes.into_iter().chain(emptying) {
                    let entry = SpareUnits { since: Instant(since), from: StopId::new(from), units, stop: Stop::new(None, None, 1.0) };
                    spare_list.set(entry);
                    map.insert(entry.key(), units);
                    map.retain(|_, units| *units > 0);
                    prop_assert!(spare_list.iter().map(|entry| (entry.key(), entry.units)).eq(map.clone()));
                    let earlier = map.keys().filter(|key| key.0 < entry.since).rev().copied();
                    prop_assert!(spare_list.back_from(entry.since).map(SpareUnits::key).eq(earlier));
                }
            }
        }
}
