//! The one function that makes the solver's input.
//!
//! It takes the project and its items apart field by field. So a new field does not compile until it is either passed
//! on here, or named as one that the solver does not need.

use crate::fixed::Overbooking;
use geometry::{Geometry, Metrics};
use instance::{Instance, Mobility, Requirement, SpaceRules, Supply, Timing};
use model::*;
use std::borrow::Cow;
use std::cell::LazyCell;
use std::sync::Arc;

/// `timing` has the project's tasks first, then gates, and last the reservations of `overbooking`.
pub fn to_instance(
    project: &Project,
    geometry: &Geometry,
    timing: Arc<Timing>,
    overbooking: &Overbooking,
) -> Result<Instance, Fault> {
    #[rustfmt::skip]
    let Project {
        congestion, travel, travel_allowance, workspaces, resources, tasks, tags, incompatible,
        // These are in the timing, and in the resources' metrics.
        timescale: _, calendar: _, calendars: _, links: _, summaries: _, summary_links: _, data_date: _, finish_by: _,
        frozen_until: _, conventions: _, distance: _, starts: _, deadline: _,
        // These make the objective.
        criteria: _, tolerance: _,
        // These move no date.
        name: _, code_types: _, codes: _, import: _, setup: _, unused_distance: _, progress_update: _,
    } = project;

    let metrics = LazyCell::new(|| Metrics::new(project));
    let whereabouts = project.whereabouts();
    let supply = |(id, resource): (ResourceId, &Resource)| {
        #[rustfmt::skip]
        let Resource {
            capacity, speeds, setup,
            // These are among the whereabouts.
            depots: _,
            // These decide which needs are held, how much space they take, and which metric is used.
            kind: _, unit_volume: _, unit_area: _, distance: _,
            // These move no date.
            id: _, name: _, stated_capacity: _, is_limit_given: _, trade: _, unused_distance: _,
        } = resource;
        let mobility = || Mobility {
            speeds: speeds.clone(),
            setup: *setup,
            allowance: *travel_allowance,
            metric: Arc::clone(metrics.of(id)),
        };
        Supply { capacity: *capacity, depots: whereabouts[id].clone(), mobility: resource.travels().then(mobility) }
    };

    let has_space = *congestion != Congestion::Off && !workspaces.is_empty();
    let mut needs = Grouped::default();
    let mut places = Grouped::default();
    let mut task_tags = Grouped::default();
    let mut own_places = Vec::new();
    for id in tasks.ids() {
        let task = still_held(project, id, overbooking);
        #[rustfmt::skip]
        let Task {
            tags,
            // These are read through `held`, `workspace_of` and `Project::uses`.
            needs: _, workspace: _, fill: _,
            // These are in the timing.
            duration: _, calendar: _, not_before: _, pinned: _, deadline: _, planning: _,
            // These move no date.
            id: _, name: _,
        } = &*task;
        needs.push_group(task.held().iter().map(|need| {
            let &Need { resource, units, workspace: _, presence: _ } = need;
            Requirement { resource, units, workspace: task.workspace_of(need) }
        }));
        if has_space {
            list_places(project, &task, &mut own_places);
            places.push_group(own_places.drain(..));
            task_tags.push_group(tags.iter().copied());
        }
    }
    let gates = timing.tasks.len() - tasks.len() - overbooking.reservations.len();
    let reserved = overbooking.reservations.iter();
    let reserved =
        reserved.map(|held| Some(Requirement { resource: held.resource, units: held.units, workspace: None }));
    for need in std::iter::repeat_n(None, gates).chain(reserved) {
        needs.push_group(need);
        places.push_group([]);
        task_tags.push_group([]);
    }

    let mut space = None;
    if has_space {
        space = Some(SpaceRules {
            congestion: *congestion,
            volumes: workspaces.map(Workspace::room),
            neighbours: neighbours_in_use(project, geometry, &places)?,
            places,
            tags: task_tags,
            tag_count: tags.len(),
            incompatible: incompatible.clone(),
        });
    }
    let resources = resources.entries().map(supply).collect();
    Ok(Instance { objective: project.objective(), timing, resources, needs, travel: *travel, space })
}

/// A task with only the work that it has left, and only the needs that count against a limit.
fn still_held<'p>(project: &'p Project, id: TaskId, overbooking: &Overbooking) -> Cow<'p, Task> {
    let task = &project.tasks[id];
    let needs = project.booked(task).filter(|need| !overbooking.given_up.contains(&(id, need.resource)));
    let duration = task.work_left();
    if task.is_milestone() == (duration == WorkTime::ZERO) && needs.clone().count() == task.held().len() {
        return Cow::Borrowed(task);
    }
    let &Task { workspace, fill, ref tags, .. } = task;
    Cow::Owned(Task {
        duration,
        workspace,
        fill,
        tags: tags.clone(),
        needs: needs.cloned().collect(),
        ..Task::default()
    })
}

fn list_places(project: &Project, task: &Task, places: &mut Vec<(WorkspaceId, f64)>) {
    for usage in project.uses(task) {
        let density = project.counted_density(usage);
        match places.last_mut() {
            Some(last) if last.0 == usage.workspace => last.1 += density,
            _ => places.push((usage.workspace, density)),
        }
    }
}

/// The overlaps between workspaces, without the workspaces that only finished work was in.
fn neighbours_in_use(
    project: &Project,
    geometry: &Geometry,
    places: &Grouped<TaskId, (WorkspaceId, f64)>,
) -> Result<Arc<geometry::Neighbours>, Fault> {
    let all = geometry.neighbours(project)?;
    let mut is_used = project.workspaces.map(|_| false);
    for &(workspace, _) in places.items() {
        is_used[workspace] = true;
    }
    if is_used.entries().all(|(workspace, &is_used)| is_used || all.of(workspace).is_empty()) {
        return Ok(Arc::clone(all));
    }
    let kept = |workspace: WorkspaceId| is_used[workspace].then_some(workspace);
    Ok(Arc::new(all.among(is_used.ids().map(kept), kept)))
}
