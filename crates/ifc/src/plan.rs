//! Points, lines and areas in plan.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::overlay::FloatOverlay;
use model::*;

pub type Ring = Vec<Corner>;

pub fn flat([x, y, _]: Point) -> Corner {
    [x, y]
}

pub fn raised([x, y]: Corner, z: f64) -> Point {
    [x, y, z]
}

pub fn apart(a: Corner, b: Corner) -> f64 {
    ((b[0] - a[0]) * (b[0] - a[0]) + (b[1] - a[1]) * (b[1] - a[1])).sqrt()
}

/// The unit vector from one point towards another, or zero if they are the same.
pub fn heading(from: Corner, to: Corner) -> Corner {
    [0, 1].map(|axis| (to[axis] - from[axis]) / apart(from, to).max(1e-300))
}

pub fn ahead(from: Corner, heading: Corner, metres: f64) -> Corner {
    [0, 1].map(|axis| from[axis] + heading[axis] * metres)
}

pub fn left_of([x, y]: Corner) -> Corner {
    [-y, x]
}

/// Positive if `c` lies to the left of the way from `a` to `b`.
pub fn turn(a: Corner, b: Corner, c: Corner) -> f64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

pub fn sides(ring: &[Corner]) -> impl Iterator<Item = [Corner; 2]> {
    (0..ring.len()).map(|at| [ring[at], ring[(at + 1) % ring.len()]])
}

pub fn signed_area(ring: &[Corner]) -> f64 {
    sides(ring).map(|[a, b]| turn(ring[0], a, b)).sum::<f64>() / 2.0
}

pub fn wound(mut ring: Ring, is_anticlockwise: bool) -> Ring {
    if (signed_area(&ring) > 0.0) != is_anticlockwise {
        ring.reverse();
    }
    ring
}

/// The convex hull, anticlockwise, by Andrew's monotone chain.
pub fn hull(points: impl IntoIterator<Item = Corner>) -> Ring {
    let mut points: Ring = points.into_iter().collect();
    points.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    points.dedup();
    let mut ring = Ring::new();
    for _ in 0..2 {
        let start = ring.len();
        for &point in &points {
            while matches!(ring[start..], [.., a, b] if turn(a, b, point) <= 1e-12) {
                ring.pop();
            }
            ring.push(point);
        }
        ring.pop();
        points.reverse();
    }
    ring
}

/// The least and the most that the points reach along a heading.
pub fn reach(points: &[Corner], heading: Corner) -> [f64; 2] {
    let along = points.iter().map(|point| point[0] * heading[0] + point[1] * heading[1]);
    along.fold([f64::INFINITY, f64::NEG_INFINITY], |[least, most], here| [least.min(here), most.max(here)])
}

/// The heading across which a hull is thinnest, and its thickness.
pub fn thinnest(hull: &[Corner]) -> Option<(Corner, f64)> {
    let measured = sides(hull).step_by(hull.len() / 64 + 1).map(|[a, b]| {
        let across = left_of(heading(a, b));
        let [least, most] = reach(hull, across);
        (across, most - least)
    });
    measured.min_by(|a, b| a.1.total_cmp(&b.1))
}

/// How far a point is from the line between two others.
pub fn off_line(point: Point, [a, b]: [Point; 2]) -> f64 {
    let way = minus(b, a);
    let offset = minus(point, a);
    let share = (dot(offset, way) / dot(way, way).max(1e-300)).clamp(0.0, 1.0);
    let off = minus(offset, way.map(|part| part * share));
    dot(off, off).sqrt()
}

/// Drops the points that a line does not need to stay within `slack` of itself (Douglas and Peucker).
pub fn straightened(line: &[Point], slack: f64) -> Vec<Point> {
    let Some(&first) = line.first() else { return Vec::new() };
    let mut kept = vec![first];
    let mut stretches = vec![(0, line.len() - 1)];
    while let Some((from, to)) = stretches.pop() {
        // Of points that stray equally, the middle one keeps a zigzag from taking quadratic time.
        let rank = |at: usize| ((off_line(line[at], [line[from], line[to]]) / slack) as u64, (at - from).min(to - at));
        match (from + 1..to).max_by_key(|&at| rank(at)).filter(|&at| rank(at).0 > 0) {
            Some(at) => stretches.extend([(at, to), (from, at)]),
            None if to > from => kept.push(line[to]),
            None => {}
        }
    }
    kept
}

/// One connected area: an anticlockwise ring around it, then a clockwise one around each hole.
#[derive(Clone)]
pub struct Area(pub Vec<Ring>);

impl Area {
    /// What the `kept` rings cover and the `removed` do not. Clockwise rings are holes.
    pub fn between(kept: &[Ring], removed: &[Ring]) -> Vec<Self> {
        Self::overlaid(kept, removed, FillRule::NonZero)
    }

    fn overlaid(kept: &[Ring], removed: &[Ring], fill: FillRule) -> Vec<Self> {
        if kept.iter().all(Vec::is_empty) {
            return Vec::new();
        }
        let mut overlay = FloatOverlay::<Corner, i64>::from_subj_and_clip(kept, removed);
        let areas = overlay.overlay(OverlayRule::Difference, fill).into_iter();
        areas.filter(|rings| !rings.is_empty()).map(Self).collect()
    }

    /// The areas inside lines that are closed, or that follow on from each other. One ring within another is a hole.
    pub fn enclosed_by(mut lines: Vec<Ring>) -> Vec<Self> {
        const MOST_SEARCHED: usize = 1000;
        let meet = |a: Option<&Corner>, b: Option<&Corner>| a.zip(b).is_some_and(|(&a, &b)| apart(a, b) < 0.005);
        let mut rings = Vec::new();
        while let Some(mut ring) = lines.pop() {
            while !meet(ring.first(), ring.last()) {
                let follows = |line: &Ring| meet(ring.last(), line.first()) || meet(ring.last(), line.last());
                let Some(at) = lines.iter().take(MOST_SEARCHED).position(follows) else { break };
                let mut line = lines.swap_remove(at);
                if !meet(ring.last(), line.first()) {
                    line.reverse();
                }
                ring.extend(line);
            }
            if ring.len() > 2 {
                rings.push(ring);
            }
        }
        Self::overlaid(&rings, &[], FillRule::EvenOdd)
    }

    /// The areas under those of a mesh's triangles that are `wanted`.
    pub fn under(mesh: &Mesh, wanted: impl Fn(&[Point; 3]) -> bool) -> Vec<Self> {
        let triangles = mesh.triangles.iter().map(|&triangle| mesh.corners(triangle)).filter(wanted);
        let rings = triangles.map(|corners| corners.map(flat)).filter(|&[a, b, c]| turn(a, b, c).abs() > 1e-12);
        Self::between(&rings.map(|ring| wound(ring.to_vec(), true)).collect::<Vec<_>>(), &[])
    }

    pub fn size(&self) -> f64 {
        self.0.iter().map(|ring| signed_area(ring)).sum()
    }

    pub fn sides(&self) -> impl Iterator<Item = [Corner; 2]> {
        self.0.iter().flat_map(|ring| sides(ring))
    }

    pub fn bounds(&self, [floor, top]: [f64; 2]) -> Bounds {
        Bounds::of(self.0[0].iter().flat_map(|&corner| [raised(corner, floor), raised(corner, top)]))
            .unwrap_or_default()
    }

    pub fn contains(&self, point: Corner) -> bool {
        let is_passed = |&[a, b]: &[Corner; 2]| {
            (a[1] > point[1]) != (b[1] > point[1]) && (turn(a, b, point) > 0.0) == (b[1] > a[1])
        };
        self.sides().filter(is_passed).count() % 2 == 1
    }

    /// Whether the line from `from` to `to` meets its outline.
    pub fn is_crossed(&self, from: Corner, to: Corner) -> bool {
        self.sides().any(|[a, b]| {
            let first = turn(from, to, a);
            let second = turn(from, to, b);
            first * second <= 0.0 && first != second && turn(a, b, from) * turn(a, b, to) <= 0.0
        })
    }

    /// The area with fewer corners, or `None` if it is no wider than `slack`.
    pub fn straightened(&self, slack: f64) -> Option<Self> {
        let rings = self.0.iter().map(|ring| {
            // The ring starts at an extreme point, which is sure to be a true corner.
            let first =
                (0..ring.len()).min_by(|&a, &b| (ring[a][0] + ring[a][1]).total_cmp(&(ring[b][0] + ring[b][1])));
            let around = ring.iter().cycle().skip(first.unwrap_or(0)).take(ring.len() + 1);
            let line = straightened(&around.map(|&corner| raised(corner, 0.0)).collect::<Vec<_>>(), slack);
            line[..line.len().saturating_sub(1)].iter().copied().map(flat).collect::<Ring>()
        });
        let mut rings: Vec<Ring> = rings.collect();
        if rings[0].len() <= 2 {
            return None;
        }
        rings.retain(|ring| ring.len() > 2);
        Some(Self(rings))
    }

    /// `wanted` if that is well inside; or else the nearest of some points that are.
    pub fn spot_near(&self, wanted: Corner) -> Corner {
        let has_room = |spot: Corner, room: f64| {
            let is_clear = |side: [Corner; 2]| off_line(raised(spot, 0.0), side.map(|end| raised(end, 0.0))) >= room;
            self.sides().all(is_clear) && self.contains(spot)
        };
        if has_room(wanted, 0.05) {
            return wanted;
        }
        let step = self.sides().count() / 200 + 1;
        let found = [0.6, 0.3, 0.1, 0.01].into_iter().find_map(|room| {
            let spots = self.sides().step_by(step).flat_map(|[a, b]| {
                let along = heading(a, b);
                [0.25, 0.5, 0.75].map(|share| ahead(ahead(a, along, share * apart(a, b)), left_of(along), room * 1.01))
            });
            spots.filter(|&spot| has_room(spot, room)).min_by(|&a, &b| apart(a, wanted).total_cmp(&apart(b, wanted)))
        });
        found.unwrap_or(wanted)
    }
}
