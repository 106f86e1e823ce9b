//! Workspaces, their shapes and the ways of measuring between them, as data. Metres, z up.

use super::{Keyword, WorkspaceId};

pub type Point = [f64; 3];

/// An axis-aligned box.
#[derive(Clone, Copy, Debug, Default, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Bounds {
    pub min: Point,
    pub max: Point,
}

impl Bounds {
    pub fn around(point: Point) -> Self {
        Self { min: point, max: point }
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
            min: std::array::from_fn(|axis| self.min[axis].min(other.min[axis])),
            max: std::array::from_fn(|axis| self.max[axis].max(other.max[axis])),
        }
    }

    /// Inside out, with no volume, if the two are apart.
    pub fn intersection(self, other: Bounds) -> Bounds {
        Self {
            min: std::array::from_fn(|axis| self.min[axis].max(other.min[axis])),
            max: std::array::from_fn(|axis| self.max[axis].min(other.max[axis])),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Box(Bounds),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Workspace {
    pub id: String,
    pub name: Option<String>,
    pub shape: Option<Shape>,
    /// Of a workspace with no shape.
    pub volume: Option<f64>,
}

impl Workspace {
    pub fn label(&self) -> &str {
        self.name.as_deref().unwrap_or(&self.id)
    }

    pub fn bounds(&self) -> Option<Bounds> {
        self.shape.as_ref().map(|Shape::Box(bounds)| *bounds)
    }

    /// Infinite for a shapeless workspace with no stated volume, which crews cannot crowd.
    pub fn room(&self) -> f64 {
        self.bounds().map(|bounds| bounds.volume()).or(self.volume).unwrap_or(f64::INFINITY)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Norm {
    Euclidean,
    Manhattan,
    Chebyshev,
}

impl Keyword for Norm {
    const WORDS: &'static [(&'static str, Self)] =
        &[("euclidean", Self::Euclidean), ("manhattan", Self::Manhattan), ("chebyshev", Self::Chebyshev)];
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Anchor {
    #[default]
    Center,
    Corner,
}

impl Keyword for Anchor {
    const WORDS: &'static [(&'static str, Self)] = &[("center", Self::Center), ("corner", Self::Corner)];
}

#[derive(Clone, Debug, PartialEq)]
pub struct Junction {
    pub id: String,
    /// May be left out when every passage to it has a length.
    pub at: Option<Point>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PassageEnd {
    Workspace(WorkspaceId),
    /// A position in [`Route::junctions`].
    Junction(usize),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Passage {
    pub between: [PassageEnd; 2],
    /// The straight line if left out.
    pub length: Option<f64>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Route {
    pub junctions: Vec<Junction>,
    pub passages: Vec<Passage>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Distance {
    Norm {
        norm: Norm,
        anchor: Anchor,
        scale: Point,
    },
    /// `rows` is square, one row after another.
    Table {
        workspaces: Vec<WorkspaceId>,
        rows: Vec<f64>,
    },
    Route(Route),
}

impl Default for Distance {
    fn default() -> Self {
        Self::Norm { norm: Norm::Manhattan, anchor: Anchor::Center, scale: [1.0; 3] }
    }
}
