//! The places that the walking network does not reach, and the ways that are assumed until the user gives better.

use super::passages::{passage, with_route};
use super::walking::{gap, is_walkable};
use model::*;

/// The most pairs of places that are compared in one search for connections.
const MOST_TRIALS: usize = 20_000_000;

/// Places that reach each other, but not the rest.
pub struct Unreached {
    pub places: Vec<WorkspaceId>,
    /// One of them, and the nearest place that is reached once the islands before this one are connected.
    pub connection: [WorkspaceId; 2],
}

/// Numbers the islands: the sets of workspaces that reach each other without any assumed passage.
fn islands(project: &Project, route: &Route) -> IdVec<WorkspaceId, usize> {
    let count = project.workspaces.len();
    let mut parents: Vec<usize> = (0..count + route.junctions.len()).collect();
    fn root(parents: &mut [usize], mut node: usize) -> usize {
        while parents[node] != node {
            (parents[node], node) = (parents[parents[node]], parents[node]);
        }
        node
    }
    for passage in route.passages.iter().filter(|passage| passage.kind != PassageKind::Assumed) {
        let [a, b] = passage.between.map(|end| match end {
            PassageEnd::Workspace(id) => root(&mut parents, id.index()),
            PassageEnd::Junction(junction) => root(&mut parents, count + junction),
        });
        parents[a.max(b)] = a.min(b);
    }
    (0..count).map(|node| root(&mut parents, node)).collect()
}

/// The walkable places of each island, the largest island first.
fn walkable_islands(project: &Project, islands: &IdVec<WorkspaceId, usize>) -> Vec<Vec<WorkspaceId>> {
    let walkable = is_walkable(project);
    let mut places: Vec<_> = project.workspaces.ids().filter(|&id| walkable[id]).collect();
    places.sort_by_key(|&id| islands[id]);
    let mut all: Vec<Vec<_>> = places.chunk_by(|&a, &b| islands[a] == islands[b]).map(Vec::from).collect();
    all.sort_by_key(|island| std::cmp::Reverse((island.len(), project.workspaces[island[0]].extent.is_some())));
    all
}

/// The closest of the pairs of one place from each list.
fn nearest(project: &Project, from: &[WorkspaceId], to: &[WorkspaceId], trials: usize) -> Option<[WorkspaceId; 2]> {
    let apart = |[a, b]: &[WorkspaceId; 2]| match [a, b].map(|&id| &project.workspaces[id]) {
        [a, b] if let Some((a, b)) = a.bounds().zip(b.bounds()) => {
            gap(a, b) + 0.01 * geometry::separation(Norm::Euclidean, a.center(), b.center())
        }
        [a, b] if a.floor == b.floor => f64::MAX / 2.0,
        _ => f64::MAX,
    };
    let stride = from.len().saturating_mul(to.len()) / trials.max(1) + 1;
    let pairs = from.iter().flat_map(|&a| to.iter().step_by(stride).map(move |&b| [a, b]));
    pairs.map(|pair| (apart(&pair), pair)).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, pair)| pair)
}

pub fn unreached(project: &Project, route: &Route) -> Vec<Unreached> {
    let mut all = walkable_islands(project, &islands(project, route)).into_iter();
    let trials = MOST_TRIALS / all.len().max(1);
    let mut reached = all.next().unwrap_or_default();
    all.filter_map(|places| {
        let connection = nearest(project, &places, &reached, trials)?;
        reached.extend(&places);
        Some(Unreached { places, connection })
    })
    .collect()
}

/// Afterwards every workspace reaches every other, so that no task is refused for its place.
pub fn assume_missing_ways(project: &mut Project) {
    with_route(project, |project, route| {
        route.passages.retain(|passage| passage.kind != PassageKind::Assumed);
        let mut ways: Vec<_> = unreached(project, route).iter().map(|island| island.connection).collect();
        let islands = islands(project, route);
        let walkable = walkable_islands(project, &islands).concat();
        let mut is_joined = vec![false; project.workspaces.len()];
        for &id in &walkable {
            is_joined[islands[id]] = true;
        }
        let on_floors = Grouped::new(
            project.workspaces.len(),
            walkable.iter().filter_map(|&id| Some((project.workspaces[id].floor?, id))),
        );
        let trials = MOST_TRIALS / (project.workspaces.len() - walkable.len()).max(1);
        let anchor = walkable.first().copied().or(project.workspaces.ids().next());
        for id in project.workspaces.ids().filter(|&id| !std::mem::replace(&mut is_joined[islands[id]], true)) {
            let near = if on_floors[id].is_empty() { &walkable } else { &on_floors[id] };
            ways.extend(
                nearest(project, &[id], near, trials)
                    .or(anchor.filter(|&anchor| anchor != id).map(|anchor| [id, anchor])),
            );
        }
        route.passages.extend(ways.into_iter().map(|ends| passage(project, ends, PassageKind::Assumed)));
    });
}
