//! Which tasks need a place, and what becomes of a task list's location column.

use crate::renumber::remove_workspaces;
use model::*;
use rustc_hash::FxHashMap;

/// The activity code that a task list's location column becomes once there is a site.
pub const LOCATION_CODE: &str = "Location";

/// Whether a workspace is no more than an entry in a task list's location column.
pub fn is_only_words(project: &Project, workspace: &Workspace) -> bool {
    project.is_from_list()
        && workspace.shape.is_none()
        && workspace.volume.is_none()
        && workspace.origin == Origin::User
}

/// Milestones take no room, and neither does what only stretches between other tasks.
pub fn needs_place(task: &Task) -> bool {
    !task.is_milestone() && !task.planning.role.stretches()
}

/// Keeps a location column as an activity code, where it stays evidence when the tasks move to real places.
pub fn keep_locations_as_code(project: &mut Project) {
    let is_gone = project.workspaces.map(|workspace| is_only_words(project, workspace));
    if !is_gone.contains(&true) {
        return;
    }
    let of_type =
        project.code_types.push(unused_id(LOCATION_CODE, |name| project.code_types.iter().any(|taken| taken == name)));
    let mut codes = FxHashMap::default();
    for task in project.tasks.iter_mut() {
        if let Some(place) = task.workspace.filter(|&place| is_gone[place]) {
            let code = || {
                project.codes.push(ActivityCode {
                    of_type,
                    value: project.workspaces[place].id.clone(),
                    name: project.workspaces[place].name.clone(),
                })
            };
            task.planning.codes.push(*codes.entry(place).or_insert_with(code));
        }
    }
    remove_workspaces(project, &is_gone);
}
