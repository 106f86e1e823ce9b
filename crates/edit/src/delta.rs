//! What turns one list into another, in memory that follows their difference.

use rustc_hash::FxHashMap;
use std::hash::Hash;
use std::ops::Range;

enum Part<T> {
    Kept(Range<u32>),
    New(Vec<T>),
}

pub struct Delta<T>(Vec<Part<T>>);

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

    /// `find` is given the position after the last one found, and that of an item of `to`. It says where that was.
    pub fn by(from: &[T], to: &[T], find: impl Fn(usize, usize) -> Option<usize>) -> Self {
        let (mut parts, mut next) = (Vec::new(), 0);
        for (at, item) in to.iter().enumerate() {
            let found = find(next, at);
            next = found.map_or(next, |found| found + 1);
            match (found.filter(|&found| from[found] == *item).map(|found| found as u32), parts.last_mut()) {
                (Some(found), Some(Part::Kept(range))) if range.end == found => range.end += 1,
                (Some(found), _) => parts.push(Part::Kept(found..found + 1)),
                (None, Some(Part::New(items))) => items.push(item.clone()),
                (None, _) => parts.push(Part::New(vec![item.clone()])),
            }
        }
        parts.shrink_to_fit();
        parts.iter_mut().for_each(|part| {
            if let Part::New(items) = part {
                items.shrink_to_fit()
            }
        });
        Self(parts)
    }

    pub fn applied<List: FromIterator<T>>(&self, from: &[T]) -> List {
        let items = self.0.iter().flat_map(|part| match part {
            Part::Kept(range) => &from[range.start as usize..range.end as usize],
            Part::New(items) => items,
        });
        items.cloned().collect()
    }
}
