//! Reads and writes a measure of distance, of the project or of one resource.

use crate::json::write::{Number, Stream, object, unless};
use crate::json::{Ids, JsonField, Object, Range, Reader};
use crate::project::context::ProjectReader;
use model::*;
use rustc_hash::FxHashSet;
use serde::{Serialize, Serializer};

type Workspaces = IdVec<WorkspaceId, Workspace>;

/// `None` if any part of it is faulty.
pub fn read_distance<'t>(
    reader: &mut Reader<'t>,
    field: JsonField<'t>,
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
                let choices = format!(" is one of: {}, table, curve, route", Norm::listed());
                let wanted = message!["a distance whose ", Message::setting("by"), choices];
                reader.refuse_value(by.map_or(field, |value| JsonField { name: "by", value }), wanted);
                None
            }
        },
    };
    if reader.faults.count() == faults_before { distance } else { None }
}

/// Reads the table or routes that are kept beside the measure `in_use`.
pub fn read_unused_distance<'t>(
    reader: &mut ProjectReader<'t>,
    field: JsonField<'t>,
    in_use: Option<&Distance>,
) -> Option<Distance> {
    let unused = read_distance(&mut reader.json, field, &reader.workspaces, &reader.workspace_ids)?;
    if !unused.is_listed() || in_use.is_some_and(Distance::is_listed) {
        return reader.json.expect(field, "a table or routes, and only beside a \"distance\" that is neither");
    }
    Some(unused)
}

/// The workspace that a field refers to, spelt as the file spells it. An id that is written as a number has no quotes.
fn mention_workspace(field: JsonField) -> Message {
    match field.value.text() {
        Some(id) => Message::item(ItemKind::Workspace, id),
        None => field.value.describe().into(),
    }
}

fn read_curve<'t>(reader: &mut Reader<'t>, curve: Object<'t>) -> Option<Distance> {
    const SIGNED_AXES: &str = "each of x, y and z once and with a sign, such as \"+x-z+y\"";
    let [order, cell] = ["order", "cell"].map(|name| reader.required(curve, name));
    let orientation = curve.get("orientation").and_then(|field| {
        field.value.text().and_then(Orientation::parse).or_else(|| reader.expect(field, SIGNED_AXES))
    });
    let order = reader.keyword(order);
    let cell = reader.point(cell, Range::Positive);
    Some(Distance::Curve(CurveChoice { order: order?, orientation: orientation.unwrap_or_default(), cell: cell? }))
}

fn read_table<'t>(reader: &mut Reader<'t>, table: Object<'t>, ids: &Ids<WorkspaceId>) -> Option<Distance> {
    let [listed, all_rows] = ["workspaces", "rows"].map(|name| reader.required(table, name));
    let mut workspaces = Vec::new();
    let mut seen = FxHashSet::default();
    for entry in reader.list(listed) {
        let Some(workspace) = reader.reference(Some(entry), ids) else { continue };
        if !seen.insert(workspace) {
            reader.refuse(
                Code::RepeatedId,
                message!["its distance table lists ", mention_workspace(entry), " twice"],
                "List it once",
            );
        }
        workspaces.push(workspace);
    }
    let size = listed?.value.count()?;
    if all_rows?.value.count() != Some(size) {
        return reader.expect(all_rows?, &format!("{size} rows, one for each location of the table"));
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
    let mut junction_ids = Ids::new("Junction", 0);
    reader.each(fields.get("junctions"), "Junction", &["id", "at"], |reader, item| {
        let id = reader.new_id(item, &mut junction_ids, route.junctions.len());
        if ids.get(&id).is_some() {
            reader.refuse(Code::RepeatedId, "a location has the same id", "Give the junction an id of its own");
        }
        route.junctions.push(Junction { id, at: reader.point(item.get("at"), Range::Any) });
    });
    reader.each(fields.get("passages"), "Passage", &["between", "length", "kind"], |reader, item| {
        let length = reader.number(item.get("length"), Range::NotNegative);
        let kind = reader.keyword(item.get("kind")).unwrap_or_default();
        let ends = reader.required(item, "between").and_then(|ends| reader.tuple(ends, "two ids: [\"a\", \"b\"]"));
        let ends = ends.map(|ends| {
            ends.map(|end: JsonField| {
                let (place, has_position) = match junction_ids.get(&reader.text(Some(end))?) {
                    Some(junction) => (PassageEnd::Junction(junction), route.junctions[junction].at.is_some()),
                    None => reader
                        .reference(Some(end), ids)
                        .map(|id| (PassageEnd::Workspace(id), workspaces[id].shape.is_some()))?,
                };
                if !has_position && item.get("length").is_none() {
                    let length = Message::setting("length");
                    let place = match place {
                        PassageEnd::Workspace(_) => mention_workspace(end),
                        PassageEnd::Junction(_) => end.value.describe().into(),
                    };
                    let cause =
                        message!["it has no ", length.clone(), ", and ", place, " has no position to measure from"];
                    reader.refuse(Code::Value, cause, message!["Give the passage a ", length]);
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

pub struct DistanceObject<'a>(pub &'a Project, pub &'a Distance);

impl Serialize for DistanceObject<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let id = |workspace: WorkspaceId| &self.0.workspaces[workspace].id;
        match self.1 {
            &Distance::Norm { norm, anchor, scale } => object! {
                by: norm.word(),
                #[optional] anchor: unless(anchor, Anchor::Center).map(Anchor::word),
                #[optional] scale: unless(scale, [1.0; 3]).map(|scale| scale.map(Number)),
            }
            .serialize(out),
            Distance::Table { workspaces, rows } => object! {
                by: "table",
                workspaces: Stream(workspaces.iter().copied().map(id)),
                rows: Stream(rows.chunks(workspaces.len().max(1)).map(|row| Stream(row.iter().copied().map(Number)))),
            }
            .serialize(out),
            &Distance::Curve(CurveChoice { order, orientation, cell }) => {
                let orientation = orientation.to_string();
                object! { by: "curve", order: order.word(), orientation: orientation, cell: cell.map(Number) }
                    .serialize(out)
            }
            Distance::Route(Route { junctions, passages }) => {
                let end = |end| match end {
                    PassageEnd::Workspace(workspace) => id(workspace),
                    PassageEnd::Junction(junction) => &junctions[junction].id,
                };
                object! {
                    by: "route",
                    junctions: Stream(junctions.iter().map(|junction| {
                        object! { id: &junction.id, #[optional] at: junction.at.map(|at| at.map(Number)) }
                    })),
                    passages: Stream(passages.iter().map(|passage| {
                        object! {
                            between: passage.between.map(end),
                            #[optional] length: passage.length.map(Number),
                            #[optional] kind: unless(passage.kind, PassageKind::Given).map(PassageKind::word),
                        }
                    })),
                }
                .serialize(out)
            }
        }
    }
}
