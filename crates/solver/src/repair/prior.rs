//! What a repair starts from.

use model::*;

/// What is left of a schedule from before an edit.
#[derive(Clone, Default)]
pub struct PriorSchedule {
    /// A task that is new has `None`, or no entry at all.
    pub spans: IdVec<TaskId, Option<Span>>,
    pub moves: Vec<Move>,
    /// These tasks start no sooner, because a crew is still on its way to them.
    pub arrivals: Vec<(TaskId, Instant)>,
    /// These tasks do not slide to an earlier start, as long as the objective has a use for holding work back.
    pub held_back: Vec<TaskId>,
    /// Whether to try new routes too. It is set when a crew has more units, which the old routes would leave unused.
    pub tries_new_routes: bool,
}

impl PriorSchedule {
    pub fn of(schedule: &Schedule) -> Self {
        Self {
            spans: schedule.spans.map(|&span| Some(span)),
            moves: schedule.moves.to_vec(),
            arrivals: Vec::new(),
            held_back: schedule.held_back.clone(),
            tries_new_routes: false,
        }
    }

    pub(super) fn span(&self, task: TaskId) -> Option<Span> {
        self.spans.get(task.index()).copied().flatten()
    }
}
