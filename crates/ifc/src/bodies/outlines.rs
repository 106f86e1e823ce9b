//! The points and the areas in plan that bound a shape.

use crate::plan::{Area, raised};
use model::*;

/// Points whose convex hull contains the shape.
pub fn points_of(shape: &Shape) -> Vec<Point> {
    match shape {
        Shape::Mesh(mesh) => mesh.vertices.clone(),
        Shape::Prism { outline, z, height, .. } => {
            outline.iter().flat_map(|&corner| [raised(corner, *z), raised(corner, z + height)]).collect()
        }
        Shape::Combined(Operation::Union, parts) => parts.iter().flat_map(points_of).collect(),
        Shape::Combined(_, parts) => parts.first().map(points_of).unwrap_or_default(),
        _ => Vec::new(),
    }
}

/// The areas that the shape covers in plan. What is cut from it is ignored.
pub fn areas_under(shape: &Shape) -> Vec<Area> {
    match shape {
        &Shape::Box(Bounds { min: [left, near, _], max: [right, far, _] }) => {
            vec![Area(vec![vec![[left, near], [right, near], [right, far], [left, far]]])]
        }
        Shape::Prism { outline, holes, .. } => vec![Area([outline].into_iter().chain(holes).cloned().collect())],
        Shape::Mesh(mesh) => Area::under(mesh, |_| true),
        Shape::Combined(Operation::Union, parts) => {
            Area::between(&parts.iter().flat_map(areas_under).flat_map(|area| area.0).collect::<Vec<_>>(), &[])
        }
        Shape::Combined(_, parts) => parts.first().map(areas_under).unwrap_or_default(),
        _ => Vec::new(),
    }
}
