//! Passages up stairs, ramps and escalators, along the middles of their treads.

use super::barriers::Kind;
use super::index::over;
use super::network::Network;
use super::surfaces::{JUNCTION_HEIGHT, Search, Surfaces};
use crate::bodies::within_limit;
use crate::ifc_model::Model;
use crate::plan::{ahead, flat, heading, left_of, raised, sides, straightened};
use crate::relations::reached;
use crate::step::Entity;
use ifc_lite_core::IfcType::*;
use model::*;
use std::collections::BTreeMap;

/// The usual height of a step, in metres.
const RISER: f64 = 0.17;
/// The least area of a tread, in m². The tops of risers, strings and rails are smaller.
const LEAST_TREAD: f64 = 0.08;

/// Returns all their treads.
pub fn add(model: &Model, surfaces: &mut Surfaces, network: &mut Network, notes: &mut Notes) -> Vec<Point> {
    let Model { file, relations, bodies } = model;
    let kinds = [IfcStair, IfcRamp, IfcStairFlight, IfcRampFlight];
    let mut keys: Vec<_> = kinds.into_iter().flat_map(|kind| file.keys(kind)).collect();
    keys.extend(
        file.all(IfcTransportElement).filter(|element| element.get_enum(8) == Some("ESCALATOR")).map(|it| it.id),
    );
    keys.sort_unstable();
    let is_whole = |&&key: &&u32| relations.parts.owner(key).is_none_or(|whole| keys.binary_search(&whole).is_err());
    let mut all = Vec::new();
    for stair in keys.iter().filter(is_whole).filter_map(|&key| file.get(key)) {
        let parts =
            reached(file, stair.id, |whole| relations.parts.members(whole)).into_iter().filter_map(|key| file.get(key));
        let shapes =
            parts.filter(|part| !part.is(IfcRailing) && !part.is(IfcMember)).flat_map(|part| bodies.rough(&part));
        let faces: Vec<[Point; 3]> = shapes.flat_map(|shape| top_faces(&shape)).collect();
        let steps = treads(&faces, false);
        let treads = if steps.len() > 2 && !stair.is(IfcRamp) { steps } else { treads(&faces, true) };
        if treads.len() < 2 {
            notes.about(NoteKind::LeftOut, "These stairs and ramps have no treads or slope to walk on", &stair.label());
            continue;
        }
        climb(&stair, &treads, surfaces, network);
        all.extend(treads);
    }
    all
}

/// The triangles that face upward, or for a prism those whose signed areas add up to its top.
fn top_faces(shape: &Shape) -> Vec<[Point; 3]> {
    match shape {
        Shape::Prism { outline, z, height, .. } => {
            sides(outline).map(|[a, b]| [outline[0], a, b].map(|corner| raised(corner, z + height))).collect()
        }
        Shape::Mesh(mesh) => {
            let from_first =
                |&triangle: &[u32; 3]| mesh.corners(triangle).map(|corner| minus(corner, mesh.vertices[0]));
            let is_inside_out =
                mesh.triangles.iter().map(from_first).map(|[a, b, c]| dot(a, cross(b, c))).sum::<f64>() < 0.0;
            let outward = mesh.triangles.iter().map(|&[a, b, c]| if is_inside_out { [a, c, b] } else { [a, b, c] });
            outward.filter(|&triangle| mesh.normal(triangle)[2] > 0.6).map(|triangle| mesh.corners(triangle)).collect()
        }
        _ => Vec::new(),
    }
}

/// The middle of the faces at each height, from the bottom up. Sloping faces are cut into such steps, or left out.
fn treads(faces: &[[Point; 3]], with_slopes: bool) -> Vec<Point> {
    let band = if with_slopes { 0.1 } else { 0.04 };
    let (mut levels, base) = (BTreeMap::<i64, (f64, Point)>::new(), faces.first().map_or([0.0; 3], |face| face[0]));
    for &[a, b, c] in faces {
        let along = minus(b, a);
        let across = minus(c, a);
        let rise = along[2].abs().max(across[2].abs());
        if rise > 0.01 && !with_slopes {
            continue;
        }
        let cuts = (3.0 * rise / band).ceil().clamp(1.0, 60.0);
        let area = cross(along, across)[2] / 2.0 / (cuts * (cuts + 1.0) / 2.0);
        for (row, column) in (0..cuts as u8).flat_map(|row| (0..cuts as u8 - row).map(move |column| (row, column))) {
            let [u, v] = [row, column].map(|nth| (f64::from(nth) + 1.0 / 3.0) / cuts);
            let point: Point = std::array::from_fn(|axis| a[axis] - base[axis] + u * along[axis] + v * across[axis]);
            let (size, moment) = levels.entry((point[2] / band).round() as i64).or_default();
            *size += area;
            *moment = plus(*moment, point.map(|part| part * area));
        }
    }
    let wide = levels.into_values().filter(|&(size, _)| size >= LEAST_TREAD);
    wide.filter_map(|(size, moment)| within_limit(plus(base, moment.map(|part| part / size)))).collect()
}

fn climb(stair: &Entity, treads: &[Point], surfaces: &mut Surfaces, network: &mut Network) {
    let (id, last) = (stair.global_id(), treads.len() - 1);
    // One that runs through several storeys can be left at each.
    let mut landings = vec![0];
    for (nth, &tread) in treads.iter().enumerate() {
        let [low, high] = [-1.5, 1.5].map(|metres| flat(plus(tread, [metres; 3])));
        let is_on_floor = surfaces
            .rooms_within(over(low, high, [tread[2], tread[2] + 0.2]))
            .any(|room| (room.floor() - tread[2]).abs() < RISER);
        let is_apart = tread[2] > treads[landings[landings.len() - 1]][2] + 1.5 && tread[2] < treads[last][2] - 1.5;
        if is_on_floor && is_apart {
            landings.push(nth);
        }
    }
    landings.push(last);
    let mut count = 0;
    let mut step_to = |tread: Point, from: Option<PassageEnd>, network: &mut Network| {
        count += 1;
        let here = network.junction(&format!("{id}/step {count}"), plus(tread, [0.0, 0.0, JUNCTION_HEIGHT]));
        if let Some(from) = from {
            network.join(from, here, None);
        }
        here
    };
    let mut here = step_to(treads[0], None, network);
    leave(&id, here, [treads[2.min(last)], treads[0]], -RISER, surfaces, network);
    for pair in landings.windows(2) {
        for &tread in &straightened(&treads[pair[0]..=pair[1]], 0.25)[1..] {
            here = step_to(tread, Some(here), network);
        }
        leave(&id, here, [treads[pair[1].saturating_sub(2)], treads[pair[1]]], RISER / 2.0, surfaces, network);
    }
}

/// Joins the tread `last` to the nearest surface, straight on if that can be. The floor is `rise` above it.
fn leave(
    id: &str,
    tread: PassageEnd,
    [before, last]: [Point; 2],
    rise: f64,
    surfaces: &mut Surfaces,
    network: &mut Network,
) {
    let from = flat(last);
    let floor = last[2] + rise;
    let on = heading(flat(before), flat(last));
    let aside = |side: f64, forward: f64| heading([0.0; 2], ahead(ahead([0.0; 2], on, forward), left_of(on), side));
    let ways = [on, aside(1.0, 1.0), aside(-1.0, 1.0), aside(1.0, 0.0), aside(-1.0, 0.0)];
    let spots = ways.into_iter().flat_map(|way| [0.5, 0.25, 0.9, 1.4].map(|metres| ahead(from, way, metres)));
    let is_clear =
        |&spot: &Corner| surfaces.barriers.between(from, spot, floor).all(|barrier| barrier.kind == Kind::Post);
    let spots: Vec<Corner> = spots.filter(is_clear).chain([from]).collect();
    for search in [Search::Floor, Search::Landing(0.0), Search::Elsewhere] {
        if let Some((surface, spot)) = spots.iter().find_map(|&spot| Some((surfaces.find(spot, floor, search)?, spot)))
        {
            let end = network.add_stop(
                surfaces,
                surface,
                &format!("{id}/{}", network.name_of(surfaces, surface)),
                spot,
                false,
            );
            return network.join(tread, end, None);
        }
    }
}
