//! Takes workspaces out of a project, or brings them in from another, and keeps every reference right.

use model::*;

/// The new position of each workspace, or `None` if it is gone.
pub type Renumbering = IdVec<WorkspaceId, Option<WorkspaceId>>;

/// Returns whether the workspace is still there.
fn renumber(id: &mut WorkspaceId, new: &Renumbering) -> bool {
    let Some(renumbered) = new[*id] else { return false };
    *id = renumbered;
    true
}

/// A workspace that is gone leaves the unions of workspaces that it was in. Any other shape gets a copy of it from `old`.
fn renumber_shape(shape: &mut Shape, new: &Renumbering, old: &IdVec<WorkspaceId, Workspace>) {
    match shape {
        &mut Shape::Workspace(id) => match new[id] {
            Some(id) => *shape = Shape::Workspace(id),
            None => {
                *shape = old[id].shape.clone().unwrap_or(Shape::Refused);
                renumber_shape(shape, new, old);
            }
        },
        Shape::Combined(_, parts) => {
            for part in parts {
                renumber_shape(part, new, old);
            }
        }
        Shape::Placed { shape, .. } => renumber_shape(shape, new, old),
        _ => {}
    }
}

pub fn renumbered(workspace: &Workspace, new: &Renumbering, old: &IdVec<WorkspaceId, Workspace>) -> Workspace {
    let mut workspace = Workspace { floor: workspace.floor.and_then(|floor| new[floor]), ..workspace.clone() };
    let members: Vec<_> = workspace.members().into_iter().flatten().filter_map(|member| new[member]).collect();
    if !members.is_empty() {
        workspace.shape = Some(Shape::union_of(members));
    } else if let Some(shape) = &mut workspace.shape {
        renumber_shape(shape, new, old);
    }
    workspace
}

pub fn renumber_distance(distance: &mut Distance, new: &Renumbering) {
    match distance {
        Distance::Table { workspaces, rows } => {
            let kept: Vec<usize> = (0..workspaces.len()).filter(|&slot| new[workspaces[slot]].is_some()).collect();
            *rows = kept
                .iter()
                .flat_map(|from| kept.iter().map(move |to| (from, to)))
                .map(|(from, to)| rows[from * workspaces.len() + to])
                .collect();
            *workspaces = workspaces.iter().filter_map(|&id| new[id]).collect();
        }
        Distance::Route(route) => route.passages.retain_mut(|passage| {
            passage.between.iter_mut().all(|end| match end {
                PassageEnd::Workspace(id) => renumber(id, new),
                PassageEnd::Junction(_) => true,
            })
        }),
        _ => {}
    }
}

/// Renumbers the tasks, place rules and crews. Whatever was in a workspace that is gone has no place any more.
pub fn renumber_users(project: &mut Project, new: &Renumbering) {
    let follow = |place: &mut Option<WorkspaceId>| *place = place.and_then(|old| new[old]);
    for task in project.tasks.iter_mut() {
        follow(&mut task.workspace);
        for need in &mut task.needs {
            follow(&mut need.workspace);
        }
    }
    project.setup.place_rules.retain_mut(|rule| rule.workspace.as_mut().is_none_or(|id| renumber(id, new)));
    for resource in project.resources.iter_mut() {
        // Depots must hold the whole crew, so they go together.
        if !resource.depots.iter_mut().all(|depot| renumber(&mut depot.workspace, new)) {
            resource.depots.clear();
        }
        if let Some(distance) = &mut resource.distance {
            renumber_distance(distance, new);
        }
    }
}

pub fn remove_workspaces(project: &mut Project, is_gone: &IdVec<WorkspaceId, bool>) {
    let mut next = (0..).map(WorkspaceId::new);
    let new: Renumbering = is_gone.map(|&is_gone| if is_gone { None } else { next.next() });
    let kept = project.workspaces.entries().filter(|&(id, _)| !is_gone[id]);
    project.workspaces = kept.map(|(_, workspace)| renumbered(workspace, &new, &project.workspaces)).collect();
    renumber_distance(&mut project.distance, &new);
    renumber_users(project, &new);
}
