//! A stack of floors and zones that is made up from the words of a schedule.

use super::adding::{STAIR_SIZE, WorkspaceAdder, clear_ground, stair_beside};
use crate::faults::refusal;
use crate::places::{Address, Level, addresses, keep_locations_as_code};
use crate::renumber::{remove_workspaces, renumber_users};
use model::*;
use std::collections::BTreeMap;

const FLOOR_HEIGHT: f64 = 3.5;
/// The ratio of a floor's length to its depth.
const PROPORTION: f64 = 1.5;

/// For each floor, lowest first, its zones and rooms.
type Floors = BTreeMap<Address, Vec<Address>>;

fn floors_named(project: &Project) -> Floors {
    let mut named = addresses(project);
    // Beside real floors, a place on no floor could be anywhere; it is left to the user.
    if named.iter().any(|address| address.level.is_some()) {
        named.retain(|address| address.level.is_some());
    }
    let one = named.last().and_then(|last| last.building.clone());
    if named.iter().all(|address| address.building.is_none() || address.building == one) {
        for address in &mut named {
            address.building = None;
        }
    } else if 2 * named.iter().filter(|address| address.building.is_some()).count() > named.len() {
        // Otherwise the few that are named are outbuildings of one that needs no name.
        named.retain(|address| address.building.is_some());
    }
    let mut floors = Floors::new();
    for address in named {
        let parts = floors.entry(address.floor()).or_default();
        if address != address.floor() {
            parts.push(address);
        }
    }
    for parts in floors.values_mut() {
        // Shorter labels come first, so that zone 2 comes before zone 10.
        parts.sort_by_cached_key(|part| (part.zone.as_ref().map(String::len), part.clone()));
        parts.dedup();
    }
    floors
}

/// The counts of the floors and of their parts that the tasks name, and a floor area in m² that suits them.
pub fn schematic_area(project: &Project) -> ([usize; 2], f64) {
    let floors = floors_named(project);
    let is_rooms = floors.values().flatten().all(|part| part.room.is_some());
    let most = floors.values().map(Vec::len).max().unwrap_or(0) as f64;
    let area = if is_rooms && most > 0.0 { 30.0 * most } else { (300.0 * most).max(600.0) };
    ([floors.len(), floors.values().map(Vec::len).sum()], area)
}

pub fn build_schematic(project: &mut Project, floor_area: f64) -> Result<Option<String>, Fault> {
    if !(1.0..=1e7).contains(&floor_area) {
        return Err(refusal("The schematic site", "its floor area is out of range", "Give from 1 to 10,000,000 m²"));
    }
    let floors: Vec<_> = floors_named(project).into_iter().collect();
    if floors.is_empty() {
        return Err(refusal(
            "The schedule",
            "no code, WBS or name in it speaks of a floor, a zone or a room",
            "Add an IFC model, or make a building and place the tasks by hand",
        ));
    }
    limits::WORKSPACES
        .check(project.workspaces.len() + floors.iter().map(|(_, parts)| parts.len() + 2).sum::<usize>())?;
    keep_locations_as_code(project);
    let old = project
        .workspaces
        .iter()
        .filter(|workspace| workspace.origin == Origin::Schematic && workspace.kind == PlaceKind::Floor);
    let [mut x, y] = old
        .filter_map(Workspace::bounds)
        .reduce(Bounds::union)
        .map_or(clear_ground(project), |old| [old.min[0], old.min[1]]);
    let is_old = project.workspaces.map(|workspace| workspace.origin == Origin::Schematic);
    let size = [(floor_area * PROPORTION).sqrt(), (floor_area / PROPORTION).sqrt()]
        .map(|metres| (metres * 100.0).round() / 100.0);
    let mut adder = WorkspaceAdder::new(project, Origin::Schematic);
    // The new places take the ids of the old ones that they replace.
    for id in is_old.ids().filter(|&id| is_old[id]) {
        adder.taken.remove(&adder.workspaces[id].id);
    }
    for building in floors.chunk_by(|a, b| a.0.building == b.0.building) {
        let below = building.iter().filter(|(floor, _)| floor.level.is_some_and(|level| level < Level::Ground)).count();
        let height = |nth: usize| (nth as f64 - below as f64) * FLOOR_HEIGHT;
        for (nth, (floor, parts)) in building.iter().enumerate() {
            let extent = Bounds { min: [x, y, height(nth)], max: [x + size[0], y + size[1], height(nth + 1)] };
            let name = if floor.is_empty() { "Site".into() } else { floor.to_string() };
            let floor = if parts.is_empty() {
                adder.add(&name, PlaceKind::Floor, None, Shape::Box(extent))
            } else {
                adder.add_floor(&name)
            };
            add_parts(&mut adder, floor, extent, parts);
        }
        if building.len() > 1 {
            let name =
                Address { building: building[0].0.building.clone(), room: Some("stair".into()), ..Address::default() };
            adder.add(
                &name.to_string(),
                PlaceKind::Stair,
                None,
                stair_beside([x, y], size[1], [0, building.len()].map(height)),
            );
        }
        x += size[0] + 4.0 * STAIR_SIZE[0];
    }
    Ok(move_work_to_new_places(project, &is_old))
}

/// The work in the schematic site that was there moves to the new places of the same names. Returns what to tell the user.
fn move_work_to_new_places(project: &mut Project, is_old: &[bool]) -> Option<String> {
    let new: BTreeMap<_, _> =
        project.workspaces.entries().skip(is_old.len()).map(|(id, workspace)| (workspace.id.clone(), id)).collect();
    let is_gone: IdVec<WorkspaceId, bool> =
        project.workspaces.ids().map(|id| is_old.get(id.index()) == Some(&true)).collect();
    let replacements: IdVec<WorkspaceId, _> = project
        .workspaces
        .entries()
        .map(|(id, workspace)| if is_gone[id] { new.get(&workspace.id).copied() } else { Some(id) })
        .collect();
    renumber_users(project, &replacements);
    let lost = name_list(
        project.workspaces.entries().filter(|&(id, _)| replacements[id].is_none()).map(|(_, place)| place.label()),
    );
    remove_workspaces(project, &is_gone);
    (!lost.is_empty()).then(|| {
        format!(
            "The schedule does not name these locations, so they are gone, and their tasks have no location: {lost}."
        )
    })
}

/// A zone that has rooms is a group of them.
fn add_parts(adder: &mut WorkspaceAdder, floor: WorkspaceId, extent: Bounds, parts: &[Address]) {
    let zones: Vec<_> = parts.chunk_by(|a, b| a.zone.is_some() && a.zone == b.zone).collect();
    for (zone, cell) in zones.iter().zip(cells(extent, zones.len())) {
        let leaves = &zone[usize::from(zone.len() > 1 && zone[0].room.is_none())..];
        let add = |(leaf, cell): (&Address, Bounds)| {
            adder.add(&leaf.to_string(), PlaceKind::Space, Some(floor), Shape::Box(cell))
        };
        let rooms: Vec<_> = leaves.iter().zip(cells(cell, leaves.len())).map(add).collect();
        if leaves[0].zone.is_some() && leaves[0].room.is_some() {
            adder.add(
                &Address { room: None, ..leaves[0].clone() }.to_string(),
                PlaceKind::Group,
                Some(floor),
                Shape::union_of(rooms),
            );
        }
    }
}

/// Cuts a floor into cells of equal area, in rows.
fn cells(extent: Bounds, count: usize) -> impl Iterator<Item = Bounds> {
    let rows = ((count as f64 / PROPORTION).sqrt().round() as usize).max(1);
    let along =
        move |axis: usize, part: usize, of: usize| extent.min[axis] + extent.size()[axis] * (part as f64 / of as f64);
    (0..rows).flat_map(move |row| {
        let [first, end] = [row, row + 1].map(|row| row * count / rows);
        (0..end - first).map(move |column| Bounds {
            min: [along(0, column, end - first), along(1, first, count), extent.min[2]],
            max: [along(0, column + 1, end - first), along(1, end, count), extent.max[2]],
        })
    })
}
