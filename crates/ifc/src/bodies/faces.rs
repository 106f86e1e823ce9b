//! Bodies that are given by their flat faces: boundary representations, surface models and face sets.

use super::frame::{Frame, coordinates, unit};
use crate::plan::{Ring, signed_area, turn};
use crate::step::Entity;
use ifc_lite_core::AttributeValue;
use ifc_lite_core::IfcType::*;
use ifc_lite_geometry::{Point2, Profile2D};
use model::*;
use rustc_hash::FxHashMap;

/// Adds the triangles of a face. Its rings are positions in the mesh's vertices, and the largest is its outline.
pub fn add_face(mesh: &mut Mesh, mut rings: Vec<Vec<u32>>) {
    rings.retain(|ring| ring.len() > 2);
    if let [ring] = &rings[..]
        && let [a, b, c] = ring[..]
    {
        return mesh.triangles.push([a, b, c]);
    }
    let vertex = |index: u32| mesh.vertices[index as usize];
    let normal = |ring: &[u32]| {
        let from_first = |index: u32| minus(vertex(index), vertex(ring[0]));
        ring.windows(2).fold([0.0; 3], |sum, side| plus(sum, cross(from_first(side[0]), from_first(side[1]))))
    };
    rings.sort_by_cached_key(|ring| std::cmp::Reverse(dot(normal(ring), normal(ring)).to_bits()));
    let Some(facing) = rings.first().and_then(|ring| unit(normal(ring))) else { return };
    let Frame { axes, origin } = Frame::upright_on(vertex(rings[0][0]), Some(facing), None);
    let laid_flat = |&index: &u32| [0, 1].map(|axis| dot(minus(vertex(index), origin), axes[axis]));
    let mut flat_rings: Vec<Ring> = rings.iter().map(|ring| ring.iter().map(laid_flat).collect()).collect();
    for (hole, indices) in flat_rings.iter_mut().zip(&mut rings).skip(1).filter(|(hole, _)| signed_area(hole) > 0.0) {
        hole.reverse();
        indices.reverse();
    }
    let mut points = flat_rings.iter().map(|ring| ring.iter().map(|&[x, y]| Point2::new(x, y)).collect());
    let profile = Profile2D { outer: points.next().unwrap_or_default(), holes: points.collect() };
    let Ok(cut) = profile.triangulate() else { return };
    let corners = flat_rings.concat();
    let indices = rings.concat();
    let known = cut.indices.as_chunks::<3>().0.iter().filter(|triangle| triangle.iter().all(|&at| at < indices.len()));
    mesh.triangles.extend(known.map(|&[a, b, c]| {
        if turn(corners[a], corners[b], corners[c]) < 0.0 { [a, c, b] } else { [a, b, c] }.map(|at| indices[at])
    }));
}

/// The mesh of some shells, or `None` if a face is curved. A face that cannot be read leaves a gap.
pub fn of_shells(shells: &[Entity]) -> Option<Mesh> {
    let mut mesh = Mesh::default();
    let mut known = FxHashMap::default();
    for face in shells.iter().flat_map(|shell| shell.entities(0)) {
        let mut rings = Vec::new();
        for bound in face.entities(0) {
            let Some(path) = bound.entity(0) else { continue };
            let mut vertex = |key| {
                *known.entry(key).or_insert_with(|| {
                    mesh.vertices.push(coordinates(path.other(key)?.list(0))?);
                    Some(mesh.vertices.len() as u32 - 1)
                })
            };
            let keys = if path.ifc_type == IfcPolyLoop { path.keys(0) } else { straight_edges(&face, &path)? };
            let mut ring: Vec<u32> = keys.into_iter().filter_map(&mut vertex).collect();
            if bound.get_bool(1) == Some(false) {
                ring.reverse();
            }
            rings.push(ring);
        }
        add_face(&mut mesh, rings);
    }
    Some(mesh)
}

/// The points around an `IfcEdgeLoop` of a flat face, if it has no curves.
fn straight_edges(face: &Entity, path: &Entity) -> Option<Vec<u32>> {
    let first_point = |oriented: Entity| {
        let edge = oriented.entity(2)?;
        let is_straight = edge.entity(2).is_none_or(|curve| curve.ifc_type == IfcLine || curve.keys(0).len() == 2);
        let start = edge.entity(usize::from(oriented.get_bool(3) == Some(false)))?;
        if is_straight { start.get_ref(0) } else { None }
    };
    if face.entity(1).is_some_and(|surface| surface.ifc_type != IfcPlane) {
        return None;
    }
    path.entities(0).into_iter().map(first_point).collect()
}

/// The mesh of an `IfcTriangulatedFaceSet` or an `IfcPolygonalFaceSet`.
pub fn of_face_set(set: &Entity) -> Option<Mesh> {
    let vertices = set.entity(0)?.list(0).iter().map(|point| coordinates(point.as_list()?)).collect::<Option<_>>()?;
    let mut mesh = Mesh { vertices, triangles: Vec::new() };
    let is_polygonal = set.ifc_type == IfcPolygonalFaceSet;
    let count = mesh.vertices.len();
    let from_one = |index: &AttributeValue| usize::try_from(index.as_int()?).ok()?.checked_sub(1);
    // The first edition of IFC 4 has lists of normals' indices in this place.
    let lookup =
        Some(set.list(if is_polygonal { 3 } else { 4 })).filter(|list| list.first().and_then(from_one).is_some());
    let ring = |indices: &[AttributeValue]| {
        let vertex = |at| lookup.map_or(Some(at), |list| from_one(list.get(at)?)).filter(|&at| at < count);
        indices.iter().filter_map(|index| Some(vertex(from_one(index)?)? as u32)).collect::<Vec<_>>()
    };
    if is_polygonal {
        for face in set.entities(2) {
            let holes = face.list(1).iter().filter_map(AttributeValue::as_list);
            add_face(&mut mesh, [face.list(0)].into_iter().chain(holes).map(ring).collect());
        }
    } else {
        for face in set.list(3).iter().filter_map(AttributeValue::as_list) {
            add_face(&mut mesh, vec![ring(face)]);
        }
    }
    Some(mesh)
}

/// The solid that flat rings sweep along a straight `way`. Holes run against the outline.
pub fn swept(rings: &[Vec<Point>], way: Point) -> Mesh {
    let mut mesh = Mesh { vertices: rings.concat(), triangles: Vec::new() };
    let count = mesh.vertices.len() as u32;
    let mut next = 0..;
    let rings: Vec<Vec<u32>> = rings.iter().map(|ring| next.by_ref().take(ring.len()).collect()).collect();
    add_face(&mut mesh, rings.clone());
    let cap = std::mem::take(&mut mesh.triangles);
    mesh.vertices.extend_from_within(..);
    for vertex in &mut mesh.vertices[count as usize..] {
        *vertex = plus(*vertex, way);
    }
    mesh.triangles.extend(cap.iter().flat_map(|&[a, b, c]| [[a, c, b], [a + count, b + count, c + count]]));
    for ring in &rings {
        let sides = ring.iter().zip(ring.iter().cycle().skip(1));
        mesh.triangles.extend(sides.flat_map(|(&a, &b)| [[a, b, b + count], [a, b + count, a + count]]));
    }
    mesh
}
