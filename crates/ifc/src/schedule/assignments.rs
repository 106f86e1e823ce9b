//! What is assigned to tasks: crews, and the products that say where the work is.

use super::outline::Row;
use crate::ifc_model::Model;
use crate::places::Places;
use crate::relations::Relation;
use crate::step::{Entity, Key};
use formats::ifc_header::Schema;
use formats::importer::Importer;
use ifc_lite_core::IfcType::*;
use model::*;
use rustc_hash::FxHashMap;

pub fn read(model: &Model, places: &Places, rows: &[Row], nodes: &[Node], into: &mut Importer) {
    let file = model.file;
    let inputs = Relation::read(file, &[IfcRelAssignsToProcess], 6, 4);
    let outputs = Relation::read(file, &[IfcRelAssignsToProduct], 6, 4);
    let resources = resources(model, into);
    let mut found: Vec<Option<WorkspaceId>> = Vec::new();
    for (row, &node) in rows.iter().zip(nodes) {
        let assigned = inputs.members(row.task.id).iter().chain(outputs.owners(row.task.id));
        let place_of =
            |&product: &Key| model.relations.upward(product).find_map(|key| places.by_key.get(&key).copied());
        let own: Vec<WorkspaceId> = assigned.filter_map(place_of).collect();
        let place =
            if own.is_empty() { row.parent.and_then(|parent| found[parent]) } else { common(&own, &into.project) };
        found.push(place);
        let needs = inputs.members(row.task.id).iter().filter_map(|key| resources.get(key));
        let Node::Task(task) = node else {
            if needs.count() > 0 {
                into.notes.about(
                    NoteKind::LeftOut,
                    "These summaries have resources, which only a task can hold",
                    &row.task.label(),
                );
            }
            continue;
        };
        for &(resource, units) in needs {
            into.add_need(task, resource, units);
        }
        into.project.tasks[task].workspace = place;
        if place.is_none() && !own.is_empty() {
            let text = "These tasks' products are on several storeys, so they have no location";
            into.notes.about(NoteKind::LeftOut, text, &row.task.label());
        }
    }
}

/// The workspace that all the places are, or else the floor that they are all on.
fn common(places: &[WorkspaceId], project: &Project) -> Option<WorkspaceId> {
    let floor = |id: WorkspaceId| project.workspaces[id].floor.unwrap_or(id);
    [places[0], floor(places[0])].into_iter().find(|&whole| places.iter().all(|&id| id == whole || floor(id) == whole))
}

/// For each resource record, the project's resource and the units that a task takes. Writers repeat a resource for each task, so those of one name are one.
fn resources(model: &Model, into: &mut Importer) -> FxHashMap<Key, (ResourceId, f64)> {
    let mut by_name = FxHashMap::default();
    let read = |record: Entity| {
        let kind = match record.ifc_type {
            IfcConstructionEquipmentResource => ResourceKind::Equipment,
            IfcConstructionMaterialResource | IfcConstructionProductResource => ResourceKind::Material,
            _ => ResourceKind::Labour,
        };
        let usage = match model.file.schema {
            Schema::Ifc2 => None,
            Schema::Ifc4 => record.entity(7).and_then(|time| time.number(4)),
        };
        let resource = by_name.entry((record.label(), kind.word()));
        let resource = *resource.or_insert_with(|| into.add_resource(&record.label(), None, kind, None));
        (record.id, (resource, usage.filter(|&units| units > 0.0).unwrap_or(1.0)))
    };
    model.file.all(IfcConstructionResource).map(read).collect()
}
