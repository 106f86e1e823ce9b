//! Gives a schedule's update the site, the places and the crews of the project before it.

use super::crews::{has_part_units, make_crews, round_up, tag_named};
use super::places::{follow_rules, keep_locations_as_code, needs_place};
use super::renumber::{Renumbering, renumber_distance, renumbered};
use super::routes;
use crate::model::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// Whether most of the tasks of the smaller of two projects are in the other too, by id and name.
pub fn is_same_schedule(a: &Project, b: &Project) -> bool {
    let known: FxHashSet<_> = a.tasks.iter().map(|task| (&task.id, task.label())).collect();
    2 * b.tasks.iter().filter(|task| known.contains(&(&task.id, task.label()))).count()
        > a.tasks.len().min(b.tasks.len())
}

/// Returns what became of the tasks, in sentences.
pub fn carry_over(project: &mut Project, earlier: &Project) -> Result<Vec<String>, Faults> {
    keep_locations_as_code(project);
    let known: FxHashMap<String, _> =
        project.workspaces.entries().map(|(id, workspace)| (workspace.id.clone(), id)).collect();
    let new: Renumbering = earlier.workspaces.map(|workspace| {
        known.get(&workspace.id).copied().or_else(|| Some(project.workspaces.push(Workspace::default())))
    });
    limits::WORKSPACES.check(project.workspaces.len())?;
    for (id, workspace) in earlier.workspaces.entries() {
        project.workspaces[new[id].unwrap_or_default()] = renumbered(workspace, &new, &earlier.workspaces);
    }
    (project.congestion, project.travel, project.distance) =
        (earlier.congestion, earlier.travel, earlier.distance.clone());
    renumber_distance(&mut project.distance, &new);
    project.setup = earlier.setup.clone();
    project.setup.place_rules.iter_mut().for_each(|rule| rule.workspace = rule.workspace.and_then(|place| new[place]));

    // A rule comes first, as the task's words may have changed.
    follow_rules(project);
    let before: FxHashMap<&str, &Task> = earlier.tasks.iter().map(|task| (&*task.id, task)).collect();
    let tags = earlier.tags.map(|name| tag_named(project, name));
    let mut added = 0;
    for task in project.tasks.iter_mut() {
        match before.get(&*task.id) {
            Some(old) if old.label() == task.label() && task.tags.is_empty() => {
                task.workspace = task.workspace.or(old.workspace.and_then(|place| new[place]));
                (task.fill, task.tags) = (task.fill.max(old.fill), old.tags.iter().map(|&tag| tags[tag]).collect());
            }
            Some(_) => {}
            None => added += 1,
        }
    }
    project.incompatible.extend(earlier.incompatible.iter().map(|pair| pair.map(|tag| tag.map(|tag| tags[tag]))));
    carry_crews(project, earlier, &new)?;
    if matches!(project.distance, Distance::Route(_)) {
        routes::assume_missing_ways(project);
    }

    let (placed, open): (Vec<_>, Vec<_>) =
        project.tasks.iter().filter(|task| needs_place(task)).partition(|task| task.workspace.is_some());
    let gone = earlier.tasks.len() - (project.tasks.len() - added).min(earlier.tasks.len());
    let [placed, open, added, gone] =
        [placed.len(), open.len(), added, gone].map(|count| limits::with_commas(count as u64));
    Ok(vec![format!(
        "The site, the place rules and the crews were carried over. Tasks in a place: {placed}; in none: {open}. New tasks: {added}; gone: {gone}."
    )])
}

fn carry_crews(project: &mut Project, earlier: &Project, places: &Renumbering) -> Result<(), Faults> {
    let in_file = project.resources.len();
    if let Some(source) = earlier.setup.crews_from.clone() {
        make_crews(project, source)?;
    }
    let before: FxHashMap<&str, &Resource> =
        earlier.resources.iter().map(|resource| (&*resource.id, resource)).collect();
    let old = project.resources.map(|resource| before.get(&*resource.id).copied());
    let has_parts = has_part_units(project);
    let is_rounded = project
        .resources
        .entries()
        .map(|(crew, resource)| {
            old[crew].is_some_and(Resource::travels) && (has_parts[crew] || resource.capacity.fract() > 0.0)
        })
        .collect();
    round_up(project, &is_rounded);
    let largest = project.largest_needs();
    for (crew, old) in old.entries().filter_map(|(crew, old)| Some((crew, (*old)?))) {
        let resource = &mut project.resources[crew];
        // A limit that the user gave or raised stays, unless the file now has a higher one.
        let least = if crew.index() < in_file && resource.capacity < Resource::UNLIMITED {
            resource.capacity
        } else {
            largest[crew]
        };
        resource.set_limit(old.capacity.max(least));
        let depot = |depot: &Depot| Some(Depot { workspace: places[depot.workspace]?, ..*depot });
        let depots = old.depots.iter().filter(|_| resource.capacity == old.capacity).filter_map(depot).collect();
        let Resource { id, name, kind, capacity, stated_capacity, .. } = std::mem::take(resource);
        *resource = Resource { id, name, kind, capacity, stated_capacity, depots, ..old.clone() };
        resource.distance.iter_mut().for_each(|distance| renumber_distance(distance, places));
    }
    Ok(())
}
