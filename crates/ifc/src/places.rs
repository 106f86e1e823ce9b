//! The workspaces of a model: its spaces, storeys and zones.

use crate::bodies::{Solid, View};
use crate::ifc_model::Model;
use crate::relations::{Relation, reached};
use crate::spaces::Spaces;
use crate::step::{Entity, Key};
use crate::storeys::{self, Storey};
use formats::importer::{Importer, Names};
use geometry::{Geometry, Progress, extent_of};
use ifc_lite_core::IfcType::*;
use model::*;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub struct Places {
    pub by_key: FxHashMap<Key, WorkspaceId>,
    /// The ids that workspaces and junctions have taken.
    pub ids: Names,
}

pub fn read(model: &Model, into: &mut Importer, progress: Progress) -> Result<Places, Fault> {
    let file = model.file;
    let spaces = file.keys(IfcSpace);
    let zones = [file.keys(IfcZone), file.keys(IfcSpatialZone)].concat();
    limits::WORKSPACES.check(spaces.len() + zones.len() + file.keys(IfcBuildingStorey).len())?;
    let mut places = Places::default();
    let storeys = storeys::read(model);
    let steps = spaces.len() + storeys.len();
    let shapes = Spaces::new(model);
    for (done, &key) in spaces.iter().enumerate() {
        progress(done, steps);
        let Some(space) = file.get(key) else { continue };
        let id = places.add(&space, full_name(&space, 7), PlaceKind::Space, into);
        let workspace = &mut into.project.workspaces[id];
        workspace.shape = shapes.shape(&space, workspace.label(), &mut into.notes);
    }
    places.complete_shapeless(model, &spaces, &shapes, into);
    places.add_storeys(model, &spaces, &storeys, into, &mut |done, _| progress(spaces.len() + done, steps));
    places.add_zones(model, &zones, into);
    limits::WORKSPACES.check(into.project.workspaces.len())?;
    Ok(places)
}

fn full_name(entity: &Entity, long_name: usize) -> Option<String> {
    match (entity.text(2), entity.text(long_name)) {
        (Some(short), Some(long)) if short != long => Some(format!("{short} {long}")),
        (short, long) => short.or(long),
    }
}

fn union(members: &[WorkspaceId]) -> Option<Shape> {
    (!members.is_empty()).then(|| Shape::union_of(members.iter().copied()))
}

impl Places {
    fn add(&mut self, entity: &Entity, name: Option<String>, kind: PlaceKind, into: &mut Importer) -> WorkspaceId {
        let id = self.ids.claim(&entity.global_id());
        let workspace = Workspace { id, name, kind, origin: Origin::Model, ..Workspace::default() };
        if entity.text(0).as_ref() != Some(&workspace.id) {
            let text = "These have no GlobalId of their own, and were given an id that a revised model may not keep";
            into.notes.about(NoteKind::Assumed, text, workspace.label());
        }
        let id = into.project.workspaces.push(workspace);
        self.by_key.insert(entity.id, id);
        id
    }

    /// Those of the records that are spaces with a shape.
    fn shaped(&self, keys: &[Key], project: &Project) -> Vec<WorkspaceId> {
        let is_shaped = |workspace: &Workspace| workspace.kind == PlaceKind::Space && workspace.shape.is_some();
        keys.iter()
            .filter_map(|key| self.by_key.get(key).copied())
            .filter(|&id| is_shaped(&project.workspaces[id]))
            .collect()
    }

    fn complete_shapeless(&self, model: &Model, spaces: &[Key], shapes: &Spaces, into: &mut Importer) {
        let Model { file, relations, .. } = model;
        let shapeless = spaces.iter().filter_map(|key| Some((*key, *self.by_key.get(key)?)));
        // All are found before any is given its shape, so that none is defined through itself.
        let found: Vec<_> = (shapeless.filter(|&(_, id)| into.project.workspaces[id].shape.is_none()))
            .map(|(key, id)| {
                (key, id, self.shaped(&reached(file, key, |whole| relations.parts.members(whole)), &into.project))
            })
            .collect();
        for (key, id, parts) in found {
            let workspace = &mut into.project.workspaces[id];
            workspace.shape = union(&parts);
            workspace.volume = match file.get(key) {
                Some(space) if parts.is_empty() => shapes.volume(&space),
                _ => None,
            };
            let text = match (&workspace.shape, workspace.volume) {
                (Some(_), _) => "These spaces have no geometry, and are the unions of the spaces within them",
                (None, Some(_)) => {
                    "These spaces have no geometry. They have their stated volumes, but no shape or position"
                }
                (None, None) => "These spaces have no geometry. They are kept with no shape, position or volume",
            };
            into.notes.about(NoteKind::Approximated, text, workspace.label());
        }
    }

    /// For each storey, its spaces.
    fn stack(&self, model: &Model, spaces: &[Key], storeys: &[Storey], into: &mut Importer) -> Vec<Vec<Key>> {
        let positions: FxHashMap<Key, usize> = storeys.iter().map(|storey| storey.entity.id).zip(0..).collect();
        let mut upward: Vec<usize> = (0..storeys.len()).collect();
        upward.sort_by(|&a, &b| storeys[a].level.total_cmp(&storeys[b].level));
        let mut stacked = vec![Vec::new(); storeys.len()];
        for &key in spaces {
            let Some(workspace) = self.by_key.get(&key).map(|&id| &into.project.workspaces[id]) else { continue };
            let storey = model.relations.upward(key).find_map(|above| positions.get(&above).copied()).or_else(|| {
                let floor = extent_of(workspace.shape.as_ref()?)?.bounds.min[2];
                let below = upward.partition_point(|&nth| storeys[nth].level <= floor + 0.5);
                let storey = *upward.get(below.saturating_sub(1))?;
                let text = "These spaces belong to no storey, and were put on the one at their height";
                into.notes.about(NoteKind::Assumed, text, workspace.label());
                Some(storey)
            });
            if let Some(nth) = storey {
                stacked[nth].push(key);
            }
        }
        stacked
    }

    fn add_storeys(
        &mut self,
        model: &Model,
        spaces: &[Key],
        storeys: &[Storey],
        into: &mut Importer,
        progress: Progress,
    ) {
        let file = model.file;
        let mut fabric: FxHashSet<Key> = file.keys(IfcBuiltElement).into_iter().collect();
        // A proxy may be anything, even a light switch, so it does not count as the building's fabric.
        for proxy in file.keys(IfcBuildingElementProxy) {
            fabric.remove(&proxy);
        }
        let by_elements = match spaces.is_empty() {
            true => "The model has no spaces, so each storey is one location around its elements",
            false => "These storeys have no space with a shape, so each is one location around its elements",
        };
        let stacked = self.stack(model, spaces, storeys, into);
        for (done, (storey, spaces)) in storeys.iter().zip(stacked).enumerate() {
            progress(done, storeys.len());
            let mut rooms = self.shaped(&spaces, &into.project);
            rooms.retain(|&room| into.project.workspaces[room].members().is_none());
            let shape = union(&rooms).or_else(|| {
                let shape = storey.shape_by_elements(model, &fabric)?;
                into.notes.about(NoteKind::Approximated, by_elements, &storey.name);
                Some(shape)
            });
            if shape.is_none() && spaces.is_empty() {
                into.notes.about(
                    NoteKind::LeftOut,
                    "These storeys have no spaces, and no elements with a shape",
                    &storey.name,
                );
                continue;
            }
            let id = self.add(&storey.entity, Some(storey.name.clone()), PlaceKind::Floor, into);
            into.project.workspaces[id].shape = shape;
            for key in &spaces {
                into.project.workspaces[self.by_key[key]].floor = Some(id);
            }
        }
        if into.project.workspaces.is_empty() {
            into.notes.add(
                NoteKind::LeftOut,
                "The model has no spaces and no storeys with elements, so it gives no locations",
            );
        }
    }

    fn add_zones(&mut self, Model { file, relations, bodies }: &Model, zones: &[Key], into: &mut Importer) {
        let groups = Relation::read(file, &[IfcRelAssignsToGroup], 6, 4);
        let references = Relation::read(file, &[IfcRelReferencedInSpatialStructure], 5, 4);
        for zone in zones.iter().filter_map(|&key| file.get(key)) {
            let ways = [&groups, &references, &relations.parts, &relations.contents];
            let keys = ways.iter().flat_map(|way| reached(file, zone.id, |outer| way.members(outer)));
            let mut members = self.shaped(&keys.collect::<Vec<_>>(), &into.project);
            members.sort_unstable();
            members.dedup();
            let is_spatial = zone.is(IfcSpatialZone);
            let shape = union(&members).or_else(|| {
                if !is_spatial {
                    return None;
                }
                let solid = Solid::of(bodies.exact(&zone, bodies.frame(&zone)?, View::Body).shapes)?;
                if solid.is_mended || solid.is_approximate {
                    into.notes.about(NoteKind::Approximated, "These zones have a broken body", &zone.label());
                }
                Some(solid.shape)
            });
            if shape.is_none() {
                into.notes.about(
                    NoteKind::LeftOut,
                    "These zones have no shape, and no space that has one",
                    &zone.label(),
                );
                continue;
            }
            let id = self.add(&zone, full_name(&zone, if is_spatial { 7 } else { 5 }), PlaceKind::Group, into);
            let workspaces = &mut into.project.workspaces;
            let floor =
                members.iter().map(|&member| workspaces[member].floor).reduce(|a, b| if a == b { a } else { None });
            workspaces[id].shape = shape;
            workspaces[id].floor = floor.flatten();
        }
    }

    /// Gives each workspace its extent. A union that cannot be worked out becomes the box around its members.
    pub fn try_solids(&self, into: &mut Importer, progress: Progress) -> Result<Geometry, Fault> {
        let project = &mut into.project;
        let mut faults = Faults::default();
        let geometry = Geometry::new(project, &Geometry::default(), &mut faults, progress)?;
        if faults.is_empty() {
            return Ok(geometry);
        }
        for id in project.workspaces.ids() {
            let workspaces = &mut project.workspaces;
            if !workspaces[id].room().is_infinite() {
                continue;
            }
            let Some(members) = workspaces[id].members() else {
                continue;
            };
            let around = members.iter().filter_map(|&member| extent_of(workspaces[member].shape.as_ref()?));
            workspaces[id].shape = around.map(|extent| extent.bounds).reduce(Bounds::union).map(Shape::Box);
            let text = "The spaces of these could not be united, so each is the box around them";
            into.notes.about(NoteKind::Approximated, text, workspaces[id].label());
        }
        Geometry::new(project, &geometry, &mut Faults::default(), &mut |_, _| {})
    }
}
