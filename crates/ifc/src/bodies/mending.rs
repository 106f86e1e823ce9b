//! Closes meshes that have cracks or lack faces.

use super::faces::add_face;
use crate::plan::off_line;
use model::*;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// A mesh that is open along more edges is past mending.
const MOST_OPEN_EDGES: usize = 4000;

type Edge = [u32; 2];

fn edges([a, b, c]: [u32; 3]) -> [Edge; 3] {
    [[a, b], [b, c], [c, a]]
}

fn sorted([a, b]: Edge) -> Edge {
    [a.min(b), a.max(b)]
}

/// For each edge, its triangles, and how many more of them run up it than down.
fn uses(mesh: &Mesh) -> BTreeMap<Edge, (usize, i64)> {
    let mut uses = BTreeMap::<_, (usize, i64)>::new();
    for edge in mesh.triangles.iter().flat_map(|&triangle| edges(triangle)) {
        let (count, balance) = uses.entry(sorted(edge)).or_default();
        *count += 1;
        *balance += if edge[0] < edge[1] { 1 } else { -1 };
    }
    uses
}

fn open_edges(mesh: &Mesh) -> Vec<Edge> {
    uses(mesh).into_iter().filter(|(_, (count, _))| count % 2 == 1).map(|(edge, _)| edge).collect()
}

pub fn is_closed(mesh: &Mesh) -> bool {
    open_edges(mesh).is_empty()
}

pub fn is_wound_alike(mesh: &Mesh) -> bool {
    uses(mesh).values().all(|&(count, balance)| count != 2 || balance == 0)
}

/// Points within about `slack` of each other become one, and edges are split at the points that lie on them.
pub fn stitched(given: &Mesh, slack: f64) -> Mesh {
    let mut mesh = Mesh::default();
    let mut cells = FxHashMap::default();
    let mut weld = |vertex: Point| {
        let cell =
            |bits: usize| [0, 1, 2].map(|axis| (vertex[axis] / slack).floor() as i64 + (bits >> axis & 1) as i64);
        (0..8).find_map(|bits| cells.get(&cell(bits)).copied()).unwrap_or_else(|| {
            mesh.vertices.push(vertex);
            cells.insert(vertex.map(|metres| (metres / slack).round() as i64), mesh.vertices.len() as u32 - 1);
            mesh.vertices.len() as u32 - 1
        })
    };
    let triangles = given.triangles.iter().map(|&triangle| given.corners(triangle).map(&mut weld));
    mesh.triangles = triangles.filter(|&[a, b, c]| a != b && b != c && c != a).collect();
    split_open_edges(&mut mesh, slack);
    mesh
}

fn split_open_edges(mesh: &mut Mesh, slack: f64) {
    let open = open_edges(mesh);
    if open.is_empty() || open.len() > MOST_OPEN_EDGES {
        return;
    }
    let mut ends = open.concat();
    ends.sort_unstable();
    ends.dedup();
    let vertex = |index: u32| mesh.vertices[index as usize];
    let mut stops = FxHashMap::<Edge, Vec<u32>>::default();
    for edge in open {
        let line = edge.map(vertex);
        let mut on_it: Vec<u32> =
            ends.iter().copied().filter(|end| !edge.contains(end) && off_line(vertex(*end), line) < slack).collect();
        let along = |end: u32| dot(minus(vertex(end), line[0]), minus(line[1], line[0]));
        on_it.sort_by(|&a, &b| along(a).total_cmp(&along(b)));
        if !on_it.is_empty() {
            stops.insert(edge, on_it);
        }
    }
    let mut waiting = std::mem::take(&mut mesh.triangles);
    while let Some(triangle) = waiting.pop() {
        let split = (0..3).find_map(|nth| Some((nth, stops.remove(&sorted(edges(triangle)[nth]))?)));
        let Some((nth, mut on_it)) = split else {
            mesh.triangles.push(triangle);
            continue;
        };
        let [from, to] = edges(triangle)[nth];
        let apex = triangle[(nth + 2) % 3];
        if from > to {
            on_it.reverse();
        }
        let line = [&[from][..], &on_it, &[to]].concat();
        waiting.extend(line.windows(2).filter(|part| !part.contains(&apex)).map(|part| [part[0], part[1], apex]));
    }
}

/// Puts a face over each gap, which is right only if the gap is about flat.
pub fn capped(mut mesh: Mesh) -> Mesh {
    let mut open = open_edges(&mesh);
    open.truncate(MOST_OPEN_EDGES);
    while let Some([first, second]) = open.pop() {
        let mut ring = vec![first];
        let mut last = second;
        while last != first
            && let Some(at) = open.iter().position(|edge| edge.contains(&last))
        {
            ring.push(last);
            let [a, b] = open.swap_remove(at);
            last = if a == last { b } else { a };
        }
        add_face(&mut mesh, vec![ring]);
    }
    mesh
}
