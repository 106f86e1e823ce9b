//! Changes to shapes that keep them as plain as they can be, so that their corners can still be dragged and typed.

use geometry::Region;
use model::*;

/// A box if the outline is a rectangle along the axes, and otherwise a prism.
pub fn upright(outline: Vec<Corner>, z: f64, height: f64) -> Shape {
    let around = Bounds::of(outline.iter().flat_map(|&[x, y]| [[x, y, z], [x, y, z + height]])).unwrap_or_default();
    let is_along_axis =
        |at: usize| (outline[at][0] == outline[(at + 1) % 4][0]) != (outline[at][1] == outline[(at + 1) % 4][1]);
    let is_rectangle = outline.len() == 4 && (0..4).all(is_along_axis) && height > 0.0;
    if is_rectangle { Shape::Box(around) } else { Shape::Prism { outline, holes: Vec::new(), z, height } }
}

/// The bottom and the top of a box or a prism.
fn heights(shape: &Shape) -> Option<[f64; 2]> {
    match *shape {
        Shape::Box(bounds) => Some([bounds.min[2], bounds.max[2]]),
        Shape::Prism { z, height, .. } => Some([z, z + height]),
        _ => None,
    }
}

pub fn combined(operation: Operation, first: Shape, second: Shape) -> Shape {
    let flat = || {
        let [bottom, top] = heights(&first)?;
        let other = heights(&second)?;
        let is_covered = other[0] <= bottom + 1e-9 && other[1] >= top - 1e-9;
        if !is_covered {
            return None;
        }
        let (a, b) = (Region::of_upright(&first)?, Region::of_upright(&second)?);
        let region = match operation {
            Operation::Union if other[1] - other[0] > top - bottom + 1e-9 => return None,
            Operation::Union => Region::union([a, b]),
            Operation::Intersection => a.intersection(&b),
            Operation::Difference => a.difference(&b),
        };
        let [ring] =
            <[_; 1]>::try_from(region.map(|corner| corner.map(|metres| (metres * 1e9).round() / 1e9)).0).ok()?;
        Some(upright(ring, bottom, top - bottom))
    };
    flat().unwrap_or_else(|| Shape::Combined(operation, vec![first, second]))
}

/// All of `around` that lies to the left of the line from `a` to `b`.
pub fn left_of([a, b]: [Corner; 2], around: Bounds) -> Shape {
    let length = (b[0] - a[0]).hypot(b[1] - a[1]);
    let centre = around.center();
    let reach = (around.size()[0] + around.size()[1] + (centre[0] - a[0]).hypot(centre[1] - a[1])).ceil();
    let [x, y] = [0, 1].map(|axis| (b[axis] - a[axis]) / length * reach);
    let corners = [[-x, -y], [x, y], [x - y, y + x], [-x - y, x - y]].map(|[x, y]| [a[0] + x, a[1] + y]);
    upright(corners.into(), around.min[2] - 1.0, around.size()[2] + 2.0)
}

pub fn shifted(shape: Shape, by: Point) -> Shape {
    let ring = |ring: Vec<Corner>| ring.into_iter().map(|[x, y]| [x + by[0], y + by[1]]).collect();
    match shape {
        Shape::Box(bounds) => Shape::Box(bounds.shifted(by)),
        Shape::Round(round) => Shape::Round(Round { at: plus(round.at, by), ..round }),
        Shape::Prism { outline, holes, z, height } => {
            Shape::Prism { outline: ring(outline), holes: holes.into_iter().map(ring).collect(), z: z + by[2], height }
        }
        Shape::Pyramid { outline, z, apex } => {
            Shape::Pyramid { outline: ring(outline), z: z + by[2], apex: plus(apex, by) }
        }
        Shape::Placed { shape, rotate, shift } => Shape::Placed { shape, rotate, shift: plus(shift, by) },
        other => Shape::Placed { shape: Box::new(other), rotate: [0.0; 3], shift: by },
    }
}

/// Turns a shape anticlockwise in plan, about the given point.
pub fn turned(shape: Shape, degrees: f64, [x, y, _]: Point) -> Shape {
    let (sin, cos) = degrees.to_radians().sin_cos();
    let turn = |[u, v]: Corner| {
        [x + (u - x) * cos - (v - y) * sin, y + (u - x) * sin + (v - y) * cos]
            .map(|metres| (metres * 1e6).round() / 1e6)
    };
    match (heights(&shape), Region::of_upright(&shape).map(|region| <[_; 1]>::try_from(region.map(turn).0))) {
        (Some([bottom, top]), Some(Ok([ring]))) => upright(ring, bottom, top - bottom),
        _ => {
            let [u, v] = turn([0.0; 2]);
            Shape::Placed { shape: Box::new(shape), rotate: [0.0, 0.0, degrees], shift: [u, v, 0.0] }
        }
    }
}

/// Raises the top of an upright shape.
pub fn heighten(shape: &mut Shape, by: f64) {
    match shape {
        Shape::Box(bounds) => bounds.max[2] += by,
        Shape::Prism { height, .. } | Shape::Round(Round { kind: RoundKind::Cylinder, height, .. }) => *height += by,
        _ => {}
    }
}

/// Finds the faults for which a project file would be refused, but which `geometry` does not look for. The error is
/// the cause and the remedy.
pub fn check(shape: &Shape) -> Result<(), (&'static str, &'static str)> {
    // A shape takes two levels of a file's nesting.
    const DEEPEST: usize = limits::NESTING / 2 - 4;
    fn depth(shape: &Shape) -> usize {
        match shape {
            Shape::Combined(_, parts) => 1 + parts.iter().map(depth).max().unwrap_or(0),
            Shape::Placed { shape, .. } => 1 + depth(shape),
            _ => 0,
        }
    }
    let mut has_size = true;
    let mut is_in_range = true;
    shape.walk(&mut |part| {
        let (sizes, numbers) = match part {
            Shape::Box(bounds) => (bounds.size().into(), [bounds.min, bounds.max].concat()),
            Shape::Round(round) => {
                (vec![round.radius, if round.kind == RoundKind::Sphere { 1.0 } else { round.height }], round.at.into())
            }
            Shape::Prism { outline, z, height, .. } => (vec![*height], [outline.as_flattened(), &[*z]].concat()),
            Shape::Pyramid { outline, z, apex } => {
                (vec![(apex[2] - z).abs()], [outline.as_flattened(), &[*z], apex].concat())
            }
            Shape::Placed { rotate, shift, .. } => (Vec::new(), [*rotate, *shift].concat()),
            _ => return,
        };
        has_size &= sizes.iter().all(|&size| size >= 1e-3);
        is_in_range &= numbers.iter().chain(&sizes).all(|number| number.abs() <= limits::MAGNITUDE);
    });
    if !has_size {
        return Err(("its shape would have no volume", "Give it at least a millimetre along each axis"));
    }
    if !is_in_range {
        return Err(("a number of its shape is past the limit of 1,000,000,000", "Give a smaller one"));
    }
    if depth(shape) > DEEPEST {
        return Err(("its shape has been combined or turned too often", "Draw it anew"));
    }
    Ok(())
}
