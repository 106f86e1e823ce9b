//! Adds and closes the passages of the walking network.

use super::adjacency::{Opening, openings};
use super::walking::CLIMB;
use geometry::{Geometry, separation};
use model::*;
use rustc_hash::FxHashSet;

/// Only the user's passages join two workspaces directly. Those of models and of touching zones go through junctions.
pub fn is_drawn_by_user(passage: &Passage) -> bool {
    passage.kind == PassageKind::Given && passage.between.iter().all(|end| matches!(end, PassageEnd::Workspace(_)))
}

pub fn position(project: &Project, route: &Route, end: PassageEnd) -> Option<Point> {
    match end {
        PassageEnd::Workspace(id) => project.workspaces[id].bounds().map(|bounds| bounds.center()),
        PassageEnd::Junction(junction) => route.junctions[junction].at,
    }
}

pub fn id_of<'p>(project: &'p Project, route: &'p Route, end: PassageEnd) -> &'p str {
    match end {
        PassageEnd::Workspace(id) => &project.workspaces[id].id,
        PassageEnd::Junction(junction) => &route.junctions[junction].id,
    }
}

/// Changes the project's network, which is begun if it has none.
pub fn with_route<T>(project: &mut Project, change: impl FnOnce(&Project, &mut Route) -> T) -> T {
    let mut route =
        if let Distance::Route(route) = std::mem::take(&mut project.distance) { route } else { Route::default() };
    let result = change(project, &mut route);
    project.distance = Distance::Route(route);
    result
}

fn drop_unused_junctions(route: &mut Route) {
    let mut new = vec![None; route.junctions.len()];
    let mut old: Vec<_> = std::mem::take(&mut route.junctions).into_iter().map(Some).collect();
    for end in route.passages.iter_mut().flat_map(|passage| &mut passage.between) {
        if let PassageEnd::Junction(junction) = end {
            route.junctions.extend(old[*junction].take());
            *junction = *new[*junction].get_or_insert(route.junctions.len() - 1);
        }
    }
}

/// The openings between touching zones that the user has closed, by their junctions' ids.
pub fn closed_openings(project: &Project, geometry: &Geometry) -> FxHashSet<String> {
    let Distance::Route(route) = &project.distance else { return FxHashSet::default() };

    let open: FxHashSet<&str> = route.junctions.iter().map(|junction| &*junction.id).collect();
    openings(project, geometry, false)
        .doors
        .into_iter()
        .map(|door| door.junction.id)
        .filter(|id| !open.contains(&**id))
        .collect()
}

/// Joins the zones that touch anew. A model's rooms have walls between them, and are joined only `through_walls`.
pub fn join_adjacent(project: &mut Project, geometry: &Geometry, closed: &FxHashSet<String>, through_walls: bool) {
    with_route(project, |project, route| {
        route.passages.retain(|passage| passage.kind == PassageKind::Given);
        drop_unused_junctions(route);
        let found = openings(project, geometry, through_walls);
        let mut taken: FxHashSet<String> = route
            .junctions
            .iter()
            .map(|junction| &junction.id)
            .chain(project.workspaces.iter().map(|workspace| &workspace.id))
            .cloned()
            .collect();
        let first_landing = route.junctions.len();
        let shifted =
            |end| if let PassageEnd::Junction(nth) = end { PassageEnd::Junction(first_landing + nth) } else { end };
        for landing in found.landings {
            let id = unused_id(&landing.id, |id| taken.contains(id));
            taken.insert(id.clone());
            route.junctions.push(Junction { id, ..landing });
        }
        route
            .passages
            .extend(found.flights.into_iter().map(|flight| Passage { between: flight.between.map(shifted), ..flight }));
        for Opening { junction, sides, wait, kind } in found.doors {
            if closed.contains(&junction.id) || !taken.insert(junction.id.clone()) {
                continue;
            }
            let door = PassageEnd::Junction(route.junctions.len());
            let at = junction.at;
            route.junctions.push(junction);
            for (side, wait) in sides.map(shifted).into_iter().zip([wait, 0.0]) {
                let straight = position(project, route, side)
                    .zip(at)
                    .map_or(0.0, |(from, to)| separation(Norm::Euclidean, from, to));
                route.passages.push(Passage {
                    between: [side, door],
                    length: (wait > 0.0).then_some(straight + wait),
                    kind,
                });
            }
        }
    });
}

/// The length in metres of a passage to a place that has no position.
const UNKNOWN_LENGTH: f64 = 10.0;

/// A straight way, on which any climb counts as stairs.
pub fn passage(project: &Project, ends: [WorkspaceId; 2], kind: PassageKind) -> Passage {
    let length = match ends.map(|end| project.workspaces[end].bounds()) {
        [Some(a), Some(b)] => {
            let rise = (a.min[2] - b.min[2]).abs();
            (rise > 1.0)
                .then(|| ((separation(Norm::Euclidean, a.center(), b.center()) + CLIMB * rise) * 100.0).round() / 100.0)
        }
        _ => Some(UNKNOWN_LENGTH),
    };
    Passage { between: ends.map(PassageEnd::Workspace), length, kind }
}

pub fn connect(project: &mut Project, ends: [WorkspaceId; 2]) {
    with_route(project, |project, route| route.passages.push(passage(project, ends, PassageKind::Given)));
}

/// Closes the passage between two ends, and the rest of a doorway that it leads to. Says whether there was one.
pub fn close(project: &mut Project, ends: &[String; 2]) -> bool {
    with_route(project, |project, route| {
        let is_it = |passage: &&Passage| passage.between.map(|end| id_of(project, route, end)) == [&ends[0], &ends[1]];
        let Some(closed) = route.passages.iter().find(is_it).cloned() else { return false };
        let is_doorway = |end: &PassageEnd| {
            matches!(end, PassageEnd::Junction(_))
                && route.passages.iter().filter(|other| other.between.contains(end)).count() == 2
        };
        let closes_doorway = closed.kind == PassageKind::Adjacent && is_doorway(&closed.between[1]);
        route.passages.retain(|other| {
            other.between != closed.between && !(closes_doorway && other.between.contains(&closed.between[1]))
        });
        drop_unused_junctions(route);
        true
    })
}
