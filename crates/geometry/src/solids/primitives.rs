//! The solids that are not made of others.

use super::fault::ShapeFault;
use super::mending;
use super::motion::{Motion, local_origin};
use super::operand::{Operand, Prism, checked, cone_over, matrix};
use super::plan::Region;
use super::round::PlacedRound;
use super::solid::{Construction, Form, ShapeHash, Solid};
use model::*;

fn origin_near(outline: &[Corner], z: f64) -> Point {
    local_origin(Bounds::of(outline.iter().map(|&[x, y]| [x, y, z])).unwrap_or_default())
}

impl Solid {
    fn flat(key: ShapeHash, origin: Point, operand: Operand) -> Self {
        let extent = Extent { bounds: operand.bounds().shifted(origin), volume: operand.volume() };
        Self {
            key,
            extent,
            origin,
            form: Form::Flat(operand),
            construction: Construction::Primitive,
            facet_error: 0.0,
            primitives: 1,
        }
    }

    pub(super) fn cuboid(key: ShapeHash, bounds: Bounds) -> Self {
        let origin = local_origin(bounds);
        Self::flat(key, origin, Operand::Box(bounds.measured_from(origin)))
    }

    pub(super) fn round(key: ShapeHash, Round { kind, at, radius, height }: Round) -> Self {
        let origin = local_origin(Bounds::around(at));
        let round = PlacedRound { kind, radius, height, pose: Motion::by(minus(at, origin)) };
        let extent = Extent { bounds: round.bounds().shifted(origin), volume: round.volume() };
        Self {
            key,
            extent,
            origin,
            form: Form::Round(round),
            construction: Construction::Primitive,
            facet_error: round.facet_error(),
            primitives: 1,
        }
    }

    pub(super) fn prism(
        key: ShapeHash,
        outline: &[Corner],
        holes: &[Vec<Corner>],
        z: f64,
        height: f64,
    ) -> Result<Self, ShapeFault> {
        let origin = origin_near(outline, z);
        let mut region = Region::within(outline, origin, "the outline of its prism")?;
        if !holes.is_empty() {
            let holes =
                (1..).zip(holes).map(|(nth, hole)| Region::within(hole, origin, &format!("hole {nth} of its prism")));
            region = region.difference(&Region::union(holes.collect::<Result<Vec<_>, _>>()?));
        }
        Ok(Self::flat(key, origin, Operand::Prism(Prism { region, floor: z - origin[2], top: z - origin[2] + height })))
    }

    /// The apex may be below the base.
    pub(super) fn pyramid(key: ShapeHash, outline: &[Corner], z: f64, apex: Point) -> Result<Self, ShapeFault> {
        let origin = origin_near(outline, z);
        let base = Region::within(outline, origin, "the outline of its pyramid")?;
        let [x, y, _] = minus(apex, origin);
        // A unit cone is sheared into place, so that the base keeps its exact corners.
        let shear = matrix([[1.0, 0.0, x], [0.0, 1.0, y], [0.0, 0.0, apex[2] - z]], [0.0, 0.0, z - origin[2]]);
        Ok(Self::flat(key, origin, Operand::Mesh(Box::new(checked(cone_over(&base, 1.0).transform(&shear))?))))
    }

    pub(super) fn polyhedron(key: ShapeHash, mesh: &Mesh) -> Result<Self, ShapeFault> {
        let origin = local_origin(Bounds::of(mesh.vertices.iter().copied()).unwrap_or_default());
        Ok(Self::flat(key, origin, Operand::Mesh(Box::new(mending::mend(mesh, origin)?))))
    }
}
