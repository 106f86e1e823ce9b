//! Adds a building model to a project, or puts a revised one in the place of the old.

use super::adding::remove_schematic;
use crate::faults::refusal;
use crate::renumber::{Renumbering, remove_workspaces, renumber_distance, renumbered};
use crate::routes::is_drawn_by_user;
use model::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// The names of the spaces that differ between two revisions of a model.
#[derive(Default)]
struct Changes {
    added: Vec<String>,
    removed: Vec<String>,
    reshaped: Vec<String>,
    renamed: Vec<String>,
    /// These are gone from the model, but are still in use.
    kept: Vec<String>,
    /// These have another GlobalId, but the same name and floor.
    reissued: Vec<String>,
}

impl Changes {
    fn compare(&mut self, old: &Workspace, new: &Workspace) {
        let [before, after] = [old, new].map(|workspace| workspace.extent.unwrap_or_default());
        let differs = |a: Point, b: Point| minus(a, b).iter().any(|metres| metres.abs() > 0.005);
        if new.members().is_none()
            && ((before.volume - after.volume).abs() > 1e-3 * before.volume
                || differs(before.bounds.min, after.bounds.min)
                || differs(before.bounds.max, after.bounds.max))
        {
            self.reshaped.push(format!("{} ({:.1} to {:.1} m³)", new.label(), before.volume, after.volume));
        }
        if old.label() != new.label() {
            self.renamed.push(format!("{} to {}", old.label(), new.label()));
        }
        if old.id != new.id {
            self.reissued.push(new.label().into());
        }
    }

    fn in_words(self) -> Vec<String> {
        let lists = [
            ("New", self.added),
            ("Removed", self.removed),
            ("Moved or resized", self.reshaped),
            ("Renamed", self.renamed),
            ("Gone from the model, but kept for the work that is there", self.kept),
            ("With a new GlobalId, and known by name and floor", self.reissued),
        ];
        let lists = lists.into_iter().filter(|(_, names)| !names.is_empty());
        let lines: Vec<_> =
            lists.map(|(title, names)| format!("{title} ({}): {}.", names.len(), names.join("; "))).collect();
        if lines.is_empty() { vec!["No space differs from the model before.".into()] } else { lines }
    }
}

/// For each of the model's workspaces, the one of the project that it revises.
fn revised_workspaces(project: &Project, model: &Project) -> Renumbering {
    fn name<'p>(project: &'p Project, workspace: &'p Workspace) -> (&'p str, Option<&'p str>) {
        (workspace.label(), workspace.floor.map(|floor| project.workspaces[floor].label()))
    }
    let by_id: FxHashMap<&str, _> = project.workspaces.entries().map(|(id, workspace)| (&*workspace.id, id)).collect();
    let in_model: FxHashSet<&str> = model.workspaces.iter().map(|workspace| &*workspace.id).collect();
    let mut by_name = FxHashMap::<_, (Vec<WorkspaceId>, usize)>::default();
    for (id, old) in
        project.workspaces.entries().filter(|(_, old)| old.origin == Origin::Model && !in_model.contains(&*old.id))
    {
        by_name.entry(name(project, old)).or_default().0.push(id);
    }
    for new in model.workspaces.iter().filter(|new| !by_id.contains_key(&*new.id)) {
        by_name.entry(name(model, new)).or_default().1 += 1;
    }
    let found: Renumbering = model.workspaces.map(|new| {
        let by_unique_name =
            || by_name.get(&name(model, new)).filter(|(old, new)| old.len() == 1 && *new == 1).map(|(old, _)| old[0]);
        by_id.get(&*new.id).copied().or_else(by_unique_name)
    });
    // A few equal names do not make a revision, because any two buildings have a Level 1.
    let is_revision = model.workspaces.iter().any(|new| by_id.contains_key(&*new.id))
        || 2 * found.iter().flatten().count() > found.len();
    if is_revision { found } else { found.map(|_| None) }
}

/// The workspaces of `model` must have been measured. Returns what changed, in sentences.
pub fn attach_model(project: &mut Project, mut model: Project) -> Result<Vec<String>, Fault> {
    if model.workspaces.is_empty() {
        return Err(refusal(
            "The model",
            "it has no spaces, and no storeys with elements",
            "Export it again with its spaces or rooms, or make a building here",
        ));
    }
    limits::WORKSPACES.check(project.workspaces.len() + model.workspaces.len())?;
    let mut notices = Vec::from_iter(remove_schematic(project));
    let is_revision = project.workspaces.iter().any(|workspace| workspace.origin == Origin::Model);
    let mut is_gone = project.workspaces.map(|workspace| workspace.origin == Origin::Model);
    let mut changes = Changes::default();
    let earlier = revised_workspaces(project, &model);
    let new: Renumbering = earlier.map(|old| old.or_else(|| Some(project.workspaces.push(Workspace::default()))));
    is_gone = is_gone.iter().copied().chain(std::iter::repeat(false)).take(project.workspaces.len()).collect();
    for (id, workspace) in model.workspaces.entries() {
        match earlier[id] {
            Some(old) => changes.compare(&project.workspaces[old], workspace),
            None => changes.added.push(workspace.label().into()),
        }
        let slot = new[id].unwrap_or_default();
        project.workspaces[slot] = renumbered(workspace, &new, &model.workspaces);
        is_gone[slot] = false;
    }

    let needs =
        project.tasks.iter().flat_map(|task| task.needs.iter().map(|need| need.workspace).chain([task.workspace]));
    let depots = project.resources.iter().flat_map(|resource| &resource.depots).map(|depot| depot.workspace);
    for used in needs.flatten().chain(depots) {
        if std::mem::take(&mut is_gone[used]) {
            changes.kept.push(project.workspaces[used].label().into());
            // Otherwise its floor would still include its old shape.
            project.workspaces[used].floor = None;
        }
    }
    changes.removed =
        project.workspaces.entries().filter(|&(id, _)| is_gone[id]).map(|(_, gone)| gone.label().into()).collect();
    renumber_distance(&mut model.distance, &new);
    if let Distance::Route(route) = model.distance {
        project.distance = Distance::Route(with_users_passages(route, &project.distance));
    }
    remove_workspaces(project, &is_gone);
    if is_revision {
        notices.extend(changes.in_words());
    }
    Ok(notices)
}

/// The model's network, and the passages that the user added to the one before.
fn with_users_passages(mut route: Route, before: &Distance) -> Route {
    if let Distance::Route(before) = before {
        route.passages.extend(before.passages.iter().filter(|passage| is_drawn_by_user(passage)).cloned());
    }
    route
}
