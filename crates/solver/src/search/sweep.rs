//! Improves a large schedule window by window, each with a small evolution of its own.

use super::context::SearchContext;
use super::evolution::Evolution;
use super::individual::Individual;
use super::window::TimeWindow;
use crate::compile;
use crate::random::Random;
use model::*;

/// About `STARTS` tasks start in a window, or `STARTS_PER_RUNNING` for each task that is running if that is more.
const STARTS: f64 = 120.0;
const STARTS_PER_RUNNING: f64 = 3.0;
/// The next window begins this far through the last, so that the boundary between them is searched too.
const STRIDE: f64 = 0.7;

pub struct Sweep {
    /// Only the order of this individual counts, since a whole pass makes a schedule of it.
    pub individual: Individual,
    /// Where the next window begins.
    front: u32,
}

/// What the search of one window may use.
pub struct Allowance {
    pub passes: u64,
    pub placements: u64,
}

impl Sweep {
    /// The individual's tasks should be as late as possible. Its spare time then gathers at the front, where the search
    /// can use it.
    pub fn new(individual: Individual) -> Self {
        Self { individual, front: 0 }
    }

    pub fn is_through(&self) -> bool {
        self.front >= self.individual.length()
    }

    /// Searches the next window, and returns how many placements that took.
    pub fn advance(
        &mut self,
        context: &SearchContext,
        allowance: Allowance,
        random: &mut Random,
        has_time: impl Fn() -> bool,
    ) -> u64 {
        let individual = &mut self.individual;
        let front = self.front;
        let running = individual
            .starts
            .ids()
            .filter(|&task| individual.starts[task] <= front && front < individual.finishes[task]);
        let starts = STARTS.max(STARTS_PER_RUNNING * running.count() as f64) * (0.5 + random.share());
        let window = TimeWindow::new(individual, front, starts as usize);
        let instance = window.cut_out(&context.forward, individual);
        let size = instance.timing.tasks.len() as u64;
        let length = individual.length();
        let mut passes = 1;
        // Compiling fails only if the window runs past the horizon.
        if let Ok(problem) = compile(instance) {
            let first = problem.schedule(window.spans(individual), IdVec::default());
            let small = SearchContext::of_window(problem);
            let mut evolution = Evolution::new(&small, &first, random.bits());
            evolution.planned = allowance.passes.min(allowance.placements / size);
            evolution.retry(&evolution.best.clone());
            while evolution.passes < evolution.planned
                && small.objective.is_better(small.ideal, evolution.best.figures)
                && has_time()
            {
                evolution.advance();
            }
            window.paste(&evolution.best, individual);
            passes = evolution.passes.max(1);
        }
        let end = window.stretch.end.saturating_sub(length.saturating_sub(individual.length()));
        let stride = (f64::from(end.saturating_sub(front)) * STRIDE) as u32;
        self.front = if window.stretch.end < length { front + stride + 1 } else { u32::MAX };
        (passes * size).min(allowance.placements)
    }
}
