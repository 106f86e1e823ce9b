//! Solids, overlaps and distances. Uses only `model`.

pub mod curves;
mod metric;
mod overlaps;
mod references;
mod site;
mod solids;
mod walkways;

pub use metric::{Metric, Metrics, Spot, check_grids};
pub use overlaps::{Neighbours, Overlap};
pub use site::{Geometry, Progress, extent_of, surface_of};
pub use solids::Region;

use model::{Norm, Point};

#[inline]
fn length(norm: Norm, [x, y, z]: Point) -> f64 {
    match norm {
        Norm::Manhattan => x.abs() + y.abs() + z.abs(),
        Norm::Euclidean => (x * x + y * y + z * z).sqrt(),
        Norm::Chebyshev => x.abs().max(y.abs()).max(z.abs()),
    }
}

#[inline]
pub fn separation(norm: Norm, a: Point, b: Point) -> f64 {
    length(norm, std::array::from_fn(|axis| a[axis] - b[axis]))
}
