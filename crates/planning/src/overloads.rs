//! The units in use over time, and where those are more than there are.

use bytemuck::{Pod, Zeroable};
use model::*;
use serde::{Deserialize, Serialize};

/// The units of a resource in use from an instant on.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Usage {
    pub from: Instant,
    pub units: f64,
}

/// The use of each resource over time by the work that is left. A task with no span uses nothing.
pub fn usage(project: &Project, span_of: impl Fn(TaskId) -> Option<Span>) -> Grouped<ResourceId, Usage> {
    let mut changes = IdVec::<ResourceId, Vec<(Instant, f64)>>::filled(project.resources.len(), Vec::new());
    for (task, span) in project.tasks.entries().filter_map(|(id, task)| Some((task, span_of(id)?))) {
        if span.start >= span.finish {
            continue;
        }
        for need in project.booked(task) {
            changes[need.resource].extend([(span.start, need.units), (span.finish, -need.units)]);
        }
    }
    (changes.iter_mut())
        .map(|changes| {
            changes.sort_by_key(|&(instant, _)| instant);
            changes.chunk_by(|a, b| a.0 == b.0).scan(0.0, |units, together| {
                *units += together.iter().map(|change| change.1).sum::<f64>();
                Some(Usage { from: together[0].0, units: (*units * 1e6).round().max(0.0) / 1e6 })
            })
        })
        .collect()
}

impl Usage {
    pub fn peak(steps: &[Self]) -> f64 {
        steps.iter().map(|step| step.units).fold(0.0, f64::max)
    }

    pub fn exceeds(self, capacity: f64) -> bool {
        // The tolerance is doubled, because `usage` rounds the units.
        self.units > capacity + 2.0 * TOLERANCE
    }
}

/// All the times at which one resource is over its limit.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Overload {
    pub resource: ResourceId,
    pub peak: f64,
    pub first: Instant,
    /// The total working time of the overload, on the project's calendar.
    pub length: WorkTime,
}

impl Overload {
    /// Whether nobody seems to have set the limit. Both tools give a new resource a limit of 1, and a planner who
    /// meant that would not plan for several times as many.
    pub fn has_default_limit(&self, project: &Project) -> bool {
        let resource = &project.resources[self.resource];
        let is_about_one = resource.limit().is_some_and(|limit| limit <= 1.5);
        is_about_one && !resource.is_limit_given && self.peak > 2.0 * resource.capacity + TOLERANCE
    }
}

pub fn overloads(project: &Project, clock: &Clock, usage: &Grouped<ResourceId, Usage>) -> Vec<Overload> {
    let overload = |(resource, &Resource { capacity, .. }): (ResourceId, &Resource)| {
        let mut over = usage[resource].windows(2).filter(|pair| pair[0].exceeds(capacity)).peekable();
        let first = over.peek()?[0].from;
        let length = over.fold(WorkTime::ZERO, |sum, pair| sum + clock.between(pair[0].from, pair[1].from));
        Some(Overload { resource, peak: Usage::peak(&usage[resource]), first, length })
    };
    project.resources.entries().filter_map(overload).collect()
}
