//! Makes a solid of a mesh as people save one: with repeated points, and faces wound either way.

use super::Flaw;
use super::operand::{checked, import_with};
use crate::model::*;
use manifold_rust::manifold::Manifold;
use manifold_rust::types::WindingRule;
use rustc_hash::{FxHashMap, FxHashSet};

/// Points are welded on a grid of this many to the metre.
const WELDING: f64 = 1e6;

/// For each pair of vertices, the triangles on it and whether they run from the lower to the higher.
type Edges = FxHashMap<[u32; 2], Vec<(usize, bool)>>;

/// The solid is measured from `origin`.
pub fn mend(given: &Mesh, origin: Point) -> Result<Manifold, Flaw> {
    let mut mesh = welded(given, origin);
    let mut edges = Edges::default();
    for (triangle, &corners) in mesh.triangles.iter().enumerate() {
        sides(corners)
            .into_iter()
            .for_each(|(edge, is_rising)| edges.entry(edge).or_default().push((triangle, is_rising)));
    }
    if let Some([a, b]) = edges.iter().filter(|(_, faces)| faces.len() % 2 == 1).map(|(&edge, _)| edge).min() {
        let cause = format!("its mesh is open: a face is missing along the edge from vertex {a} to vertex {b}");
        return Err(Flaw::new(
            cause,
            "Close it, so that each edge has a triangle on both sides; vertices count from 0",
        ));
    }
    wind_alike(&mut mesh.triangles, &edges);
    let unsound = |_| {
        Flaw::new(
            "its mesh has no inside and outside",
            "Wind all its triangles the same way, and remove those within it",
        )
    };
    let solid = checked(import_with(Manifold::from_mesh_gl64_robust, &mesh)).map_err(unsound)?.repair_orientation();
    if edges.values().any(|faces| faces.len() > 2) || solid.has_self_intersections() {
        return checked(solid.rebuild_solid(WindingRule::Nonzero));
    }
    Ok(solid)
}

fn sides([a, b, c]: [u32; 3]) -> [([u32; 2], bool); 3] {
    [(a, b), (b, c), (c, a)].map(|(from, to)| ([from.min(to), from.max(to)], from < to))
}

/// Each point goes by its first vertex. Triangles that are repeated, or have a corner twice, are dropped.
fn welded(given: &Mesh, origin: Point) -> Mesh {
    let vertices: Vec<Point> = given.vertices.iter().map(|&vertex| minus(vertex, origin)).collect();
    let mut firsts = FxHashMap::default();
    let first = |(index, vertex): (u32, &Point)| {
        *firsts.entry(vertex.map(|metres| (metres * WELDING).round() as i64)).or_insert(index)
    };
    let (welds, mut seen): (Vec<u32>, _) = ((0..).zip(&vertices).map(first).collect(), FxHashSet::default());
    let triangles = given.triangles.iter().map(|corners| corners.map(|corner| welds[corner as usize]));
    let triangles = triangles
        .filter(|&[a, b, c]| a != b && b != c && c != a && seen.insert([a, b, c].min([b, c, a]).min([c, a, b])));
    Mesh { triangles: triangles.collect(), vertices }
}

/// Turns triangles over until neighbours agree. In each patch, the way of the majority holds.
fn wind_alike(triangles: &mut [[u32; 3]], edges: &Edges) {
    let mut is_turned: Vec<Option<bool>> = vec![None; triangles.len()];
    for seed in 0..triangles.len() {
        if is_turned[seed].is_some() {
            continue;
        }
        is_turned[seed] = Some(false);
        let (mut patch, mut done) = (vec![(seed, false)], 0);
        while let Some(&(triangle, turned)) = patch.get(done) {
            done += 1;
            for (edge, _) in sides(triangles[triangle]) {
                if let [(a, a_rises), (b, b_rises)] = edges[&edge][..] {
                    let (other, turned) = (a + b - triangle, turned ^ (a_rises == b_rises));
                    if is_turned[other].is_none() {
                        is_turned[other] = Some(turned);
                        patch.push((other, turned));
                    }
                }
            }
        }
        let minority = 2 * patch.iter().filter(|(_, turned)| *turned).count() <= patch.len();
        patch
            .iter()
            .filter(|(_, turned)| *turned == minority)
            .for_each(|&(triangle, _)| triangles[triangle].swap(1, 2));
    }
}
