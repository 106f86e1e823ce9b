//! The fields of a workspace.

use super::column::{Field, column};
use super::descriptor::{Fields, THE_REST, descriptors};
use super::json::ObjectReader;
use crate::json::{JsonField, Range};
use crate::project::context::{ProjectReader, ProjectWriter};
use crate::project::parts::read_shape::read_shape;
use crate::project::parts::write_shape::ShapeObject;
use model::*;
use std::io;

pub static WORKSPACE: Fields<Workspace> = descriptors! {
    for Workspace;
    // The extent and the floor area are measured when the project is opened.
    Workspace in (workspace) except [extent, floor_area] {
        id: read_apart("id", |out, workspace| out.put(&workspace.id)).required(),
        name: plain("name"),
        kind: plain("kind")
            .columns(&[column("Kind", "Type space, yard, crane, stair or hoist").named(Field::PlaceKind).width(92)]),
        floor: read_apart("floor", |out, workspace| out.put_workspace(workspace.floor))
            .defined_as("text")
            .about("The workspace of the kind floor that it is on.")
            .columns(&[column("Floor", "This follows from where it was drawn").named(Field::Floor).worked_out()]),
        origin: plain("origin"),
        shape: read_apart("shape", write_shape).columns(&[
            column("Box, m", "Type two corners, as in 0 0 0 to 4 6 3. Other shapes are drawn in the Site tab")
                .named(Field::Box)
                .width(210),
        ]),
        volume: plain("volume").range(Range::Positive).about("Cubic metres, for a workspace with no shape.").columns(&[
            column("Volume, m³", "Type the volume of a location that has no shape").named(Field::Room).width(92),
        ]),
        is_unlimited: plain("unlimited").about("Work in it claims no space.").columns(&[
            column("Never crowded", "Type yes if any amount of work fits there").named(Field::Unlimited).width(104),
        ]),
    }
}
.fields()
.read_in_order(&["name", "volume", THE_REST]);

/// The workspaces go into the reader. A floor, or a shape other than a box, may name a workspace further down the
/// list, so those are read at the end.
pub fn read_workspaces<'t>(reader: &mut ProjectReader<'t>, list: JsonField<'t>, _: &mut Project) {
    let mut shapes = Vec::new();
    let mut floors = Vec::new();
    ObjectReader::new(&WORKSPACE).each(reader, list, ItemKind::Workspace, |reader, object, fields| {
        let index = WorkspaceId::new(reader.workspaces.len());
        let id = reader.json.new_id(object, &mut reader.workspace_ids, index);
        let mut workspace = Workspace { id, ..Workspace::default() };
        fields.read(reader, &mut workspace);
        if let Some(floor) = object.get("floor") {
            floors.push((index, reader.json.subject, floor));
        }
        if let Some(shape) = object.get("shape") {
            if shape.value.get("box").is_some() {
                workspace.shape = Some(read_shape(&mut reader.json, shape, &reader.workspace_ids));
            } else {
                shapes.push((index, reader.json.subject, shape));
            }
            if workspace.volume.is_some() {
                let warning = format!("{} has a shape, so its \"volume\" is not used.", workspace.subject());
                reader.json.warnings.push(warning);
            }
        }
        reader.workspaces.push(workspace);
    });
    let outer = reader.json.subject;
    for (index, subject, field) in shapes {
        reader.json.subject = subject;
        reader.workspaces[index].shape = Some(read_shape(&mut reader.json, field, &reader.workspace_ids));
    }
    for (index, subject, field) in floors {
        reader.json.subject = subject;
        reader.workspaces[index].floor = read_floor(reader, field, index);
    }
    reader.json.subject = outer;
}

fn read_floor<'t>(reader: &mut ProjectReader<'t>, field: JsonField<'t>, of: WorkspaceId) -> Option<WorkspaceId> {
    let floor = reader.json.reference(Some(field), &reader.workspace_ids)?;
    if reader.workspaces[floor].kind == PlaceKind::Floor && reader.workspaces[of].kind != PlaceKind::Floor {
        Some(floor)
    } else {
        reader.json.expect(field, "a location of the kind \"floor\", on one of another kind")
    }
}

fn write_shape(out: &mut ProjectWriter, workspace: &Workspace) -> io::Result<()> {
    out.put_some(workspace.shape.as_ref().map(|shape| ShapeObject(out.project, shape)))
}
