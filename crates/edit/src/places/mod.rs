//! Matches tasks to places by their words, in groups that are accepted or changed together.

mod address;
mod gazetteer;
mod groups;
mod mentions;
mod numbers;
mod reading;
mod words;

pub use address::{Address, Level};
pub use gazetteer::mentions_of;
pub use groups::{Group, MatchStatus, addresses, groups};
pub use reading::verdicts;
pub use words::split as split_words;

use indexmap::IndexMap;
use model::*;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

/// The activity code that a task list's location column becomes once there is a site.
const LOCATION_CODE: &str = "Location";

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
    super::renumber::remove_workspaces(project, &is_gone);
}

/// Puts tasks in places and remembers why. Tasks with no clue in common get a rule each.
fn place<'a>(
    project: &mut Project,
    decisions: impl Iterator<Item = (Option<&'a Clue>, &'a [TaskId], Option<WorkspaceId>)>,
) -> usize {
    let rules = std::mem::take(&mut project.setup.place_rules).into_iter();
    let mut rules: IndexMap<_, _, FxBuildHasher> = rules.map(|rule| (rule.clue, rule.workspace)).collect();
    let mut count = 0;
    for (clue, tasks, workspace) in decisions {
        rules.extend(clue.map(|clue| (clue.clone(), workspace)));
        for &task in tasks {
            let task = &mut project.tasks[task];
            task.workspace = workspace;
            rules.extend(clue.is_none().then(|| (Clue { by: ClueKind::Task, text: task.id.clone() }, workspace)));
        }
        count += tasks.len();
    }
    project.setup.place_rules = rules.into_iter().map(|(clue, workspace)| PlaceRule { clue, workspace }).collect();
    count
}

/// Takes the `wanted` of the proposals that are not in doubt, and returns the count of their tasks.
pub fn accept_proposals(project: &mut Project, wanted: impl Fn(&Clue) -> bool) -> usize {
    let groups = groups(project);
    let sure = groups
        .iter()
        .filter(|group| group.standing == MatchStatus::Proposed && group.clue.as_ref().is_some_and(&wanted));
    place(project, sure.map(|group| (group.clue.as_ref(), &group.tasks[..], group.workspace)))
}

/// Sends groups and single tasks to one place, and returns the count of tasks.
pub fn send(project: &mut Project, clues: &[Clue], tasks: &[TaskId], workspace: Option<WorkspaceId>) -> usize {
    let (groups, clues) = (groups(project), clues.iter().collect::<FxHashSet<_>>());
    let picked = groups.iter().filter(|group| group.clue.as_ref().is_some_and(|clue| clues.contains(clue)));
    place(
        project,
        picked.map(|group| (group.clue.as_ref(), &group.tasks[..], workspace)).chain([(None, tasks, workspace)]),
    )
}

/// Gives each of the tasks a rule of its own for where it now is, so that no other rule moves it.
pub fn remember(project: &mut Project, tasks: &[TaskId]) {
    let places: Vec<_> = tasks.iter().map(|&task| project.tasks[task].workspace).collect();
    place(project, tasks.chunks(1).zip(places).map(|(task, workspace)| (None, task, workspace)));
}

/// Places the tasks that have no place and that a rule speaks of.
pub fn follow_rules(project: &mut Project) {
    for group in groups(project).into_iter().filter(|group| group.standing == MatchStatus::Settled) {
        group.tasks.iter().for_each(|&task| project.tasks[task].workspace = group.workspace);
    }
}
