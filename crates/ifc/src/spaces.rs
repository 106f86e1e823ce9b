//! The shape of a space: its body, or the next best thing that the model has.

use crate::bodies::{Frame, Solid, View, hull_prism, prisms};
use crate::ifc_model::Model;
use crate::relations::Relation;
use crate::step::{Entity, Key};
use ifc_lite_core::IfcType::*;
use model::*;
use rustc_hash::FxHashMap;
use std::cell::OnceCell;

pub const USUAL_HEIGHT: f64 = 3.0;

pub struct Spaces<'m, 'f> {
    model: &'m Model<'f>,
    /// These two are a large part of a file, and few spaces need them.
    properties: OnceCell<Relation>,
    boundaries: OnceCell<FxHashMap<Key, Vec<Key>>>,
}

impl<'m, 'f> Spaces<'m, 'f> {
    pub fn new(model: &'m Model<'f>) -> Self {
        Self { model, properties: OnceCell::new(), boundaries: OnceCell::new() }
    }

    pub fn shape(&self, space: &Entity, label: &str, notes: &mut Notes) -> Option<Shape> {
        let mut note = |text: &str| notes.about(NoteKind::Approximated, text, label);
        let bodies = &self.model.bodies;
        let Some(frame) = bodies.frame(space) else {
            note("These spaces have a broken placement, so their geometry cannot be used");
            return None;
        };
        let body = bodies.exact(space, frame, View::Body);
        let is_given = body.has_gaps || !body.shapes.is_empty();
        if let Some(Solid { shape, is_mended, is_approximate }) = Solid::of(body.shapes) {
            if is_approximate {
                note("These spaces have a body that is past mending, and are upright prisms around it");
            } else if is_mended {
                note("These spaces have a broken mesh or outline, which was mended");
            }
            if body.has_gaps {
                note("These spaces lack a part of their body that could not be read");
            }
            return Some(shape);
        }
        if is_given {
            note("These spaces have a body that cannot be read or has no volume");
        }
        let boxed = Solid::of(bodies.exact(space, frame, View::Box).shapes).map(|solid| solid.shape);
        let (shape, source) = (self.on_footprint(space, frame, boxed.as_ref()))
            .or(boxed.map(|shape| (shape, "their bounding boxes")))
            .or_else(|| Some((self.within_boundaries(space, frame)?, "the hulls of their boundaries")))?;
        note(&format!("These spaces have no body, and are {source}"));
        Some(shape)
    }

    fn on_footprint(&self, space: &Entity, frame: Frame, boxed: Option<&Shape>) -> Option<(Shape, &'static str)> {
        let areas = self.model.bodies.footprint(space, frame);
        if areas.is_empty() {
            return None;
        }
        let (floor, size) = (frame.origin[2], areas.iter().map(|area| area.size()).sum::<f64>());
        let by_box = boxed.and_then(geometry::extent_of).map(|Extent { bounds, .. }| [bounds.min[2], bounds.max[2]]);
        let stated = || self.height(space).or_else(|| Some(self.stated_volume(space)? / size));
        let plausible = || stated().filter(|height| (0.1..100.0).contains(height));
        Some(match by_box.or_else(|| Some([floor, floor + plausible()?])) {
            Some(heights) => (prisms(&areas, heights)?, "their footprints raised to their stated heights"),
            None => (prisms(&areas, [floor, floor + USUAL_HEIGHT])?, "their footprints raised by 3 m"),
        })
    }

    fn within_boundaries(&self, space: &Entity, frame: Frame) -> Option<Shape> {
        let Model { file, bodies, .. } = self.model;
        let boundaries = self.boundaries.get_or_init(|| {
            let mut by_space = FxHashMap::<Key, Vec<Key>>::default();
            for boundary in file.all(IfcRelSpaceBoundary) {
                by_space.entry(boundary.get_ref(4).unwrap_or_default()).or_default().push(boundary.id);
            }
            by_space
        });
        let surfaces = boundaries.get(&space.id)?.iter().filter_map(|&key| bodies.boundary(&file.get(key)?, frame));
        let points: Vec<Point> = surfaces.flatten().collect();
        let Bounds { min, max } = Bounds::of(points.iter().copied())?;
        hull_prism(&points, [min[2], max[2]])
    }

    /// The first of the named quantities that the space has, in SI units.
    fn quantity(&self, space: &Entity, names: &[&str], unit: &str) -> Option<f64> {
        let file = self.model.file;
        let properties = self.properties.get_or_init(|| Relation::read(file, &[IfcRelDefinesByProperties], 5, 4));
        let sets = properties.owners(space.id).iter().filter_map(|&key| file.get(key));
        let all: Vec<Entity> = sets.filter(|set| set.is(IfcElementQuantity)).flat_map(|set| set.entities(5)).collect();
        let named = |name: &&str| {
            all.iter().find(|quantity| quantity.get_string(0) == Some(name))?.number(3).filter(|&amount| amount > 0.0)
        };
        Some(names.iter().find_map(named)? * file.unit(unit).unwrap_or(1.0))
    }

    fn height(&self, space: &Entity) -> Option<f64> {
        self.quantity(space, &["Height", "FinishCeilingHeight", "ClearHeight", "NominalHeight"], "LENGTHUNIT")
    }

    fn stated_volume(&self, space: &Entity) -> Option<f64> {
        self.quantity(space, &["NetVolume", "GrossVolume"], "VOLUMEUNIT")
    }

    /// The volume that the space's quantities give. Some writers' volumes are 1,000 times too large, so one must fit the area.
    pub fn volume(&self, space: &Entity) -> Option<f64> {
        let area = self.quantity(space, &["NetFloorArea", "GrossFloorArea"], "AREAUNIT");
        let fits = |volume: &f64| area.is_none_or(|area| (0.1..100.0).contains(&(volume / area)));
        let by_area = || Some(area? * self.height(space).unwrap_or(USUAL_HEIGHT));
        self.stated_volume(space)
            .filter(fits)
            .or_else(by_area)
            .filter(|volume| (1e-6..limits::MAGNITUDE).contains(volume))
    }
}
