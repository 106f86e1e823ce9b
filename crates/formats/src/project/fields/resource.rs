//! The fields of a resource.

use super::column::{Field, column};
use super::descriptor::{Fields, descriptors};
use super::json::ObjectReader;
use crate::json::write::{Number, Stream, list, object};
use crate::json::{JsonField, Range};
use crate::project::context::{ProjectReader, ProjectWriter};
use crate::project::parts::distance::{DistanceObject, read_distance, read_unused_distance};
use model::*;
use std::io;

pub static RESOURCE: Fields<Resource> = descriptors! {
    for Resource;
    Resource in (resource) {
        id: read_apart("id", |out, resource| out.put(&resource.id)).required(),
        name: plain("name"),
        kind: plain("kind")
            .columns(&[column("Kind", "Type labour, equipment or material").named(Field::CrewKind).width(92)]),
        capacity: plain("capacity").required().columns(&[
            column("Limit", "Type how many there are, or leave it empty for no limit").named(Field::Limit).width(62),
        ]),
        stated_capacity: plain("stated_capacity").defined_as("amount").about("The limit in the imported file."),
        is_limit_given: plain("limit_given").about("The user set the capacity, so an update keeps it."),
        unit_volume: plain("unit_volume")
            .about("The cubic metres that one unit needs to work.")
            .columns(&[column("Volume, m³", "Type the volume that one takes").named(Field::Volume).width(92)]),
        unit_area: plain("unit_area")
            .about("The square metres of floor that one unit needs besides.")
            .columns(&[column("Area, m²", "Type the floor area that one takes").named(Field::Area).width(78)]),
        trade: plain("trade").about("The preset that its area, speed and set-up follow."),
        speeds: own("speed", read_speeds, write_speeds)
            .about("Metres per tick; in a list, entry i is for i units together. With a speed, the resource travels.")
            .columns(&[
                column(
                    "Speed",
                    "Type metres a minute (or period), or 60; 50 for one and for two together. \
                     Empty if it does not travel",
                )
                .named(Field::Speed)
                .width(78)
                .amount(),
            ]),
        setup: plain("setup").columns(&[
            column("Set-up", "Type the time lost at each new location, such as 15m").named(Field::Setup).width(78),
        ]),
        depots: own("depots", read_depots, write_depots).columns(&[
            column(
                "Starts from",
                "Type a location, or several with units that add up to the limit, as in Yard[3], Hall[1]",
            )
            .named(Field::Depots)
            .width(210),
        ]),
        distance: own("distance", read_own_distance, write_own_distance),
        unused_distance: own("unused_distance", read_own_unused_distance, write_unused_distance).defined_as("distance"),
    }
}
.fields();

pub fn read_resources<'t>(reader: &mut ProjectReader<'t>, list: JsonField<'t>, project: &mut Project) {
    ObjectReader::new(&RESOURCE).each(reader, list, ItemKind::Resource, |reader, object, fields| {
        let id = reader.json.new_id(object, &mut reader.resource_ids, ResourceId::new(project.resources.len()));
        let faults_before = reader.json.faults.count();
        // A capacity that cannot be read is not to make a fault of every need.
        let mut resource = Resource { id, capacity: Resource::UNLIMITED, ..Resource::default() };
        fields.read(reader, &mut resource);
        if reader.json.faults.count() > faults_before || (!reader.has_distance && resource.distance.is_none()) {
            // Half a description of its travel would only raise false faults.
            resource.speeds.clear();
            resource.depots.clear();
        } else if !resource.travels() && ["setup", "depots", "distance"].iter().any(|key| object.get(key).is_some()) {
            let id = quoted(&resource.id);
            let warning = format!("Resource {id} has no \"speed\", so its set-up, depots and distance have no effect.");
            reader.json.warnings.push(warning);
        }
        project.resources.push(resource);
    });
}

fn read_speeds<'t>(reader: &mut ProjectReader<'t>, field: JsonField<'t>, resource: &mut Resource) {
    let json = &mut reader.json;
    resource.speeds = match field.value.count() {
        Some(1..) => json.list(Some(field)).filter_map(|speed| json.number(Some(speed), Range::Positive)).collect(),
        _ => json.number(Some(field), Range::Positive).into_iter().collect(),
    };
}

fn write_speeds(out: &mut ProjectWriter, resource: &Resource) -> io::Result<()> {
    match resource.speeds[..] {
        [] => Ok(()),
        [speed] => out.put(Number(speed)),
        _ => out.put(Stream(resource.speeds.iter().copied().map(Number))),
    }
}

fn read_depots<'t>(reader: &mut ProjectReader<'t>, field: JsonField<'t>, resource: &mut Resource) {
    resource.depots = reader.json.list(Some(field)).filter_map(|field| read_depot(reader, field)).collect();
}

fn read_depot<'t>(reader: &mut ProjectReader<'t>, field: JsonField<'t>) -> Option<Depot> {
    let json = &mut reader.json;
    let depot = json.object(field, &["workspace", "units"])?;
    let workspace = json.required_reference(depot, "workspace", &reader.workspace_ids);
    let units = json.required(depot, "units");
    Some(Depot { units: json.number(units, Range::NotNegative)?, workspace: workspace? })
}

fn write_depots(out: &mut ProjectWriter, resource: &Resource) -> io::Result<()> {
    let project = out.project;
    out.put_some(list(&resource.depots, |&Depot { workspace, units }| {
        object! { workspace: &project.workspaces[workspace].id, units: Number(units) }
    }))
}

fn read_own_distance<'t>(reader: &mut ProjectReader<'t>, field: JsonField<'t>, resource: &mut Resource) {
    resource.distance = read_distance(&mut reader.json, field, &reader.workspaces, &reader.workspace_ids);
}

fn write_own_distance(out: &mut ProjectWriter, resource: &Resource) -> io::Result<()> {
    out.put_some(resource.distance.as_ref().map(|distance| DistanceObject(out.project, distance)))
}

fn read_own_unused_distance<'t>(reader: &mut ProjectReader<'t>, field: JsonField<'t>, resource: &mut Resource) {
    resource.unused_distance = read_unused_distance(reader, field, resource.distance.as_ref());
}

fn write_unused_distance(out: &mut ProjectWriter, resource: &Resource) -> io::Result<()> {
    out.put_some(resource.unused_distance.as_ref().map(|distance| DistanceObject(out.project, distance)))
}
