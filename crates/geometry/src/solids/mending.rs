//! Makes a solid of a mesh as people save one: with repeated points, and faces wound either way.

use super::fault::ShapeFault;
use super::operand::{checked, import_with};
use manifold_rust::manifold::Manifold;
use manifold_rust::math::atan2;
use manifold_rust::types::WindingRule;
use model::*;
use rustc_hash::FxHashMap;

/// Points are welded on a grid that has this many cells to the metre.
const WELDING: f64 = 1e6;

/// Maps each edge to the triangles on it, and to whether each of those runs from its lower vertex to its higher one.
type Edges = FxHashMap<[u32; 2], Vec<(usize, bool)>>;

/// Makes a solid from a mesh. The solid's coordinates are measured from `origin`.
pub fn mend(given: &Mesh, origin: Point) -> Result<Manifold, ShapeFault> {
    let Mesh { vertices, triangles } = welded(given, origin);
    // A face that is there twice is either a mistake or the wall between two solids, so both readings are tried.
    let closed = |keeps: fn(usize) -> bool| {
        let kept = without_repeats(&triangles, keeps);
        edges_if_closed(&kept).map(|edges| (kept, edges))
    };
    let (triangles, edges) = closed(|_| true).or_else(|fault| closed(|copies| copies % 2 == 1).map_err(|_| fault))?;
    let mut mesh = Mesh { vertices, triangles };
    let is_joined = edges.values().any(|faces| faces.len() > 2);
    let patches = wind_alike(&mut mesh.triangles, &edges);
    if !is_joined {
        face_outward(&mut mesh, &patches);
    }
    let solid = checked(import_with(Manifold::from_mesh_gl64_robust, &mesh)).ok();
    // The import tidies slivers, which must not change the solid.
    let volume = signed_volume(&mesh, 0..mesh.triangles.len());
    let room = Bounds::of(mesh.vertices.iter().copied()).unwrap_or_default().volume();
    let Some(solid) = solid.filter(|solid| (solid.volume() - volume.abs()).abs() <= 1e-7 * room + 1e-9) else {
        return Err(ShapeFault::new(
            "its mesh has no clear inside and outside",
            "Wind all its triangles the same way, and remove those within it or without area",
        ));
    };
    if is_joined || solid.has_self_intersections() {
        return checked(solid.rebuild_solid(WindingRule::Nonzero));
    }
    Ok(solid)
}

fn sides([a, b, c]: [u32; 3]) -> [([u32; 2], bool); 3] {
    [(a, b), (b, c), (c, a)].map(|(from, to)| ([from.min(to), from.max(to)], from < to))
}

/// Replaces each vertex by the first one at the same point. Triangles that then have a corner twice are dropped.
fn welded(given: &Mesh, origin: Point) -> Mesh {
    let vertices: Vec<Point> = given.vertices.iter().map(|&vertex| minus(vertex, origin)).collect();
    let mut firsts = FxHashMap::default();
    let first = |(index, vertex): (u32, &Point)| {
        let cell =
            |bits: usize| [0, 1, 2].map(|axis| (vertex[axis] * WELDING).floor() as i64 + (bits >> axis & 1) as i64);
        let known = (0..8).find_map(|bits| firsts.get(&cell(bits)).copied());
        known.unwrap_or_else(|| *firsts.entry(vertex.map(|metres| (metres * WELDING).round() as i64)).or_insert(index))
    };
    let welds: Vec<u32> = (0..).zip(&vertices).map(first).collect();
    let triangles = given.triangles.iter().map(|corners| corners.map(|corner| welds[corner as usize]));
    Mesh { triangles: triangles.filter(|&[a, b, c]| a != b && b != c && c != a).collect(), vertices }
}

/// Keeps one copy of each triangle, however it is wound, if `keeps` accepts the number of its copies.
fn without_repeats(triangles: &[[u32; 3]], keeps: fn(usize) -> bool) -> Vec<[u32; 3]> {
    let sorted = |mut corners: [u32; 3]| {
        corners.sort_unstable();
        corners
    };
    let mut copies = FxHashMap::default();
    for &corners in triangles.iter() {
        *copies.entry(sorted(corners)).or_default() += 1;
    }
    triangles.iter().copied().filter(|&corners| copies.remove(&sorted(corners)).is_some_and(keeps)).collect()
}

fn edges_if_closed(triangles: &[[u32; 3]]) -> Result<Edges, ShapeFault> {
    let mut edges = Edges::default();
    for (triangle, &corners) in triangles.iter().enumerate() {
        for (edge, is_rising) in sides(corners) {
            edges.entry(edge).or_default().push((triangle, is_rising));
        }
    }
    let Some([a, b]) = edges.iter().filter(|(_, faces)| faces.len() % 2 == 1).map(|(&edge, _)| edge).min() else {
        return Ok(edges);
    };
    let cause = format!("its mesh is open: a face is missing along the edge from vertex {a} to vertex {b}");
    Err(ShapeFault::new(cause, "Close it, so that each edge has a triangle on both sides; vertices count from 0"))
}

fn signed_volume(mesh: &Mesh, triangles: impl Iterator<Item = usize>) -> f64 {
    triangles
        .map(|at| mesh.corners(mesh.triangles[at]))
        .map(|[a, b, c]| dot(a, cross(minus(b, a), minus(c, a))))
        .sum::<f64>()
        / 6.0
}

/// Winds each shell so that its faces look away from the solid. One within an odd number of others is a cavity.
fn face_outward(mesh: &mut Mesh, shells: &[Vec<usize>]) {
    let around = |shell: &Vec<usize>| {
        Bounds::of(shell.iter().flat_map(|&at| mesh.corners(mesh.triangles[at]))).unwrap_or_default()
    };
    let bounds: Vec<Bounds> = shells.iter().map(around).collect();
    for (own, shell) in shells.iter().enumerate() {
        let point = mesh.corners(mesh.triangles[shell[0]])[0];
        let outer =
            (0..shells.len()).filter(|&other| bounds[other].contains(bounds[own]) && bounds[other] != bounds[own]);
        let is_cavity = outer.filter(|&other| surrounds(mesh, &shells[other], point)).count() % 2 == 1;
        if (signed_volume(mesh, shell.iter().copied()) < 0.0) != is_cavity {
            for &at in shell.iter() {
                mesh.triangles[at].swap(1, 2);
            }
        }
    }
}

/// Whether the shell encloses the point. This goes by the solid angle that it takes up, after Van Oosterom and
/// Strackee.
fn surrounds(mesh: &Mesh, shell: &[usize], point: Point) -> bool {
    let half_angles = shell.iter().map(|&at| {
        let [a, b, c] = mesh.corners(mesh.triangles[at]).map(|corner| minus(corner, point));
        let [to_a, to_b, to_c] = [a, b, c].map(|way| dot(way, way).sqrt());
        atan2(dot(a, cross(b, c)), to_a * to_b * to_c + dot(a, b) * to_c + dot(b, c) * to_a + dot(c, a) * to_b)
    });
    half_angles.sum::<f64>().abs() > 0.9 * std::f64::consts::TAU
}

/// Turns triangles over until neighbours agree. In each patch, the way of the majority holds.
/// Returns the triangles of each patch.
fn wind_alike(triangles: &mut [[u32; 3]], edges: &Edges) -> Vec<Vec<usize>> {
    let mut patches = Vec::new();
    let mut is_turned: Vec<Option<bool>> = vec![None; triangles.len()];
    for seed in 0..triangles.len() {
        if is_turned[seed].is_some() {
            continue;
        }
        is_turned[seed] = Some(false);
        let mut patch = vec![(seed, false)];
        let mut done = 0;
        while let Some(&(triangle, turned)) = patch.get(done) {
            done += 1;
            for (edge, _) in sides(triangles[triangle]) {
                if let [(a, a_rises), (b, b_rises)] = edges[&edge][..] {
                    let other = a + b - triangle;
                    let turned = turned ^ (a_rises == b_rises);
                    if is_turned[other].is_none() {
                        is_turned[other] = Some(turned);
                        patch.push((other, turned));
                    }
                }
            }
        }
        let minority = 2 * patch.iter().filter(|(_, turned)| *turned).count() <= patch.len();
        for &(triangle, _) in patch.iter().filter(|(_, turned)| *turned == minority) {
            triangles[triangle].swap(1, 2);
        }
        patches.push(patch.into_iter().map(|(triangle, _)| triangle).collect());
    }
    patches
}
