//! Passages through doors, and through openings that have none.

use super::barriers::{Barrier, Kind};
use super::network::Network;
use super::surfaces::{Search, Surfaces};
use crate::bodies::points_of;
use crate::ifc_model::Model;
use crate::plan::{Area, Ring, ahead, flat, hull, left_of, reach, thinnest};
use crate::step::{Entity, Key};
use ifc_lite_core::IfcType::*;
use model::*;

/// The least size of a doorway, in metres. Anything smaller is a hatch or a duct.
const LEAST_HEIGHT: f64 = 1.4;
const LEAST_WIDTH: f64 = 0.4;

/// A gap in a wall.
struct Doorway {
    outline: Ring,
    sill: f64,
}

pub fn add(model: &Model, surfaces: &mut Surfaces, network: &mut Network) {
    let Model { file, relations, .. } = model;
    for door in file.all(IfcDoor) {
        let opening = relations.fillings.owner(door.id).and_then(|key| file.get(key));
        let wall = opening.as_ref().and_then(|opening| relations.openings.owner(opening.id));
        let mut bodies = opening.iter().chain([&door]).map(|product| points(model, product));
        let points = bodies.find(|points| !points.is_empty()).or_else(|| by_placement(model, &door));
        if let Some(sides) =
            Doorway::of(&points.unwrap_or_default(), wall, surfaces).and_then(|doorway| doorway.sides(surfaces))
        {
            connect(&door, sides, surfaces, network);
        }
    }
    let walls = file.keys(IfcWall);
    for (wall, &key) in
        walls.iter().flat_map(|&wall| relations.openings.members(wall).iter().map(move |key| (wall, key)))
    {
        let Some(opening) = file.get(key) else { continue };
        if !relations.fillings.members(key).is_empty() {
            continue;
        }
        let doorway = Doorway::of(&points(model, &opening), Some(wall), surfaces);
        let Some((sides, doorway)) = doorway.and_then(|doorway| Some((doorway.sides(surfaces)?, doorway))) else {
            continue;
        };
        // It may be a niche, a window that is not drawn, or a second hole for the same door.
        let closes = |barrier: &Barrier| match barrier.kind {
            Kind::Wall if barrier.element == wall => !doorway.goes_through(&barrier.area, sides.map(|side| side.1)),
            Kind::Wall => relations.openings.members(barrier.element).is_empty(),
            Kind::Pane | Kind::Post => true,
        };
        let is_new = |&(surface, at): &(usize, Corner)| {
            surfaces.all[surface].setting.is_indoors() && !surfaces.all[surface].has_stop_near(at, 0.4)
        };
        let is_level = sides.iter().any(|&(surface, _)| surfaces.is_floor_of_room(surface));
        if is_level
            && sides.iter().all(is_new)
            && !surfaces.barriers.between(sides[0].1, sides[1].1, doorway.sill).any(closes)
        {
            connect(&opening, sides, surfaces, network);
        }
    }
}

fn points(model: &Model, product: &Entity) -> Vec<Point> {
    model.bodies.rough(product).iter().flat_map(points_of).collect()
}

/// The corners of a door that has no body, from its placement and its stated size. Its width lies along its x axis.
fn by_placement(Model { bodies, .. }: &Model, door: &Entity) -> Option<Vec<Point>> {
    door.get_ref(5)?;
    let frame = bodies.frame(door)?;
    let [height, width] = [(8, 2.0), (9, 0.9)].map(|(at, usual)| door.number(at).unwrap_or(usual / bodies.metres));
    let depth = 0.1 / bodies.metres;
    frame.place_all(&[[0.0, -depth, 0.0], [width, -depth, 0.0], [width, depth, height], [0.0, depth, height]])
}

fn connect(product: &Entity, sides: [(usize, Corner); 2], surfaces: &mut Surfaces, network: &mut Network) {
    let [a, b] = sides.map(|(surface, at)| {
        let id = format!("{}/{}", product.global_id(), network.name_of(surfaces, surface));
        network.add_stop(surfaces, surface, &id, at, true)
    });
    network.join(a, b, None);
}

impl Doorway {
    /// An opening is often drawn far deeper than its wall, so only what they have in common counts.
    fn of(points: &[Point], wall: Option<Key>, surfaces: &Surfaces) -> Option<Self> {
        let bounds = Bounds::of(points.iter().copied()).filter(|bounds| bounds.size()[2] >= LEAST_HEIGHT)?;
        let whole = [hull(points.iter().copied().map(flat))];
        let parts = surfaces.barriers.within(bounds).filter(|barrier| Some(barrier.element) == wall);
        let beside = Area::between(&whole, &parts.flat_map(|part| part.area.0.clone()).collect::<Vec<_>>());
        let mut common = Area::between(&whole, &beside.into_iter().flat_map(|area| area.0).collect::<Vec<_>>());
        common.retain(|area| area.size() > 0.01);
        let [whole] = whole;
        let outline = if common.is_empty() { whole } else { hull(common.into_iter().flat_map(|area| area.0.concat())) };
        Some(Self { outline, sill: bounds.min[2] })
    }

    /// A surface and a point on it, for each side.
    fn sides(&self, surfaces: &mut Surfaces) -> Option<[(usize, Corner); 2]> {
        let (thin, thickness) = thinnest(&self.outline)?;
        // In a thick wall, the way through is the longer side.
        let ways = [thin, left_of(thin)].into_iter().take(if thickness < LEAST_WIDTH { 1 } else { 2 });
        ways.into_iter().find_map(|through| {
            let [back, front] = reach(&self.outline, through);
            let [right, left] = reach(&self.outline, left_of(through));
            let axis = ahead([0.0; 2], left_of(through), (right + left) / 2.0);
            let mut side = |face: f64, outward: f64| {
                let spots = [0.3, 0.15, 0.05, 0.45, 0.6].map(|metres| ahead(axis, through, face + outward * metres));
                let searches = [Search::Floor, Search::Landing(LEAST_HEIGHT), Search::Elsewhere];
                let mut tries = searches.into_iter().flat_map(|search| spots.map(|spot| (search, spot)));
                tries.find_map(|(search, spot)| Some((surfaces.find(spot, self.sill, search)?, spot)))
            };
            if left - right < LEAST_WIDTH {
                return None;
            }
            let sides = [side(back, -1.0)?, side(front, 1.0)?];
            // Both may be one surface, where a wall with a door in it ends within a room.
            (sides[0].0 != sides[1].0 || surfaces.all[sides[0].0].area.is_crossed(sides[0].1, sides[1].1))
                .then_some(sides)
        })
    }

    fn goes_through(&self, wall: &Area, [from, to]: [Corner; 2]) -> bool {
        let left = Area::between(&wall.0, std::slice::from_ref(&self.outline));
        !left.iter().filter_map(|area| area.straightened(0.005)).any(|area| area.is_crossed(from, to))
    }
}
