//! Spreads one island's budget over the rounds.

use super::{Island, ROUNDS};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Pace {
    pub passes: Option<u64>,
    /// From when the search began.
    pub seconds: Option<f64>,
    /// What a pass is expected to take, until some have been timed.
    pub pass_seconds: f64,
}

impl Pace {
    /// `elapsed` tells the seconds since the search began. A time limit that is not reached changes nothing.
    pub fn run_round(&self, island: &mut Island, round: u64, elapsed: impl Fn() -> f64) {
        let (made, limit) = (island.passes(), self.seconds.unwrap_or(f64::INFINITY));
        let pass_seconds = if made == 0 { self.pass_seconds } else { elapsed() / made as f64 }.max(1e-7);
        let affordable = made.saturating_add(((limit - elapsed()) / pass_seconds) as u64);
        // A new trial takes two passes, and tidying its routes about one.
        let last_begin = limit - 3.0 * pass_seconds;
        match self.passes.filter(|&passes| passes <= affordable || made == 0) {
            Some(passes) => {
                let until = (u128::from(passes) * u128::from(round) / u128::from(ROUNDS)) as u64;
                island.step(until, passes, || self.seconds.is_none() || elapsed() < last_begin);
            }
            None => {
                let round_ends = last_begin.min(limit * round as f64 / ROUNDS as f64);
                island.step(u64::MAX, affordable, || elapsed() < round_ends);
            }
        }
    }
}
