//! What a repair starts from.

use model::*;

/// What is left of a schedule from before an edit.
#[derive(Clone, Default)]
pub struct PriorSchedule {
    /// `None`, or no entry, for a task that is new.
    pub spans: IdVec<TaskId, Option<Span>>,
    pub moves: Vec<Move>,
    /// A crew has more units, which only new routes can put to use.
    pub tries_new_routes: bool,
}

impl PriorSchedule {
    pub fn of(schedule: &Schedule) -> Self {
        Self { spans: schedule.spans.map(|&span| Some(span)), moves: schedule.moves.to_vec(), tries_new_routes: false }
    }

    pub(super) fn span(&self, task: TaskId) -> Option<Span> {
        self.spans.get(task.index()).copied().flatten()
    }
}
