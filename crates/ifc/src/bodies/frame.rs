//! Coordinate systems, all in `f64`, so that a site far from the origin keeps its millimetres.

use crate::step::Entity;
use ifc_lite_core::AttributeValue;
use ifc_lite_core::IfcType::*;
use model::*;

const AXES: [Point; 3] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

/// A coordinate system, whose axes may be scaled or mirrored.
#[derive(Clone, Copy)]
pub struct Frame {
    pub axes: [Point; 3],
    pub origin: Point,
}

pub fn times(way: Point, factor: f64) -> Point {
    way.map(|part| part * factor)
}

pub fn unit(way: Point) -> Option<Point> {
    Some(dot(way, way).sqrt()).filter(|length| (1e-12..1e100).contains(length)).map(|length| times(way, 1.0 / length))
}

/// A point from two or three coordinates.
pub fn coordinates(list: &[AttributeValue]) -> Option<Point> {
    Some([list.first()?.as_float()?, list.get(1)?.as_float()?, list.get(2).map_or(Some(0.0), |z| z.as_float())?])
}

/// The point or direction that an attribute refers to.
pub fn point(of: &Entity, at: usize) -> Option<Point> {
    coordinates(of.entity(at)?.list(0))
}

impl Frame {
    pub const SAME: Self = Self { axes: AXES, origin: [0.0; 3] };

    pub fn upright_on(origin: Point, z: Option<Point>, x: Option<Point>) -> Self {
        let z = z.and_then(unit).unwrap_or(AXES[2]);
        let square = |x: Point| unit(minus(x, times(z, dot(x, z))));
        let x = x.into_iter().chain(AXES).find_map(square).unwrap_or(AXES[0]);
        Self { axes: [x, cross(z, x), z], origin }
    }

    /// The placement that an attribute refers to, which may be left out.
    pub fn at(of: &Entity, at: usize) -> Option<Self> {
        if of.get_ref(at).is_none() {
            return Some(Self::SAME);
        }
        let placement = of.entity(at)?;
        let (z, x) = match placement.ifc_type {
            IfcAxis2Placement2D => (None, point(&placement, 1)),
            _ => (point(&placement, 1), point(&placement, 2)),
        };
        Some(Self::upright_on(point(&placement, 0)?, z, x))
    }

    /// Reads an `IfcCartesianTransformationOperator`.
    pub fn of_operator(operator: &Entity) -> Self {
        let is_solid = operator.is(IfcCartesianTransformationOperator3D);
        let z = if is_solid { point(operator, 4) } else { None };
        let Self { axes, origin } = Self::upright_on(point(operator, 2).unwrap_or_default(), z, point(operator, 0));
        let scale = operator.number(3).unwrap_or(1.0);
        let [wide, high] = if is_solid { [5, 6] } else { [4, 5] }.map(|at| operator.number(at).unwrap_or(scale));
        let is_mirrored = point(operator, 1).or(is_solid.then_some(AXES[1])).is_some_and(|y| dot(y, axes[1]) < -1e-9);
        let scales = [scale, if is_mirrored { -wide } else { wide }, high];
        Self { axes: std::array::from_fn(|axis| times(axes[axis], scales[axis])), origin }
    }

    pub fn of_columns(matrix: &[f64; 16]) -> Self {
        let [x, y, z, origin] = [0, 4, 8, 12].map(|at| [matrix[at], matrix[at + 1], matrix[at + 2]]);
        Self { axes: [x, y, z], origin }
    }

    pub fn scaled(self, factor: f64) -> Self {
        Self { axes: self.axes.map(|axis| times(axis, factor)), ..self }
    }

    pub fn turn(&self, way: Point) -> Point {
        (0..3).fold([0.0; 3], |sum, axis| plus(sum, times(self.axes[axis], way[axis])))
    }

    /// The point in the world, or `None` if it is past the limit on coordinates.
    pub fn place(&self, point: Point) -> Option<Point> {
        within_limit(plus(self.origin, self.turn(point)))
    }

    pub fn place_all(&self, points: &[Point]) -> Option<Vec<Point>> {
        points.iter().map(|&point| self.place(point)).collect()
    }

    /// A frame that is given within this one.
    pub fn then(&self, inner: Self) -> Self {
        Self { axes: inner.axes.map(|axis| self.turn(axis)), origin: plus(self.origin, self.turn(inner.origin)) }
    }
}

pub fn within_limit(point: Point) -> Option<Point> {
    // Leaves room for what is measured from it, and for the size between two such points.
    point.iter().all(|metres| metres.abs() < limits::MAGNITUDE / 4.0).then_some(point)
}
