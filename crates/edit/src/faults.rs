//! Why an edit is refused, and the look-ups by id that can refuse one.

use model::*;
use rustc_hash::FxHashMap;

pub fn refusal(item: impl Into<Message>, cause: impl Into<Message>, remedy: impl Into<Message>) -> Fault {
    Fault::new(Code::Value, item, cause, remedy)
}

/// Another edit has removed the item since the user picked it.
pub fn gone(item: impl Into<Message>) -> Fault {
    Fault::new(Code::UnknownId, item, "it is no longer in the project", "Pick it again")
}

/// Refuses a size, a speed or a time that no site could have.
pub fn check_range(item: &str, numbers: &[f64]) -> Result<(), Fault> {
    if numbers.iter().all(|&number| number == 0.0 || (1e-3..=1e6).contains(&number)) {
        return Ok(());
    }
    Err(refusal(item, "a number is out of range", "Give 0, or from 0.001 to 1,000,000"))
}

pub fn workspaces_by_id(project: &Project, ids: &[String]) -> Result<Vec<WorkspaceId>, Fault> {
    let known: FxHashMap<_, _> = project.workspaces.entries().map(|(id, workspace)| (&workspace.id, id)).collect();
    let missing = |id| gone(message!["Location ", Message::item(ItemKind::Workspace, id)]);
    ids.iter().map(|id| known.get(id).copied().ok_or_else(|| missing(id))).collect()
}

pub fn workspace_by_id(project: &Project, id: &str) -> Result<WorkspaceId, Fault> {
    Ok(workspaces_by_id(project, &[id.into()])?[0])
}

pub fn crew_by_id(project: &Project, id: &str) -> Result<ResourceId, Fault> {
    let found = project.resources.iter().position(|resource| resource.id == id);
    found.map(ResourceId::new).ok_or_else(|| gone(message!["Crew ", Message::item(ItemKind::Resource, id)]))
}
