//! Finds the boxes that reach into another.

use crate::plan::raised;
use model::*;
use parry3d_f64::bounding_volume::Aabb;
use parry3d_f64::math::Vector;
use parry3d_f64::partitioning::{Bvh, BvhBuildStrategy};

pub struct Index(Bvh);

fn aabb(bounds: Bounds) -> Aabb {
    Aabb::new(Vector::from(bounds.min), Vector::from(bounds.max))
}

impl Index {
    pub fn new(boxes: impl Iterator<Item = Bounds>) -> Self {
        Self(Bvh::from_leaves(BvhBuildStrategy::Binned, &boxes.map(aabb).collect::<Vec<_>>()))
    }

    /// The positions of the boxes that reach into `bounds`, in order.
    pub fn within(&self, bounds: Bounds) -> Vec<usize> {
        let mut found: Vec<usize> = self.0.intersect_aabb(&aabb(bounds)).map(|leaf| leaf as usize).collect();
        found.sort_unstable();
        found
    }
}

/// The box over the line between two points, from one height to another.
pub fn over(from: Corner, to: Corner, [low, high]: [f64; 2]) -> Bounds {
    Bounds::around(raised(from, low)).union(Bounds::around(raised(to, high)))
}
