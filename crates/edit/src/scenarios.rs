//! A scenario that the project has moved on from: how to tell, and how to apply its changes all the same.

use crate::carrying::carried;
use crate::edited::Edited;
use crate::same_tasks::SameTasks;
use crate::sheet::{Table, Texts, rows};
use formats::{changes_between, changes_with_new_ids, with_changes};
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

/// The scenario with its changes written down, for when the `present` project is about to move on from it.
pub fn with_known_changes(scenario: &Scenario, present: &Project) -> Scenario {
    let changes = scenario.changes.clone().unwrap_or_else(|| changes_between(present, &scenario.project));
    Scenario { changes: Some(changes), ..scenario.clone() }
}

/// The scenario of the `old` project, as one of its `update`. The ids of a list may be the numbers of its rows, so each
/// task takes the id that it has in the update.
pub fn for_update(scenario: &Scenario, old: &Project, update: &Project) -> Scenario {
    let mut scenario = with_known_changes(scenario, old);
    if !update.is_from_list() {
        return scenario;
    }
    let earlier = SameTasks::new(&scenario.project, update).earlier;
    let own = &*scenario.project;
    let mut new_ids: FxHashMap<String, String> = (earlier.entries())
        .filter_map(|(new, old)| Some((own.tasks[(*old)?].id.clone(), update.tasks[new].id.clone())))
        .collect();
    let mut headings: FxHashMap<&str, &str> = update.summaries.iter().map(|new| (new.label(), &*new.id)).collect();
    new_ids.extend(own.summaries.iter().filter_map(|old| Some((old.id.clone(), headings.remove(old.label())?.into()))));
    let ids_of = |project: &Project| {
        let tasks = project.tasks.iter().map(|task| task.id.clone());
        Vec::from_iter(tasks.chain(project.summaries.iter().map(|summary| summary.id.clone())))
    };
    let mut taken: FxHashSet<String> = ids_of(update).into_iter().collect();
    for id in ids_of(own) {
        let new = new_ids.entry(id).or_insert_with_key(|id| unused_id(id, |id| taken.contains(id)));
        taken.insert(new.clone());
    }
    let new_id = |id: &str| new_ids.get(id).map_or(id, String::as_str).to_string();
    scenario.changes = scenario.changes.map(|changes| changes_with_new_ids(&changes, new_id));
    let project = std::sync::Arc::make_mut(&mut scenario.project);
    for task in project.tasks.iter_mut() {
        task.id = new_id(&task.id);
    }
    for summary in project.summaries.iter_mut() {
        summary.id = new_id(&summary.id);
    }
    scenario
}

/// Names the tasks and crews that differ, in a sentence.
fn what_changed(before: &Project, after: &Project) -> String {
    let [was, is] = [before, after].map(Texts::new);
    let changed_rows = |table: Table| {
        let old = rows(before, table).into_iter().map(|(item, id)| (id, item)).collect::<FxHashMap<_, _>>();
        let differs = |item, old| table.fields().iter().any(|&field| was.of(old, field) != is.of(item, field));
        let changed =
            rows(after, table).into_iter().filter(|(item, id)| old.get(id).is_none_or(|&old| differs(*item, old)));
        Vec::from_iter(changed.map(|(item, _)| item.label(after)))
    };
    let names = [Table::Tasks, Table::Crews, Table::Calendars, Table::Workspaces].map(changed_rows).concat();
    if names.is_empty() {
        "No task, crew or location was changed.".into()
    } else {
        format!("Changed: {}.", name_list(names))
    }
}

/// The present project with the scenario's changes. Work that has started or is frozen stays as it is, and nothing is
/// deleted. The scenario's order of work is the schedule to repair.
pub fn apply_scenario(scenario: &Scenario, present: &Project, geometry: &Geometry) -> Result<Edited, Faults> {
    let own = &*scenario.project;
    let is_closed = |task: &&Task| task.planning.actuals.is_some() || task.planning.is_frozen;
    let closed: FxHashSet<&str> = present.tasks.iter().filter(is_closed).map(|task| &*task.id).collect();
    let changes = with_known_changes(scenario, present).changes.unwrap_or_default();
    let mut project = with_changes(present, &changes, |id| !closed.contains(id))?;
    let geometry = Geometry::anew(&mut project, geometry)?;
    Ok(Edited {
        geometry,
        notices: vec![what_changed(present, &project)],
        prior: scenario.schedule.as_ref().map(|schedule| carried(own, schedule, &project)),
        project,
        label: format!("Use {}", scenario.name),
        drawn: None,
    })
}
