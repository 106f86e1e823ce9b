//! Lengths and distances under the three norms.

use model::{Norm, Point};

#[inline]
pub fn length(norm: Norm, [x, y, z]: Point) -> f64 {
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
