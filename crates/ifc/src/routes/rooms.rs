//! Which spaces are walked in.

use super::index::Index;
use crate::bodies::areas_under;
use crate::plan::{Area, flat};
use model::*;

pub struct Room {
    pub workspace: WorkspaceId,
    pub bounds: Bounds,
    pub areas: Vec<Area>,
    pub size: f64,
}

impl Room {
    pub fn floor(&self) -> f64 {
        self.bounds.min[2]
    }
}

/// The rooms, the smallest first; and each space that only lies around rooms, such as a flat's, with one of those.
/// A walk within such a space would go through their walls.
pub fn read(workspaces: &IdVec<WorkspaceId, Workspace>) -> (Vec<Room>, Vec<[WorkspaceId; 2]>) {
    const MOST_COMPARED: usize = 500;
    let mut rooms = Vec::new();
    let mut envelopes = Vec::new();
    for (id, workspace) in workspaces.entries().filter(|(_, workspace)| workspace.kind == PlaceKind::Space) {
        let (Some(shape), Some(bounds)) = (&workspace.shape, workspace.bounds()) else { continue };
        let areas = areas_under(shape);
        match workspace.members() {
            Some(members) => envelopes.push([id, members[0]]),
            None if areas.is_empty() => {}
            None => rooms.push(Room { workspace: id, bounds, size: areas.iter().map(Area::size).sum(), areas }),
        }
    }
    rooms.sort_by(|a, b| a.size.total_cmp(&b.size));
    let index = Index::new(rooms.iter().map(|room| room.bounds));
    let middles: Vec<Corner> = rooms.iter().map(|room| room.areas[0].spot_near(flat(room.bounds.center()))).collect();
    let mut is_envelope = vec![false; rooms.len()];
    for (nth, room) in rooms.iter().enumerate() {
        let smaller = index.within(room.bounds).into_iter().filter(|&other| other < nth && !is_envelope[other]);
        let is_inside = |&other: &usize| {
            (rooms[other].floor() - room.floor()).abs() < 1.0
                && room.areas.iter().any(|area| area.contains(middles[other]))
        };
        let inside: Vec<&Room> = smaller.take(MOST_COMPARED).filter(is_inside).map(|other| &rooms[other]).collect();
        if let Some(largest) = inside.last()
            && inside.iter().map(|room| room.size).sum::<f64>() > 0.6 * room.size
        {
            envelopes.push([room.workspace, largest.workspace]);
            is_envelope[nth] = true;
        }
    }
    (
        rooms.into_iter().zip(is_envelope).filter(|(_, is_envelope)| !is_envelope).map(|(room, _)| room).collect(),
        envelopes,
    )
}
