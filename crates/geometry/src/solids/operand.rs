//! Solids with flat faces, in the simplest form that holds them, and the booleans between them.
//!
//! Boxes meet in closed form, upright prisms in plan, and the rest as meshes through Manifold.

use super::fault::ShapeFault;
use super::motion::Motion;
use super::plan::Region;
use manifold_rust::linalg::{Mat3x4, Vec2, Vec3};
use manifold_rust::manifold::Manifold;
use manifold_rust::types::{BooleanEngine, Error, MeshGL64, OpType};
use model::*;

/// Heights closer than this, in metres, differ only by rounding.
const LEVEL: f64 = 1e-11;

#[derive(Clone, Debug)]
pub struct Prism {
    pub region: Region,
    pub floor: f64,
    pub top: f64,
}

#[derive(Clone)]
pub enum Operand {
    /// An empty solid is a box with no volume, whose corners may be the wrong way round.
    Box(Bounds),
    Prism(Prism),
    Mesh(Box<Manifold>),
}

impl Operand {
    pub fn volume(&self) -> f64 {
        match self {
            Self::Box(bounds) => bounds.volume(),
            Self::Prism(prism) => prism.region.area() * (prism.top - prism.floor).max(0.0),
            Self::Mesh(mesh) => mesh.volume(),
        }
    }

    /// A mesh that has failed does not count as empty, so that it goes on to a boolean, which reports it.
    fn is_empty(&self) -> bool {
        if let Self::Mesh(mesh) = self {
            mesh.is_empty() && mesh.status() == Error::NoError
        } else {
            self.volume() <= 0.0
        }
    }

    /// The mean thickness across the faces that could be facets of something round.
    pub fn thickness(&self) -> f64 {
        match self {
            Self::Box(_) => f64::INFINITY,
            Self::Prism(prism) => 2.0 * prism.region.area() / prism.region.perimeter(),
            Self::Mesh(mesh) => 2.0 * mesh.volume() / mesh.surface_area(),
        }
    }

    pub fn bounds(&self) -> Bounds {
        match self {
            Self::Box(bounds) => *bounds,
            Self::Prism(Prism { region, floor, top }) => {
                Bounds::of(region.corners().flat_map(|[x, y]| [[x, y, *floor], [x, y, *top]])).unwrap_or_default()
            }
            Self::Mesh(mesh) => {
                let [min, max] = [mesh.bounding_box().min, mesh.bounding_box().max].map(|at| [at.x, at.y, at.z]);
                Bounds { min, max }
            }
        }
    }

    pub fn moved(self, motion: Motion) -> Self {
        if let Self::Box(bounds) = self
            && motion.keeps_axes()
            && bounds.volume() > 0.0
        {
            return Self::Box(motion.carry(bounds));
        }
        if motion.keeps_upright()
            && let Some(Prism { region, floor, top }) = self.prism()
        {
            let region = region.map(|[x, y]| [0, 1].map(|axis| motion.apply([x, y, 0.0])[axis]));
            return Self::Prism(Prism { region, floor: floor + motion.shift[2], top: top + motion.shift[2] });
        }
        Self::Mesh(Box::new(self.into_manifold().transform(&matrix(motion.rows, motion.shift))))
    }

    fn prism(&self) -> Option<Prism> {
        match self {
            &Self::Box(Bounds { min: [left, near, floor], max: [right, far, top] }) => Some(Prism {
                region: Region(vec![vec![[left, near], [right, near], [right, far], [left, far]]]),
                floor,
                top,
            }),
            Self::Prism(prism) => Some(prism.clone()),
            Self::Mesh(_) => None,
        }
    }

    pub fn into_manifold(self) -> Manifold {
        if let Some(Prism { region, floor, top }) = self.prism()
            && !self.is_empty()
        {
            // The heights are set directly, so that the floor and the top suffer no rounding.
            let unit = Manifold::extrude(&polygons(&region), 1.0, 0, 0.0, Vec2::new(1.0, 1.0));
            return unit.warp(|vertex| vertex.z = if vertex.z > 0.5 { top } else { floor });
        }
        match self {
            Self::Mesh(mesh) => *mesh,
            _ => Manifold::empty(),
        }
    }

    pub fn combine(operation: Operation, mut parts: Vec<Self>) -> Result<Self, ShapeFault> {
        if operation == Operation::Union || parts.is_empty() {
            return Self::union(parts);
        }
        let first = parts.remove(0);
        if operation == Operation::Intersection {
            return parts.into_iter().try_fold(first, Self::intersection);
        }
        let bounds = first.bounds();
        parts.retain(|part| !part.is_empty() && part.bounds().intersection(bounds).volume() > 0.0);
        first.less(parts)
    }

    fn intersection(self, other: Self) -> Result<Self, ShapeFault> {
        if self.is_empty() || other.is_empty() {
            return Ok(Self::Box(Bounds::default()));
        }
        Ok(match (self, other) {
            (Self::Box(a), Self::Box(b)) => Self::Box(a.intersection(b)),
            (Self::Box(outer), inner) | (inner, Self::Box(outer))
                if outer.contains(inner.bounds()) && inner.volume() > 0.0 =>
            {
                inner
            }
            (a, b) => match a.prism().zip(b.prism()) {
                Some((a, b)) => Self::Prism(Prism {
                    region: a.region.intersection(&b.region),
                    floor: a.floor.max(b.floor),
                    top: a.top.min(b.top),
                }),
                None => boolean(a, b, OpType::Intersect)?,
            },
        })
    }

    fn less(mut self, mut cutters: Vec<Self>) -> Result<Self, ShapeFault> {
        if let Some(prism) = self.prism()
            && !self.is_empty()
        {
            let cuts_through = |cutter: &mut Self| {
                cutter
                    .prism()
                    .is_some_and(|cutter| cutter.floor <= prism.floor + LEVEL && cutter.top >= prism.top - LEVEL)
            };
            let holes =
                Region::union(cutters.extract_if(.., cuts_through).filter_map(|cutter| Some(cutter.prism()?.region)));
            if !holes.0.is_empty() {
                self = Self::Prism(Prism { region: prism.region.difference(&holes), ..prism });
            }
        }
        if cutters.is_empty() { Ok(self) } else { boolean(self, Self::union(cutters)?, OpType::Subtract) }
    }

    /// Prisms between the same two heights are joined in plan first. The rest are joined in pairs, which keeps each
    /// step small.
    fn union(mut parts: Vec<Self>) -> Result<Self, ShapeFault> {
        parts.retain(|part| !part.is_empty());
        let heights = |part: &Self| [part.bounds().min[2], part.bounds().max[2]].map(|z| (z / LEVEL).round() as i128);
        parts.sort_by_cached_key(|part| (matches!(part, Self::Mesh(_)), heights(part)));
        let are_level = |a: &Self, b: &Self| !matches!(b, Self::Mesh(_)) && heights(a) == heights(b);
        let join = |level: &[Self]| match level[0].prism() {
            Some(first) if level.len() > 1 => {
                let region = Region::union(level.iter().filter_map(|part| Some(part.prism()?.region)));
                Self::Prism(Prism { region, ..first })
            }
            _ => level[0].clone(),
        };
        let mut parts: Vec<Self> = parts.chunk_by(are_level).map(join).collect();
        while parts.len() > 1 {
            let mut rest = std::mem::take(&mut parts).into_iter();
            while let Some(a) = rest.next() {
                parts.push(if let Some(b) = rest.next() { boolean(a, b, OpType::Add)? } else { a });
            }
        }
        Ok(parts.pop().unwrap_or(Self::Box(Bounds::default())))
    }
}

/// Where faces coincide, Manifold's fast engine now and then loses a piece and does not say so. So
/// each result must add up with its complement; failing that, it is worked out in exact arithmetic.
fn boolean(a: Operand, b: Operand, operation: OpType) -> Result<Operand, ShapeFault> {
    let (mut a, mut b) = (checked(a.into_manifold())?, checked(b.into_manifold())?);
    if operation == OpType::Intersect && b.num_tri() < a.num_tri() {
        std::mem::swap(&mut a, &mut b);
    }
    let (first, second) = (a.volume(), b.volume());
    let (complement, sum) = match operation {
        OpType::Add => (OpType::Intersect, first + second),
        OpType::Subtract => (OpType::Intersect, first),
        OpType::Intersect => (OpType::Subtract, first),
    };
    let attempt = |engine, slack: f64| {
        let [result, rest] =
            [operation, complement].map(|operation| checked(a.boolean_with_engine(&b, operation, engine)));
        let result = result?;
        let adds_up = (result.volume() + rest?.volume() - sum).abs() <= slack * (first + second) + 1e-9;
        if adds_up { Ok(Operand::Mesh(Box::new(result))) } else { Err(failed("its volumes do not add up")) }
    };
    attempt(BooleanEngine::Exact, 1e-10).or_else(|_| attempt(BooleanEngine::Robust, 1e-7))
}

fn failed(reason: &str) -> ShapeFault {
    let cause = format!("a boolean operation on its solids failed ({})", reason.to_lowercase());
    ShapeFault::new(cause, "Simplify the shape, or move one of its parts by a millimetre")
}

/// Turns a failed solid into a fault. Manifold leaves it empty, and it must not be taken for an empty result.
pub fn checked(solid: Manifold) -> Result<Manifold, ShapeFault> {
    if solid.status() == Error::NoError { Ok(solid) } else { Err(failed(solid.status().to_str())) }
}

fn polygons(region: &Region) -> Vec<Vec<Vec2>> {
    region.0.iter().map(|ring| ring.iter().map(|&[x, y]| Vec2::new(x, y)).collect()).collect()
}

/// Makes a cone with its base at height 0 and its apex over the origin.
pub fn cone_over(base: &Region, height: f64) -> Manifold {
    Manifold::extrude(&polygons(base), height, 0, 0.0, Vec2::new(0.0, 0.0))
}

pub fn matrix(rows: [Point; 3], [x, y, z]: Point) -> Mat3x4 {
    let [a, b, c] = [0, 1, 2].map(|axis| Vec3::new(rows[0][axis], rows[1][axis], rows[2][axis]));
    Mat3x4::from_cols(a, b, c, Vec3::new(x, y, z))
}

pub fn import_with(import: fn(&MeshGL64) -> Manifold, mesh: &Mesh) -> Manifold {
    import(&MeshGL64 {
        num_prop: 3,
        vert_properties: mesh.vertices.as_flattened().to_vec(),
        tri_verts: mesh.triangles.as_flattened().iter().map(|&corner| corner.into()).collect(),
        ..MeshGL64::default()
    })
}

pub fn export(solid: &Manifold) -> Mesh {
    let mesh = solid.get_mesh_gl64(-1);
    Mesh {
        vertices: mesh.vert_properties.as_chunks().0.to_vec(),
        triangles: mesh.tri_verts.as_chunks().0.iter().map(|corners| corners.map(|corner| corner as u32)).collect(),
    }
}
