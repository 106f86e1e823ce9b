//! A set of ranks as bits, small enough to stay in the cache however many tasks there are.

use crate::rules::Rank;
use model::Id;

#[derive(Default)]
pub struct RankSet {
    words: Vec<u64>,
    /// This has a bit for each entry of `words` that is not 0.
    used: Vec<u64>,
    count: usize,
}

fn ones(mut word: u64, position: usize) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| 64 * position + word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(bit)
    })
}

impl RankSet {
    pub fn new(ranks: usize) -> Self {
        Self { words: vec![0; ranks.div_ceil(64)], used: vec![0; ranks.div_ceil(64 * 64)], count: 0 }
    }

    pub fn len(&self) -> usize {
        self.count
    }

    /// Adds a rank that is absent, or removes one that is present.
    pub fn set(&mut self, rank: Rank, is_present: bool) {
        let word = rank.index() / 64;
        self.words[word] ^= 1 << (rank.index() % 64);
        self.used[word / 64] =
            self.used[word / 64] & !(1 << (word % 64)) | u64::from(self.words[word] != 0) << (word % 64);
        self.count = if is_present { self.count + 1 } else { self.count - 1 };
    }

    /// The ranks in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = Rank> {
        let words = self
            .used
            .iter()
            .enumerate()
            .filter(|(_, used)| **used != 0)
            .flat_map(|(position, &used)| ones(used, position));
        words.flat_map(|word| ones(self.words[word], word)).map(Rank::new)
    }
}
