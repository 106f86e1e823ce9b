//! Finds the few things that go on at a moment among very many, without looking at them all.

use model::{Instant, Span};

const BLOCK: usize = 32;

/// Things in the order of their starts, in blocks that each know when their last one ends.
pub struct IntervalIndex<I> {
    entries: Vec<(Span, I)>,
    block_ends: Vec<Instant>,
}

impl<I> Default for IntervalIndex<I> {
    fn default() -> Self {
        Self { entries: Vec::new(), block_ends: Vec::new() }
    }
}

impl<I: Copy> IntervalIndex<I> {
    pub fn new(entries: impl Iterator<Item = (Span, I)>) -> Self {
        let mut entries: Vec<_> = entries.collect();
        entries.sort_by_key(|(span, _)| span.start);
        let end = |block: &[(Span, I)]| block.iter().map(|(span, _)| span.finish).fold(Instant::DAWN, Instant::max);
        Self { block_ends: entries.chunks(BLOCK).map(end).collect(), entries }
    }

    pub fn at(&self, now: Instant) -> impl Iterator<Item = I> {
        let begun = &self.entries[..self.entries.partition_point(|(span, _)| span.start <= now)];
        let blocks = begun.chunks(BLOCK).zip(&self.block_ends).filter(move |&(_, &end)| end > now);
        blocks.flat_map(|(block, _)| block).filter(move |(span, _)| span.finish > now).map(|&(_, thing)| thing)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_just_what_a_scan_finds() {
        let span = |id: i64| Span { start: Instant(id * 37 % 500), finish: Instant(id * 37 % 500 + id * id % 41) };
        let interval_index = IntervalIndex::new((0..400).map(|id| (span(id), id)));
        for now in (-1..550).map(Instant) {
            let mut found: Vec<_> = interval_index.at(now).collect();
            found.sort_unstable();
            assert!(found.into_iter().eq((0..400).filter(|&id| span(id).start <= now && now < span(id).finish)));
        }
    }
}
