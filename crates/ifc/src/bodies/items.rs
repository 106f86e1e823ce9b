//! The items of a representation as shapes, in metres and world coordinates.

use super::curves::{oval, tidy};
use super::faces;
use super::frame::{Frame, point, times, unit, within_limit};
use super::outlines::points_of;
use super::reader::Bodies;
use crate::plan::{Ring, flat, raised};
use crate::step::Entity;
use ifc_lite_core::IfcType::*;
use model::*;
use std::rc::Rc;

/// Keeps a shape within what a project file can nest.
const DEEPEST: usize = 20;
const MOST_POINTS: usize = 2_000_000;

/// Makes the shapes of one product.
pub struct ShapeBuilder<'b, 'f> {
    bodies: &'b Bodies<'f>,
    /// Whether cuts are ignored, which is enough where only the extent matters.
    is_rough: bool,
    /// The items that are being made, each within the one before.
    trail: Vec<u32>,
    points: usize,
    pub has_gaps: bool,
}

impl<'b, 'f> ShapeBuilder<'b, 'f> {
    pub fn new(bodies: &'b Bodies<'f>, is_rough: bool) -> Self {
        Self { bodies, is_rough, trail: Vec::new(), points: 0, has_gaps: false }
    }

    pub fn shapes(&mut self, representation: &Entity, frame: Frame) -> Vec<Shape> {
        let items = representation.entities(3);
        self.has_gaps |= items.len() < representation.keys(3).len();
        items.iter().flat_map(|item| self.item(item, frame)).collect()
    }

    fn item(&mut self, item: &Entity, frame: Frame) -> Vec<Shape> {
        let is_open = self.trail.len() < DEEPEST && !self.trail.contains(&item.id) && self.points < MOST_POINTS;
        self.trail.push(item.id);
        let shapes = if is_open { self.by_kind(item, frame) } else { None };
        self.trail.pop();
        self.has_gaps |= shapes.is_none();
        shapes.unwrap_or_default()
    }

    fn by_kind(&mut self, item: &Entity, frame: Frame) -> Option<Vec<Shape>> {
        let shape = match item.ifc_type {
            IfcMappedItem => {
                let source = item.entity(0)?;
                let target = item.entity(1).map_or(Frame::SAME, |operator| Frame::of_operator(&operator));
                return Some(self.shapes(&source.entity(1)?, frame.then(target).then(Frame::at(&source, 0)?)));
            }
            IfcCsgSolid => return Some(self.item(&item.entity(0)?, frame)),
            IfcBooleanResult | IfcBooleanClippingResult => return self.boolean(item, frame),
            IfcExtrudedAreaSolid => return self.extrusion(item, frame),
            IfcBlock => self.block(item, frame.then(Frame::at(item, 0)?))?,
            IfcRightCircularCylinder => self.swept(
                vec![oval([item.number(2)?; 2])],
                frame.then(Frame::at(item, 0)?),
                [0.0, 0.0, item.number(1)?],
            )?,
            IfcRightCircularCone => {
                self.pointed(oval([item.number(2)?; 2]), frame.then(Frame::at(item, 0)?), item.number(1)?)?
            }
            IfcRectangularPyramid => {
                let [x, y] = [item.number(1)? / 2.0, item.number(2)? / 2.0];
                let middle = frame.then(Frame::at(item, 0)?).then(Frame { origin: [x, y, 0.0], ..Frame::SAME });
                self.pointed(vec![[-x, -y], [x, -y], [x, y], [-x, y]], middle, item.number(3)?)?
            }
            IfcBoundingBox => self.block(item, frame.then(Frame { origin: point(item, 0)?, ..Frame::SAME }))?,
            _ if item.is(IfcCurve) || item.is(IfcGeometricSet) || item.is(IfcPoint) => return Some(Vec::new()),
            _ => {
                let local = self.mesh(item)?;
                self.count(local.vertices.len() + local.triangles.len() / 2)?;
                Shape::Mesh(Mesh { vertices: frame.place_all(&local.vertices)?, triangles: local.triangles.clone() })
            }
        };
        Some(vec![shape])
    }

    fn count(&mut self, points: usize) -> Option<()> {
        self.points += points;
        self.bodies.file.spend(2 * points)
    }

    /// The mesh in the item's own coordinates. That of a nested item is cached, because it may be mapped many times.
    fn mesh(&self, item: &Entity) -> Option<Rc<Mesh>> {
        if let Some(known) = self.bodies.meshes.borrow().get(&item.id) {
            return known.clone();
        }
        let flat_faced = match item.ifc_type {
            _ if item.is(IfcManifoldSolidBrep) => faces::of_shells(&[item.entities(0), item.entities(1)].concat()),
            IfcFaceBasedSurfaceModel | IfcShellBasedSurfaceModel => faces::of_shells(&item.entities(0)),
            _ if item.is(IfcTessellatedFaceSet) => faces::of_face_set(item),
            _ => None,
        };
        // The library would cut a large one of these on threads, which a page does not have.
        let mesh = flat_faced.or_else(|| if item.is(IfcFacetedBrep) { None } else { self.curved(item) });
        let mesh = mesh.filter(|mesh| !mesh.triangles.is_empty()).map(Rc::new);
        if self.trail.len() > 1 {
            self.bodies.meshes.borrow_mut().insert(item.id, mesh.clone());
        }
        mesh
    }

    /// Revolved, tapered and swept solids, curved faces and the like.
    fn curved(&self, item: &Entity) -> Option<Mesh> {
        let Bodies { file, metres, router, .. } = self.bodies;
        let made = router.process_representation_item(item, &mut file.decoder.borrow_mut()).ok()?;
        file.spend(8 * made.indices.len())?;
        let vertex = |at: &[f32; 3]| times(plus(made.origin, at.map(f64::from)), 1.0 / metres);
        let vertices: Vec<Point> = made.positions.as_chunks().0.iter().map(vertex).collect();
        let is_known = made.indices.iter().all(|&index| (index as usize) < vertices.len());
        is_known.then(|| Mesh { vertices, triangles: made.indices.as_chunks().0.to_vec() })
    }

    fn block(&mut self, item: &Entity, frame: Frame) -> Option<Shape> {
        let [x, y, z] = [item.number(1)?, item.number(2)?, item.number(3)?];
        self.swept(vec![vec![[0.0, 0.0], [x, 0.0], [x, y], [0.0, y]]], frame, [0.0, 0.0, z])
    }

    /// A cone or a pyramid, from a convex outline around the frame's origin to a tip above that.
    fn pointed(&mut self, outline: Ring, frame: Frame, height: f64) -> Option<Shape> {
        let count = outline.len() as u32;
        self.count(outline.len())?;
        let points: Vec<Point> =
            outline.into_iter().map(|corner| raised(corner, 0.0)).chain([[0.0; 3], [0.0, 0.0, height]]).collect();
        let triangles = (0..count).flat_map(|at| [[(at + 1) % count, at, count], [at, (at + 1) % count, count + 1]]);
        Some(Shape::Mesh(Mesh { vertices: frame.place_all(&points)?, triangles: triangles.collect() }))
    }

    fn extrusion(&mut self, item: &Entity, frame: Frame) -> Option<Vec<Shape>> {
        let profile = item.entity(0)?;
        let frame = frame.then(Frame::at(item, 1)?);
        let way = times(unit(point(item, 2)?)?, item.number(3)?);
        let profiles = if profile.ifc_type == IfcCompositeProfileDef { profile.entities(2) } else { vec![profile] };
        profiles.iter().map(|profile| self.swept(self.bodies.curves.profile(profile)?, frame, way)).collect()
    }

    fn swept(&mut self, rings: Vec<Ring>, frame: Frame, way: Point) -> Option<Shape> {
        let place = |ring: &Ring| ring.iter().map(|&corner| frame.place(raised(corner, 0.0))).collect();
        let rings: Vec<Vec<Point>> = rings.iter().map(place).collect::<Option<_>>()?;
        let way = frame.turn(way);
        self.count(2 * rings.iter().map(Vec::len).sum::<usize>())?;
        let base = rings.first().filter(|outline| outline.len() > 2)?[0];
        within_limit(plus(base, way))?;
        let is_level = rings.iter().flatten().all(|corner| (corner[2] - base[2]).abs() < 1e-7);
        if !is_level || way[0].abs() + way[1].abs() > 1e-7 {
            return Some(Shape::Mesh(faces::swept(&rings, way)));
        }
        let mut holes = tidy(rings.into_iter().map(|ring| ring.into_iter().map(flat).collect()).collect());
        Some(Shape::Prism { outline: holes.remove(0), holes, z: base[2] + way[2].min(0.0), height: way[2].abs() })
    }

    fn boolean(&mut self, item: &Entity, frame: Frame) -> Option<Vec<Shape>> {
        const MOST_CUTS: usize = 1000;
        let operation = Operation::parse(item.get_enum(0)?)?;
        // A wall can have hundreds of cuts, each of which is made in the result of the one before.
        let mut first = item.entity(1)?;
        let mut others = vec![item.entity(2)];
        while first.is(IfcBooleanResult) && first.get_enum(0) == item.get_enum(0) {
            others.push(first.entity(2));
            first = first.entity(1)?;
            if others.len() >= MOST_CUTS {
                return None;
            }
        }
        let kept = self.item(&first, frame);
        if self.is_rough && operation != Operation::Union {
            return Some(kept);
        }
        let around = Bounds::of(kept.iter().flat_map(points_of))?;
        let mut parts = vec![united(kept)?];
        for other in others {
            let part = other.and_then(|other| match other.is(IfcHalfSpaceSolid) {
                true => self.half_space(&other, frame, around),
                false => united(self.item(&other, frame)),
            });
            self.has_gaps |= part.is_none();
            parts.extend(part);
        }
        Some(if operation == Operation::Union { parts } else { vec![Shape::Combined(operation, parts)] })
    }

    /// The part of a half-space that can reach into `around`.
    fn half_space(&mut self, item: &Entity, frame: Frame, around: Bounds) -> Option<Shape> {
        let plane = frame.then(Frame::at(&item.entity(0).filter(|surface| surface.ifc_type == IfcPlane)?, 0)?);
        let plane = Frame::upright_on(plane.origin, Some(plane.axes[2]), None);
        let normal = plane.axes[2];
        let radius = dot(around.size(), around.size()).sqrt() + 1.0;
        let height = dot(minus(around.center(), plane.origin), normal);
        let foot = Frame { origin: minus(around.center(), times(normal, height)), ..plane };
        let depth = (radius + height.abs()) * if item.get_bool(1)? { -1.0 } else { 1.0 };
        let square = vec![[-radius, -radius], [radius, -radius], [radius, radius], [-radius, radius]];
        let half = self.swept(vec![square], foot, [0.0, 0.0, depth])?;
        if item.ifc_type != IfcPolygonalBoundedHalfSpace {
            return Some(half);
        }
        let mut base = frame.then(Frame::at(item, 2)?);
        base.axes[2] = unit(base.axes[2])?;
        base.origin =
            plus(base.origin, times(base.axes[2], dot(minus(around.center(), base.origin), base.axes[2]) - radius));
        let boundary = tidy(vec![self.bodies.curves.ring(&item.entity(3)?)?]);
        let column = self.swept(boundary, base, [0.0, 0.0, 2.0 * radius])?;
        Some(Shape::Combined(Operation::Intersection, vec![half, column]))
    }
}

pub fn united(mut parts: Vec<Shape>) -> Option<Shape> {
    if parts.len() > 1 { Some(Shape::Combined(Operation::Union, parts)) } else { parts.pop() }
}
