//! The difference between two lists, which takes memory only for what changed.

use rustc_hash::FxHashMap;
use std::hash::Hash;
use std::ops::Range;

enum Run<T> {
    Kept(Range<u32>),
    New(Vec<T>),
}

pub struct Delta<T>(Vec<Run<T>>);

impl<T: Clone + PartialEq> Delta<T> {
    /// An item that has moved is found again by its `key`.
    pub fn between<'a, K: Hash + Eq>(from: &'a [T], to: &'a [T], key: impl Fn(&'a T) -> K) -> Self {
        let positions =
            std::cell::LazyCell::new(|| from.iter().map(&key).zip(0..from.len()).rev().collect::<FxHashMap<_, _>>());
        Self::by(from, to, |next, at| match from.get(next) {
            Some(item) if key(item) == key(&to[at]) => Some(next),
            _ => positions.get(&key(&to[at])).copied(),
        })
    }

    /// `find` is given the position in `from` after the last match, and the position of an item in `to`. It returns
    /// where that item is in `from`.
    pub fn by(from: &[T], to: &[T], find: impl Fn(usize, usize) -> Option<usize>) -> Self {
        let mut runs = Vec::new();
        let mut next = 0;
        for (at, item) in to.iter().enumerate() {
            let found = find(next, at);
            next = found.map_or(next, |found| found + 1);
            match (found.filter(|&found| from[found] == *item).map(|found| found as u32), runs.last_mut()) {
                (Some(found), Some(Run::Kept(range))) if range.end == found => range.end += 1,
                (Some(found), _) => runs.push(Run::Kept(found..found + 1)),
                (None, Some(Run::New(items))) => items.push(item.clone()),
                (None, _) => runs.push(Run::New(vec![item.clone()])),
            }
        }
        runs.shrink_to_fit();
        for run in &mut runs {
            if let Run::New(items) = run {
                items.shrink_to_fit();
            }
        }
        Self(runs)
    }

    pub fn applied<List: FromIterator<T>>(&self, from: &[T]) -> List {
        let items = self.0.iter().flat_map(|run| match run {
            Run::Kept(range) => &from[range.start as usize..range.end as usize],
            Run::New(items) => items,
        });
        items.cloned().collect()
    }
}
