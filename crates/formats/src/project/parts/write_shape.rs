//! Writes a shape as it was read, before any mending.

use crate::json::write::{Number, Stream, list, object, unless};
use model::*;
use serde::{Serialize, Serializer};

pub struct ShapeObject<'a>(pub &'a Project, pub &'a Shape);

fn points<const N: usize>(points: &[[f64; N]]) -> impl Serialize {
    Stream(points.iter().map(|point| Stream(point.iter().copied().map(Number))))
}

impl Serialize for ShapeObject<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let Self(project, shape) = *self;
        match shape {
            Shape::Box(Bounds { min, max }) => {
                out.collect_map([("box", object! { min: min.map(Number), max: max.map(Number) })])
            }
            &Shape::Round(Round { kind: kind @ RoundKind::Sphere, at, radius, .. }) => {
                out.collect_map([(kind.word(), object! { center: at.map(Number), radius: Number(radius) })])
            }
            &Shape::Round(Round { kind, at, radius, height }) => {
                let fields = object! { base: at.map(Number), radius: Number(radius), height: Number(height) };
                out.collect_map([(kind.word(), fields)])
            }
            Shape::Prism { outline, holes, z, height } => {
                let fields = object! {
                    outline: points(outline),
                    #[optional] holes: list(holes, |hole| points(hole)),
                    z: Number(*z),
                    height: Number(*height),
                };
                out.collect_map([("prism", fields)])
            }
            Shape::Pyramid { outline, z, apex } => out.collect_map([(
                "pyramid",
                object! { outline: points(outline), z: Number(*z), apex: apex.map(Number) },
            )]),
            Shape::Mesh(Mesh { vertices, triangles }) => {
                out.collect_map([("mesh", object! { vertices: points(vertices), triangles: triangles })])
            }
            Shape::Combined(operation, parts) => {
                out.collect_map([(operation.word(), Stream(parts.iter().map(|part| ShapeObject(project, part))))])
            }
            Shape::Placed { shape, rotate, shift } => {
                let [rotate, shift] = [*rotate, *shift].map(|by| unless(by, [0.0; 3]).map(|by| by.map(Number)));
                let fields = object! { shape: ShapeObject(project, shape), #[optional] rotate: rotate, #[optional] r#move: shift };
                out.collect_map([("placed", fields)])
            }
            &Shape::Workspace(id) => out.collect_map([("workspace", &project.workspaces[id].id)]),
            Shape::Refused => out.serialize_none(),
        }
    }
}
