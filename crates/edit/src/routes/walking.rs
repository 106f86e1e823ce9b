//! Where crews walk, and what a climb is worth.

use model::*;

/// The metres of walking that a metre of stairs is worth.
pub const CLIMB: f64 = 3.0;

/// Whether crews can walk through each workspace. They walk to a floor of zones, a group or a crane, but not through it.
pub fn is_walkable(project: &Project) -> IdVec<WorkspaceId, bool> {
    let mut walkable = project.workspaces.map(|workspace| {
        !matches!(workspace.kind, PlaceKind::Group | PlaceKind::Crane) && workspace.members().is_none()
    });
    for workspace in project.workspaces.iter().filter(|workspace| workspace.shape.is_some()) {
        if let Some(floor) = workspace.floor {
            walkable[floor] = false;
        }
    }
    walkable
}

/// How far apart two boxes are; a climb counts for more than a walk.
pub fn gap(a: Bounds, b: Bounds) -> f64 {
    let [x, y, _] = a.intersection(b).size().map(|common| (-common).max(0.0));
    x.hypot(y) + 4.0 * (a.min[2] - b.min[2]).abs()
}
