//! A solid, and how solids are moved, combined and given facets.

use super::fault::ShapeFault;
use super::motion::{Motion, local_origin};
use super::operand::{Operand, checked, export};
use super::round::{FINEST, FacetFit, Facets, PlacedRound, Resolution};
use model::*;
use std::sync::Arc;

/// Two solids that share no more than this volume, in m³, only touch.
pub const TOUCHING: f64 = 1e-6;
/// A result is worked out again with finer facets if it is thinner than this many times the error of its facets.
const THIN: f64 = 15.0;
const USUAL: Facets = Facets(Resolution::Usual, FacetFit::EqualVolume);

/// A hash that is equal for equal shapes, whichever project they are in.
pub type ShapeHash = u128;

pub(super) enum Form {
    /// A mesh stays as Manifold made it. Exported and imported again, one with slivers can change shape.
    Flat(Operand),
    Round(PlacedRound),
}

pub(super) enum Construction {
    Primitive,
    Placed(Arc<Solid>, Motion),
    Combined(Operation, Vec<Arc<Solid>>),
}

pub struct Solid {
    pub key: ShapeHash,
    pub extent: Extent,
    /// The coordinates of `form` are measured from this point.
    pub(super) origin: Point,
    pub(super) form: Form,
    pub(super) construction: Construction,
    /// The most that the usual facets deviate from the true surface, in metres. It is 0 if there are no round parts.
    pub(super) facet_error: f64,
    /// The number of primitives in the solid, including those of the workspaces that it refers to.
    pub(super) primitives: usize,
}

impl Solid {
    pub(super) fn placed(key: ShapeHash, solid: Arc<Solid>, motion: Motion) -> Result<Self, ShapeFault> {
        let around = motion.carry(solid.extent.bounds);
        let origin = local_origin(around);
        let local = motion.between(solid.origin, origin);
        let (bounds, form) = match &solid.form {
            Form::Round(round) => (round.moved(local).bounds(), Form::Round(round.moved(local))),
            _ => {
                let moved = solid.operand(solid.origin, USUAL, None)?.moved(local);
                (moved.bounds(), Form::Flat(moved))
            }
        };
        let extent = Extent { bounds: bounds.shifted(origin).intersection(around), volume: solid.extent.volume };
        Ok(Self {
            key,
            extent,
            origin,
            form,
            facet_error: solid.facet_error,
            primitives: solid.primitives,
            construction: Construction::Placed(solid, motion),
        })
    }

    /// Returns `None` if nothing is left. There must be at least one part.
    pub(super) fn combined(
        key: ShapeHash,
        operation: Operation,
        parts: Vec<Arc<Solid>>,
    ) -> Result<Option<Self>, ShapeFault> {
        // Facets stick out a little, so the result's bounds are cut down to the box around the true parts.
        let around =
            (parts.iter().map(|part| part.extent.bounds)).fold(parts[0].extent.bounds, |all, part| match operation {
                Operation::Union => all.union(part),
                Operation::Intersection => all.intersection(part),
                Operation::Difference => all,
            });
        let origin = local_origin(around);
        let facet_error = parts.iter().map(|part| part.facet_error).fold(0.0, f64::max);
        let Some(result) = refined(facet_error, |facets| combine(operation, &parts, origin, facets, None))? else {
            return Ok(None);
        };
        let extent = Extent { bounds: result.bounds().shifted(origin).intersection(around), volume: result.volume() };
        Ok(Some(Self {
            key,
            extent,
            origin,
            form: Form::Flat(result),
            primitives: parts.iter().map(|part| part.primitives).sum(),
            construction: Construction::Combined(operation, parts),
            facet_error,
        }))
    }

    /// The solid with flat faces, measured from `origin`. If a `window` is given, the result need only be right within
    /// it.
    fn operand(&self, origin: Point, facets: Facets, window: Option<Bounds>) -> Result<Operand, ShapeFault> {
        const MOST_PRIMITIVES_TAKEN_WHOLE: usize = 16;
        let shift = Motion::by(minus(self.origin, origin));
        let window = window
            .filter(|window| self.primitives > MOST_PRIMITIVES_TAKEN_WHOLE && !window.contains(self.extent.bounds));
        let is_as_kept = window.is_none()
            && match facets {
                Facets(Resolution::Within(metres), FacetFit::EqualVolume) => self.facet_error <= metres,
                _ => self.facet_error == 0.0 || facets == USUAL,
            };
        match (&self.form, &self.construction) {
            (Form::Round(round), _) => Ok(round.moved(shift).faceted(facets)),
            (_, Construction::Placed(solid, motion)) if !is_as_kept => {
                let before =
                    solid.operand(solid.origin, facets, window.map(|window| motion.inverse().carry(window)))?;
                Ok(before.moved(motion.between(solid.origin, origin)))
            }
            (_, Construction::Combined(operation, parts)) if !is_as_kept => {
                combine(*operation, parts, origin, facets, window)
            }
            (Form::Flat(kept), _) if origin == self.origin => Ok(kept.clone()),
            (Form::Flat(kept), _) => Ok(kept.clone().moved(shift)),
        }
    }

    pub(super) fn is_box(&self) -> bool {
        matches!(self.form, Form::Flat(Operand::Box(_)))
    }

    /// A mesh for drawing. Returns `None` for a box.
    pub fn mesh(&self, resolution: Resolution) -> Result<Option<Mesh>, ShapeFault> {
        if self.is_box() {
            return Ok(None);
        }
        drawn(self.origin, resolution, |facets| self.operand(self.origin, facets, None)).map(Some)
    }
}

pub(super) fn combine(
    operation: Operation,
    parts: &[Arc<Solid>],
    origin: Point,
    facets: Facets,
    window: Option<Bounds>,
) -> Result<Operand, ShapeFault> {
    let is_cutter = |position: usize| operation == Operation::Difference && position > 0;
    let matters = |&(position, part): &(usize, &Arc<Solid>)| {
        (operation != Operation::Union && !is_cutter(position))
            || window.is_none_or(|window| window.intersection(part.extent.bounds).volume() > 0.0)
    };
    let operand = |(position, part): (usize, &Arc<Solid>)| {
        part.operand(origin, if is_cutter(position) { facets.opposite() } else { facets }, window)
    };
    Operand::combine(operation, parts.iter().enumerate().filter(matters).map(operand).collect::<Result<_, _>>()?)
}

/// Makes a solid with facets fine enough for it; `None` if it is empty, or only a sliver between facets.
pub(super) fn refined(
    facet_error: f64,
    make: impl Fn(Facets) -> Result<Operand, ShapeFault>,
) -> Result<Option<Operand>, ShapeFault> {
    let mut result = make(USUAL)?;
    if result.volume() > TOUCHING && result.thickness() < THIN * facet_error {
        result = make(Facets(Resolution::Within(result.thickness() / THIN), FacetFit::EqualVolume))?;
        let may_be_sliver = result.volume() > TOUCHING && result.thickness() < 2.0 * facet_error * FINEST;
        if may_be_sliver && make(Facets(Resolution::Within(0.0), FacetFit::Inside))?.volume() <= TOUCHING {
            return Ok(None);
        }
    }
    Ok((result.volume() > TOUCHING).then_some(result))
}

/// Makes a mesh for drawing at the given resolution, or at the usual one if that leaves nothing to see.
pub(super) fn drawn(
    origin: Point,
    resolution: Resolution,
    make: impl Fn(Facets) -> Result<Operand, ShapeFault>,
) -> Result<Mesh, ShapeFault> {
    let coarse = make(Facets(resolution, FacetFit::EqualVolume)).ok().filter(|coarse| coarse.volume() > TOUCHING);
    let mut mesh = export(&checked(coarse.map_or_else(|| make(USUAL), Ok)?.into_manifold())?);
    for vertex in mesh.vertices.iter_mut() {
        *vertex = plus(*vertex, origin);
    }
    Ok(mesh)
}
