//! Points and boxes, in metres with z up.

use serde::{Deserialize, Serialize};

pub type Point = [f64; 3];

pub fn plus(a: Point, b: Point) -> Point {
    std::array::from_fn(|axis| a[axis] + b[axis])
}

pub fn minus(a: Point, b: Point) -> Point {
    std::array::from_fn(|axis| a[axis] - b[axis])
}

pub fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub fn cross(a: Point, b: Point) -> Point {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/// An axis-aligned box.
#[derive(Clone, Copy, Debug, Default, PartialEq, bytemuck::Pod, bytemuck::Zeroable, Serialize, Deserialize)]
#[repr(C)]
pub struct Bounds {
    pub min: Point,
    pub max: Point,
}

impl Bounds {
    pub fn around(point: Point) -> Self {
        Self { min: point, max: point }
    }

    /// `None` for no points.
    pub fn of(points: impl IntoIterator<Item = Point>) -> Option<Self> {
        points.into_iter().map(Self::around).reduce(Self::union)
    }

    pub fn size(&self) -> Point {
        std::array::from_fn(|axis| self.max[axis] - self.min[axis])
    }

    pub fn center(&self) -> Point {
        std::array::from_fn(|axis| (self.min[axis] + self.max[axis]) / 2.0)
    }

    pub fn volume(&self) -> f64 {
        self.size().iter().map(|side| side.max(0.0)).product()
    }

    pub fn union(self, other: Bounds) -> Bounds {
        Self {
            min: [0, 1, 2].map(|axis| if other.min[axis] < self.min[axis] { other.min[axis] } else { self.min[axis] }),
            max: [0, 1, 2].map(|axis| if other.max[axis] > self.max[axis] { other.max[axis] } else { self.max[axis] }),
        }
    }

    pub fn contains(self, other: Bounds) -> bool {
        self.union(other) == self
    }

    pub fn shifted(self, by: Point) -> Bounds {
        Self { min: plus(self.min, by), max: plus(self.max, by) }
    }

    pub fn measured_from(self, origin: Point) -> Bounds {
        Self { min: minus(self.min, origin), max: minus(self.max, origin) }
    }

    /// The box that two have in common. It is inside out, with no volume, if they are apart.
    pub fn intersection(self, other: Bounds) -> Bounds {
        Self {
            min: std::array::from_fn(|axis| self.min[axis].max(other.min[axis])),
            max: std::array::from_fn(|axis| self.max[axis].min(other.max[axis])),
        }
    }
}
