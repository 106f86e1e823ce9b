//! What stands in a walker's way. A wall is taken as solid, since its doors are passages of their own.

use super::index::{Index, over};
use crate::bodies::{areas_under, points_of};
use crate::ifc_model::Model;
use crate::plan::{Area, flat, hull, thinnest};
use crate::relations::reached;
use crate::step::Key;
use geometry::Progress;
use ifc_lite_core::IfcType::*;
use model::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Wall,
    /// A part of a curtain wall, or a window that is in no wall.
    Pane,
    /// A railing, a column, or a window's opening, which may be drawn far deeper than its wall.
    /// It closes a way between two rooms, but is stepped round within one.
    Post,
}

pub struct Barrier {
    /// The wall or other element that it is a part of.
    pub element: Key,
    pub kind: Kind,
    pub area: Area,
    pub bounds: Bounds,
}

pub struct Barriers {
    all: Vec<Barrier>,
    index: Index,
}

/// The heights at which something stops a walker on a floor.
pub fn in_the_way(floor: f64) -> [f64; 2] {
    [floor + 0.5, floor + 1.5]
}

impl Barriers {
    pub fn read(Model { file, relations, bodies }: &Model, progress: Progress) -> Self {
        let kinds = [
            (IfcWall, Kind::Wall),
            (IfcCurtainWall, Kind::Pane),
            (IfcWindow, Kind::Pane),
            (IfcPlate, Kind::Pane),
            (IfcRailing, Kind::Post),
            (IfcColumn, Kind::Post),
        ];
        let mut elements: Vec<(Key, Kind)> =
            kinds.into_iter().flat_map(|(of, kind)| file.keys(of).into_iter().map(move |key| (key, kind))).collect();
        let curtains = file.keys(IfcCurtainWall);
        let is_in_curtain =
            |key| relations.parts.owner(key).is_some_and(|whole| curtains.binary_search(&whole).is_ok());
        elements.retain(|&(key, _)| !is_in_curtain(key));
        let mut all = Vec::new();
        for (done, &(element, kind)) in elements.iter().enumerate() {
            progress(done, elements.len());
            let parts = reached(file, element, |whole| relations.parts.members(whole));
            // A window need only close its opening, which is far simpler than its frame.
            let stand_in = |part: Key| relations.fillings.owner(part).unwrap_or(part);
            let kind = if stand_in(element) == element { kind } else { Kind::Post };
            let solid = parts.into_iter().filter(|&part| file.get(part).is_some_and(|part| !part.is(IfcDoor)));
            for shape in solid.filter_map(|part| file.get(stand_in(part))).flat_map(|part| bodies.rough(&part)) {
                let points = points_of(&shape);
                let Some(Bounds { min, max }) = Bounds::of(points.iter().copied()) else { continue };
                let barrier = |area: Area| Barrier { element, kind, bounds: area.bounds([min[2], max[2]]), area };
                all.extend(footing(&shape, &points, kind, [min[2], max[2]]).into_iter().map(barrier));
            }
        }
        Self { index: Index::new(all.iter().map(|barrier| barrier.bounds)), all }
    }

    pub fn within(&self, bounds: Bounds) -> impl Iterator<Item = &Barrier> {
        self.index.within(bounds).into_iter().map(|nth| &self.all[nth])
    }

    /// Those on the straight way between two points of a floor.
    pub fn between(&self, from: Corner, to: Corner, floor: f64) -> impl Iterator<Item = &Barrier> {
        let near = self.within(over(from, to, in_the_way(floor)));
        near.filter(move |barrier| barrier.area.is_crossed(from, to) || barrier.area.contains(from))
    }

    pub fn has_walls(&self) -> bool {
        self.all.iter().any(|barrier| barrier.kind == Kind::Wall)
    }
}

fn footing(shape: &Shape, points: &[Point], kind: Kind, [low, high]: [f64; 2]) -> Vec<Area> {
    const THIN: f64 = 0.35;
    const ONE_STOREY: f64 = 4.5;
    let Shape::Mesh(mesh) = shape else { return areas_under(shape) };
    // A doorway that is cut into the mesh has a lintel over it, but nothing at its foot.
    if kind == Kind::Wall && high - low < ONE_STOREY {
        let foot = Area::under(mesh, |corners| corners.iter().all(|corner| corner[2] < low + 1.5));
        let whole = areas_under(shape);
        let size = |areas: &[Area]| areas.iter().map(Area::size).sum::<f64>();
        if size(&foot) > size(&whole) / 2.0 {
            return foot;
        }
    }
    let around = hull(points.iter().copied().map(flat));
    match thinnest(&around) {
        None => Vec::new(),
        Some((_, thickness)) if thickness < THIN => vec![Area(vec![around])],
        Some(_) => areas_under(shape),
    }
}
