//! Mandatory and manual dates in levelling. Planners' tools let them break links and limits, so here they never cause a refusal.

use crate::logic::{Hold, Logic};
use instance::Timing;
use model::*;
use rustc_hash::FxHashSet;

/// Makes each a first start and a deadline.
pub fn loosen(logic: &mut Logic) {
    let clocks = Clocks::new(&logic.project);
    for (task, hold) in logic.project.tasks.iter_mut().zip(logic.holds.iter_mut()) {
        let finish = hold.fixed.take().map(|start| clocks.of(task.calendar).after(start, task.duration));
        task.deadline = task.deadline.into_iter().chain(finish).min();
        (hold.latest, hold.fixes_late_dates) = (None, false);
    }
}

/// The tasks to pin at their `spans`. The links into them no longer bind; in their place, the finishes
/// that their predecessors should aim for are returned.
pub fn pins(
    logic: &Logic,
    timing: &Timing,
    spans: &IdVec<TaskId, Span>,
    binds: &mut IdVec<LinkId, bool>,
) -> (Vec<TaskId>, Vec<(TaskId, Instant)>) {
    let start = |task: TaskId| timing.job(task).first_start_from(spans[task].start);
    let is_pinned = |&task: &TaskId| {
        let Hold { fixed, latest, .. } = logic.holds[task];
        fixed.is_some() || latest.is_some() && start(task) < logic.ready(timing, task, spans)
    };
    let (pins, mut aims) = (spans.ids().filter(is_pinned).collect::<Vec<_>>(), Vec::new());
    for &id in pins.iter().flat_map(|&task| &timing.network.incoming[task]) {
        let link = &logic.project.links[id];
        binds[id] = false;
        aims.push((link.from, timing.job(link.from).span(timing.last_start_by_link(link, start(link.to))).finish));
    }
    (pins, aims)
}

/// Where fixed tasks together need more of a crew than there is, they give up that need, and further pinned
/// tasks book what they used, up to the limit. Returns, for each of those, a fixed task that it stands in for.
pub fn book_overlaps(logic: &mut Logic, spans: &IdVec<TaskId, Span>) -> Vec<TaskId> {
    let project = &mut logic.project;
    let mut changes = IdVec::<ResourceId, Vec<(Instant, f64, TaskId)>>::filled(project.resources.len(), Vec::new());
    let is_fixed = |task: TaskId| logic.holds[task].fixed.or(logic.holds[task].latest).is_some();
    for (id, task) in project.tasks.entries().filter(|&(id, task)| task.pinned.is_some() && is_fixed(id)) {
        for need in task.held().iter().filter(|need| !project.resources[need.resource].travels()) {
            changes[need.resource].extend([(spans[id].start, need.units, id), (spans[id].finish, -need.units, id)]);
        }
    }
    let (mut bookers, mut taken) = (Vec::new(), None);
    for resource in changes.ids() {
        let (changes, capacity) = (&mut changes[resource], project.resources[resource].capacity);
        changes.sort_by_key(|change| change.0);
        let (mut held, mut running) = (0.0, std::collections::BTreeSet::new());
        let step = |together: &[(Instant, f64, TaskId)]| {
            for &(_, units, task) in together {
                held += units;
                if !running.remove(&task) {
                    running.insert(task);
                }
            }
            (together[0].0, held, running.first().copied())
        };
        let steps: Vec<_> = changes.chunk_by(|a, b| a.0 == b.0).map(step).collect();
        if steps.iter().all(|step| step.1 <= capacity + TOLERANCE / 2.0) {
            continue;
        }
        changes.iter().for_each(|change| project.tasks[change.2].needs.retain(|need| need.resource != resource));
        let calendar = project.timescale.is_dated().then(|| project.elapsed_calendar());
        let taken: &mut FxHashSet<String> =
            taken.get_or_insert_with(|| project.tasks.iter().map(|task| task.id.clone()).collect());
        for (&(from, units, holder), &(until, ..)) in steps.iter().zip(&steps[1..]) {
            let Some(holder) = holder else { continue };
            let id = format!(
                "fixed dates on {} from {}",
                project.resources[resource].id,
                project.timescale.instant_text(from)
            );
            project.tasks.push(Task {
                id: unused_id(&id, |id| taken.contains(id)),
                duration: WorkTime(until.0 - from.0),
                calendar,
                pinned: Some(from),
                needs: vec![Need::new(resource, units.clamp(0.0, capacity))],
                ..Task::default()
            });
            bookers.push(holder);
        }
    }
    bookers.iter().for_each(|_| _ = logic.holds.push(Hold::default()));
    bookers
}
