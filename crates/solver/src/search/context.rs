//! What all islands know of a problem, and none changes.

use super::individual::Way;
use crate::{Problem, successors};
use geometry::Geometry;
use model::*;

const MOST_TASKS_FOR_EVOLUTION: usize = 600;

pub struct SearchContext<'a> {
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
    /// By [`Way`]: the least time from each task's start to the finish.
    pub(super) reach: [IdVec<TaskId, f32>; 2],
    pub(super) mean_duration: f32,
    /// The shares of all resources and workspaces that each task holds. The busiest resources count most.
    pub(super) weights: IdVec<TaskId, f32>,
    pub(super) has_moves: bool,
    pub(super) has_deadlines: bool,
    /// A backward pass gives a schedule as good as it seems.
    pub(super) is_symmetric: bool,
    is_window: bool,
}

impl<'a> SearchContext<'a> {
    /// `mirror` is the [`mirrored`](super::mirrored) project.
    pub fn new(forward: &'a Problem<'a>, mirror: &'a Project, geometry: &'a Geometry) -> Self {
        Self::with_bound(forward, mirror, geometry, forward.least_makespan())
    }

    /// A better bound would take longer than a window's search.
    pub(super) fn of_window(forward: &'a Problem<'a>, mirror: &'a Project, geometry: &'a Geometry) -> Self {
        let bound = forward.timing.makespan(&forward.critical_path.early);
        Self { is_window: true, ..Self::with_bound(forward, mirror, geometry, bound) }
    }

    fn with_bound(forward: &'a Problem<'a>, mirror: &'a Project, geometry: &'a Geometry, bound: WorkTime) -> Self {
        let (project, path) = (forward.project, &forward.critical_path);
        let ahead = successors::direct(&forward.timing);
        let behind = Grouped::new(
            project.tasks.len(),
            project.tasks.ids().flat_map(|task| ahead[task].iter().map(move |&next| (next, task))),
        );
        let counts =
            |before: &Grouped<TaskId, TaskId>| project.tasks.ids().map(|task| before[task].len() as u32).collect();
        let lateness = path
            .early
            .entries()
            .fold(WorkTime::ZERO, |sum, (task, span)| sum + forward.timing.lateness(task, span.finish));
        let length = ticks(forward, forward.timing.project_finish(&path.early));
        let has_deadlines = project.tasks.iter().any(|task| task.deadline.is_some());
        let is_free = |task: &Task| task.pinned.is_none() && task.not_before.is_none();
        let urgency = [
            path.late.map(|span| ticks(forward, span.start)),
            path.early.map(|span| length - ticks(forward, span.finish)),
        ];
        let backward = Problem::new(mirror, geometry).ok();
        Self {
            forward,
            is_symmetric: backward.is_some()
                && !project.timescale.is_dated()
                && !has_deadlines
                && project.tasks.iter().all(is_free)
                && project.resources.iter().all(|resource| resource.depots.is_empty()),
            backward,
            ideal: Score { lateness, makespan: bound, distance: 0.0 },
            predecessor_counts: [counts(&behind), counts(&ahead)],
            next: [ahead, behind],
            reach: urgency.each_ref().map(|late| late.map(|&late| length.saturating_sub(late) as f32)),
            urgency,
            mean_duration: (project.tasks.iter().map(|task| task.duration.0).sum::<i64>().max(1) as f64
                / project.tasks.len().max(1) as f64) as f32,
            weights: weights(forward),
            has_moves: forward.fleets.iter().any(Option::is_some),
            has_deadlines,
            is_window: false,
        }
    }

    /// Then windows of time gain more than a population does. A window is never cut up further.
    pub(super) fn is_large(&self) -> bool {
        self.task_count() > MOST_TASKS_FOR_EVOLUTION && !self.is_window
    }

    pub(super) fn task_count(&self) -> usize {
        self.weights.len()
    }

    pub(super) fn problem(&self, way: Way) -> &Problem<'a> {
        self.backward.as_ref().filter(|_| way == Way::Backward).unwrap_or(self.forward)
    }
}

fn weights(problem: &Problem) -> IdVec<TaskId, f32> {
    let project = problem.project;
    let mut loads = IdVec::<ResourceId, f64>::filled(project.resources.len(), 0.0);
    for (card, task) in problem.cards.iter().zip(project.tasks.iter()) {
        card.demands.iter().for_each(|demand| loads[demand.resource] += demand.share(project) * task.duration.0 as f64);
    }
    let busiest = loads.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let squared = |value: f64| value * value;
    let weight = |task: TaskId| {
        let card = &problem.cards[task];
        let crews = card
            .demands
            .iter()
            .map(|demand| demand.share(project) * squared(squared(loads[demand.resource] / busiest)));
        crews.chain(card.places.iter().filter(|_| problem.layout.is_some()).map(|place| place.1 / 4.0)).sum::<f64>()
            as f32
    };
    project.tasks.ids().map(weight).collect()
}

/// The project's working time up to an instant, which the horizon keeps within 32 bits.
pub(super) fn ticks(problem: &Problem, instant: Instant) -> u32 {
    problem.timing.clocks.of(None).between(problem.project.timescale.origin(), instant).0.clamp(0, u32::MAX.into())
        as u32
}
