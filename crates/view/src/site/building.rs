//! The site as a model of buildings: a slab for each floor, and the form in which each location is drawn.

use crate::Outline;
use crate::storeys::{Storey, storeys};
use model::*;

/// A location may reach this many metres into the floor above, and still be a room of its own floor.
const OVERREACH: f64 = 1.0;
/// With no floor above it, a location taller than this many metres is no room.
const TALLEST_ROOM: f64 = 12.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Form {
    /// It stands on a slab, as a low plate while it is idle and as a block while someone works in it.
    Room,
    /// A wing, a floor or a building, which would hide the rooms that it holds. Work in it colours their slab.
    Holder,
    /// Anything that is no part of a floor, such as a shaft or a crane's swing. It is see-through.
    #[default]
    Volume,
}

pub struct Slab {
    pub name: String,
    /// The box around the floor's rooms. The slab itself lies under it.
    pub rooms: Bounds,
    /// Whether it is the highest of its building.
    pub is_top: bool,
}

#[derive(Default)]
pub struct Buildings {
    /// The slabs, building by building and from the ground up.
    pub slabs: Vec<Slab>,
    pub forms: IdVec<WorkspaceId, Form>,
    /// Whether there are several buildings of more than one floor.
    pub is_campus: bool,
    /// The size of the largest floor.
    pub largest_floor: Point,
    /// The height of a usual room, which sets the thickness of slabs and plates.
    pub room_height: f64,
}

impl Buildings {
    pub fn new(outline: &Outline) -> Self {
        let mut forms = IdVec::filled(outline.boxes.len(), Form::Volume);
        let mut slabs = Vec::new();
        let mut heights = Vec::new();
        let all = storeys(outline);
        for building in all.chunk_by(|a, b| a.building == b.building) {
            let first_slab = slabs.len();
            let base = |storey: &Storey| outline.boxes[storey.members[0]].min[2];
            for (level, storey) in building.iter().enumerate() {
                let ceiling = building.get(level + 1).map_or(base(storey) + TALLEST_ROOM, |it| base(it) + OVERREACH);
                let is_floor = is_floor(outline, storey);
                let mut around = storey.whole.map(|whole| outline.boxes[whole]).filter(|it| it.max[2] <= ceiling);
                let mut rooms = Vec::new();
                for &member in &storey.members {
                    let bounds = outline.boxes[member];
                    if outline.is_union(member) || (is_floor && holds_others(outline, member)) {
                        forms[member] = Form::Holder;
                    } else if is_floor && bounds.max[2] <= ceiling {
                        forms[member] = Form::Room;
                        around = Some(around.map_or(bounds, |around| around.union(bounds)));
                        heights.push(bounds.size()[2]);
                        rooms.push(member);
                    }
                }
                if let Some(around) = around
                    && !rooms.is_empty()
                {
                    let name = if rooms.len() == 1 && storey.whole.is_none() {
                        outline.workspace_names.of(rooms[0])
                    } else {
                        &storey.name
                    };
                    slabs.push(Slab { name: name.into(), rooms: around, is_top: false });
                }
            }
            if let Some(top) = slabs[first_slab..].last_mut() {
                top.is_top = true;
            }
        }
        heights.sort_unstable_by(f64::total_cmp);
        let sizes = slabs.iter().map(|slab| slab.rooms.size());
        Self {
            is_campus: slabs.windows(2).filter(|pair| !pair[0].is_top && pair[1].is_top).count() > 1,
            largest_floor: sizes.max_by(|a, b| (a[0] * a[1]).total_cmp(&(b[0] * b[1]))).unwrap_or(outline.site.size()),
            room_height: heights.get(heights.len() / 2).copied().unwrap_or(3.0),
            slabs,
            forms,
        }
    }

    /// A slab of the usual thickness under a box, reaching a little beyond it.
    pub(super) fn slab_under(&self, Bounds { min, max }: Bounds) -> Bounds {
        let rim = 0.15 * self.room_height;
        Bounds {
            min: [min[0] - rim, min[1] - rim, min[2] - 0.12 * self.room_height],
            max: [max[0] + rim, max[1] + rim, min[2]],
        }
    }
}

/// Tanks and crane swings that happen to stand at one height are no floor.
fn is_floor(outline: &Outline, storey: &Storey) -> bool {
    storey.whole.is_some_and(|whole| outline.floors.contains(&whole))
        || storey.members.iter().all(|&member| outline.skin_of[member].get().is_none())
}

pub(super) fn holds_others(outline: &Outline, workspace: WorkspaceId) -> bool {
    let mut neighbours = outline.neighbours[workspace].iter();
    neighbours.any(|other| other.share > 0.99 && outline.boxes[other.workspace] != outline.boxes[workspace])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Board;
    use examples::Example;

    #[test]
    fn each_floor_of_each_building_has_a_named_slab() {
        let buildings = Buildings::new(&Board::example(Example::Campus).outline);
        let tops: Vec<&str> = buildings.slabs.iter().filter(|slab| slab.is_top).map(|slab| &*slab.name).collect();
        assert_eq!(buildings.slabs.len(), 34);
        assert_eq!(tops[..3], ["Yard", "Library L4", "Labs L6"]);
    }

    #[test]
    fn a_wing_holds_rooms_and_a_crane_swing_is_no_room() {
        let form = |example, name: &str| {
            let outline = Board::example(example).outline;
            let id = outline.boxes.ids().find(|&id| outline.workspace_names.of(id) == name).unwrap();
            Buildings::new(&outline).forms[id]
        };
        assert_eq!(form(Example::Hotel, "Room 101 (standard)"), Form::Room);
        assert_eq!(form(Example::Hotel, "Floor 2, left wing"), Form::Holder);
        assert_eq!(form(Example::Industrial, "West crane swing"), Form::Volume);
    }
}
