//! A scenario that the project has moved on from: how to tell, and how to apply its changes all the same.

use crate::carrying::carried;
use crate::edited::Edited;
use crate::same_tasks::SameTasks;
use formats::{changes_between, with_changes};
use geometry::Geometry;
use model::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

/// What the project has gained since a scenario was made.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Staleness {
    Progress,
    Freeze,
    Edits,
}

impl Staleness {
    /// What the scenario lacks, as the object of a sentence.
    pub fn lack(self) -> &'static str {
        match self {
            Self::Progress => "the latest progress",
            Self::Freeze => "the present freeze",
            Self::Edits => "later changes to the project",
        }
    }

    pub fn of(scenario: &Scenario, present: &Project) -> Option<Self> {
        let own = &*scenario.project;
        let tasks: FxHashMap<&str, &Task> = own.tasks.iter().map(|task| (&*task.id, task)).collect();
        let differs = |fact: fn(&Task) -> Option<Instant>| {
            present.tasks.iter().any(|task| fact(task) != tasks.get(&*task.id).and_then(|own| fact(own)))
        };
        let has_other_progress =
            |task: &Task| task.planning.actuals != tasks.get(&*task.id).and_then(|own| own.planning.actuals);
        if own.data_date != present.data_date || present.tasks.iter().any(has_other_progress) {
            return Some(Self::Progress);
        }
        if own.frozen_until != present.frozen_until || differs(frozen_start) {
            return Some(Self::Freeze);
        }
        let is_current = match &scenario.changes {
            None => present.tasks.iter().all(|task| tasks.contains_key(&*task.id)),
            Some(changes) => {
                let changed = with_changes(&without_work(present), changes, |_| false);
                let is_same_work = own.tasks == present.tasks && own.all_links().eq(present.all_links());
                is_same_work && changed.is_ok_and(|changed| changes_between(&changed, &without_work(own)) == "{}")
            }
        };
        (!is_current).then_some(Self::Edits)
    }
}

fn frozen_start(task: &Task) -> Option<Instant> {
    if task.planning.is_frozen { task.pinned } else { None }
}

/// Comparing projects by their files takes time and memory, which this saves where the tasks are known to be the same.
fn without_work(project: &Project) -> Project {
    let (tasks, links, summary_links) = Default::default();
    Project { tasks, links, summary_links, import: None, progress_update: None, ..project.clone() }
}

/// The changes between two projects that have the same tasks and links.
pub fn changes_to_resources(from: &Project, to: &Project) -> String {
    changes_between(&without_work(from), &without_work(to))
}

/// The scenario with its changes written down, for when the `present` project is about to be replaced by an update.
pub fn with_known_changes(scenario: &Scenario, present: &Project) -> Scenario {
    let changes = scenario.changes.clone().unwrap_or_else(|| changes_between(present, &scenario.project));
    Scenario { changes: Some(changes), ..scenario.clone() }
}

/// The present project with the scenario's changes. Work that has started or is frozen stays as it is, and nothing is
/// deleted. The scenario's order of work is the schedule to repair.
pub fn apply_scenario(scenario: &Scenario, present: &Project, geometry: &Geometry) -> Result<Edited, Faults> {
    let own = &*scenario.project;
    let earlier = SameTasks::new(own, present).earlier;
    let own_ids: FxHashSet<&str> = own.tasks.iter().map(|task| &*task.id).collect();
    // The ids of a list may be the numbers of its rows, and so stand for other tasks after an update.
    let is_another = |id: TaskId, task: &Task| {
        own_ids.contains(&*task.id) && earlier[id].is_some_and(|old| own.tasks[old].id != task.id)
    };
    let is_closed = |(id, task): &(TaskId, &Task)| {
        task.planning.actuals.is_some() || task.planning.is_frozen || is_another(*id, task)
    };
    let closed: FxHashSet<&str> = present.tasks.entries().filter(is_closed).map(|(_, task)| &*task.id).collect();
    let changes = with_known_changes(scenario, present).changes.unwrap_or_default();
    let mut project = with_changes(present, &changes, |id| !closed.contains(id))?;
    Ok(Edited {
        geometry: Geometry::anew(&mut project, geometry)?,
        prior: scenario.schedule.as_ref().map(|schedule| carried(own, schedule, &project)),
        project,
        label: format!("Use {}", scenario.name),
        notices: Vec::new(),
        drawn: None,
    })
}
