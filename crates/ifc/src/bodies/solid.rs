//! Makes one sound shape of a body, in the cheapest form that holds it.

use super::items::united;
use super::mending::{capped, is_closed, is_wound_alike, stitched};
use super::outlines::{areas_under, points_of};
use crate::plan::{Area, flat, hull, turn};
use geometry::{extent_of, surface_of};
use model::*;

/// The rounding error that is put down to arithmetic, in metres.
const NOISE: f64 = 1e-6;
/// The widest crack in a mesh that is closed, in metres.
const CRACK: f64 = 1e-3;
/// A body with less volume than this, in m³, is taken as a modelling error.
const LEAST_VOLUME: f64 = 1e-5;

pub struct Solid {
    pub shape: Shape,
    pub is_mended: bool,
    /// Whether some of it is only an upright prism around what the file has.
    pub is_approximate: bool,
}

/// Takes off the noise, so that rooms on one floor have the very same heights and can be united in plan.
fn rounded(metres: f64) -> f64 {
    (metres * 1e9).round() / 1e9 + 0.0
}

fn is_sound(shape: &Shape) -> bool {
    extent_of(shape).is_some_and(|extent| extent.volume > LEAST_VOLUME)
}

fn prism(area: &Area, [floor, top]: [f64; 2]) -> Option<Shape> {
    let mut area = area.straightened(NOISE / 10.0)?;
    for corner in area.0.iter_mut().flatten() {
        *corner = corner.map(rounded);
    }
    let bounds = area.bounds([floor, top].map(rounded));
    let [width, depth, height] = bounds.size();
    let shape = match area.0.len() == 1 && (width * depth - area.size()).abs() < 1e-8 * (width + depth) {
        true => Shape::Box(bounds),
        false => Shape::Prism { outline: area.0.remove(0), holes: area.0, z: bounds.min[2], height: rounded(height) },
    };
    (top > floor && is_sound(&shape)).then_some(shape)
}

/// The upright prisms over some areas, between two heights.
pub fn prisms(areas: &[Area], heights: [f64; 2]) -> Option<Shape> {
    united(areas.iter().filter_map(|area| prism(area, heights)).collect())
}

pub fn hull_prism(points: &[Point], heights: [f64; 2]) -> Option<Shape> {
    prism(&Area(vec![hull(points.iter().copied().map(flat))]), heights)
}

/// The mesh as upright prisms, if it is nothing more.
fn as_prisms(mesh: &Mesh) -> Option<Shape> {
    let Bounds { min: [.., floor], max: [.., top] } = Bounds::of(mesh.vertices.iter().copied())?;
    let lies_at = |z: f64| move |corners: &[Point; 3]| corners.iter().all(|corner| (corner[2] - z).abs() < NOISE);
    let is_square = |corners: [Point; 3]| {
        let [a, b, c] = corners.map(flat);
        lies_at(floor)(&corners) || lies_at(top)(&corners) || turn(a, b, c).abs() < NOISE
    };
    if !mesh.triangles.iter().all(|&triangle| is_square(mesh.corners(triangle))) {
        return None;
    }
    prisms(&Area::under(mesh, lies_at(floor)), [floor, top])
}

impl Solid {
    /// `None` if nothing with a volume can be made of them.
    pub fn of(shapes: Vec<Shape>) -> Option<Self> {
        let mut solid = Self { shape: Shape::Refused, is_mended: false, is_approximate: false };
        let whole = united(sewn_together(shapes))?;
        let sound = solid.sound(&whole)?;
        solid.shape = match sound {
            Shape::Combined(..) => simplest(&sound).or_else(|| solid.around(&whole))?,
            _ => sound,
        };
        Some(solid)
    }

    fn sound(&mut self, shape: &Shape) -> Option<Shape> {
        match shape {
            Shape::Combined(operation, parts) => {
                let parts: Vec<_> = parts.iter().map(|part| self.sound(part)).collect();
                if *operation == Operation::Union {
                    return united(parts.into_iter().flatten().collect());
                }
                parts.first()?.as_ref().map(|_| Shape::Combined(*operation, parts.iter().flatten().cloned().collect()))
            }
            Shape::Mesh(mesh) => self.closed(mesh).or_else(|| self.around(shape)),
            &Shape::Prism { z, height, .. } => {
                let given = areas_under(shape);
                prisms(&given, [z, z + height]).or_else(|| {
                    self.is_mended = true;
                    prisms(&Area::between(&given[0].0[..1], &given[0].0[1..]), [z, z + height])
                })
            }
            _ => None,
        }
    }

    fn closed(&mut self, given: &Mesh) -> Option<Shape> {
        let simplest =
            |mesh: Mesh| is_closed(&mesh).then(|| as_prisms(&mesh).or_else(|| simplest(&Shape::Mesh(mesh))))?;
        let mesh = stitched(given, NOISE);
        self.is_mended |= !is_wound_alike(&mesh);
        simplest(mesh).or_else(|| {
            let shape = simplest(stitched(&capped(stitched(given, CRACK)), CRACK));
            self.is_mended |= shape.is_some();
            shape
        })
    }

    fn around(&mut self, shape: &Shape) -> Option<Shape> {
        let points = points_of(shape);
        let Bounds { min: [.., floor], max: [.., top] } = Bounds::of(points.iter().copied())?;
        let around = prisms(&areas_under(shape), [floor, top]).or_else(|| hull_prism(&points, [floor, top]));
        self.is_approximate |= around.is_some();
        around
    }
}

/// Some writers give each face of a room as an item of its own.
fn sewn_together(mut shapes: Vec<Shape>) -> Vec<Shape> {
    let mut sewn = Mesh::default();
    let are_several = shapes.len() > 1;
    shapes.retain(|shape| match shape {
        Shape::Mesh(mesh) if are_several && !is_closed(&stitched(mesh, CRACK)) => {
            let before = sewn.vertices.len() as u32;
            sewn.vertices.extend(&mesh.vertices);
            sewn.triangles.extend(mesh.triangles.iter().map(|triangle| triangle.map(|corner| corner + before)));
            false
        }
        _ => true,
    });
    if !sewn.triangles.is_empty() {
        shapes.push(Shape::Mesh(sewn));
    }
    shapes
}

/// Prisms or a mesh; or the shape as it is, if its surface has slivers that would not be read back.
fn simplest(shape: &Shape) -> Option<Shape> {
    let Extent { bounds, volume } = extent_of(shape).filter(|extent| extent.volume > LEAST_VOLUME)?;
    let Some(mesh) = surface_of(shape) else { return Some(Shape::Box(bounds)) };
    let is_same = |other: &Shape| extent_of(other).is_some_and(|other| (other.volume - volume).abs() <= 1e-6 * volume);
    as_prisms(&mesh).filter(is_same).or(Some(Shape::Mesh(mesh)).filter(is_same)).or_else(|| Some(shape.clone()))
}
