//! Cylinders, cones and spheres: their closed forms, and their facets for when there is none.

use super::motion::Motion;
use super::operand::{Operand, Prism, cone_over, export, import_with, matrix};
use super::plan::Region;
use model::*;

use manifold_rust::manifold::Manifold;
use manifold_rust::math::acos;
use manifold_rust::types::{cosd, sind};
use std::f64::consts::PI;
use std::sync::OnceLock;

/// The number of facets around a circle and around a sphere, at each level from the coarsest to the finest.
const SIDES: [(u32, i32); 5] = [(12, 12), (48, 32), (128, 64), (256, 128), (512, 256)];
/// The error of the finest facets, as a share of the error of the usual ones.
pub const FINEST: f64 = 1.0 / 16.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Resolution {
    /// This is for drawing very many solids.
    Rough,
    Drawn,
    Usual,
    /// Each round part gets facets fine enough to deviate no more than this many metres, or else the finest that there
    /// are.
    Within(f64),
}

/// Where facets lie against the true surface.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FacetFit {
    Inside,
    /// The facets lie partly on each side and enclose the true volume, so that errors cancel.
    EqualVolume,
    Outside,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Facets(pub Resolution, pub FacetFit);

impl Facets {
    /// The facets for a part that a difference takes away, where inside and outside change places.
    pub fn opposite(self) -> Self {
        Self(self.0, [FacetFit::Outside, FacetFit::EqualVolume, FacetFit::Inside][self.1 as usize])
    }
}

/// The facets of a unit circle or sphere, and what to scale them by for each [`FacetFit`].
struct Unit<T>(T, [f64; 3]);

fn unit_circle(level: usize) -> &'static Unit<Region> {
    static MADE: [OnceLock<Unit<Region>>; SIDES.len()] = [const { OnceLock::new() }; SIDES.len()];
    MADE[level].get_or_init(|| {
        let step = 360.0 / f64::from(SIDES[level].0);
        let corners = (0..SIDES[level].0).map(|side| f64::from(side) * step).map(|angle| [cosd(angle), sind(angle)]);
        let circle = Region(vec![corners.collect()]);
        let scales = [1.0, (PI / circle.area()).sqrt(), cosd(step / 2.0).recip()];
        Unit(circle, scales)
    })
}

fn unit_sphere(level: usize) -> &'static Unit<Manifold> {
    static MADE: [OnceLock<Unit<Manifold>>; SIDES.len()] = [const { OnceLock::new() }; SIDES.len()];
    MADE[level].get_or_init(|| {
        let mut mesh = export(&Manifold::sphere(1.0, SIDES[level].1));
        // A facet lies below the sphere by the sum of its sides' squares over 24, on average. Each vertex is moved out
        // by the mean of its own facets.
        let mut sags = vec![(0.0, 0.0); mesh.vertices.len()];
        for &triangle in &mesh.triangles {
            let [a, b, c] = mesh.corners(triangle);
            let sag = [minus(a, b), minus(b, c), minus(c, a)].iter().map(|&side| dot(side, side)).sum::<f64>() / 24.0;
            for corner in triangle {
                let (sum, count) = &mut sags[corner as usize];
                *sum += sag;
                *count += 1.0;
            }
        }
        let radii: Vec<f64> = sags.iter().map(|(sum, count)| 1.0 + sum / count).collect();
        for (vertex, radius) in mesh.vertices.iter_mut().zip(&radii) {
            *vertex = vertex.map(|part| part * radius);
        }
        let depths = mesh.triangles.iter().map(|&triangle| dot(mesh.normal(triangle), mesh.corners(triangle)[0]));
        let nearest = depths.fold(f64::INFINITY, f64::min);
        let farthest = radii.into_iter().fold(0.0, f64::max);
        let sphere = import_with(Manifold::from_mesh_gl64, &mesh);
        // Newton's method finds the cube root in plain arithmetic, which every platform rounds alike.
        let ratio = 4.0 / 3.0 * PI / sphere.volume();
        let equal_volume = (0..6).fold(1.0, |root: f64, _| (2.0 * root + ratio / (root * root)) / 3.0);
        Unit(sphere, [farthest.recip(), equal_volume, nearest.recip()])
    })
}

/// A [`Round`] at the origin, and the move that puts it in its place.
#[derive(Clone, Copy, Debug)]
pub struct PlacedRound {
    pub kind: RoundKind,
    pub radius: f64,
    pub height: f64,
    pub pose: Motion,
}

impl PlacedRound {
    pub fn moved(self, motion: Motion) -> Self {
        Self { pose: self.pose.then(motion), ..self }
    }

    pub fn volume(&self) -> f64 {
        let reach = match self.kind {
            RoundKind::Cylinder => self.height,
            RoundKind::Cone => self.height / 3.0,
            RoundKind::Sphere => 4.0 / 3.0 * self.radius,
        };
        PI * self.radius * self.radius * reach
    }

    pub fn bounds(&self) -> Bounds {
        let (base, top) = (self.pose.shift, self.pose.apply([0.0, 0.0, self.height]));
        let around = |centre, reach| Bounds { min: minus(centre, reach), max: plus(centre, reach) };
        let rim = self.pose.rows.map(|[x, y, z]| self.radius * if z == 0.0 { 1.0 } else { (x * x + y * y).sqrt() });
        match self.kind {
            RoundKind::Cylinder => around(base, rim).union(around(top, rim)),
            RoundKind::Cone => around(base, rim).union(Bounds::around(top)),
            RoundKind::Sphere => around(base, [self.radius; 3]),
        }
    }

    /// The most that the usual facets deviate from the true surface, in metres.
    pub fn facet_error(&self) -> f64 {
        self.radius * if self.kind == RoundKind::Sphere { 2.4e-3 } else { 2.1e-4 }
    }

    pub fn faceted(&self, Facets(resolution, fit): Facets) -> Operand {
        let level = match resolution {
            Resolution::Rough => 0,
            Resolution::Drawn => 1,
            Resolution::Usual => 2,
            // Doubling the number of sides divides the error by four.
            Resolution::Within(metres) => {
                2 + [1.0, 4.0].iter().filter(|&&gain| self.facet_error() / gain > metres).count()
            }
        };
        if self.kind == RoundKind::Sphere {
            let Unit(sphere, scales) = unit_sphere(level);
            let rows = Motion::by([0.0; 3]).rows.map(|row| row.map(|part| part * self.radius * scales[fit as usize]));
            return Operand::Mesh(Box::new(sphere.transform(&matrix(rows, self.pose.shift))));
        }
        let Unit(circle, scales) = unit_circle(level);
        let region = circle.map(|corner| corner.map(|part| part * self.radius * scales[fit as usize]));
        let upright = match self.kind {
            RoundKind::Cone => Operand::Mesh(Box::new(cone_over(&region, self.height))),
            _ => Operand::Prism(Prism { region, floor: 0.0, top: self.height }),
        };
        upright.moved(if self.pose.keeps_upright() { Motion::by(self.pose.shift) } else { self.pose })
    }

    /// The volume that two spheres, or two cylinders with parallel axes, share. Returns `None` for any other pair.
    pub fn common_volume_with(&self, other: &Self) -> Option<f64> {
        let (small, large) = (self.radius.min(other.radius), self.radius.max(other.radius));
        let apart = minus(other.pose.shift, self.pose.shift);
        let axis = self.pose.column(2);
        match (self.kind, other.kind) {
            (RoundKind::Sphere, RoundKind::Sphere) => Some(match dot(apart, apart).sqrt() {
                gap if gap <= large - small => 4.0 / 3.0 * PI * small * small * small,
                gap => {
                    let depth = (small + large - gap).max(0.0);
                    let odds = large - small;
                    PI * depth * depth * (gap * gap + 2.0 * gap * (small + large) - 3.0 * odds * odds) / (12.0 * gap)
                }
            }),
            (RoundKind::Cylinder, RoundKind::Cylinder) if axis == other.pose.column(2) => {
                let rise = dot(apart, axis);
                let aside = cross(apart, axis);
                let length = (self.height.min(rise + other.height) - rise.max(0.0)).max(0.0);
                Some(length * lens_area(small, large, dot(aside, aside).sqrt()))
            }
            _ => None,
        }
    }
}

fn lens_area(small: f64, large: f64, gap: f64) -> f64 {
    if gap <= large - small {
        return PI * small * small;
    }
    let segment = |own: f64, other: f64| {
        let cos = ((gap * gap + (own - other) * (own + other)) / (2.0 * gap * own)).clamp(-1.0, 1.0);
        own * own * (acos(cos) - cos * ((1.0 - cos) * (1.0 + cos)).sqrt())
    };
    segment(small, large) + segment(large, small)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_usual_facets_hold_the_true_volume_and_deviate_no_further_than_stated() {
        for &(_, kind) in RoundKind::WORDS {
            let round = PlacedRound { kind, radius: 1.0, height: 3.0, pose: Motion::by([0.0; 3]) };
            let volume = round.faceted(Facets(Resolution::Usual, FacetFit::EqualVolume)).volume();
            assert!((volume / round.volume() - 1.0).abs() < 1e-12, "{kind:?}");
            let [inside, equal_volume, outside] =
                if kind == RoundKind::Sphere { unit_sphere(2).1 } else { unit_circle(2).1 };
            let deviation = (equal_volume - inside).max(outside - equal_volume);
            assert!(deviation <= round.facet_error() && deviation > round.facet_error() / 2.0, "{kind:?}: {deviation}");
        }
    }
}
