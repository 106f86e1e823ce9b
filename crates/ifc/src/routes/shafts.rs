//! Passages up lift shafts, and up stairwells whose stairs are not drawn. A lift seldom runs while its building
//! goes up, so they are made only between floors that no stair joins.

use super::index::{Index, over};
use super::network::Network;
use super::surfaces::{STEP, Setting, Surface, Surfaces};
use crate::bodies::points_of;
use crate::ifc_model::Model;
use crate::plan::flat;
use ifc_lite_core::IfcType::IfcTransportElement;
use model::*;

/// How the names of such spaces' words begin, in lower case.
const WORDS: [&str; 18] = [
    "stair",
    "lift",
    "elev",
    "hoist",
    "trepp",
    "aufzug",
    "fahrstuhl",
    "escal",
    "ascens",
    "scala",
    "trap",
    "hiss",
    "heis",
    "porras",
    "schod",
    "лестни",
    "лифт",
    "楼梯",
];
/// The largest floor area, in m², that is taken for a shaft without being called one.
const LARGEST: f64 = 15.0;
/// The greatest distance between two floors, in metres.
const TALLEST_STOREY: f64 = 8.0;
/// Metres of walk for a metre of height, as on a stair.
const EFFORT: f64 = 2.5;

pub fn add(model: &Model, treads: &[Point], surfaces: &mut Surfaces, network: &mut Network, notes: &mut Notes) {
    let lifts =
        model.file.all(IfcTransportElement).filter(|it| !matches!(it.get_enum(8), Some("ESCALATOR" | "MOVINGWALKWAY")));
    let lifts: Vec<Bounds> =
        lifts.filter_map(|lift| Bounds::of(model.bodies.rough(&lift).iter().flat_map(points_of))).collect();
    let lift_index = Index::new(lifts.iter().copied());
    let tread_index = Index::new(treads.iter().copied().map(Bounds::around));
    let label = |surface: &Surface| match surface.setting {
        Setting::Room(room) => Some(network.workspaces[surfaces.rooms[room].workspace].label()),
        _ => None,
    };
    let is_shaft = |surface: &Surface| {
        let name = label(surface).unwrap_or("").to_lowercase();
        let is_named = name
            .split(|letter: char| !letter.is_alphabetic())
            .any(|word| WORDS.iter().any(|start| word.starts_with(start)));
        // A lift is often drawn only as its car, on one of its floors.
        let margin = if surface.area.size() <= LARGEST { limits::MAGNITUDE } else { STEP };
        let near = lift_index.within(surface.area.bounds([surface.floor - margin, surface.floor + margin]));
        surface.setting.is_indoors()
            && (is_named || near.iter().any(|&lift| surface.area.contains(flat(lifts[lift].center()))))
    };
    let shafts: Vec<bool> = surfaces.all.iter().map(is_shaft).collect();
    let index = Index::new(surfaces.all.iter().map(|surface| surface.area.bounds([surface.floor; 2])));
    let islands = network.islands_of(surfaces);
    let mut pairs = Vec::new();
    for (own, surface) in surfaces.all.iter().enumerate().filter(|(_, surface)| surface.setting.is_indoors()) {
        let (spot, size) = (surface.area.spot_near(flat(surface.area.bounds([0.0; 2]).center())), surface.area.size());
        let is_next = |&other: &usize| {
            let above = &surfaces.all[other];
            let is_same_room = surface.setting == above.setting && surface.setting != Setting::Unnamed;
            let is_way_up = match is_same_room {
                // A lift's pit, which nothing leads into.
                true if surface.stops.is_empty() => false,
                true => shafts[own] || size <= LARGEST || above.floor - surface.floor < 2.5 * STEP,
                false => shafts[own] && shafts[other] && (0.5..2.0).contains(&(above.area.size() / size)),
            };
            is_way_up && above.area.contains(spot)
        };
        let candidates =
            index.within(over(spot, spot, [surface.floor + STEP, surface.floor + TALLEST_STOREY])).into_iter();
        let Some(next) =
            candidates.filter(is_next).min_by(|&a, &b| surfaces.all[a].floor.total_cmp(&surfaces.all[b].floor))
        else {
            continue;
        };
        let between = tread_index.within(surface.area.bounds([surface.floor + 0.1, surfaces.all[next].floor]));
        let is_joined = islands[own].is_some() && islands[own] == islands[next];
        if !is_joined && !between.iter().any(|&tread| surface.area.contains(flat(treads[tread]))) {
            let text = "These spaces are taken to have a lift or stair that leads up from them";
            if let Some(label) = label(surface) {
                notes.about(NoteKind::Assumed, text, label);
            }
            pairs.push((own, next, spot));
        }
    }
    for (own, next, spot) in pairs {
        let [low, high] = [(own, "up"), (next, "down")].map(|(surface, way)| {
            network.add_stop(surfaces, surface, &format!("{}/{way}", network.name_of(surfaces, surface)), spot, false)
        });
        network.join(low, high, Some(EFFORT * (surfaces.all[next].floor - surfaces.all[own].floor)));
    }
}
