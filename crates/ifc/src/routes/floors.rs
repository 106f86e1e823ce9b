//! Joins the stops of each deck to each other, and to its workspace.

use super::Network;
use super::decks::{Decks, Ground, STEP, Stop};
use super::walks::Walks;
use crate::plan::{apart, flat, raised};
use model::*;
use std::cmp::Reverse;

/// In metres: how far one walks outside, when not on the ground.
const BALCONY: f64 = 4.0;

pub fn add(decks: &mut Decks, network: &mut Network) {
    (0..decks.rooms.len()).for_each(|room| add_workspace(room, decks, network));

    for (nth, deck) in decks.all.iter().enumerate().filter(|(_, deck)| deck.stops.len() > 1) {
        let Walks { points, mut lines } =
            Walks::within(&deck.area, &deck.stops.iter().map(|stop| stop.at).collect::<Vec<_>>());
        if deck.ground == Ground::Aloft {
            lines.retain(|&[a, b]| a.max(b) < deck.stops.len() && apart(points[a], points[b]) <= BALCONY);
        }
        let mut ends: Vec<Option<PassageEnd>> = (0..points.len()).map(|at| Some(deck.stops.get(at)?.end)).collect();
        let name = network.name_of(decks, nth);
        for line in lines {
            let [a, b] = line.map(|at| {
                let id = || format!("{name}/corner {}", at + 1 - deck.stops.len());
                *ends[at].get_or_insert_with(|| network.junction(&id(), raised(points[at], deck.waist)))
            });
            network.join(a, b, None);
        }
    }
}

/// A workspace stands at the centre of its box. Where that is not on its floor, it is a dead end, so that no walk goes by it.
fn add_workspace(room: usize, decks: &mut Decks, network: &mut Network) {
    let (workspace, center) = (decks.rooms[room].workspace, decks.rooms[room].bounds.center());
    let entered = decks.of_room(room).filter(|&deck| !decks.all[deck].stops.is_empty());
    let rank = |&deck: &usize| (Reverse(decks.all[deck].floor.round() as i64), decks.all[deck].area.size().to_bits());
    let Some(deck) = entered.max_by_key(rank) else { return };
    let (at, end) = (decks.all[deck].area.spot_near(flat(center)), PassageEnd::Workspace(workspace));
    if at == flat(center) && (decks.all[deck].waist - center[2]).abs() <= STEP {
        return decks.all[deck].stops.push(Stop { end, at, is_door: false });
    }
    let middle = decks.add_stop(deck, &format!("{}/middle", network.name_of(decks, deck)), at, false, network);
    network.join(end, middle, None);
}
