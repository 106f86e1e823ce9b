//! Solids as a file gives them. Metres, z up.

use crate::{Bounds, Keyword, Point, WorkspaceId, cross, dot, minus};
use serde::{Deserialize, Serialize};

/// A point in plan.
pub type Corner = [f64; 2];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Shape {
    Box(Bounds),
    Round(Round),
    Prism {
        outline: Vec<Corner>,
        holes: Vec<Vec<Corner>>,
        z: f64,
        height: f64,
    },
    Pyramid {
        outline: Vec<Corner>,
        z: f64,
        apex: Point,
    },
    Mesh(Mesh),
    Combined(Operation, Vec<Shape>),
    /// Turned by degrees about x, then y, then z, and then moved.
    Placed {
        shape: Box<Shape>,
        rotate: Point,
        shift: Point,
    },
    Workspace(WorkspaceId),
    /// Stands in for a shape that the reader has refused.
    Refused,
}

impl Shape {
    pub fn union_of(members: impl IntoIterator<Item = WorkspaceId>) -> Self {
        Self::Combined(Operation::Union, members.into_iter().map(Self::Workspace).collect())
    }

    /// Calls `visit` on this shape and on each within it, without following references.
    pub fn walk(&self, visit: &mut impl FnMut(&Shape)) {
        visit(self);
        match self {
            Self::Combined(_, parts) => parts.iter().for_each(|part| part.walk(visit)),
            Self::Placed { shape, .. } => shape.walk(visit),
            _ => {}
        }
    }
}

/// A cylinder or a cone, upright on the centre of its base, or a sphere about its centre, whose height is 0.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Round {
    pub kind: RoundKind,
    pub at: Point,
    pub radius: f64,
    pub height: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum RoundKind {
    Cylinder,
    Cone,
    Sphere,
}

impl Keyword for RoundKind {
    const WORDS: &'static [(&'static str, Self)] =
        &[("cylinder", Self::Cylinder), ("cone", Self::Cone), ("sphere", Self::Sphere)];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Operation {
    Union,
    Intersection,
    /// Takes the other shapes away from the first.
    Difference,
}

impl Keyword for Operation {
    const WORDS: &'static [(&'static str, Self)] =
        &[("union", Self::Union), ("intersection", Self::Intersection), ("difference", Self::Difference)];
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Mesh {
    pub vertices: Vec<Point>,
    /// Positions in `vertices`.
    pub triangles: Vec<[u32; 3]>,
}

impl Mesh {
    pub fn corners(&self, triangle: [u32; 3]) -> [Point; 3] {
        triangle.map(|corner| self.vertices[corner as usize])
    }

    /// The unit vector toward the side from which the corners run anticlockwise. It is 0 if they are in line.
    pub fn normal(&self, triangle: [u32; 3]) -> Point {
        let [a, b, c] = self.corners(triangle);
        let normal = cross(minus(b, a), minus(c, a));
        normal.map(|part| part / dot(normal, normal).sqrt().max(f64::MIN_POSITIVE))
    }
}

/// What geometry has measured of a shape.
#[derive(Clone, Copy, Debug, Default, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Extent {
    pub bounds: Bounds,
    pub volume: f64,
}
