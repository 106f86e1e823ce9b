//! Draws and changes single workspaces.

use super::adding::WorkspaceAdder;
use super::shapes::{check, combined, left_of, shifted, turned, upright};
use super::storeys::{Storey, storeys};
use crate::faults::{refusal, workspace_by_id};
use crate::places::Level;
use crate::renumber::remove_workspaces;
use geometry::{Geometry, Region};
use model::*;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum ZoneChange {
    Rename(String),
    Kind(PlaceKind),
    Reshape(Shape),
    Move(Point),
    /// Turns it anticlockwise by so many degrees.
    Turn(f64),
    /// Splits it along the line through two points.
    Split([Corner; 2]),
    /// Combines it with the workspace that has this id. A union removes that workspace.
    Combine(Operation, String),
    Delete,
}

impl ZoneChange {
    pub fn verb(&self) -> &'static str {
        match self {
            Self::Rename(_) => "Rename",
            Self::Kind(_) | Self::Reshape(_) => "Change",
            Self::Move(_) => "Move",
            Self::Turn(_) => "Turn",
            Self::Split(_) => "Split",
            Self::Combine(..) => "Combine",
            Self::Delete => "Delete",
        }
    }
}

/// `Level 2, Zone 4` or `Crane 1`, with the first number that is free.
fn next_name(project: &Project, kind: PlaceKind, floor: Option<WorkspaceId>) -> String {
    let noun = match kind {
        PlaceKind::Yard => "Yard",
        PlaceKind::Crane => "Crane",
        PlaceKind::Stair => "Stair",
        PlaceKind::Hoist => "Hoist",
        _ => "Zone",
    };
    let prefix = floor.map(|floor| format!("{}, ", project.workspaces[floor].label())).unwrap_or_default();
    let taken: rustc_hash::FxHashSet<&str> =
        project.workspaces.iter().flat_map(|workspace| [&*workspace.id, workspace.label()]).collect();
    (1..).map(|number| format!("{prefix}{noun} {number}")).find(|name| !taken.contains(&**name)).unwrap_or_default()
}

/// A zone or a yard stands on the storey at `z`. A stair or a hoist serves all storeys, and a crane's swing lies above them.
pub fn draw(project: &mut Project, kind: PlaceKind, z: f64, outline: Vec<Corner>) -> Result<WorkspaceId, Fault> {
    const SWING_HEIGHT: f64 = 6.0;
    let all = storeys(project);
    let is_first =
        all.iter().all(|storey| storey.places.iter().all(|&place| project.workspaces[place].kind == PlaceKind::Yard));
    let site = project.bounds_of_shapes();
    let ends = all.first().zip(all.last()).map(|(first, last)| [first.z, last.z + last.height]);
    let storey = Storey::nearest(all, z);
    let [bottom, top] = ends.unwrap_or([storey.z, storey.z + storey.height]);
    let around = Bounds::of(outline.iter().map(|&[x, y]| [x, y, top])).or(site).unwrap_or_default();
    let shape = match kind {
        PlaceKind::Stair | PlaceKind::Hoist => upright(outline, bottom, top - bottom),
        PlaceKind::Crane => Shape::Round(Round {
            kind: RoundKind::Cylinder,
            at: around.center(),
            radius: around.size()[0].max(around.size()[1]) / 2.0,
            height: SWING_HEIGHT,
        }),
        _ => upright(outline, storey.z, storey.height),
    };
    check(&shape).map_err(|(cause, remedy)| refusal("The new location", cause, remedy))?;
    let gap = |&floor: &WorkspaceId| {
        project.workspaces[floor].bounds().map_or(0.0, |bounds| crate::routes::gap(bounds, around))
    };
    let floor = match storey.floors.into_iter().min_by(|a, b| gap(a).total_cmp(&gap(b))) {
        _ if kind != PlaceKind::Space => None,
        None if is_first => Some(WorkspaceAdder::new(project, Origin::User).add_floor(&Level::Upper(1).to_string())),
        floor => floor,
    };
    let name = next_name(project, kind, floor);
    Ok(WorkspaceAdder::new(project, Origin::User).add(&name, kind, floor, shape))
}

/// Returns what to tell the user.
pub fn change_zone(
    project: &mut Project,
    geometry: &Geometry,
    id: WorkspaceId,
    change: ZoneChange,
) -> Result<Option<String>, Fault> {
    let workspace = project.workspaces[id].clone();
    let refuse = |cause: &str, remedy: &str| refusal(format!("Location {}", quoted(workspace.label())), cause, remedy);
    let solid = || {
        workspace.shape.clone().zip(workspace.bounds()).ok_or_else(|| refuse("it has no shape", "Give it one first"))
    };
    let mut used_up = None;
    let mut notice = None;
    let shape = match change {
        ZoneChange::Rename(name) if name.trim().is_empty() => {
            return Err(refuse("its name would be empty", "Type a name"));
        }
        ZoneChange::Rename(name) => {
            project.workspaces[id].name = Some(name.trim().into()).filter(|name| *name != workspace.id);
            return Ok(None);
        }
        ZoneChange::Kind(kind) if kind.holds_others() || workspace.kind.holds_others() => {
            return Err(refuse("a floor or a group cannot change its kind", "Draw a new location"));
        }
        ZoneChange::Kind(kind) => {
            project.workspaces[id].kind = kind;
            return Ok(None);
        }
        ZoneChange::Delete => return Ok(delete(project, id)),
        ZoneChange::Reshape(shape) => shape,
        ZoneChange::Move(by) => shifted(solid()?.0, by),
        ZoneChange::Turn(degrees) => solid().map(|(shape, bounds)| turned(shape, degrees, bounds.center()))?,
        ZoneChange::Split(line) => {
            let (shape, bounds) = solid()?;
            let parts = split(shape, bounds, &geometry.footprint(project, id), line);
            let parts = parts.ok_or_else(|| {
                refuse("the line does not cross it", "Draw the line from one side of it to the other")
            })?;
            notice = notice_of_split(project, id);
            add_parts(project, id, parts)
        }
        ZoneChange::Combine(operation, other) => {
            let other = workspace_by_id(project, &other)?;
            let second = match &project.workspaces[other].shape {
                Some(shape) if other != id && project.workspaces[other].members().is_none() => shape.clone(),
                _ => return Err(refuse("it can only be combined with another shape", "Pick a location that has one")),
            };
            if operation == Operation::Union {
                used_up = Some(other);
            }
            combined(operation, solid()?.0, second)
        }
    };
    check(&shape).map_err(|(cause, remedy)| refuse(cause, remedy))?;
    project.workspaces[id].shape = Some(shape);
    project.workspaces[id].volume = None;
    if let Some(other) = used_up {
        let onto_it = project.workspaces.ids().map(|place| Some(if place == other { id } else { place })).collect();
        crate::renumber::renumber_users(project, &onto_it);
        delete(project, other);
    }
    Ok(notice)
}

/// The larger and the smaller part of a shape, or `None` if the line does not cross its footprint.
fn split(shape: Shape, bounds: Bounds, footprint: &Region, line: [Corner; 2]) -> Option<[Shape; 2]> {
    if line[0] == line[1] {
        return None;
    }
    let half = left_of(line, bounds);
    let share = footprint.intersection(&Region::of_upright(&half)?).area() / footprint.area();
    if !(1e-4..1.0 - 1e-4).contains(&share) {
        return None;
    }
    let [left, right] = [Operation::Intersection, Operation::Difference]
        .map(|operation| combined(operation, shape.clone(), half.clone()));
    Some(if share >= 0.5 - 1e-9 { [left, right] } else { [right, left] })
}

fn notice_of_split(project: &Project, id: WorkspaceId) -> Option<String> {
    let workspace = &project.workspaces[id];
    let tasks = project.tasks.iter().filter(|task| task.workspace == Some(id)).count();
    if tasks == 0 || workspace.kind == PlaceKind::Floor {
        return None;
    }
    let name = quoted(workspace.label());
    Some(format!("The larger part keeps the name {name} and its {}.", limits::counted(tasks, "task")))
}

/// Adds the smaller part of a split workspace beside it, and returns the shape that the workspace keeps. A floor stays
/// whole, and gets both parts as zones.
fn add_parts(project: &mut Project, id: WorkspaceId, [larger, smaller]: [Shape; 2]) -> Shape {
    let Workspace { kind, floor, origin, .. } = project.workspaces[id];
    let origin = if origin == Origin::Schematic { Origin::Schematic } else { Origin::User };
    let mut add = |kind, floor, shape| {
        let name = next_name(project, kind, floor);
        WorkspaceAdder::new(project, origin).add(&name, kind, floor, shape);
    };
    if kind != PlaceKind::Floor {
        add(kind, floor, smaller);
        return larger;
    }
    add(PlaceKind::Space, Some(id), larger);
    add(PlaceKind::Space, Some(id), smaller);
    Shape::union_of([])
}

/// Deleting a floor deletes its zones, and deleting the last zone of a floor deletes the floor.
pub fn delete_all(project: &mut Project, mut is_gone: IdVec<WorkspaceId, bool>) {
    for (id, workspace) in project.workspaces.entries() {
        is_gone[id] |= workspace.floor.is_some_and(|floor| is_gone[floor]);
    }
    for (holder, workspace) in project.workspaces.entries() {
        is_gone[holder] |= workspace.members().is_some_and(|members| members.iter().all(|&member| is_gone[member]));
    }
    remove_workspaces(project, &is_gone);
}

fn delete(project: &mut Project, id: WorkspaceId) -> Option<String> {
    let placed = |project: &Project| project.tasks.iter().filter(|task| task.workspace.is_some()).count();
    let before = placed(project);
    let name = quoted(project.workspaces[id].label());
    delete_all(project, project.workspaces.ids().map(|other| other == id).collect());
    let unplaced = before - placed(project);
    (unplaced > 0)
        .then(|| format!("{name} is deleted, which leaves {} with no location.", limits::counted(unplaced, "task")))
}
