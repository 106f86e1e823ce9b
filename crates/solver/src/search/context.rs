//! What all islands know of a problem, and none changes.

use super::individual::Direction;
use super::mirror::{self, mirrored};
use super::{routes, window};
use crate::bound::lower_bound;
use crate::flow::FlowModel;
use crate::problem::Problem;
use crate::schemes::Parallel;
use crate::{compile, successors};
use instance::{Feature, late_starts};
use model::*;
use std::sync::Arc;

const MOST_TASKS_FOR_EVOLUTION: usize = 600;
const MANY_PLACES: usize = 150;

pub struct SearchContext {
    /// What the search for early dates goes by. The user's own objective is that of `forward`.
    pub(super) objective: Objective,
    pub(super) forward: Arc<Problem>,
    /// The problem with time reversed. It is `None` if that runs past the horizon, as it can without its calendars.
    pub(super) backward: Option<Problem>,
    /// Lower bounds on the lateness, the makespan and the distance.
    pub(super) ideal: Figures,
    /// Each task's direct successors. This and the next three arrays are indexed by [`Direction`].
    pub(super) next: [Grouped<TaskId, TaskId>; 2],
    pub(super) predecessor_counts: [IdVec<TaskId, u32>; 2],
    /// Each task's late start.
    pub(super) urgency: [IdVec<TaskId, u32>; 2],
    /// The least time from each task's start to the project's finish.
    pub(super) reach: [IdVec<TaskId, f32>; 2],
    pub(super) mean_duration: f32,
    /// The shares of all resources and workspaces that each task holds. The busiest resources count most.
    pub(super) weights: IdVec<TaskId, f32>,
    pub(super) has_moves: bool,
    pub(super) has_deadlines: bool,
    /// Whether a backward pass gives a valid schedule of the real problem, with the same figures.
    pub(super) is_symmetric: bool,
    /// The next three say whether a method that goes around the ledgers supports the problem.
    pub(super) has_parallel_scheme: bool,
    pub(super) has_windows: bool,
    pub(super) shortens_routes: bool,
    is_window: bool,
    /// This is `None` if a search for flow has nothing to offer.
    pub(super) flow: Option<FlowModel>,
}

impl SearchContext {
    /// `first` is the schedule that the search begins with.
    pub fn new(forward: Arc<Problem>, first: &Schedule) -> Self {
        let bound = lower_bound(&forward);
        let flow = if has_use_for_flow(&forward) { FlowModel::new(&forward, first) } else { None };
        Self { flow, ..Self::with_bound(forward, bound, first.makespan) }
    }

    /// Makes the context for one window. Its bound is the critical path, since a better one would take longer than the
    /// window's search.
    pub(super) fn of_window(forward: Problem) -> Self {
        let bound = forward.timing.makespan(&forward.critical_path.early);
        Self { is_window: true, ..Self::with_bound(Arc::new(forward), bound, bound) }
    }

    fn with_bound(forward: Arc<Problem>, bound: WorkTime, levelled: WorkTime) -> Self {
        let timing = &*forward.timing;
        let path = &forward.critical_path;
        let features = forward.features;
        let ahead = successors::direct(&forward.timing);
        let behind = Grouped::new(
            timing.tasks.len(),
            timing.tasks.ids().flat_map(|task| ahead[task].iter().map(move |&next| (next, task))),
        );
        let counts =
            |before: &Grouped<TaskId, TaskId>| timing.tasks.ids().map(|task| before[task].len() as u32).collect();
        let lateness = timing.total_lateness(&path.early, bound);
        let length = forward.ticks(forward.timing.project_finish(&path.early));
        let has_moves = forward.fleets.iter().any(Option::is_some);
        let mut urgency = [
            path.late.map(|span| forward.ticks(span.start)),
            path.early.map(|span| length - forward.ticks(span.finish)),
        ];
        let reach = urgency.each_ref().map(|late| late.map(|&late| length.saturating_sub(late) as f32));
        if features.has(Feature::Deadlines) {
            // The critical path's late dates stop at the unlevelled finish, so they would miss any later deadline.
            let late = late_starts(timing, forward.finish_within(levelled));
            urgency[0] =
                late.entries().map(|(task, &start)| forward.ticks(timing.job(task).span(start).start)).collect();
        }
        let backward = compile(mirrored(&forward, levelled)).ok();
        Self {
            objective: forward.objective.for_early_dates(),
            is_symmetric: backward.is_some() && features.are_all_in(mirror::EXACT_FOR),
            backward,
            ideal: Figures { lateness, makespan: bound, ..Figures::default() },
            predecessor_counts: [counts(&behind), counts(&ahead)],
            next: [ahead, behind],
            reach,
            urgency,
            mean_duration: (timing.tasks.iter().map(|task| task.duration.0).sum::<i64>().max(1) as f64
                / timing.tasks.len().max(1) as f64) as f32,
            weights: weights(&forward),
            has_moves,
            has_deadlines: features.has(Feature::Deadlines),
            has_parallel_scheme: Parallel::supports(&forward),
            has_windows: features.are_all_in(window::SUPPORTS),
            shortens_routes: has_moves && features.are_all_in(routes::SUPPORTS),
            is_window: false,
            flow: None,
            forward,
        }
    }

    /// Whether to search by windows of time, which gain more than a population does on a large problem. A window is
    /// never cut up further.
    pub(super) fn is_large(&self) -> bool {
        self.task_count() > MOST_TASKS_FOR_EVOLUTION && !self.is_window
    }

    pub(super) fn task_count(&self) -> usize {
        self.weights.len()
    }

    pub(super) fn problem(&self, direction: Direction) -> &Problem {
        match (direction, &self.backward) {
            (Direction::Backward, Some(backward)) => backward,
            _ => &self.forward,
        }
    }
}

/// Flow pays where crews come back to the same workspaces, or have many to get through. For other figures than dates
/// and distance, it is the only search there is.
fn has_use_for_flow(problem: &Problem) -> bool {
    let stops = problem.fleets.iter().flatten().flat_map(|fleet| fleet.stops.iter());
    let mut visits: Vec<_> = stops.filter_map(|stop| stop.workspace.get().zip(stop.task.get())).collect();
    visits.sort_unstable();
    visits.dedup();
    let places = visits.chunk_by(|a, b| a.0 == b.0).count();
    let objective = problem.objective;
    let counts_walking = !objective.is_for_early_dates();
    objective.holds_work_back() || places > 1 && (counts_walking || visits.len() > places || places >= MANY_PLACES)
}

fn weights(problem: &Problem) -> IdVec<TaskId, f32> {
    let timing = &*problem.timing;
    let mut loads = IdVec::<ResourceId, f64>::filled(problem.resources.len(), 0.0);
    for (data, task) in problem.task_data.iter().zip(timing.tasks.iter()) {
        data.demands.iter().for_each(|demand| loads[demand.resource] += demand.share(problem) * task.duration.0 as f64);
    }
    let busiest = loads.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let squared = |value: f64| value * value;
    let weight = |task: TaskId| {
        let data = &problem.task_data[task];
        let crews = data
            .demands
            .iter()
            .map(|demand| demand.share(problem) * squared(squared(loads[demand.resource] / busiest)));
        let places = if problem.layout.is_some() { &data.places[..] } else { &[] };
        crews.chain(places.iter().map(|place| place.1 / 4.0)).sum::<f64>() as f32
    };
    timing.tasks.ids().map(weight).collect()
}
