//! A list that can be built at compile time, where `Vec` cannot be used.

/// Up to `N` items. To push more is a compile error in a constant.
pub struct ConstList<T, const N: usize> {
    items: [T; N],
    len: usize,
}

impl<T: Copy, const N: usize> ConstList<T, N> {
    /// An empty list. `filler` takes up the places that are not used.
    pub const fn new(filler: T) -> Self {
        Self { items: [filler; N], len: 0 }
    }

    pub const fn push(&mut self, item: T) {
        self.items[self.len] = item;
        self.len += 1;
    }

    pub const fn extend(&mut self, items: &[T]) {
        self.items.split_at_mut(self.len).1.split_at_mut(items.len()).0.copy_from_slice(items);
        self.len += items.len();
    }

    pub const fn as_slice(&self) -> &[T] {
        self.items.split_at(self.len).0
    }

    /// The items without the unused places. `LEN` is their count.
    pub const fn to_array<const LEN: usize>(&self) -> [T; LEN] {
        *self.as_slice().first_chunk().expect("the list has this many items")
    }
}
