//! What belongs to what. A file's relations may run in circles, so every walk over them has an end.

use crate::step::{File, Key};
use ifc_lite_core::IfcType::{self, *};
use model::limits;
use rustc_hash::{FxHashMap, FxHashSet};

/// One kind of relation, which can be followed both ways.
#[derive(Default)]
pub struct Relation {
    members: FxHashMap<Key, Vec<Key>>,
    owners: FxHashMap<Key, Vec<Key>>,
}

impl Relation {
    /// Reads the records of some kinds. `owner` and `members` are the positions of those attributes in them.
    pub fn read<'f>(file: &'f File<'f>, kinds: &[IfcType], owner: usize, members: usize) -> Self {
        let mut relation = Self::default();
        let mut seen = FxHashSet::default();
        for record in kinds.iter().flat_map(|kind| file.all(kind.clone())) {
            let Some(owner) = record.get_ref(owner) else { continue };
            for member in record.keys(members).into_iter().filter(|&key| key != owner && seen.insert((owner, key))) {
                relation.members.entry(owner).or_default().push(member);
                relation.owners.entry(member).or_default().push(owner);
            }
        }
        relation
    }

    pub fn members(&self, owner: Key) -> &[Key] {
        self.members.get(&owner).map_or(&[], Vec::as_slice)
    }

    pub fn owners(&self, member: Key) -> &[Key] {
        self.owners.get(&member).map_or(&[], Vec::as_slice)
    }

    pub fn owner(&self, member: Key) -> Option<Key> {
        self.owners(member).first().copied()
    }
}

pub struct Relations {
    /// Aggregates and nests.
    pub parts: Relation,
    pub contents: Relation,
    /// The openings in walls and other elements.
    pub openings: Relation,
    /// The doors and windows of openings.
    pub fillings: Relation,
}

impl Relations {
    pub fn read<'f>(file: &'f File<'f>) -> Self {
        Self {
            parts: Relation::read(file, &[IfcRelAggregates, IfcRelNests], 4, 5),
            contents: Relation::read(file, &[IfcRelContainedInSpatialStructure], 5, 4),
            openings: Relation::read(file, &[IfcRelVoidsElement], 4, 5),
            fillings: Relation::read(file, &[IfcRelFillsElement], 4, 5),
        }
    }

    /// A product, and then all that it lies in, from the inside out.
    pub fn upward(&self, product: Key) -> impl Iterator<Item = Key> {
        let ways = [&self.contents, &self.parts, &self.fillings, &self.openings];
        std::iter::successors(Some(product), move |&inner| ways.iter().find_map(|way| way.owner(inner)))
            .take(limits::NESTING)
    }
}

/// `first` and all that `next` leads to from it, each once.
pub fn reached<'r>(file: &File, first: Key, next: impl Fn(Key) -> &'r [Key]) -> Vec<Key> {
    let mut found = vec![first];
    let mut seen = FxHashSet::from_iter([first]);
    let mut done = 0;
    while let Some(&key) = found.get(done).filter(|&&key| file.spend(8 * next(key).len()).is_some()) {
        found.extend(next(key).iter().filter(|&&other| seen.insert(other)));
        done += 1;
    }
    found
}
