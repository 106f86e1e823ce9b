//! Passages up lift shafts, and up stairwells whose stairs are not drawn. A lift seldom runs while its building
//! goes up, so they are made only between floors that no stair joins.

use super::Network;
use super::decks::{Deck, Decks, Ground, STEP};
use super::index::{Index, over};
use crate::Model;
use crate::bodies::points_of;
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
/// In m²: the most that is taken for a shaft without being called one.
const LARGEST: f64 = 15.0;
/// In metres.
const TALLEST_STOREY: f64 = 8.0;
/// Metres of walk for a metre of height, as on a stair.
const EFFORT: f64 = 2.5;

pub fn add(model: &Model, treads: &[Point], decks: &mut Decks, network: &mut Network, notes: &mut Notes) {
    let lifts =
        model.file.all(IfcTransportElement).filter(|it| !matches!(it.get_enum(8), Some("ESCALATOR" | "MOVINGWALKWAY")));
    let lifts: Vec<Bounds> =
        lifts.filter_map(|lift| Bounds::of(model.bodies.rough(&lift).iter().flat_map(points_of))).collect();
    let (lift_index, tread_index) =
        (Index::new(lifts.iter().copied()), Index::new(treads.iter().copied().map(Bounds::around)));
    let label = |deck: &Deck| match deck.ground {
        Ground::Room(room) => Some(network.workspaces[decks.rooms[room].workspace].label()),
        _ => None,
    };
    let is_shaft = |deck: &Deck| {
        let name = label(deck).unwrap_or("").to_lowercase();
        let is_named = name
            .split(|letter: char| !letter.is_alphabetic())
            .any(|word| WORDS.iter().any(|start| word.starts_with(start)));
        // A lift is often drawn only as its car, on one of its floors.
        let margin = if deck.area.size() <= LARGEST { limits::MAGNITUDE } else { STEP };
        let near = lift_index.within(deck.area.bounds([deck.floor - margin, deck.floor + margin]));
        deck.ground.is_indoors()
            && (is_named || near.iter().any(|&lift| deck.area.contains(flat(lifts[lift].center()))))
    };
    let shafts: Vec<bool> = decks.all.iter().map(is_shaft).collect();
    let index = Index::new(decks.all.iter().map(|deck| deck.area.bounds([deck.floor; 2])));
    let (islands, mut pairs) = (network.islands_of(decks), Vec::new());
    for (own, deck) in decks.all.iter().enumerate().filter(|(_, deck)| deck.ground.is_indoors()) {
        let (spot, size) = (deck.area.spot_near(flat(deck.area.bounds([0.0; 2]).center())), deck.area.size());
        let is_next = |&other: &usize| {
            let above = &decks.all[other];
            let is_same_room = deck.ground == above.ground && deck.ground != Ground::Unnamed;
            let is_way_up = match is_same_room {
                // A lift's pit, which nothing leads into.
                true if deck.stops.is_empty() => false,
                true => shafts[own] || size <= LARGEST || above.floor - deck.floor < 2.5 * STEP,
                false => shafts[own] && shafts[other] && (0.5..2.0).contains(&(above.area.size() / size)),
            };
            is_way_up && above.area.contains(spot)
        };
        let candidates = index.within(over(spot, spot, [deck.floor + STEP, deck.floor + TALLEST_STOREY])).into_iter();
        let Some(next) = candidates.filter(is_next).min_by(|&a, &b| decks.all[a].floor.total_cmp(&decks.all[b].floor))
        else {
            continue;
        };
        let between = tread_index.within(deck.area.bounds([deck.floor + 0.1, decks.all[next].floor]));
        let is_joined = islands[own].is_some() && islands[own] == islands[next];
        if !is_joined && !between.iter().any(|&tread| deck.area.contains(flat(treads[tread]))) {
            let text = "These spaces are taken to have a lift or stair that leads up from them";
            label(deck).into_iter().for_each(|label| notes.about(NoteKind::Assumed, text, label));
            pairs.push((own, next, spot));
        }
    }
    for (own, next, spot) in pairs {
        let [low, high] = [(own, "up"), (next, "down")].map(|(deck, way)| {
            decks.add_stop(deck, &format!("{}/{way}", network.name_of(decks, deck)), spot, false, network)
        });
        network.join(low, high, Some(EFFORT * (decks.all[next].floor - decks.all[own].floor)));
    }
}
