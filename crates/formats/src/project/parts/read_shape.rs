//! Reads a shape. What only geometry can tell, such as an open mesh, is found later.

use crate::json::{Ids, JsonField, Object, Range, Reader};
use model::*;

const KINDS: &[&str] = &[
    "box",
    "cylinder",
    "cone",
    "sphere",
    "prism",
    "pyramid",
    "mesh",
    "union",
    "intersection",
    "difference",
    "placed",
    "workspace",
];

/// [`Shape::Refused`] if any part of it is faulty.
pub fn read_shape<'t>(reader: &mut Reader<'t>, field: JsonField<'t>, ids: &Ids<WorkspaceId>) -> Shape {
    let faults_before = reader.faults.count();
    match read_kind(reader, field, ids) {
        Some(shape) if reader.faults.count() == faults_before => shape,
        _ => Shape::Refused,
    }
}

fn read_kind<'t>(reader: &mut Reader<'t>, field: JsonField<'t>, ids: &Ids<WorkspaceId>) -> Option<Shape> {
    let mut entries = field.value.entries().filter(|(_, value)| !value.is_null());
    let (Some(_), None) = (entries.next(), entries.next()) else {
        return reader.expect(field, &format!("an object with one key, which is one of: {}", KINDS.join(", ")));
    };
    let shape = reader.object(field, KINDS)?;
    let field = KINDS.iter().find_map(|kind| shape.get(kind))?;
    match field.name {
        "box" => read_box(reader, field),
        "prism" => read_prism(reader, field),
        "pyramid" => read_pyramid(reader, field),
        "mesh" => read_mesh(reader, field),
        "workspace" => reader.reference(Some(field), ids).map(Shape::Workspace),
        "placed" => {
            let placed = reader.object(field, &["shape", "rotate", "move"])?;
            let [rotate, shift] =
                ["rotate", "move"].map(|name| reader.point(placed.get(name), Range::Any).unwrap_or_default());
            let shape = reader.required(placed, "shape")?;
            Some(Shape::Placed { shape: Box::new(read_shape(reader, shape, ids)), rotate, shift })
        }
        kind => match Operation::parse(kind) {
            Some(_) if field.value.count().unwrap_or(0) == 0 => reader.expect(field, "a list of one or more shapes"),
            Some(operation) => Some(Shape::Combined(
                operation,
                reader.list(Some(field)).map(|part| read_shape(reader, part, ids)).collect(),
            )),
            None => read_round(reader, field, RoundKind::parse(kind)?),
        },
    }
}

fn point<'t>(reader: &mut Reader<'t>, object: Object<'t>, name: &'static str) -> Option<Point> {
    let field = reader.required(object, name);
    reader.point(field, Range::Any)
}

fn number<'t>(reader: &mut Reader<'t>, object: Object<'t>, name: &'static str, range: Range) -> Option<f64> {
    let field = reader.required(object, name);
    reader.number(field, range)
}

fn read_box<'t>(reader: &mut Reader<'t>, field: JsonField<'t>) -> Option<Shape> {
    let corners = reader.object(field, &["min", "max"])?;
    let [min, max] = ["min", "max"].map(|corner| point(reader, corners, corner));
    let bounds = Bounds { min: min?, max: max? };
    if bounds.volume() <= 0.0 {
        let [x, y, z] = bounds.size();
        let cause = format!("its box has no volume: it measures {x} × {y} × {z} m");
        reader.refuse(
            Code::Shape,
            cause,
            message!["Make ", Message::setting("max"), " larger than ", Message::setting("min"), " on all three axes"],
        );
    }
    Some(Shape::Box(bounds))
}

fn read_round<'t>(reader: &mut Reader<'t>, field: JsonField<'t>, kind: RoundKind) -> Option<Shape> {
    let names: &[&str] = if kind == RoundKind::Sphere { &["center", "radius"] } else { &["base", "radius", "height"] };
    let round = reader.object(field, names)?;
    let (at, radius) = (point(reader, round, names[0]), number(reader, round, "radius", Range::Positive));
    let height = if kind == RoundKind::Sphere { 0.0 } else { number(reader, round, "height", Range::Positive)? };
    Some(Shape::Round(Round { kind, at: at?, radius: radius?, height }))
}

fn read_outline<'t>(reader: &mut Reader<'t>, field: Option<JsonField<'t>>) -> Vec<Corner> {
    let corners = reader.list(field).filter_map(|corner| {
        let [x, y] = reader
            .tuple(corner, "a list of corners, each of two numbers: [x, y]")?
            .map(|axis| reader.number(Some(axis), Range::Any));
        Some([x?, y?])
    });
    corners.collect()
}

fn read_prism<'t>(reader: &mut Reader<'t>, field: JsonField<'t>) -> Option<Shape> {
    let prism = reader.object(field, &["outline", "holes", "z", "height"])?;
    let outline = reader.required(prism, "outline");
    let outline = read_outline(reader, outline);
    let holes = reader.list(prism.get("holes")).map(|hole| read_outline(reader, Some(hole))).collect();
    let z = reader.number(prism.get("z"), Range::Any).unwrap_or(0.0);
    Some(Shape::Prism { outline, holes, z, height: number(reader, prism, "height", Range::Positive)? })
}

fn read_pyramid<'t>(reader: &mut Reader<'t>, field: JsonField<'t>) -> Option<Shape> {
    let pyramid = reader.object(field, &["outline", "z", "apex"])?;
    let outline = reader.required(pyramid, "outline");
    let outline = read_outline(reader, outline);
    let z = reader.number(pyramid.get("z"), Range::Any).unwrap_or(0.0);
    let apex = point(reader, pyramid, "apex")?;
    if apex[2] == z {
        let cause = format!("its pyramid has no volume: its apex is level with its outline, at {z} m");
        reader.refuse(
            Code::Shape,
            cause,
            message!["Put the ", Message::setting("apex"), " above or below ", Message::setting("z")],
        );
    }
    Some(Shape::Pyramid { outline, z, apex })
}

fn read_mesh<'t>(reader: &mut Reader<'t>, field: JsonField<'t>) -> Option<Shape> {
    let mesh = reader.object(field, &["vertices", "triangles"])?;
    let [vertices, triangles] = ["vertices", "triangles"].map(|name| reader.required(mesh, name));
    let count = vertices?.value.count().unwrap_or(0);
    let wanted = format!("three of its {count} vertices, counted from 0");
    let vertices = reader.list(vertices).filter_map(|vertex| reader.point(Some(vertex), Range::Any)).collect();
    let triangles = reader.list(triangles).filter_map(|triangle| {
        let [a, b, c] = reader.tuple(triangle, &wanted)?.map(|corner| {
            let index =
                corner.value.number().filter(|index| index.fract() == 0.0 && (0.0..count as f64).contains(index));
            index.map(|index| index as u32).or_else(|| reader.expect(corner, &wanted))
        });
        Some([a?, b?, c?])
    });
    Some(Shape::Mesh(Mesh { triangles: triangles.collect(), vertices }))
}
