//! Overlaps and distances between workspaces. Uses only `model`.

mod metric;
mod overlaps;
mod walkways;

pub use metric::{Metric, Metrics, Spot};
pub use overlaps::{Neighbours, overlapping_pairs, share_covered};

use crate::model::{Norm, Point};

#[inline]
fn length(norm: Norm, [x, y, z]: Point) -> f64 {
    match norm {
        Norm::Manhattan => x.abs() + y.abs() + z.abs(),
        Norm::Euclidean => (x * x + y * y + z * z).sqrt(),
        Norm::Chebyshev => x.abs().max(y.abs()).max(z.abs()),
    }
}

#[inline]
fn separation(norm: Norm, a: Point, b: Point) -> f64 {
    length(norm, std::array::from_fn(|axis| a[axis] - b[axis]))
}
