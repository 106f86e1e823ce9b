//! A schedule as the search holds it.

use model::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Direction {
    Forward,
    Backward,
}

impl Direction {
    pub fn opposite(self) -> Self {
        if self == Self::Forward { Self::Backward } else { Self::Forward }
    }
}

#[derive(Clone)]
pub struct Individual {
    /// The direction of the pass that made it. Times run forward either way.
    pub direction: Direction,
    pub starts: IdVec<TaskId, u32>,
    pub finishes: IdVec<TaskId, u32>,
    /// Whether each task takes the units that would wait least for it, and not the nearest. Empty if nothing travels.
    pub least_wait: IdVec<TaskId, bool>,
    pub figures: Figures,
    /// The objective's fitness, plus a little for how late the work lies. Less is fitter.
    pub fitness: (WorkTime, f64),
}

impl Individual {
    pub fn length(&self) -> u32 {
        self.figures.makespan.0 as u32
    }

    /// The time at which a pass in this direction reaches the task.
    #[inline]
    pub fn key(&self, direction: Direction, task: TaskId) -> u32 {
        if direction == Direction::Forward { self.starts[task] } else { self.length() - self.finishes[task] }
    }

    /// The mean difference between the starts.
    pub fn distance_to(&self, other: &Self) -> f64 {
        // The starts are summed in runs, so that each sum fits 32 bits and takes few SIMD steps.
        let run = |(a, b): (&[u32], &[u32])| a.iter().zip(b).fold(0u32, |sum, (a, b)| sum.wrapping_add(a.abs_diff(*b)));
        let length = (u32::MAX / self.length().max(other.length()).max(1)) as usize;
        self.starts.chunks(length).zip(other.starts.chunks(length)).map(run).map(f64::from).sum::<f64>()
            / self.starts.len() as f64
    }
}
