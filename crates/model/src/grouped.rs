//! A list of lists in two flat arrays: the links of each task, the neighbours of each workspace.

use crate::Id;
use serde::{Deserialize, Serialize};
use std::marker::PhantomData;
use std::ops::Index;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(bound = "T: bytemuck::Pod")]
pub struct Grouped<I, T> {
    /// Group `i` is `items[bounds[i]..bounds[i + 1]]`.
    #[serde(with = "super::packed")]
    bounds: Vec<u32>,
    #[serde(with = "super::packed")]
    items: Vec<T>,
    key: PhantomData<I>,
}

impl<I: Id, T: Copy> Grouped<I, T> {
    /// Sorts `pairs` into `groups` groups; within a group they keep their order.
    pub fn new(groups: usize, pairs: impl Iterator<Item = (I, T)> + Clone) -> Self {
        let mut bounds = vec![0u32; groups + 2];
        let mut any = None;
        for (group, item) in pairs.clone() {
            bounds[group.index() + 2] += 1;
            any = Some(item);
        }
        for group in 2..bounds.len() {
            bounds[group] += bounds[group - 1];
        }
        let mut items = any.map_or_else(Vec::new, |item| vec![item; bounds[groups + 1] as usize]);
        for (group, item) in pairs {
            let next = &mut bounds[group.index() + 1];
            items[*next as usize] = item;
            *next += 1;
        }
        bounds.pop();
        Self { bounds, items, key: PhantomData }
    }

    pub fn push_group(&mut self, items: impl IntoIterator<Item = T>) -> I {
        self.items.extend(items);
        self.bounds.push(self.items.len() as u32);
        I::new(self.bounds.len() - 2)
    }

    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn item_count(&self) -> usize {
        self.items.len()
    }
}

impl<I: Id, T: Copy, Group: IntoIterator<Item = T>> FromIterator<Group> for Grouped<I, T> {
    fn from_iter<Groups: IntoIterator<Item = Group>>(groups: Groups) -> Self {
        let mut all = Self::default();
        for group in groups {
            all.push_group(group);
        }
        all
    }
}

impl<I, T> Default for Grouped<I, T> {
    fn default() -> Self {
        Self { bounds: vec![0], items: Vec::new(), key: PhantomData }
    }
}

impl<I: Id, T> Index<I> for Grouped<I, T> {
    type Output = [T];

    #[inline]
    fn index(&self, group: I) -> &[T] {
        &self.items[self.bounds[group.index()] as usize..self.bounds[group.index() + 1] as usize]
    }
}
