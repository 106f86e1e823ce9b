//! Finds the placement, the body, the footprint and the boundaries of a product.

use super::faces;
use super::frame::{self, Frame};
use super::items::ShapeBuilder;
use super::outlines::areas_under;
use super::reader::Bodies;
use crate::plan::{Area, flat};
use crate::step::Entity;
use ifc_lite_core::IfcType::*;
use model::*;

#[derive(Clone, Copy, PartialEq)]
pub enum View {
    Body,
    Footprint,
    Box,
    Other,
}

impl View {
    fn of(representation: &Entity) -> Self {
        let [name, kind] = [1, 2].map(|at| representation.text(at).unwrap_or_default().to_lowercase());
        match (name.as_str(), kind.as_str()) {
            (_, "boundingbox") | ("box", _) => Self::Box,
            ("footprint" | "plan", _) | (_, "curve2d" | "geometriccurveset") if name != "axis" => Self::Footprint,
            ("axis" | "annotation" | "clearance" | "lighting" | "profile" | "cog" | "walkingline" | "boundary", _) => {
                Self::Other
            }
            _ => Self::Body,
        }
    }
}

/// A product's shapes as the file has them, which may be broken.
#[derive(Default)]
pub struct Body {
    pub shapes: Vec<Shape>,
    /// Whether some of its items could not be read.
    pub has_gaps: bool,
}

impl Bodies<'_> {
    /// From a product's own coordinates to metres in the world. `None` if its placement is broken.
    pub fn frame(&self, product: &Entity) -> Option<Frame> {
        self.file.spend(100)?;
        let matrix = self.router.resolve_scaled_placement_strict(product, &mut self.file.decoder.borrow_mut()).ok()?;
        Some(Frame::of_columns(&matrix).scaled(self.metres)).filter(|frame| frame.place([1.0; 3]).is_some())
    }

    fn representations<'e>(product: &Entity<'e>, view: View) -> Vec<Entity<'e>> {
        let mut all = product.entity(6).map(|shape| shape.entities(2)).unwrap_or_default();
        all.retain(|representation| View::of(representation) == view);
        all.sort_by_key(|representation| representation.get_string(1) != Some("Body"));
        all
    }

    /// Several representations of one kind are either one solid in parts, or the same solid in several ways.
    fn body(&self, product: &Entity, frame: Frame, view: View, is_rough: bool) -> Body {
        let mut builder = ShapeBuilder::new(self, is_rough);
        let mut shapes = Vec::new();
        let mut name = None;
        for representation in Self::representations(product, view) {
            if shapes.is_empty() || name == representation.text(1) {
                name = representation.text(1);
                shapes.extend(builder.shapes(&representation, frame));
            }
        }
        Body { shapes, has_gaps: builder.has_gaps }
    }

    pub fn exact(&self, product: &Entity, frame: Frame, view: View) -> Body {
        self.body(product, frame, view, false)
    }

    /// The product's body as prisms and meshes, with nothing cut from them.
    pub fn rough(&self, product: &Entity) -> Vec<Shape> {
        if product.get_ref(6).is_none() {
            return Vec::new();
        }
        let Some(frame) = self.frame(product) else { return Vec::new() };
        let mut bodies = [View::Body, View::Box].into_iter().map(|view| self.body(product, frame, view, true).shapes);
        bodies.find(|shapes| !shapes.is_empty()).unwrap_or_default()
    }

    /// What the curves of its footprint enclose; or else what lies under its faces, if they have no height.
    pub fn footprint(&self, product: &Entity, frame: Frame) -> Vec<Area> {
        let views = [View::Footprint, View::Body].into_iter().flat_map(|view| Self::representations(product, view));
        let items = views.flat_map(|representation| representation.entities(3));
        let curves = items.flat_map(|item| if item.is(IfcGeometricSet) { item.entities(0) } else { vec![item] });
        let lines =
            curves.filter(|curve| curve.is(IfcCurve)).filter_map(|curve| frame.place_all(&self.curves.points(&curve)?));
        let enclosed = Area::enclosed_by(lines.map(|line| line.into_iter().map(flat).collect()).collect());
        if !enclosed.is_empty() {
            return enclosed;
        }
        let faces =
            [View::Footprint, View::Body].into_iter().flat_map(|view| self.body(product, frame, view, true).shapes);
        areas_under(&Shape::Combined(Operation::Union, faces.collect()))
    }

    /// The points around the surface of an `IfcRelSpaceBoundary`.
    pub fn boundary(&self, boundary: &Entity, frame: Frame) -> Option<Vec<Point>> {
        let surface = boundary.entity(6)?.entity(0)?;
        match surface.ifc_type {
            IfcCurveBoundedPlane => {
                frame.then(Frame::at(&surface.entity(0)?, 0)?).place_all(&self.curves.points(&surface.entity(1)?)?)
            }
            IfcSurfaceOfLinearExtrusion => {
                let foot = self.curves.points(&surface.entity(0)?.entity(2)?)?;
                let way = frame::times(frame::point(&surface, 2)?, surface.number(3)?);
                let points: Vec<Point> = foot.into_iter().flat_map(|point| [point, plus(point, way)]).collect();
                frame.then(Frame::at(&surface, 1)?).place_all(&points)
            }
            _ => frame.place_all(&faces::of_shells(&surface.entities(0))?.vertices),
        }
    }
}
