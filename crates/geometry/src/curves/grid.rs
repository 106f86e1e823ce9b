//! The grid that a curve runs through, and what every order of its cells must provide.

use crate::norms::length;
use model::{Norm, Point};

/// A cell's coordinates along the curve's own axes, counted from the corner where the curve starts.
pub(super) type Cell = [u64; 3];

/// The number of cells along each of the curve's axes, and their size in metres.
#[derive(Clone, Copy)]
pub(super) struct Grid {
    pub(super) counts: Cell,
    pub(super) sizes: Point,
}

impl Grid {
    /// The length of a straight line that crosses this many cells along each axis.
    pub(super) fn stride(&self, cells: Cell) -> f64 {
        length(Norm::Euclidean, std::array::from_fn(|axis| cells[axis] as f64 * self.sizes[axis]))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct CurvePosition {
    /// The number of cells that are visited before this one.
    pub rank: u128,
    /// The length of the curve from the first cell's centre, in metres.
    pub along: f64,
}

pub(super) trait Order: Send + Sync {
    fn place(&self, cell: Cell) -> CurvePosition;
    fn cell(&self, rank: u128) -> Cell;
}

/// The last number in `0..end` for which `holds`, which is true from 0 up to some point.
pub(super) fn last_where(end: u64, holds: impl Fn(u64) -> bool) -> u64 {
    let (mut yes, mut no) = (0, end);
    while no - yes > 1 {
        let middle = yes.midpoint(no);
        if holds(middle) {
            yes = middle;
        } else {
            no = middle;
        }
    }
    yes
}
