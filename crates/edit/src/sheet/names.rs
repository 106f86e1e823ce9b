//! Finds items by what the user calls them.

use super::values::Typed;
use rustc_hash::FxHashMap;

/// An id goes before a name, and an exact name before one in another case.
pub struct NameIndex<I> {
    ids: FxHashMap<String, I>,
    /// The item with each label, or `None` where several items have it.
    labels: FxHashMap<String, Option<I>>,
    folded: FxHashMap<String, Option<I>>,
}

impl<I: Copy + PartialEq> NameIndex<I> {
    /// Indexes items, each of which comes with its id and its label.
    pub fn new<'a>(items: impl Iterator<Item = (I, &'a str, &'a str)>) -> Self {
        let mut names = Self { ids: Default::default(), labels: Default::default(), folded: Default::default() };
        items.for_each(|(item, id, label)| names.add(item, id, label));
        names
    }

    pub fn add(&mut self, item: I, id: &str, label: &str) {
        let note = |names: &mut FxHashMap<String, Option<I>>, name| {
            names.entry(name).and_modify(|known| *known = known.filter(|&other| other == item)).or_insert(Some(item));
        };
        self.ids.insert(id.into(), item);
        note(&mut self.labels, label.into());
        note(&mut self.folded, id.to_lowercase());
        note(&mut self.folded, label.to_lowercase());
    }

    /// `None` if there is no such item.
    pub fn find(&self, name: &str) -> Typed<Option<I>> {
        let by_name = || self.labels.get(name).or_else(|| self.folded.get(&name.to_lowercase())).copied();
        match self.ids.get(name).map(|&item| Some(item)).or_else(by_name) {
            Some(None) => Err("names several, so give the ID of the one that you mean".into()),
            found => Ok(found.flatten()),
        }
    }
}
