//! Sorts a site's workspaces into buildings and their storeys, by where they stand.

use crate::Outline;
use model::*;

/// Open ground of this many metres parts two buildings.
const STREET: f64 = 6.0;
/// Bases closer than this, in metres, are one storey.
const STEP: f64 = 1.0;
const MOST_CUTS: usize = 6;

pub struct Storey {
    pub name: String,
    pub building: usize,
    /// The workspace that is the whole of it, if there is one.
    pub whole: Option<WorkspaceId>,
    pub members: Vec<WorkspaceId>,
}

/// Buildings are in the file's order, each from the ground up. Workspaces with no shape are left out.
pub fn storeys(outline: &Outline) -> Vec<Storey> {
    let mut buildings = Vec::new();
    cut(outline, outline.boxes.ids().filter(|&id| outline.shape(id).is_some()).collect(), 0, &mut buildings);
    buildings.sort_by_cached_key(|members| members.iter().min().copied());
    let mut is_floor = IdVec::filled(outline.boxes.len(), false);
    for &floor in &outline.floors {
        is_floor[floor] = true;
    }
    let mut storeys = Vec::new();
    let is_campus = buildings.len() > 1;
    for (building, mut members) in buildings.into_iter().enumerate() {
        let base = |id: WorkspaceId| outline.boxes[id].min[2];
        members.sort_by(|&a, &b| base(a).total_cmp(&base(b)));
        let mut rest = &members[..];
        let mut level = 1;
        while let Some(&lowest) = rest.first() {
            let (members, above) = rest.split_at(rest.partition_point(|&id| base(id) - base(lowest) < STEP).max(1));
            let ceiling = above.first().map_or(f64::INFINITY, |&id| base(id) + STEP);
            let low = members.iter().copied().filter(|&id| outline.boxes[id].max[2] <= ceiling);
            let around = low.clone().map(|id| outline.boxes[id]).reduce(Bounds::union);
            let named = members.iter().copied().find(|&id| is_floor[id]);
            let whole = named.or_else(|| low.clone().find(|&id| Some(outline.boxes[id]) == around));
            let name = match whole {
                Some(whole) => outline.workspace_names.of(whole).into(),
                None if is_campus => format!("Building {}, level {level}", building + 1),
                None => format!("Level {level}"),
            };
            storeys.push(Storey { name, building, whole, members: members.to_vec() });
            rest = above;
            level += 1;
        }
    }
    name_buildings(&mut storeys);
    storeys
}

/// Two buildings may each have a floor of one name.
fn name_buildings(storeys: &mut [Storey]) {
    let mut building_of = rustc_hash::FxHashMap::default();
    if storeys.iter().any(|storey| *building_of.entry(&storey.name).or_insert(storey.building) != storey.building) {
        for storey in storeys.iter_mut().filter(|storey| storey.whole.is_some()) {
            storey.name = format!("Building {}, {}", storey.building + 1, storey.name);
        }
    }
}

/// Cuts the workspaces into buildings, along x and y in turn, wherever a street runs right through.
fn cut(outline: &Outline, mut members: Vec<WorkspaceId>, depth: usize, buildings: &mut Vec<Vec<WorkspaceId>>) {
    let axis = depth % 2;
    members.sort_by(|&a, &b| outline.boxes[a].min[axis].total_cmp(&outline.boxes[b].min[axis]));
    let mut parts = Vec::<Vec<_>>::new();
    let mut reach = f64::NEG_INFINITY;
    for id in members {
        match parts.last_mut() {
            Some(part) if outline.boxes[id].min[axis] < reach + STREET => part.push(id),
            _ => parts.push(vec![id]),
        }
        reach = reach.max(outline.boxes[id].max[axis]);
    }
    if depth >= MOST_CUTS || (depth > 0 && parts.len() == 1) {
        buildings.extend(parts);
    } else {
        for part in parts {
            cut(outline, part, depth + 1, buildings);
        }
    }
}
