//! Where crews can pass between zones that touch, and up the stairs and hoists beside them.

use super::walking::{CLIMB, is_walkable};
use geometry::{Geometry, Region};
use model::*;
use parry3d_f64::bounding_volume::Aabb;
use parry3d_f64::math::Vector;
use parry3d_f64::partitioning::{Bvh, BvhBuildStrategy, BvhNode};
use std::collections::BTreeMap;

/// The thickest wall between zones that count as touching, in metres.
const WALL: f64 = 0.5;
/// The narrowest way through, in metres.
const DOOR: f64 = 0.7;
/// The highest step between zones on one level, in metres.
const STEP: f64 = 1.0;
/// Metres of walking that the wait for a hoist is worth, at each end.
const HOIST_WAIT: f64 = 10.0;

pub struct Opening {
    pub junction: Junction,
    /// A junction among these is a position in [`Openings::landings`].
    pub sides: [PassageEnd; 2],
    /// The metres that are added to the way from the first side.
    pub wait: f64,
    pub kind: PassageKind,
}

#[derive(Default)]
pub struct Openings {
    pub doors: Vec<Opening>,
    pub landings: Vec<Junction>,
    pub flights: Vec<Passage>,
}

fn near_pairs(places: &[(WorkspaceId, Bounds)]) -> Vec<[usize; 2]> {
    let margin = Vector::new(WALL / 2.0, WALL / 2.0, -1e-3);
    let boxes: Vec<_> = places
        .iter()
        .map(|(_, bounds)| Aabb::new(Vector::from(bounds.min) - margin, Vector::from(bounds.max) + margin))
        .collect();
    let tree = Bvh::from_leaves(BvhBuildStrategy::Binned, &boxes);
    let meet = |a: &BvhNode, b: &BvhNode| a.mins().cmple(b.maxs()).all() && b.mins().cmple(a.maxs()).all();
    let pairs = tree.leaf_pairs(&tree, meet).filter(|(a, b)| a < b).map(|(a, b)| [a as usize, b as usize]);
    let mut pairs: Vec<_> = pairs.take(limits::OVERLAPS.most).collect();
    pairs.sort_unstable();
    pairs
}

/// The middle of the longest wall that two regions share, or of what they have in common.
fn meeting_point(first: &Region, second: &Region) -> Option<Corner> {
    let shared = |(a, b): (Corner, Corner), (c, d): (Corner, Corner)| {
        let length = (b[0] - a[0]).hypot(b[1] - a[1]);
        let [x, y] = [(b[0] - a[0]) / length, (b[1] - a[1]) / length];
        let [c, d] = [c, d].map(|[u, v]| [(u - a[0]) * x + (v - a[1]) * y, (v - a[1]) * x - (u - a[0]) * y]);
        let (from, to) = (c[0].min(d[0]).max(0.0), c[0].max(d[0]).min(length));
        let off = |along: f64| c[1] + (d[1] - c[1]) * (along - c[0]) / (d[0] - c[0]);
        let along = from.midpoint(to);
        let aside = off(along) / 2.0;
        let is_shared = to - from >= DOOR && off(from).abs().max(off(to).abs()) <= WALL;
        is_shared.then_some((to - from, [a[0] + along * x - aside * y, a[1] + along * y + aside * x]))
    };
    let walls = first.sides().flat_map(|side| second.sides().filter_map(move |other| shared(side, other)));
    walls.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, middle)| middle).or_else(|| {
        let common = first.intersection(second);
        if common.area() <= DOOR * DOOR {
            return None;
        }
        Bounds::of(common.corners().map(|[x, y]| [x, y, 0.0])).map(|around| [around.center()[0], around.center()[1]])
    })
}

pub fn openings(project: &Project, geometry: &Geometry, through_walls: bool) -> Openings {
    let walkable = is_walkable(project);
    let mut found = Openings::default();
    let places: Vec<_> = project
        .workspaces
        .entries()
        .filter(|&(id, _)| walkable[id])
        .filter_map(|(id, workspace)| Some((id, workspace.bounds()?)))
        .collect();
    let mut footprints = vec![None; places.len()];
    // For each stair or hoist, its landings by their heights in half metres.
    let mut landings = BTreeMap::<(usize, i64), usize>::new();
    for mut pair in near_pairs(&places) {
        pair.sort_by_key(|&nth| !project.workspaces[places[nth].0].kind.joins_floors());
        let [a, b] = pair.map(|nth| &project.workspaces[places[nth].0]);
        let [first, second] = pair.map(|nth| places[nth].1);
        let is_walled = a.origin == Origin::Model && b.origin == Origin::Model;
        let is_level = if a.kind.joins_floors() {
            second.min[2] > first.min[2] - STEP
        } else {
            (first.min[2] - second.min[2]).abs() < STEP
        };
        if is_walled && !through_walls || b.kind.joins_floors() || !is_level {
            continue;
        }
        for nth in pair {
            footprints[nth].get_or_insert_with(|| geometry.footprint(project, places[nth].0));
        }
        let Some([x, y]) =
            footprints[pair[0]].as_ref().zip(footprints[pair[1]].as_ref()).and_then(|(a, b)| meeting_point(a, b))
        else {
            continue;
        };
        let z = if a.kind.joins_floors() { second.center()[2] } else { first.center()[2].min(second.center()[2]) };
        let mut sides = pair.map(|nth| PassageEnd::Workspace(places[nth].0));
        if a.kind.joins_floors() {
            sides[0] = PassageEnd::Junction(
                *landings.entry((pair[0], (2.0 * second.min[2]).round() as i64)).or_insert_with(|| {
                    found.landings.push(Junction {
                        id: format!("{} at {:.1} m", a.id, second.min[2]),
                        at: Some([first.center()[0], first.center()[1], z]),
                    });
                    found.landings.len() - 1
                }),
            );
        }
        found.doors.push(Opening {
            junction: Junction { id: format!("{} | {}", a.id, b.id), at: Some([x, y, z]) },
            sides,
            wait: if a.kind == PlaceKind::Hoist { HOIST_WAIT } else { 0.0 },
            kind: if is_walled { PassageKind::Given } else { PassageKind::Adjacent },
        });
    }
    let landings: Vec<_> = landings.into_iter().map(|((shaft, _), landing)| (shaft, landing)).collect();
    for shaft in landings.chunk_by(|a, b| a.0 == b.0) {
        let (id, bounds) = places[shaft[0].0];
        let height = |landing: usize| found.landings[landing].at.unwrap_or_default()[2];
        let effort = if project.workspaces[id].kind == PlaceKind::Stair { CLIMB } else { 1.0 };
        let flight = |between, rise: f64| Passage {
            between,
            length: Some((rise.abs() * effort * 100.0).round() / 100.0),
            kind: PassageKind::Adjacent,
        };
        found.flights.extend(shaft.windows(2).map(|pair| {
            flight([pair[0].1, pair[1].1].map(PassageEnd::Junction), height(pair[1].1) - height(pair[0].1))
        }));
        let middle = shaft[shaft.len() / 2].1;
        found.flights.push(flight(
            [PassageEnd::Workspace(id), PassageEnd::Junction(middle)],
            height(middle) - bounds.center()[2],
        ));
    }
    found
}
