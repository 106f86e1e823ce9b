//! Shortest walks through a network of passages, with nothing quadratic in its size.
//!
//! A small network keeps each row of distances once it has been asked for. A large one answers by
//! A* with landmark bounds (Goldberg and Harrelson), and remembers recent answers.

use crate::norms::separation;
use model::*;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

ids!(NodeId);

const MOST_NODES_FOR_ROWS: usize = 2048;
const LANDMARKS: usize = 8;
const REMEMBERED_WALKS: usize = 1 << 20;

pub struct Walkways {
    nodes: FxHashMap<WorkspaceId, NodeId>,
    positions: IdVec<NodeId, Option<Point>>,
    edges: Grouped<NodeId, (NodeId, f64)>,
    /// The connected component of each node, named by its first node.
    components: IdVec<NodeId, NodeId>,
    /// Each node's distances to the landmarks of its component.
    landmark_distances: IdVec<NodeId, [f64; LANDMARKS]>,
    /// The least ratio of a passage's length to its straight line; 0 if some node has no position.
    directness: f64,
    rows: Vec<OnceLock<IdVec<NodeId, f64>>>,
    search: Mutex<ShortestPaths>,
}

#[derive(Default)]
struct ShortestPaths {
    walked: IdVec<NodeId, f64>,
    came_from: IdVec<NodeId, NodeId>,
    touched: Vec<NodeId>,
    /// Lengths are not negative, so their bits order as they do. Ties go to the longer walk so far.
    queue: BinaryHeap<(Reverse<u64>, u64, NodeId)>,
    remembered: FxHashMap<(NodeId, NodeId), f64>,
}

impl ShortestPaths {
    /// Settles nodes outward from `from` until it reaches `goal`, or all of them.
    fn run(
        &mut self,
        edges: &Grouped<NodeId, (NodeId, f64)>,
        from: NodeId,
        goal: Option<NodeId>,
        at_least_left: impl Fn(NodeId) -> f64,
    ) {
        for node in self.touched.drain(..) {
            self.walked[node] = f64::INFINITY;
        }
        self.queue.clear();
        self.walked[from] = 0.0;
        self.touched.push(from);
        self.queue.push((Reverse(0), 0, from));
        while let Some((_, walked, node)) = self.queue.pop() {
            if Some(node) == goal {
                return;
            }
            if walked != self.walked[node].to_bits() {
                continue;
            }
            for &(next, length) in &edges[node] {
                let walked = self.walked[node] + length;
                if walked < self.walked[next] {
                    if self.walked[next].is_infinite() {
                        self.touched.push(next);
                    }
                    self.walked[next] = walked;
                    self.came_from[next] = node;
                    self.queue.push((Reverse((walked + at_least_left(next)).to_bits()), walked.to_bits(), next));
                }
            }
        }
    }
}

impl Walkways {
    pub fn new(route: &Route, workspaces: &IdVec<WorkspaceId, Workspace>) -> Self {
        let mut positions: IdVec<NodeId, _> = route.junctions.iter().map(|junction| junction.at).collect();
        let mut nodes = FxHashMap::default();
        let mut passages = Vec::with_capacity(route.passages.len());
        let mut directness = 1.0f64;
        for passage in &route.passages {
            let [a, b] = passage.between.map(|end| match end {
                PassageEnd::Junction(junction) => NodeId::new(junction),
                PassageEnd::Workspace(id) => {
                    *nodes.entry(id).or_insert_with(|| positions.push(workspaces[id].bounds().map(|b| b.center())))
                }
            });
            let straight = positions[a].zip(positions[b]).map(|(a, b)| separation(Norm::Euclidean, a, b));
            let length = passage.length.or(straight).unwrap_or(0.0);
            directness = directness.min(straight.map_or(0.0, |line| if line > length { length / line } else { 1.0 }));
            passages.push((a, b, length));
        }
        let count = positions.len();
        let mut walkways = Self {
            nodes,
            positions,
            edges: Grouped::new(
                count,
                passages.iter().flat_map(|&(a, b, length)| [(a, (b, length)), (b, (a, length))]),
            ),
            components: IdVec::filled(count, NodeId::new(count)),
            landmark_distances: IdVec::filled(count, [0.0; LANDMARKS]),
            directness,
            rows: vec![OnceLock::new(); if count <= MOST_NODES_FOR_ROWS { count } else { 0 }],
            search: Mutex::default(),
        };
        walkways.find_landmarks();
        walkways
    }

    /// Finds the connected components, and chooses landmarks in each. The next landmark is the node farthest from those
    /// so far.
    fn find_landmarks(&mut self) {
        let count = self.positions.len();
        let walked = IdVec::filled(count, f64::INFINITY);
        let came_from = IdVec::filled(count, NodeId::default());
        let mut search = ShortestPaths { walked, came_from, ..ShortestPaths::default() };
        for first in self.positions.ids() {
            if self.components[first].index() < count {
                continue;
            }
            search.run(&self.edges, first, None, |_| 0.0);
            for &node in search.touched.iter() {
                self.components[node] = first;
            }
            for landmark in 0..LANDMARKS {
                let remoteness = |node: NodeId| {
                    self.landmark_distances[node][..landmark]
                        .iter()
                        .copied()
                        .reduce(f64::min)
                        .unwrap_or(search.walked[node])
                };
                let farthest = search.touched.iter().copied().max_by(|&a, &b| remoteness(a).total_cmp(&remoteness(b)));
                search.run(&self.edges, farthest.unwrap_or(first), None, |_| 0.0);
                for &node in search.touched.iter() {
                    self.landmark_distances[node][landmark] = search.walked[node];
                }
            }
        }
        self.search = Mutex::new(search);
    }

    pub fn node(&self, workspace: WorkspaceId) -> Option<NodeId> {
        self.nodes.get(&workspace).copied()
    }

    pub fn component(&self, node: NodeId) -> NodeId {
        self.components[node]
    }

    /// Whether real positions can serve as the embedding. They can while no passage is much shorter than its straight
    /// line.
    fn is_to_scale(&self) -> bool {
        self.directness >= 0.5
    }

    /// The norm under which no two [`Self::embedded`] points are farther apart than the walk between them.
    pub fn embedding_norm(&self) -> Norm {
        if self.is_to_scale() { Norm::Euclidean } else { Norm::Chebyshev }
    }

    pub fn embedded(&self, node: NodeId) -> Point {
        match self.positions[node] {
            Some(position) if self.is_to_scale() => position.map(|metres| metres * self.directness),
            _ => std::array::from_fn(|landmark| self.landmark_distances[node][landmark]),
        }
    }

    pub fn distance(&self, from: NodeId, to: NodeId) -> f64 {
        if let Some(row) = self.rows.get(from.index()) {
            return row.get_or_init(|| {
                let mut search = self.search();
                search.run(&self.edges, from, None, |_| 0.0);
                search.walked.clone()
            })[to];
        }
        let mut search = self.search();
        if let Some(&length) = search.remembered.get(&(from, to)) {
            return length;
        }
        if search.remembered.len() >= REMEMBERED_WALKS {
            search.remembered.clear();
        }
        self.search_toward(&mut search, from, to);
        let length = search.walked[to];
        search.remembered.insert((from, to), length);
        length
    }

    /// The known positions along the shortest walk.
    pub fn path(&self, from: NodeId, to: NodeId) -> Vec<Point> {
        let mut search = self.search();
        self.search_toward(&mut search, from, to);
        if !search.walked[to].is_finite() {
            return Vec::new();
        }
        let steps = std::iter::successors(Some(to), |&node| (node != from).then(|| search.came_from[node]));
        let mut points: Vec<Point> = steps.filter_map(|node| self.positions[node]).collect();
        points.reverse();
        points
    }

    fn search_toward(&self, search: &mut ShortestPaths, from: NodeId, to: NodeId) {
        let goal = &self.landmark_distances[to];
        search.run(&self.edges, from, Some(to), |node| {
            self.landmark_distances[node]
                .iter()
                .zip(goal)
                .fold(0.0, |most: f64, (here, there)| most.max((here - there).abs()))
        });
    }

    fn search(&self) -> MutexGuard<'_, ShortestPaths> {
        self.search.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A square grid with steps of 2 m along x and 3 m along y.
    fn grid(side: usize) -> Walkways {
        let junction =
            |n: usize| Junction { id: n.to_string(), at: Some([(n % side * 2) as f64, (n / side * 3) as f64, 0.0]) };
        let passage =
            |a, b| Passage { between: [a, b].map(PassageEnd::Junction), length: None, kind: PassageKind::Given };
        let across = (0..side * side).filter(|n| n % side > 0).map(|n| passage(n - 1, n));
        let passages = across.chain((side..side * side).map(|n| passage(n - side, n))).collect();
        Walkways::new(&Route { junctions: (0..side * side).map(junction).collect(), passages }, &IdVec::default())
    }

    #[test]
    fn small_and_large_networks_both_find_the_shortest_walk() {
        for side in [10, 60] {
            let walkways = grid(side);
            assert_eq!(walkways.rows.is_empty(), side == 60);
            for step in 0..200 {
                let [a, b] = [step * 37, step * 101 + 5].map(|n| n % (side * side));
                let (across, along) = ((a % side).abs_diff(b % side), (a / side).abs_diff(b / side));
                assert_eq!(walkways.distance(NodeId::new(a), NodeId::new(b)), (across * 2 + along * 3) as f64);
                assert_eq!(walkways.path(NodeId::new(a), NodeId::new(b)).len(), across + along + 1);
            }
        }
    }
}
