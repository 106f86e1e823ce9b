//! Passages between rooms that meet with no wall between them.

use super::index::{Index, over};
use super::network::Network;
use super::surfaces::{STEP, Setting, Surface, Surfaces};
use crate::plan::{ahead, apart, heading, left_of, sides};

/// The distance between the points of an outline at which a crossing is tried, in metres.
const STRIDE: f64 = 0.2;
/// The narrowest way through, in metres.
const LEAST_WIDTH: f64 = 0.55;
/// A wide meeting has a passage for every so much of it.
const SPACING: f64 = 5.0;
const MOST_TRIED_ON_A_SIDE: f64 = 200.0;
const MOST_MET: usize = 50;

/// A stretch of one surface's outline from which one can step onto another.
#[derive(Clone, Copy)]
struct Crossing {
    onto: usize,
    ends: [[f64; 2]; 2],
    width: f64,
}

/// Returns whether any rooms meet so.
pub fn add(surfaces: &mut Surfaces, network: &mut Network) -> bool {
    let mut is_any = false;
    let index = Index::new(surfaces.all.iter().map(|surface| surface.area.bounds([surface.floor; 2])));
    let sizes: Vec<f64> = surfaces.all.iter().map(|surface| surface.area.size()).collect();
    // Where no walls are drawn, a gap between two rooms stands for one.
    let gaps: &[f64] = if surfaces.barriers.has_walls() { &[0.15, 0.04, 0.3, 0.45] } else { &[0.04] };
    let is_open = |surface: &Surface| match surface.setting {
        Setting::Room(_) => true,
        Setting::Unnamed => !surface.stops.is_empty(),
        Setting::Outside | Setting::Balcony => false,
    };
    for own in 0..surfaces.all.len() {
        let surface = &surfaces.all[own];
        if !is_open(surface) {
            continue;
        }
        let is_larger = |&other: &usize| (sizes[other], other) > (sizes[own], own) && is_open(&surfaces.all[other]);
        let crossing = |edge, outward, width| {
            let inner = [0.15, 0.03]
                .map(|metres| ahead(edge, outward, -metres))
                .into_iter()
                .find(|&spot| surface.area.contains(spot))?;
            gaps.iter().find_map(|&gap| {
                let outer = ahead(edge, outward, gap);
                let near = index.within(over(outer, outer, [surface.floor - STEP, surface.floor + STEP])).into_iter();
                let onto =
                    near.filter(is_larger).take(MOST_MET).find(|&other| surfaces.all[other].area.contains(outer))?;
                let mut barriers = surfaces.barriers.between(inner, outer, surface.floor.max(surfaces.all[onto].floor));
                Some(barriers.next().is_none().then_some(Crossing { onto, ends: [inner, outer], width }))
            })?
        };
        let mut tried: Vec<Option<Crossing>> = Vec::new();
        for ring in &surface.area.0 {
            for [a, b] in sides(ring) {
                let count = (apart(a, b) / STRIDE).ceil().min(MOST_TRIED_ON_A_SIDE);
                let along = heading(a, b);
                let width = apart(a, b) / count;
                let outward = left_of(heading(b, a));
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
            for crossing in chosen {
                connect(own, crossing, surfaces, network);
            }
            is_any |= count > 0;
        }
    }
    is_any
}

fn connect(own: usize, Crossing { onto, ends, .. }: Crossing, surfaces: &mut Surfaces, network: &mut Network) {
    let sides = [(own, onto, ends[0]), (onto, own, ends[1])];
    // A door has been through here already.
    if sides.iter().all(|&(surface, _, at)| {
        surfaces.all[surface].stops.iter().any(|stop| stop.is_door && apart(stop.at, at) < 0.5)
    }) {
        return;
    }
    let [a, b] = sides.map(|(surface, other, at)| {
        let id = format!("{}/{}", network.name_of(surfaces, surface), network.name_of(surfaces, other));
        network.add_stop(surfaces, surface, &id, at, false)
    });
    network.join(a, b, None);
}
