//! Mandatory and manual dates in levelling. Planners' tools let them break links and limits, so here they never cause a
//! refusal.

use crate::remaining::{DateOverride, Remaining};
use instance::TaskTimes;
use model::*;
use std::collections::BTreeSet;

/// Makes each fixed date a first start and a deadline.
pub fn loosen(tasks: &mut [TaskTimes], overrides: &mut [DateOverride], clocks: &Clocks) {
    for (task, date_override) in tasks.iter_mut().zip(overrides) {
        let finish = date_override.fixed.take().map(|start| clocks.of(task.calendar).after(start, task.duration));
        task.deadline = task.deadline.into_iter().chain(finish).min();
        date_override.latest = None;
        date_override.fixed_late = None;
    }
}

/// Returns the tasks to pin at their `spans`. The links into them no longer bind, so it also returns the finishes that
/// their predecessors should aim for.
pub fn pins(
    remaining: &Remaining,
    spans: &IdVec<TaskId, Span>,
    binds: &mut IdVec<LinkId, bool>,
) -> (Vec<TaskId>, Vec<(TaskId, Instant)>) {
    let timing = &remaining.timing;
    let start = |task: TaskId| timing.job(task).first_start_from(spans[task].start);
    let is_pinned = |&task: &TaskId| {
        let DateOverride { fixed, latest, .. } = remaining.overrides[task];
        fixed.is_some() || latest.is_some() && start(task) < remaining.ready(task, spans)
    };
    let pins: Vec<TaskId> = spans.ids().filter(is_pinned).collect();
    let mut aims = Vec::new();
    for &id in pins.iter().flat_map(|&task| &timing.network.incoming[task]) {
        let link = &timing.links[id];
        binds[id] = false;
        aims.push((link.from, timing.job(link.from).span(timing.last_start_by_link(link, start(link.to))).finish));
    }
    (pins, aims)
}

/// A stretch of time in which a resource is held on behalf of fixed tasks.
pub struct Reservation {
    pub resource: ResourceId,
    pub units: f64,
    pub span: Span,
    /// One of the fixed tasks that the reservation stands in for.
    pub holder: TaskId,
}

/// Where fixed tasks together need more of a crew than there is, they give up that need. Reservations hold what they
/// used in their place, up to the limit.
#[derive(Default)]
pub struct Overbooking {
    pub given_up: BTreeSet<(TaskId, ResourceId)>,
    pub reservations: Vec<Reservation>,
}

impl Overbooking {
    pub fn new(project: &Project, fixed: impl Iterator<Item = TaskId>, spans: &IdVec<TaskId, Span>) -> Self {
        let mut changes = project.resources.map(|_| Vec::<(Instant, f64, TaskId)>::new());
        for task in fixed {
            for need in project.booked(&project.tasks[task]).filter(|need| !project.resources[need.resource].travels())
            {
                let Span { start, finish } = spans[task];
                changes[need.resource].extend([(start, need.units, task), (finish, -need.units, task)]);
            }
        }
        let mut overbooking = Self::default();
        for resource in changes.ids() {
            overbooking.add(resource, project.resources[resource].capacity, &mut changes[resource]);
        }
        overbooking
    }

    fn add(&mut self, resource: ResourceId, capacity: f64, changes: &mut [(Instant, f64, TaskId)]) {
        changes.sort_by_key(|change| change.0);
        let mut held = 0.0;
        let mut running = BTreeSet::new();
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
            return;
        }
        self.given_up.extend(changes.iter().map(|change| (change.2, resource)));
        for (&(start, units, holder), &(finish, ..)) in steps.iter().zip(&steps[1..]) {
            if let Some(holder) = holder {
                let units = units.clamp(0.0, capacity);
                self.reservations.push(Reservation { resource, units, span: Span { start, finish }, holder });
            }
        }
    }
}
