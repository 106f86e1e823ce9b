//! The areas on which one can walk about without a door or a stair: a room's floor, a landing high up in a room,
//! a part of a storey that has no space, or the outside. Each is worked out when something first leads to it.

use super::barriers::{Barriers, Kind, in_the_way};
use super::index::{Index, over};
use super::rooms::Room;
use crate::plan::{Area, Ring, ahead, apart, heading, left_of};
use model::*;
use std::ops::Range;

/// Floors whose heights differ by no more than this, in metres, are one level.
pub const STEP: f64 = 0.6;
/// How high above its floor a junction stands, where no room's centre says so.
pub const JUNCTION_HEIGHT: f64 = 1.3;
/// What is kept clear around rooms and walls, which also closes the chinks between them.
const CLEARANCE: f64 = 0.15;
const MOST_CORNERS: usize = 800;
const MOST_LEVELS: usize = 500;

#[derive(Clone, Copy, PartialEq)]
pub enum Setting {
    /// In the room at this position among the rooms.
    Room(usize),
    /// Closed in by rooms and walls.
    Unnamed,
    /// Round the building, on the ground.
    Outside,
    /// Outside at another height, where there is at most a balcony or a landing. All that is outside counts as
    /// this until the ground has been found.
    Balcony,
}

impl Setting {
    pub fn is_indoors(self) -> bool {
        matches!(self, Self::Room(_) | Self::Unnamed)
    }
}

/// Where a walk over a surface can begin or end.
#[derive(Clone, Copy)]
pub struct Stop {
    pub end: PassageEnd,
    pub at: Corner,
    pub is_door: bool,
}

pub struct Surface {
    pub setting: Setting,
    pub floor: f64,
    /// The height of its junctions.
    pub junction_height: f64,
    pub area: Area,
    pub stops: Vec<Stop>,
}

impl Surface {
    pub fn has_stop_near(&self, spot: Corner, metres: f64) -> bool {
        self.stops.iter().any(|stop| apart(stop.at, spot) < metres)
    }
}

/// Where to look for a surface, from the likeliest to the least.
#[derive(Clone, Copy)]
pub enum Search {
    Floor,
    /// Higher up in a room, with at least so much of it overhead.
    Landing(f64),
    Elsewhere,
}

/// The surfaces of one room, or of no room, at each height.
type Levels = Vec<(f64, Range<usize>)>;

pub struct Surfaces {
    pub all: Vec<Surface>,
    pub rooms: Vec<Room>,
    pub barriers: Barriers,
    index: Index,
    site: Bounds,
    of_rooms: Vec<Levels>,
    elsewhere: Levels,
}

impl Surfaces {
    pub fn new(rooms: Vec<Room>, barriers: Barriers) -> Self {
        const AROUND: f64 = 30.0;
        let Bounds { min, max } = rooms.iter().map(|room| room.bounds).reduce(Bounds::union).unwrap_or_default();
        let mut surfaces = Self {
            all: Vec::new(),
            index: Index::new(rooms.iter().map(|room| room.bounds)),
            site: Bounds { min: minus(min, [AROUND; 3]), max: plus(max, [AROUND; 3]) },
            of_rooms: vec![Levels::new(); rooms.len()],
            elsewhere: Levels::new(),
            rooms,
            barriers,
        };
        for room in 0..surfaces.rooms.len() {
            surfaces.level(Some(room), surfaces.rooms[room].floor());
        }
        surfaces
    }

    pub fn rooms_within(&self, bounds: Bounds) -> impl Iterator<Item = &Room> {
        self.index.within(bounds).into_iter().map(|nth| &self.rooms[nth])
    }

    pub fn of_room(&self, room: usize) -> impl Iterator<Item = usize> {
        self.of_rooms[room].iter().flat_map(|(_, surfaces)| surfaces.clone())
    }

    pub fn is_floor_of_room(&self, surface: usize) -> bool {
        matches!(self.all[surface].setting, Setting::Room(room) if self.rooms[room].floor() == self.all[surface].floor)
    }

    /// The surface that one stands on at a point and about a height.
    pub fn find(&mut self, at: Corner, z: f64, search: Search) -> Option<usize> {
        let fits = |room: &Room| {
            let is_at_height = match search {
                Search::Floor => (room.floor() - z).abs() <= STEP,
                Search::Landing(headroom) => room.floor() < z && z + headroom < room.bounds.max[2],
                Search::Elsewhere => false,
            };
            is_at_height && room.areas.iter().any(|area| area.contains(at))
        };
        let room =
            self.index.within(over(at, at, [z - STEP, z + STEP])).into_iter().find(|&room| fits(&self.rooms[room]));
        if room.is_none() && !matches!(search, Search::Elsewhere) {
            return None;
        }
        self.level(room, z).find(|&surface| self.all[surface].area.contains(at))
    }

    fn level(&mut self, room: Option<usize>, z: f64) -> Range<usize> {
        let levels = room.map_or(&self.elsewhere, |room| &self.of_rooms[room]);
        let known = levels.iter().find(|(floor, _)| (floor - z).abs() <= STEP).map(|(_, surfaces)| surfaces.clone());
        if let Some(surfaces) = known.or((levels.len() >= MOST_LEVELS).then_some(0..0)) {
            return surfaces;
        }
        let first = self.all.len();
        let made = room.map_or_else(|| self.between_rooms(z), |room| self.in_room(room, z));
        self.all.extend(made);
        room.map_or(&mut self.elsewhere, |room| &mut self.of_rooms[room]).push((z, first..self.all.len()));
        first..self.all.len()
    }

    fn walls(&self, around: Bounds, floor: f64) -> impl Iterator<Item = &Area> {
        let [min, max] = [around.min, around.max].map(|[x, y, _]| [x, y]);
        let near = self.barriers.within(over(min, max, in_the_way(floor)));
        near.filter(|barrier| barrier.kind != Kind::Post).map(|barrier| &barrier.area)
    }

    /// The surfaces of a room at one height, without the walls that stand in it.
    fn in_room(&self, nth: usize, floor: f64) -> Vec<Surface> {
        let room = &self.rooms[nth];
        let inner = Bounds { min: plus(room.bounds.min, [0.01; 3]), max: minus(room.bounds.max, [0.01; 3]) };
        let walls: Vec<Ring> = self.walls(inner, floor).flat_map(|area| area.0.clone()).collect();
        let mut areas = Area::between(&room.areas.iter().flat_map(|area| area.0.clone()).collect::<Vec<_>>(), &walls);
        areas.retain(|area| area.size() > 0.1);
        if areas.is_empty() {
            areas.clone_from(&room.areas);
        }
        let junction_height = floor + ((room.bounds.max[2] - floor) / 2.0).clamp(1.0, 1.5);
        let surface = |area| Surface { setting: Setting::Room(nth), floor, junction_height, area, stops: Vec::new() };
        areas.iter().filter_map(|area| simplified(area, 0.01)).map(surface).collect()
    }

    fn between_rooms(&self, floor: f64) -> Vec<Surface> {
        let Bounds { min: [left, near, _], max: [right, far, _] } = self.site;
        let rooms = self.rooms_within(over([left, near], [right, far], in_the_way(floor))).flat_map(|room| &room.areas);
        let mut taken = Vec::new();
        let rings: Vec<Ring> = rooms.chain(self.walls(self.site, floor)).flat_map(|area| area.0.clone()).collect();
        for area in Area::between(&rings, &[]) {
            taken.extend(area.sides().map(strip));
            taken.extend(area.0);
        }
        let free = Area::between(&[vec![[left, near], [right, near], [right, far], [left, far]]], &taken);
        let surface = |area: Area| {
            let Bounds { min, max } = area.bounds([floor; 2]);
            let is_outside = (min[0] - left).min(min[1] - near).min(right - max[0]).min(far - max[1]) < CLEARANCE;
            let setting = if is_outside { Setting::Balcony } else { Setting::Unnamed };
            Surface { setting, floor, junction_height: floor + JUNCTION_HEIGHT, area, stops: Vec::new() }
        };
        free.iter()
            .filter(|area| area.size() > 0.3)
            .filter_map(|area| simplified(area, CLEARANCE / 2.0))
            .map(surface)
            .collect()
    }

    /// The ground is where the lowest outer door is that is not far below `datum`. It takes in the stops at about its height.
    pub fn find_ground(&mut self, datum: f64) {
        const SLOPE: f64 = 1.5;
        let outside: Vec<usize> =
            (0..self.all.len()).filter(|&surface| !self.all[surface].setting.is_indoors()).collect();
        let with_doors =
            outside.iter().copied().filter(|&surface| self.all[surface].stops.iter().any(|stop| stop.is_door));
        let rank = |&surface: &usize| {
            (self.all[surface].floor < datum - SLOPE, (self.all[surface].floor - datum).abs().to_bits())
        };
        let Some(ground) = with_doors.min_by_key(rank) else { return };
        self.all[ground].setting = Setting::Outside;
        for surface in outside {
            let Ok([main, other]) = self.all.get_disjoint_mut([ground, surface]) else { continue };
            if (main.floor - other.floor).abs() <= SLOPE {
                main.stops.extend(other.stops.extract_if(.., |stop| main.area.contains(stop.at)));
            }
        }
    }
}

/// The clearance on both sides of a line.
fn strip([a, b]: [Corner; 2]) -> Ring {
    let along = heading(a, b);
    let [from, to] = [ahead(a, along, -CLEARANCE), ahead(b, along, CLEARANCE)];
    [(from, -1.0), (to, -1.0), (to, 1.0), (from, 1.0)]
        .map(|(end, side)| ahead(end, left_of(along), side * CLEARANCE))
        .to_vec()
}

/// The area with fewer corners. It strays by more than `slack` only if it has too many corners to search.
fn simplified(area: &Area, slack: f64) -> Option<Area> {
    let slacks = std::iter::successors(Some(slack), |slack| Some(slack * 2.0));
    slacks.map_while(|slack| area.straightened(slack)).find(|area| area.sides().count() <= MOST_CORNERS)
}
