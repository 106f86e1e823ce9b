//! Reads a project file's workspaces and distances.

use super::read_shape::read_shape;
use crate::json::{Field, Ids, Object, Range, Reader};
use model::*;
use rustc_hash::FxHashSet;
use std::borrow::Cow;

type Workspaces = IdVec<WorkspaceId, Workspace>;

pub fn read_workspaces<'t>(reader: &mut Reader<'t>, list: Option<Field<'t>>, ids: &mut Ids<WorkspaceId>) -> Workspaces {
    let mut workspaces = Workspaces::with_capacity(list.and_then(|list| list.value.count()).unwrap_or(0));
    let (mut referring, mut on_floors, outer) = (Vec::new(), Vec::new(), reader.item);
    let fields = &["id", "name", "kind", "floor", "origin", "shape", "volume", "unlimited"];
    reader.each(list, "Workspace", fields, |reader, item| {
        let id = WorkspaceId::new(workspaces.len());
        let mut workspace = Workspace {
            id: reader.new_id(item, ids, id),
            name: reader.text(item.get("name")).map(Cow::into_owned),
            volume: reader.number(item.get("volume"), Range::Positive),
            kind: reader.keyword(item.get("kind")).unwrap_or_default(),
            origin: reader.keyword(item.get("origin")).unwrap_or_default(),
            is_unlimited: reader.flag(item.get("unlimited")),
            ..Workspace::default()
        };
        on_floors.extend(item.get("floor").map(|floor| (id, reader.item, floor)));
        match item.get("shape") {
            Some(shape) if shape.value.get("box").is_some() => workspace.shape = Some(read_shape(reader, shape, ids)),
            // It may refer to a workspace further down the list.
            Some(shape) => referring.push((id, reader.item, shape)),
            None => {}
        }
        if item.get("shape").is_some() && workspace.volume.is_some() {
            reader.warnings.push(format!("{} has a shape, so its \"volume\" is not used.", workspace.item()));
        }
        workspaces.push(workspace);
    });
    for (id, item, shape) in referring {
        reader.item = item;
        workspaces[id].shape = Some(read_shape(reader, shape, ids));
    }
    for (id, item, field) in on_floors {
        reader.item = item;
        workspaces[id].floor = reader.reference(Some(field), ids).and_then(|floor| {
            let is_sound = workspaces[floor].kind == PlaceKind::Floor && workspaces[id].kind != PlaceKind::Floor;
            if is_sound {
                Some(floor)
            } else {
                reader.expect(field, "a workspace of the kind \"floor\", on one of another kind")
            }
        });
    }
    reader.item = outer;
    workspaces
}

/// `None` if any part of it is faulty.
pub fn read_distance<'t>(
    reader: &mut Reader<'t>,
    field: Field<'t>,
    workspaces: &Workspaces,
    ids: &Ids<WorkspaceId>,
) -> Option<Distance> {
    let faults_before = reader.faults.count();
    let by = field.value.get("by");
    let distance = match by.and_then(|by| by.text()).map(str::to_lowercase).as_deref() {
        Some("table") => {
            reader.object(field, &["by", "workspaces", "rows"]).and_then(|table| read_table(reader, table, ids))
        }
        Some("curve") => {
            reader.object(field, &["by", "order", "orientation", "cell"]).and_then(|curve| read_curve(reader, curve))
        }
        Some("route") => {
            let route = reader.object(field, &["by", "junctions", "passages"])?;
            Some(Distance::Route(read_route(reader, route, workspaces, ids)))
        }
        word => match word.and_then(Norm::parse) {
            Some(norm) => reader.object(field, &["by", "anchor", "scale"]).map(|fields| Distance::Norm {
                norm,
                anchor: reader.keyword(fields.get("anchor")).unwrap_or_default(),
                scale: reader.point(fields.get("scale"), Range::NotNegative).unwrap_or([1.0; 3]),
            }),
            None => {
                let wanted = format!("a distance whose \"by\" is one of: {}, table, curve, route", Norm::listed());
                reader.expect(by.map_or(field, |value| Field { name: "by", value }), &wanted)
            }
        },
    };
    distance.filter(|_| reader.faults.count() == faults_before)
}

fn read_curve<'t>(reader: &mut Reader<'t>, curve: Object<'t>) -> Option<Distance> {
    const SIGNED_AXES: &str = "each of x, y and z once and with a sign, such as \"+x-z+y\"";
    let [order, cell] = ["order", "cell"].map(|name| reader.required(curve, name));
    let orientation = curve.get("orientation").and_then(|field| {
        field.value.text().and_then(Orientation::parse).or_else(|| reader.expect(field, SIGNED_AXES))
    });
    let (order, cell) = (reader.keyword(order), reader.point(cell, Range::Positive));
    Some(Distance::Curve(CurveChoice { order: order?, orientation: orientation.unwrap_or_default(), cell: cell? }))
}

fn read_table<'t>(reader: &mut Reader<'t>, table: Object<'t>, ids: &Ids<WorkspaceId>) -> Option<Distance> {
    let [listed, all_rows] = ["workspaces", "rows"].map(|name| reader.required(table, name));
    let (mut workspaces, mut seen) = (Vec::new(), FxHashSet::default());
    for entry in reader.list(listed) {
        let Some(workspace) = reader.reference(Some(entry), ids) else { continue };
        if !seen.insert(workspace) {
            reader.refuse(
                Code::RepeatedId,
                format!("its distance table lists {} twice", entry.value.describe()),
                "List it once",
            );
        }
        workspaces.push(workspace);
    }
    let size = listed?.value.count()?;
    if all_rows?.value.count() != Some(size) {
        return reader.expect(all_rows?, &format!("{size} rows, one for each workspace of the table"));
    }
    let mut rows = Vec::new();
    for (number, row) in (1..).zip(reader.list(all_rows)) {
        if row.value.count() == Some(size) {
            rows.extend(reader.list(Some(row)).filter_map(|cell| reader.number(Some(cell), Range::NotNegative)));
        } else {
            reader.expect::<()>(row, &format!("{size} distances in row {number}"));
        }
    }
    Some(Distance::Table { workspaces, rows })
}

fn read_route<'t>(
    reader: &mut Reader<'t>,
    fields: Object<'t>,
    workspaces: &Workspaces,
    ids: &Ids<WorkspaceId>,
) -> Route {
    let mut route = Route::default();
    let mut junction_ids = Ids::new("junction", 0);
    reader.each(fields.get("junctions"), "Junction", &["id", "at"], |reader, item| {
        let id = reader.new_id(item, &mut junction_ids, route.junctions.len());
        if ids.get(&id).is_some() {
            reader.refuse(Code::RepeatedId, "a workspace has the same id", "Give the junction an id of its own");
        }
        route.junctions.push(Junction { id, at: reader.point(item.get("at"), Range::Any) });
    });
    reader.each(fields.get("passages"), "Passage", &["between", "length", "kind"], |reader, item| {
        let length = reader.number(item.get("length"), Range::NotNegative);
        let kind = reader.keyword(item.get("kind")).unwrap_or_default();
        let ends = reader.required(item, "between").and_then(|ends| reader.tuple(ends, "two ids: [\"a\", \"b\"]"));
        let ends = ends.map(|ends| {
            ends.map(|end: Field| {
                let (place, has_position) = match junction_ids.get(&reader.text(Some(end))?) {
                    Some(junction) => (PassageEnd::Junction(junction), route.junctions[junction].at.is_some()),
                    None => reader
                        .reference(Some(end), ids)
                        .map(|id| (PassageEnd::Workspace(id), workspaces[id].shape.is_some()))?,
                };
                if !has_position && item.get("length").is_none() {
                    let cause =
                        format!("it has no \"length\", and {} has no position to measure from", end.value.describe());
                    reader.refuse(Code::Value, cause, "Give the passage a \"length\"");
                }
                Some(place)
            })
        });
        if let Some([Some(a), Some(b)]) = ends {
            route.passages.push(Passage { between: [a, b], length, kind });
        }
    });
    route
}
