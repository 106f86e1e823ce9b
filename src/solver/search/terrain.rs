//! What all islands know of a problem, and none changes.

use super::trial::Way;
use crate::geometry::Geometry;
use crate::model::*;
use crate::solver::{Problem, bound, successors};

pub struct Terrain<'a> {
    pub(super) forward: &'a Problem<'a>,
    /// `None` if the mirror image is past the horizon, as one without calendars can be.
    pub(super) backward: Option<Problem<'a>>,
    /// No schedule has less of any of the three.
    pub ideal: Score,
    /// By [`Way`]: each task's direct successors.
    pub(super) next: [Grouped<TaskId, TaskId>; 2],
    pub(super) predecessor_counts: [IdVec<TaskId, u32>; 2],
    /// By [`Way`]: each task's late start.
    pub(super) urgency: [IdVec<TaskId, u32>; 2],
    /// The shares of all resources and workspaces that each task holds.
    pub(super) weights: IdVec<TaskId, f32>,
    pub(super) has_moves: bool,
    pub(super) has_deadlines: bool,
    /// A backward pass gives a schedule as good as it seems.
    pub(super) is_symmetric: bool,
}

impl<'a> Terrain<'a> {
    /// `mirror` is the [`mirrored`](super::mirrored) project.
    pub fn new(forward: &'a Problem<'a>, mirror: &'a Project, geometry: &'a Geometry) -> Self {
        let (project, path) = (forward.project, &forward.critical_path);
        let ahead = successors::direct(&forward.timing);
        let behind = Grouped::new(
            project.tasks.len(),
            project.tasks.ids().flat_map(|task| ahead[task].iter().map(move |&next| (next, task))),
        );
        let counts =
            |before: &Grouped<TaskId, TaskId>| project.tasks.ids().map(|task| before[task].len() as u32).collect();
        let weight = |task: TaskId| {
            let card = &forward.cards[task];
            let crews = card
                .demands
                .iter()
                .map(|demand| demand.units / project.resources[demand.resource].capacity.max(demand.units));
            crews.chain(card.places.iter().filter(|_| forward.layout.is_some()).map(|place| place.1 / 4.0)).sum::<f64>()
                as f32
        };
        let lateness = path
            .early
            .entries()
            .fold(WorkTime::ZERO, |sum, (task, span)| sum + forward.timing.lateness(task, span.finish));
        let length = ticks(forward, forward.timing.project_finish(&path.early));
        let has_deadlines = project.tasks.iter().any(|task| task.deadline.is_some());
        let is_free = |task: &Task| task.pinned.is_none() && task.not_before.is_none();
        let backward = Problem::new(mirror, geometry).ok();
        Self {
            forward,
            is_symmetric: backward.is_some()
                && !project.timescale.is_dated()
                && !has_deadlines
                && project.tasks.iter().all(is_free)
                && project.resources.iter().all(|resource| resource.depots.is_empty()),
            backward,
            ideal: Score { lateness, makespan: bound::least_makespan(forward), distance: 0.0 },
            predecessor_counts: [counts(&behind), counts(&ahead)],
            next: [ahead, behind],
            urgency: [
                path.late.map(|span| ticks(forward, span.start)),
                path.early.map(|span| length - ticks(forward, span.finish)),
            ],
            weights: project.tasks.ids().map(weight).collect(),
            has_moves: forward.fleets.iter().any(Option::is_some),
            has_deadlines,
        }
    }

    pub(super) fn task_count(&self) -> usize {
        self.weights.len()
    }

    pub(super) fn problem(&self, way: Way) -> &Problem<'a> {
        self.backward.as_ref().filter(|_| way == Way::Backward).unwrap_or(self.forward)
    }
}

/// The project's working time up to an instant, which the horizon keeps within 32 bits.
pub(super) fn ticks(problem: &Problem, instant: Instant) -> u32 {
    problem.timing.clocks.of(None).between(problem.project.timescale.origin(), instant).0.clamp(0, u32::MAX.into())
        as u32
}
