//! Space-filling curves through the site's grid. A cell's place on a curve is computed, so no cell is stored.

mod blocks;
mod curve;
mod diagonals;
mod fit;
mod grid;
mod layers;
#[cfg(test)]
mod picture;

pub use curve::{Curve, cell_counts};
pub use fit::{KnownDistance, best_curves, misfit, sample_distances};
