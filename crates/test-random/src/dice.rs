//! Seeded random choices.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRng, TestRunner};
use serde_json::Value;

/// Runs the same `cases` every time, so that a failure can be repeated.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2014), failure_persistence: None, ..Config::default() }
}

/// A source of random choices.
pub struct Dice(TestRng);

pub fn dice() -> impl Strategy<Value = Dice> {
    Just(()).prop_perturb(|(), rng| Dice(rng))
}

/// The same `count` dice every time, for a test that adds something up over all its cases.
pub fn many_dice(count: usize) -> impl Iterator<Item = Dice> {
    let mut runner = TestRunner::new(seeded(1));
    (0..count).map(move |_| dice().new_tree(&mut runner).expect("no dice are rejected").current())
}

impl std::fmt::Debug for Dice {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str("Dice")
    }
}

impl Dice {
    pub fn roll(&mut self, range: std::ops::RangeInclusive<i64>) -> i64 {
        range.start() + (self.0.next_u64() % (range.end() - range.start() + 1) as u64) as i64
    }

    pub fn one_in(&mut self, count: i64) -> bool {
        self.roll(1..=count) == 1
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.roll(0..=choices.len() as i64 - 1) as usize].clone()
    }

    /// Sets a field in one case out of `count`.
    pub fn maybe(&mut self, count: i64, item: &mut Value, name: &str, value: impl FnOnce(&mut Self) -> Value) {
        if self.one_in(count) {
            item[name] = value(self);
        }
    }
}
