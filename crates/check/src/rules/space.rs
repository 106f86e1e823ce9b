//! No workspace in use is overfull, and work that must be kept apart is.

use super::capacity::FixedOverloads;
use super::change::Change;
use crate::breach::{Breach, Broken, MOST_RIVALS, TaskList};
use crate::terms::Terms;
use geometry::Geometry;
use model::*;
use rustc_hash::FxHashSet;
use std::collections::{BTreeMap, BTreeSet};

/// What a use of space means for the workspace that is being checked.
#[derive(Clone, Copy, Default)]
struct Presence {
    load: f64,
    /// Whether the use is in that very workspace, and not only in one that overlaps it.
    is_here: bool,
}

pub fn check(
    terms: &Terms,
    schedule: &Schedule,
    geometry: &Geometry,
    congestion: Congestion,
    fixed_overloads: &FixedOverloads,
    found: &mut Vec<Breach>,
) -> Result<(), Fault> {
    if congestion == Congestion::Off {
        return Ok(());
    }
    let project = terms.project;
    let is_averaged = congestion == Congestion::Averaged;
    let uses = uses_by_workspace(terms, fixed_overloads, is_averaged);
    let (pairs, _) = geometry.overlaps_in_use(project, &mut |_, _| {})?;
    let both_ways = pairs.iter().flat_map(|pair| [(pair.a, (pair.b, pair.volume)), (pair.b, (pair.a, pair.volume))]);
    let overlapping = Grouped::new(project.workspaces.len(), both_ways);
    let mut separation = Separation::new(project, congestion);
    let mut changes = Vec::new();
    for here in project.workspaces.ids() {
        if overlapping[here].is_empty() && !could_clash_alone(&uses[here]) {
            continue;
        }
        changes.clear();
        let shares = overlapping[here].iter().map(|&(place, volume)| (place, volume / project.workspaces[here].room()));
        for (place, share) in shares.chain([(here, 1.0)]) {
            for &(task, density) in &uses[place] {
                let presence = Presence { load: density * share, is_here: place == here };
                Change::add(&mut changes, schedule.spans[task], task, presence);
            }
        }
        check_load(terms, schedule, here, &mut changes, is_averaged, found);
        separation.check(project, schedule, here, &mut changes, found);
    }
    Ok(())
}

/// The tasks whose remaining work claims each workspace, with the share of it that they fill.
///
/// Materials claim no space. Nor does a crew that fixed dates overload, in the tasks that have those dates, because
/// nothing says which of them its units are in.
fn uses_by_workspace(
    terms: &Terms,
    fixed_overloads: &FixedOverloads,
    is_averaged: bool,
) -> Grouped<WorkspaceId, (TaskId, f64)> {
    let project = terms.project;
    let mut uses = Vec::new();
    for (id, task) in project.tasks.entries().filter(|&(id, _)| terms.tasks[id].work > WorkTime::ZERO) {
        let needs = project.booked(task).filter(|need| !fixed_overloads.excuses(terms, id, need.resource));
        let remaining_work;
        let task = if task.is_milestone() || needs.clone().count() < task.needs.len() {
            remaining_work = Task { duration: terms.tasks[id].work, needs: needs.cloned().collect(), ..task.clone() };
            &remaining_work
        } else {
            task
        };
        for usage in project.uses(task) {
            let density = if is_averaged { usage.density * usage.presence } else { usage.density };
            uses.push((usage.workspace, (id, density)));
        }
    }
    Grouped::new(project.workspaces.len(), uses.iter().copied())
}

/// One task that fits in its workspace breaks no rule there, whenever it runs.
fn could_clash_alone(uses: &[(TaskId, f64)]) -> bool {
    uses.iter().any(|(task, _)| *task != uses[0].0) || uses.iter().map(|(_, density)| density).sum::<f64>() > 1.0
}

fn check_load(
    terms: &Terms,
    schedule: &Schedule,
    workspace: WorkspaceId,
    changes: &mut [Change<Presence>],
    is_averaged: bool,
    found: &mut Vec<Breach>,
) {
    let mut load = 0.0;
    let mut uses_here = 0;
    let mut running = BTreeMap::<TaskId, Presence>::new();
    for together in Change::by_instant(changes) {
        for change in together {
            if change.starts {
                load += change.amount.load;
                uses_here += u32::from(change.amount.is_here);
                let presence = running.entry(change.task).or_default();
                presence.load += change.amount.load;
                presence.is_here |= change.amount.is_here;
            } else {
                load -= change.amount.load;
                uses_here -= u32::from(change.amount.is_here);
                running.remove(&change.task);
            }
        }
        // Averaging can only lower a load, so it is not worked out for a workspace that is not overfull without it.
        if uses_here == 0 || load <= 1.0 + TOLERANCE || !together.iter().any(|change| change.starts) {
            continue;
        }
        let worst = if is_averaged { worst_average(terms, schedule, &running) } else { None };
        let load = worst.map_or(load, |(_, load)| load);
        if load > 1.0 + TOLERANCE {
            let tasks = TaskList::new(running.keys().copied());
            let averaged_over = worst.map(|(task, _)| task);
            found.push(Breach::Overfull { workspace, at: together[0].at, tasks, load, averaged_over });
        }
    }
}

/// Of the tasks that work here, the one that meets the highest load when each other task counts by the share of its
/// time that the two have in common.
fn worst_average(terms: &Terms, schedule: &Schedule, running: &BTreeMap<TaskId, Presence>) -> Option<(TaskId, f64)> {
    let average = |task: TaskId| {
        let own = schedule.spans[task];
        let part = |(&other, presence): (&TaskId, &Presence)| {
            let other = schedule.spans[other];
            let shared = terms.clock(task).between(own.start.max(other.start), own.finish.min(other.finish));
            presence.load * (shared.0 as f64 / terms.tasks[task].work.0 as f64).min(1.0)
        };
        (task, running.iter().map(part).sum::<f64>())
    };
    let working_here = running.iter().filter(|(_, presence)| presence.is_here);
    working_here.map(|(&task, _)| average(task)).max_by(|a, b| a.1.total_cmp(&b.1))
}

/// Finds the pairs of tasks that share space although they must be kept apart. Each pair is reported once.
struct Separation {
    /// For each tag, those that it may not meet. `None` is every task's tag.
    forbidden: BTreeMap<Option<TagId>, Vec<(Option<TagId>, Broken)>>,
    reported: FxHashSet<[TaskId; 2]>,
}

impl Separation {
    fn new(project: &Project, congestion: Congestion) -> Self {
        let mut forbidden = BTreeMap::<_, Vec<_>>::new();
        for &[a, b] in &project.incompatible {
            forbidden.entry(a).or_default().push((b, Broken::Incompatible));
            forbidden.entry(b).or_default().push((a, Broken::Incompatible));
        }
        if congestion == Congestion::Exclusive {
            forbidden.entry(None).or_default().push((None, Broken::Exclusive));
        }
        Self { forbidden, reported: FxHashSet::default() }
    }

    fn check(
        &mut self,
        project: &Project,
        schedule: &Schedule,
        workspace: WorkspaceId,
        changes: &mut [Change<Presence>],
        found: &mut Vec<Breach>,
    ) {
        if self.forbidden.is_empty() {
            return;
        }
        let mut running = BTreeSet::new();
        for &Change { at, starts, task, amount } in Change::by_instant(changes).flatten() {
            for tag in project.tasks[task].tags.iter().copied().map(Some).chain([None]) {
                if !starts {
                    running.remove(&(tag, amount.is_here, task));
                    continue;
                }
                for &(other_tag, rule) in self.forbidden.get(&tag).into_iter().flatten() {
                    // Two tasks that both only reach into this workspace need not meet each other.
                    let first = (other_tag, !amount.is_here, TaskId::default());
                    let tagged = running.range(first..).take_while(|(tag, _, _)| *tag == other_tag);
                    let rivals = tagged.map(|&(_, _, rival)| rival).filter(|&rival| rival != task);
                    for rival in rivals.take(MOST_RIVALS) {
                        if self.reported.insert([rival.min(task), rival.max(task)]) {
                            let finish = schedule.spans[rival].finish.min(schedule.spans[task].finish);
                            let during = Span { start: at, finish };
                            found.push(Breach::SharedSpace { rule, workspace, tasks: [rival, task], during });
                        }
                    }
                }
                running.insert((tag, amount.is_here, task));
            }
        }
    }
}
