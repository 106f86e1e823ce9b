//! The running tasks hold no more units of a resource than there are.

use super::change::Change;
use crate::breach::{Breach, TaskList};
use crate::terms::Terms;
use model::*;
use std::collections::BTreeSet;

/// The resources that tasks at mandatory or manual dates overload by themselves.
///
/// Those dates are kept even if they conflict with each other. Such tasks then count as holding no more than the whole
/// resource, so the overload is no breach, but other work must still keep out of their way. A resource that travels
/// is never among them, because its units must be routed.
pub struct FixedOverloads(IdVec<ResourceId, bool>);

impl FixedOverloads {
    pub fn new(terms: &Terms, schedule: &Schedule) -> Self {
        let resources = &terms.project.resources;
        let fixed_tasks = terms.tasks.ids().filter(|&task| is_fixed(terms, task));
        let mut changes = changes_by_resource(terms, schedule, fixed_tasks);
        let is_overloaded = |(resource, changes): (&Resource, &mut Vec<Change<f64>>)| {
            let mut held = 0.0;
            !resource.travels()
                && Change::by_instant(changes).any(|together| {
                    held += together.iter().map(signed_units).sum::<f64>();
                    held > resource.capacity + TOLERANCE / 2.0
                })
        };
        Self(resources.iter().zip(changes.iter_mut()).map(is_overloaded).collect())
    }

    /// Whether the task's need for the resource is part of such an overload.
    pub fn excuses(&self, terms: &Terms, task: TaskId, resource: ResourceId) -> bool {
        self.0[resource] && is_fixed(terms, task)
    }
}

pub fn check(terms: &Terms, schedule: &Schedule, fixed_overloads: &FixedOverloads, found: &mut Vec<Breach>) {
    let mut changes = changes_by_resource(terms, schedule, terms.tasks.ids());
    for (resource, &Resource { capacity, .. }) in terms.project.resources.entries() {
        let mut running = BTreeSet::new();
        let mut held = 0.0;
        let mut held_at_fixed_dates = 0.0;
        for together in Change::by_instant(&mut changes[resource]) {
            for change in together {
                held += signed_units(change);
                if fixed_overloads.excuses(terms, change.task, resource) {
                    held_at_fixed_dates += signed_units(change);
                }
                if change.starts {
                    running.insert(change.task);
                } else if running.remove(&change.task) && running.is_empty() {
                    // Rounding errors must not build up from one busy period to the next.
                    held = 0.0;
                    held_at_fixed_dates = 0.0;
                }
            }
            let excused = (held_at_fixed_dates - capacity).max(0.0);
            if held - excused > capacity + TOLERANCE && together.iter().any(|change| change.starts) {
                let tasks = TaskList::new(running.iter().copied());
                found.push(Breach::OverCapacity { resource, at: together[0].at, tasks, held });
            }
        }
    }
}

fn is_fixed(terms: &Terms, task: TaskId) -> bool {
    terms.tasks[task].fixed_date.is_some() && terms.tasks[task].pin.is_some()
}

pub fn signed_units(change: &Change<f64>) -> f64 {
    if change.starts { change.amount } else { -change.amount }
}

pub fn changes_by_resource(
    terms: &Terms,
    schedule: &Schedule,
    tasks: impl Iterator<Item = TaskId>,
) -> IdVec<ResourceId, Vec<Change<f64>>> {
    let project = terms.project;
    let mut changes = project.resources.map(|_| Vec::new());
    for task in tasks {
        for need in project.booked(&project.tasks[task]).filter(|need| need.units > 0.0) {
            Change::add(&mut changes[need.resource], schedule.spans[task], task, need.units);
        }
    }
    changes
}
