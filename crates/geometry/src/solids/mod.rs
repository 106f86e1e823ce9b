//! Shapes as solids: their volumes, their bounds, and what two of them have in common.
//!
//! A solid remembers how it was made, so that its round parts can be cut into other facets: finer
//! ones where a result is thin, and ones that stay inside it to tell touching from overlapping.

mod common;
mod mending;
mod motion;
mod operand;
mod plan;
mod primitives;
#[cfg(test)]
mod properties;
mod round;
mod workshop;

pub use common::Memory;
pub use plan::Region;
pub use round::Grain;
pub use workshop::Workshop;

use model::*;

use motion::{Motion, local_origin};
use operand::{Operand, checked, export};
use round::{FINEST, Facets, Lean, Posed};
use std::sync::Arc;

/// Two solids that share no more than this volume, in m³, only touch.
pub const TOUCHING: f64 = 1e-6;
/// A result is worked out again with finer facets if it is thinner than this many times the error of its facets.
const THIN: f64 = 15.0;
const USUAL: Facets = Facets(Grain::Usual, Lean::Astride);

/// A fault of a shape, before it is known which workspace to name.
#[derive(Debug)]
pub struct Flaw {
    pub cause: String,
    pub remedy: &'static str,
}

impl Flaw {
    fn new(cause: impl Into<String>, remedy: &'static str) -> Self {
        Self { cause: cause.into(), remedy }
    }
}

/// A hash that is equal for equal shapes, whichever project they are in.
pub type Key = u128;

enum Form {
    /// A mesh stays as Manifold made it. Exported and imported again, one with slivers can change shape.
    Flat(Operand),
    Round(Posed),
}

enum Recipe {
    Primitive,
    Placed(Arc<Solid>, Motion),
    Combined(Operation, Vec<Arc<Solid>>),
}

pub struct Solid {
    pub key: Key,
    pub extent: Extent,
    /// The coordinates of `form` are measured from this point.
    origin: Point,
    form: Form,
    recipe: Recipe,
    /// The most that the usual facets deviate from the true surface, in metres. It is 0 if there are no round parts.
    roughness: f64,
    /// The number of primitives in the solid, including those of the workspaces that it refers to.
    primitives: usize,
}

impl Solid {
    fn placed(key: Key, solid: Arc<Solid>, motion: Motion) -> Result<Self, Flaw> {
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
            roughness: solid.roughness,
            primitives: solid.primitives,
            recipe: Recipe::Placed(solid, motion),
        })
    }

    /// Returns `None` if nothing is left. There must be at least one part.
    fn combined(key: Key, operation: Operation, parts: Vec<Arc<Solid>>) -> Result<Option<Self>, Flaw> {
        // Facets stick out a little, so the result's bounds are cut down to the box around the true parts.
        let around =
            (parts.iter().map(|part| part.extent.bounds)).fold(parts[0].extent.bounds, |all, part| match operation {
                Operation::Union => all.union(part),
                Operation::Intersection => all.intersection(part),
                Operation::Difference => all,
            });
        let (origin, roughness) = (local_origin(around), parts.iter().map(|part| part.roughness).fold(0.0, f64::max));
        let Some(result) = settled(roughness, |facets| combine(operation, &parts, origin, facets, None))? else {
            return Ok(None);
        };
        let extent = Extent { bounds: result.bounds().shifted(origin).intersection(around), volume: result.volume() };
        Ok(Some(Self {
            key,
            extent,
            origin,
            form: Form::Flat(result),
            primitives: parts.iter().map(|part| part.primitives).sum(),
            recipe: Recipe::Combined(operation, parts),
            roughness,
        }))
    }

    /// The solid with flat faces, measured from `origin`. If a `window` is given, the result need only be right within
    /// it.
    fn operand(&self, origin: Point, facets: Facets, window: Option<Bounds>) -> Result<Operand, Flaw> {
        const MOST_PRIMITIVES_TAKEN_WHOLE: usize = 16;
        let shift = Motion::by(minus(self.origin, origin));
        let window = window
            .filter(|window| self.primitives > MOST_PRIMITIVES_TAKEN_WHOLE && !window.contains(self.extent.bounds));
        let is_as_kept = window.is_none()
            && match facets {
                Facets(Grain::Within(metres), Lean::Astride) => self.roughness <= metres,
                _ => self.roughness == 0.0 || facets == USUAL,
            };
        match (&self.form, &self.recipe) {
            (Form::Round(round), _) => Ok(round.moved(shift).faceted(facets)),
            (_, Recipe::Placed(solid, motion)) if !is_as_kept => {
                let before =
                    solid.operand(solid.origin, facets, window.map(|window| motion.inverse().carry(window)))?;
                Ok(before.moved(motion.between(solid.origin, origin)))
            }
            (_, Recipe::Combined(operation, parts)) if !is_as_kept => {
                combine(*operation, parts, origin, facets, window)
            }
            (Form::Flat(kept), _) if origin == self.origin => Ok(kept.clone()),
            (Form::Flat(kept), _) => Ok(kept.clone().moved(shift)),
        }
    }

    fn is_box(&self) -> bool {
        matches!(self.form, Form::Flat(Operand::Box(_)))
    }

    /// A mesh for drawing. Returns `None` for a box.
    pub fn mesh(&self, grain: Grain) -> Result<Option<Mesh>, Flaw> {
        if self.is_box() {
            return Ok(None);
        }
        drawn(self.origin, grain, |facets| self.operand(self.origin, facets, None)).map(Some)
    }
}

fn combine(
    operation: Operation,
    parts: &[Arc<Solid>],
    origin: Point,
    facets: Facets,
    window: Option<Bounds>,
) -> Result<Operand, Flaw> {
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
fn settled(roughness: f64, make: impl Fn(Facets) -> Result<Operand, Flaw>) -> Result<Option<Operand>, Flaw> {
    let mut result = make(USUAL)?;
    if result.volume() > TOUCHING && result.thickness() < THIN * roughness {
        result = make(Facets(Grain::Within(result.thickness() / THIN), Lean::Astride))?;
        let may_be_sliver = result.volume() > TOUCHING && result.thickness() < 2.0 * roughness * FINEST;
        if may_be_sliver && make(Facets(Grain::Within(0.0), Lean::Inside))?.volume() <= TOUCHING {
            return Ok(None);
        }
    }
    Ok(Some(result).filter(|result| result.volume() > TOUCHING))
}

/// Makes a mesh for drawing at the given resolution, or at the usual one if that leaves nothing to see.
fn drawn(origin: Point, grain: Grain, make: impl Fn(Facets) -> Result<Operand, Flaw>) -> Result<Mesh, Flaw> {
    let coarse = make(Facets(grain, Lean::Astride)).ok().filter(|coarse| coarse.volume() > TOUCHING);
    let mut mesh = export(&checked(coarse.map_or_else(|| make(USUAL), Ok)?.into_manifold())?);
    mesh.vertices.iter_mut().for_each(|vertex| *vertex = plus(*vertex, origin));
    Ok(mesh)
}
