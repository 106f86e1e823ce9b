//! Seeded random shapes, judged against each other and against a plain test of points.

use super::{OverlapCache, Solid, SolidBuilder};
use model::*;
use proptest::prelude::*;
use std::sync::Arc;

/// Mostly whole metres, so that faces often coincide as those of rooms do.
fn metres(range: std::ops::Range<i32>) -> impl Strategy<Value = f64> {
    prop_oneof![3 => range.clone().prop_map(f64::from), 1 => f64::from(range.start)..f64::from(range.end)]
}

fn point() -> impl Strategy<Value = Point> {
    prop::array::uniform3(metres(-2..3))
}

fn angles() -> impl Strategy<Value = Point> {
    let angle = || prop_oneof![Just(0.0), Just(90.0), -180.0..180.0];
    prop_oneof![prop::array::uniform3(angle()), angle().prop_map(|z| [0.0, 0.0, z])]
}

/// A star around a point: usually concave, wound either way, and never crossing itself.
fn outline() -> impl Strategy<Value = Vec<Corner>> {
    const SPOKES: [Corner; 8] =
        [[1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [-1.0, 1.0], [-1.0, 0.0], [-1.0, -1.0], [0.0, -1.0], [1.0, -1.0]];
    (point(), prop::array::uniform8(metres(1..4)), prop_oneof![Just(1.0), Just(-1.0)]).prop_map(
        |([x, y, _], reach, way)| {
            SPOKES.iter().zip(reach).map(|([u, v], reach)| [x + u * reach * way, y + v * reach]).collect()
        },
    )
}

fn primitive() -> impl Strategy<Value = Shape> {
    let kind = prop::sample::select(RoundKind::WORDS).prop_map(|word| word.1);
    let size = || prop::array::uniform3(metres(2..6));
    prop_oneof![
        2 => (point(), size()).prop_map(|(at, size)| Shape::Box(Bounds { min: plus(at, [-1.0; 3]), max: plus(at, size) })),
        3 => (kind, point(), metres(1..4), metres(2..6)).prop_map(|(kind, at, radius, height)| Shape::Round(Round { kind, at, radius, height })),
        2 => (outline(), prop::option::of(point()), metres(-2..2), metres(2..5)).prop_map(|(outline, hole, z, height)| {
            let holes = hole.map(|[x, y, _]| vec![[x, y], [x + 1.0, y], [x, y + 1.0]]).into_iter().collect();
            Shape::Prism { outline, holes, z, height }
        }),
        1 => (outline(), point(), prop_oneof![Just(-4.0), Just(3.0)]).prop_map(|(outline, apex, z)| Shape::Pyramid { outline, z, apex }),
        1 => (point(), size(), any::<[bool; 4]>()).prop_map(|(at, [x, y, z], flips)| {
            let vertices = [[0.0; 3], [x, 0.0, 0.0], [0.0, y, 0.0], [0.0, 0.0, z]].map(|corner| plus(at, corner)).to_vec();
            let faces = [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]].into_iter().zip(flips);
            Shape::Mesh(Mesh { vertices, triangles: faces.map(|([a, b, c], flips)| if flips { [a, c, b] } else { [a, b, c] }).collect() })
        }),
    ]
}

fn placed(shape: &Shape, rotate: Point, shift: Point) -> Shape {
    Shape::Placed { shape: Box::new(shape.clone()), rotate, shift }
}

fn shape() -> impl Strategy<Value = Shape> {
    primitive().prop_recursive(3, 5, 2, |inner| {
        let operation = prop::sample::select(Operation::WORDS).prop_map(|word| word.1);
        prop_oneof![
            2 => (operation, prop::collection::vec(inner.clone(), 2..4)).prop_map(|(operation, parts)| Shape::Combined(operation, parts)),
            1 => (inner, angles(), point()).prop_map(|(shape, rotate, shift)| placed(&shape, rotate, shift)),
        ]
    })
}

fn encloses(ring: &[Corner], [x, y]: Corner) -> bool {
    let sides = ring.iter().zip(ring.iter().cycle().skip(1));
    sides.filter(|(a, b)| (a[1] > y) != (b[1] > y) && x < a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0])).count() % 2
        == 1
}

/// Whether the shape contains the point. It is written from the file format alone, to be independent of the solids.
fn holds(shape: &Shape, point @ [x, y, z]: Point) -> bool {
    match shape {
        Shape::Box(bounds) => bounds.contains(Bounds::around(point)),
        &Shape::Round(Round { kind, at, radius, height }) => {
            let [x, y, z] = minus(point, at);
            match kind {
                RoundKind::Sphere => x.hypot(y).hypot(z) < radius,
                RoundKind::Cylinder => (0.0..height).contains(&z) && x.hypot(y) < radius,
                RoundKind::Cone => z > 0.0 && x.hypot(y) < radius * (1.0 - z / height),
            }
        }
        Shape::Prism { outline, holes, z: floor, height } => {
            (*floor..floor + height).contains(&z)
                && encloses(outline, [x, y])
                && !holes.iter().any(|hole| encloses(hole, [x, y]))
        }
        Shape::Pyramid { outline, z: floor, apex } => {
            let share = (z - apex[2]) / (floor - apex[2]);
            (0.0..1.0).contains(&share)
                && encloses(outline, [0, 1].map(|axis| apex[axis] + (point[axis] - apex[axis]) / share))
        }
        Shape::Mesh(Mesh { vertices, .. }) => {
            let shares = [0, 1, 2]
                .map(|axis| (point[axis] - vertices[0][axis]) / (vertices[axis + 1][axis] - vertices[0][axis]));
            shares.iter().all(|&share| share > 0.0) && shares.iter().sum::<f64>() < 1.0
        }
        Shape::Combined(Operation::Union, parts) => parts.iter().any(|part| holds(part, point)),
        Shape::Combined(Operation::Intersection, parts) => parts.iter().all(|part| holds(part, point)),
        Shape::Combined(Operation::Difference, parts) => {
            holds(&parts[0], point) && !parts[1..].iter().any(|part| holds(part, point))
        }
        Shape::Placed { shape, rotate, shift } => {
            let mut point = minus(point, *shift);
            for (axis, a, b) in [(2, 0, 1), (1, 2, 0), (0, 1, 2)] {
                let (sin, cos) = (-rotate[axis]).to_radians().sin_cos();
                (point[a], point[b]) = (cos * point[a] - sin * point[b], sin * point[a] + cos * point[b]);
            }
            holds(shape, point)
        }
        Shape::Workspace(_) | Shape::Refused => unreachable!("these are not generated"),
    }
}

fn solid(shape: &Shape) -> Option<Arc<Solid>> {
    SolidBuilder::default().make(shape).unwrap()
}

fn volume(shape: &Shape) -> f64 {
    solid(shape).map_or(0.0, |solid| solid.extent.volume)
}

fn overlap(a: &Shape, b: &Shape) -> f64 {
    solid(a).zip(solid(b)).map_or(0.0, |(a, b)| OverlapCache::default().common_volume(&a, &b).unwrap())
}

/// Allows a relative error of 10⁻⁶ if all faces are flat, and otherwise 0.5% plus a litre for grazing contact.
fn is_close(shapes: [&Shape; 2], found: f64, expected: f64) -> bool {
    let mut is_flat = true;
    for shape in shapes.iter() {
        shape.walk(&mut |part| is_flat &= !matches!(part, Shape::Round(_)));
    }
    (found - expected).abs() <= if is_flat { 1e-6 * (expected + 2.0) } else { 5e-3 * expected + 1e-3 }
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 200, ..test_random::seeded(200) })]

    #[test]
    fn an_overlap_is_symmetric_and_no_larger_than_either_solid(a in shape(), b in shape()) {
        let common = overlap(&a, &b);
        prop_assert_eq!(common, overlap(&b, &a));
        prop_assert!((0.0..=volume(&a).min(volume(&b))).contains(&common));
    }

    #[test]
    fn an_overlap_survives_a_rigid_move_of_both_by_a_million_metres(a in shape(), b in shape(), rotate in angles(), way in point()) {
        let [far_a, far_b] = [&a, &b].map(|shape| placed(shape, rotate, way.map(|metres| metres * 1e6 + 0.37)));
        let (near, far) = (overlap(&a, &b), overlap(&far_a, &far_b));
        prop_assert!(is_close([&a, &b], far, near), "{near} became {far}");
        prop_assert!(near > 0.0 || far < 1e-3, "touching became {far}");
    }

    #[test]
    fn union_and_intersection_add_up_to_the_two_volumes(a in shape(), b in shape()) {
        let [union, meet, cut] = [0, 1, 2].map(|nth| volume(&Shape::Combined(Operation::WORDS[nth].1, vec![a.clone(), b.clone()])));
        let first = volume(&a);
let second = volume(&b);
let common = overlap(&a, &b);
        prop_assert!(is_close([&a, &b], union + meet, first + second), "{union} + {meet}, {first} + {second}");
        prop_assert!(is_close([&a, &b], cut + meet, first), "{cut} + {meet}, {first}");
        prop_assert!(is_close([&a, &b], meet, common), "{meet}, {common}");
    }

    #[test]
    fn volumes_bounds_and_overlaps_agree_with_point_sampling(a in shape(), b in shape()) {
        const POINTS: u32 = 20_000;
        let Some(Extent { bounds, volume }) = solid(&a).map(|solid| solid.extent) else { return Ok(()) };
        let around = Bounds { min: minus(bounds.min, [0.5; 3]), max: plus(bounds.max, [0.5; 3]) };
        // Roberts' sequence, which covers a cube more evenly than random points do.
        let shares = (1..=POINTS).map(|nth| [0.819_172_513_4, 0.671_043_606_7, 0.549_700_477_9].map(|step| (step * f64::from(nth)).fract()));
        let points = shares.map(|share| [0, 1, 2].map(|axis| around.min[axis] + share[axis] * around.size()[axis]));
        let inside: Vec<Point> = points.filter(|&point| holds(&a, point)).collect();
        let in_both = inside.iter().filter(|&&point| holds(&b, point)).count();
        for (count, computed) in [(inside.len(), volume), (in_both, overlap(&a, &b))] {
            let expected = computed / around.volume() * f64::from(POINTS);
            prop_assert!((count as f64 - expected).abs() <= 2.0 * expected.sqrt() + 4.0, "{count} points for {expected}");
        }
        let within = Bounds { min: minus(bounds.min, [0.02; 3]), max: plus(bounds.max, [0.02; 3]) };
        prop_assert!(inside.iter().all(|&point| within.contains(Bounds::around(point))));
    }
}
