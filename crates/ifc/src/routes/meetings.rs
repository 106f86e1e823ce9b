//! Passages between rooms that meet with no wall between them.

use super::Network;
use super::decks::{Deck, Decks, Ground, STEP};
use super::index::{Index, over};
use crate::plan::{ahead, apart, heading, left_of, sides};

/// In metres.
const STRIDE: f64 = 0.2;
const LEAST_WIDTH: f64 = 0.55;
/// A wide meeting has a passage for every so much of it.
const SPACING: f64 = 5.0;
const MOST_TRIED_ON_A_SIDE: f64 = 200.0;
const MOST_MET: usize = 50;

/// A stretch of one deck's outline from which one can step onto another.
#[derive(Clone, Copy)]
struct Crossing {
    onto: usize,
    ends: [[f64; 2]; 2],
    width: f64,
}

/// Returns whether there are any.
pub fn add(decks: &mut Decks, network: &mut Network) -> bool {
    let mut is_any = false;
    let index = Index::new(decks.all.iter().map(|deck| deck.area.bounds([deck.floor; 2])));
    let sizes: Vec<f64> = decks.all.iter().map(|deck| deck.area.size()).collect();
    // Where no walls are drawn, a gap between two rooms stands for one.
    let gaps: &[f64] = if decks.barriers.has_walls() { &[0.15, 0.04, 0.3, 0.45] } else { &[0.04] };
    let is_open = |deck: &Deck| match deck.ground {
        Ground::Room(_) => true,
        Ground::Unnamed => !deck.stops.is_empty(),
        Ground::Outside | Ground::Aloft => false,
    };
    for own in 0..decks.all.len() {
        let deck = &decks.all[own];
        let is_larger = |&other: &usize| (sizes[other], other) > (sizes[own], own) && is_open(&decks.all[other]);
        let crossing = |edge, outward, width| {
            let inner = [0.15, 0.03]
                .map(|metres| ahead(edge, outward, -metres))
                .into_iter()
                .find(|&spot| deck.area.contains(spot))?;
            gaps.iter().find_map(|&gap| {
                let outer = ahead(edge, outward, gap);
                let near = index.within(over(outer, outer, [deck.floor - STEP, deck.floor + STEP])).into_iter();
                let onto =
                    near.filter(is_larger).take(MOST_MET).find(|&other| decks.all[other].area.contains(outer))?;
                let mut barriers = decks.barriers.between(inner, outer, deck.floor.max(decks.all[onto].floor));
                Some(barriers.next().is_none().then_some(Crossing { onto, ends: [inner, outer], width }))
            })?
        };
        let mut tried: Vec<Option<Crossing>> = Vec::new();
        for ring in deck.area.0.iter().filter(|_| is_open(deck)) {
            for [a, b] in sides(ring) {
                let (count, along) = ((apart(a, b) / STRIDE).ceil().min(MOST_TRIED_ON_A_SIDE), heading(a, b));
                let (width, outward) = (apart(a, b) / count, left_of(heading(b, a)));
                tried.extend(
                    (0..count as usize)
                        .map(|nth| crossing(ahead(a, along, (nth as f64 + 0.5) * width), outward, width)),
                );
            }
            tried.push(None);
        }
        for run in tried.chunk_by(|a, b| a.map(|crossing| crossing.onto) == b.map(|crossing| crossing.onto)) {
            let width: f64 = run.iter().flatten().map(|crossing| crossing.width).sum();
            let count = if width < LEAST_WIDTH { 0 } else { ((width / SPACING).ceil() as usize).min(run.len()) };
            let chosen = (0..count).filter_map(|nth| run[(2 * nth + 1) * run.len() / (2 * count)]);
            chosen.for_each(|crossing| connect(own, crossing, decks, network));
            is_any |= count > 0;
        }
    }
    is_any
}

fn connect(own: usize, Crossing { onto, ends, .. }: Crossing, decks: &mut Decks, network: &mut Network) {
    let sides = [(own, onto, ends[0]), (onto, own, ends[1])];
    // A door has been through here already.
    if sides
        .iter()
        .all(|&(deck, _, at)| decks.all[deck].stops.iter().any(|stop| stop.is_door && apart(stop.at, at) < 0.5))
    {
        return;
    }
    let [a, b] = sides.map(|(deck, other, at)| {
        let id = format!("{}/{}", network.name_of(decks, deck), network.name_of(decks, other));
        decks.add_stop(deck, &id, at, false, network)
    });
    network.join(a, b, None);
}
