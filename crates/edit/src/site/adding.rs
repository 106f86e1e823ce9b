//! What all the ways of adding workspaces share: free ids, free ground, and the end of a schematic site.

use crate::places::keep_locations_as_code;
use crate::renumber::remove_workspaces;
use model::*;
use rustc_hash::FxHashSet;

/// Adds workspaces under ids that are free.
pub struct WorkspaceAdder<'p> {
    pub workspaces: &'p mut IdVec<WorkspaceId, Workspace>,
    pub taken: FxHashSet<String>,
    origin: Origin,
}

impl<'p> WorkspaceAdder<'p> {
    pub fn new(project: &'p mut Project, origin: Origin) -> Self {
        let junctions = if let Distance::Route(route) = &project.distance { &route.junctions[..] } else { &[] };
        let ids = project
            .workspaces
            .iter()
            .map(|workspace| &workspace.id)
            .chain(junctions.iter().map(|junction| &junction.id));
        Self { taken: ids.cloned().collect(), workspaces: &mut project.workspaces, origin }
    }

    pub fn add(&mut self, name: &str, kind: PlaceKind, floor: Option<WorkspaceId>, shape: Shape) -> WorkspaceId {
        let id = unused_id(name, |id| self.taken.contains(id));
        self.taken.insert(id.clone());
        self.workspaces.push(Workspace {
            id,
            kind,
            floor,
            origin: self.origin,
            shape: Some(shape),
            ..Workspace::default()
        })
    }

    /// The floor gets its shape from its zones later, in `gather_floors`.
    pub fn add_floor(&mut self, name: &str) -> WorkspaceId {
        self.add(name, PlaceKind::Floor, None, Shape::union_of([]))
    }
}

/// A real site takes the place of one that was only made up, or only named. Returns what to tell the user.
pub fn remove_schematic(project: &mut Project) -> Option<String> {
    keep_locations_as_code(project);
    let is_gone = project.workspaces.map(|workspace| workspace.origin == Origin::Schematic);
    let unplaced = project.tasks.iter().filter(|task| task.workspace.is_some_and(|place| is_gone[place])).count();
    remove_workspaces(project, &is_gone);
    (unplaced > 0).then(|| {
        format!(
            "The schematic site is gone. Locations are proposed anew for its {}.",
            limits::counted(unplaced, "task")
        )
    })
}

/// Where to put something new so that it stands clear of the site.
pub fn clear_ground(project: &Project) -> Corner {
    const GAP: f64 = 15.0;
    project.bounds_of_shapes().map_or([0.0; 2], |site| [(site.max[0] + GAP).ceil(), site.min[1].floor()])
}

pub const STAIR_SIZE: Corner = [3.0, 5.0];

/// A stair on the west side of a building whose corner is at `[x, y]`.
pub fn stair_beside([x, y]: Corner, depth: f64, [bottom, top]: [f64; 2]) -> Shape {
    Shape::Box(Bounds { min: [x - STAIR_SIZE[0], y, bottom], max: [x, y + STAIR_SIZE[1].min(depth), top] })
}
