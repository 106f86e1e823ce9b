//! Joins the stops of each surface to each other, and to its workspace.

use super::network::Network;
use super::surfaces::{STEP, Setting, Stop, Surfaces};
use super::walks::Walks;
use crate::plan::{apart, flat, raised};
use model::*;
use std::cmp::Reverse;

/// The longest walk outside above the ground, in metres.
const BALCONY: f64 = 4.0;

pub fn add(surfaces: &mut Surfaces, network: &mut Network) {
    for room in 0..surfaces.rooms.len() {
        add_workspace(room, surfaces, network);
    }

    for (nth, surface) in surfaces.all.iter().enumerate().filter(|(_, surface)| surface.stops.len() > 1) {
        let Walks { points, mut lines } =
            Walks::within(&surface.area, &surface.stops.iter().map(|stop| stop.at).collect::<Vec<_>>());
        if surface.setting == Setting::Balcony {
            lines.retain(|&[a, b]| a.max(b) < surface.stops.len() && apart(points[a], points[b]) <= BALCONY);
        }
        let mut ends: Vec<Option<PassageEnd>> = (0..points.len()).map(|at| Some(surface.stops.get(at)?.end)).collect();
        let name = network.name_of(surfaces, nth);
        for line in lines {
            let [a, b] = line.map(|at| {
                let id = || format!("{name}/corner {}", at + 1 - surface.stops.len());
                *ends[at].get_or_insert_with(|| network.junction(&id(), raised(points[at], surface.junction_height)))
            });
            network.join(a, b, None);
        }
    }
}

/// A workspace stands at the centre of its box. Where that is not on its floor, it is a dead end, so that no walk goes by it.
fn add_workspace(room: usize, surfaces: &mut Surfaces, network: &mut Network) {
    let workspace = surfaces.rooms[room].workspace;
    let center = surfaces.rooms[room].bounds.center();
    let entered = surfaces.of_room(room).filter(|&surface| !surfaces.all[surface].stops.is_empty());
    let rank = |&surface: &usize| {
        (Reverse(surfaces.all[surface].floor.round() as i64), surfaces.all[surface].area.size().to_bits())
    };
    let Some(surface) = entered.max_by_key(rank) else { return };
    let at = surfaces.all[surface].area.spot_near(flat(center));
    let end = PassageEnd::Workspace(workspace);
    if at == flat(center) && (surfaces.all[surface].junction_height - center[2]).abs() <= STEP {
        return surfaces.all[surface].stops.push(Stop { end, at, is_door: false });
    }
    let middle =
        network.add_stop(surfaces, surface, &format!("{}/middle", network.name_of(surfaces, surface)), at, false);
    network.join(end, middle, None);
}
