//! Puts tasks in places, and keeps the rules by which later tasks follow them.

use super::groups::{MatchStatus, groups};
use indexmap::IndexMap;
use model::*;
use rustc_hash::{FxBuildHasher, FxHashSet};

/// Puts tasks in places and remembers why. Tasks with no clue in common get a rule each.
fn place<'a>(
    project: &mut Project,
    decisions: impl Iterator<Item = (Option<&'a Clue>, &'a [TaskId], Option<WorkspaceId>)>,
) -> usize {
    let rules = std::mem::take(&mut project.setup.place_rules).into_iter();
    let mut rules: IndexMap<_, _, FxBuildHasher> = rules.map(|rule| (rule.clue, rule.workspace)).collect();
    let mut count = 0;
    for (clue, tasks, workspace) in decisions {
        if let Some(clue) = clue {
            rules.insert(clue.clone(), workspace);
        }
        for &task in tasks {
            let task = &mut project.tasks[task];
            task.workspace = workspace;
            if clue.is_none() {
                rules.insert(Clue { by: ClueKind::Task, text: task.id.clone() }, workspace);
            }
        }
        count += tasks.len();
    }
    project.setup.place_rules = rules.into_iter().map(|(clue, workspace)| PlaceRule { clue, workspace }).collect();
    count
}

/// Takes the `wanted` of the proposals that are not in doubt, and returns the count of their tasks.
pub fn accept_proposals(project: &mut Project, wanted: impl Fn(&Clue) -> bool) -> usize {
    let groups = groups(project);
    let sure =
        groups.iter().filter(|group| group.status == MatchStatus::Proposed && group.clue.as_ref().is_some_and(&wanted));
    place(project, sure.map(|group| (group.clue.as_ref(), &group.tasks[..], group.workspace)))
}

/// Sends groups and single tasks to one place, and returns the count of tasks.
pub fn send(project: &mut Project, clues: &[Clue], tasks: &[TaskId], workspace: Option<WorkspaceId>) -> usize {
    let groups = groups(project);
    let clues: FxHashSet<_> = clues.iter().collect();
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

/// Places the tasks that have no place and that a rule matches.
pub fn follow_rules(project: &mut Project) {
    for group in groups(project).into_iter().filter(|group| group.status == MatchStatus::Settled) {
        for task in group.tasks {
            project.tasks[task].workspace = group.workspace;
        }
    }
}
