//! A solid's surface as the 3D view draws and picks it.

use bytemuck::{Pod, Zeroable};
use model::*;
use rustc_hash::FxHashMap;

ids!(SkinId);

/// Faces meet in an edge if the cosine between their normals is less than this; otherwise they are facets of one
/// surface.
const SMOOTH: f64 = 0.75;
/// Facets around one vertex that are averaged. The tip of a fan may have thousands.
const MOST_BLENDED: usize = 64;

/// A corner of a triangle. Three in a row make one.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Vertex {
    /// Its place within the box around the solid, from 0 to 1, so that the solid goes wherever its box is put.
    pub share: [f32; 3],
    /// The number of its [`SkinId`].
    pub skin: f32,
    pub normal: [f32; 3],
    /// Which corner it is, from 1, if the side across from it is an edge; otherwise 0.
    pub edge: f32,
}

pub fn skin(mesh: &Mesh, bounds: Bounds, id: SkinId) -> Vec<Vertex> {
    let normals: Vec<Point> = mesh.triangles.iter().map(|&triangle| mesh.normal(triangle)).collect();
    let mut along = FxHashMap::default();
    let mut around = vec![Vec::new(); mesh.vertices.len()];
    for (&[a, b, c], &normal) in mesh.triangles.iter().zip(&normals) {
        along.extend([[a, b], [b, c], [c, a]].map(|side| (side, normal)));
        for corner in [a, b, c] {
            around[corner as usize].push(normal);
        }
    }
    let vertex = |triangle: [u32; 3], normal: Point, at: usize| {
        let is_smooth = |other: &&Point| dot(**other, normal) >= SMOOTH;
        let blended =
            around[triangle[at] as usize].iter().take(MOST_BLENDED).filter(is_smooth).copied().fold(normal, plus);
        let size = dot(blended, blended).sqrt().max(1e-9);
        let place = minus(mesh.vertices[triangle[at] as usize], bounds.min);
        let across = along.get(&[triangle[(at + 2) % 3], triangle[(at + 1) % 3]]);
        Vertex {
            share: std::array::from_fn(|axis| (place[axis] / bounds.size()[axis]) as f32),
            skin: id.index() as f32,
            normal: blended.map(|part| (part / size) as f32),
            edge: if across.filter(is_smooth).is_some() { 0.0 } else { at as f32 + 1.0 },
        }
    };
    mesh.triangles
        .iter()
        .zip(&normals)
        .flat_map(|(&triangle, &normal)| [0, 1, 2].map(|at| vertex(triangle, normal, at)))
        .collect()
}

#[cfg(test)]
mod tests {
    use crate::Outline;
    use serde_json::json;
    use test_support::opened;

    #[test]
    fn a_cylinder_has_edges_only_at_its_rims_and_a_sphere_has_none() {
        let shapes = [
            json!({"cylinder": {"base": [0, 0, 0], "radius": 2, "height": 5}}),
            json!({"sphere": {"center": [9, 0, 0], "radius": 2}}),
        ];
        let workspaces: Vec<_> = (0..).zip(shapes).map(|(id, shape)| json!({"id": id, "shape": shape})).collect();
        let document = opened(json!({"tasks": [], "workspaces": workspaces}));
        let outline = Outline::new(&document.project, &document.geometry, &mut |_, _| {}).unwrap();
        let edges = outline
            .skin_of
            .map(|skin| outline.skins[skin.get().unwrap()].iter().filter(|vertex| vertex.edge > 0.0).count());
        assert_eq!(*edges, [2 * 48 * 2, 0]);
    }
}
