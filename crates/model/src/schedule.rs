//! When each task runs and how the crews get there.

use crate::{Figures, IdVec, MoveId, ResourceId, Span, TaskId, WorkTime, WorkspaceId};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Schedule {
    /// When each task runs. For a task under way, this is the span of the rest of its work.
    pub spans: IdVec<TaskId, Span>,
    pub moves: IdVec<MoveId, Move>,
    /// The tasks that start later than they could, so that the crews work more evenly. They are in the order of their
    /// ids.
    pub held_back: Vec<TaskId>,
    pub makespan: WorkTime,
    /// The optional figures are those that a schedule from another program may leave out.
    pub lateness: Option<WorkTime>,
    /// These two are those of [`Staffing`](crate::Staffing).
    pub peak: Option<f64>,
    pub idle: Option<f64>,
    pub lower_bound: Option<WorkTime>,
    /// A shorter makespan that the search found, and gave up within the objective's tolerance.
    pub shortest_found: Option<WorkTime>,
    pub schedules_tried: Option<f64>,
    /// The seed of the search that found the schedule.
    pub seed: Option<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Move {
    pub resource: ResourceId,
    pub units: u32,
    /// The task that the units come from, or `None` if they come from a depot.
    pub from: Option<TaskId>,
    pub from_workspace: Option<WorkspaceId>,
    pub to: TaskId,
    pub distance: Option<f64>,
    pub time: Option<WorkTime>,
}

impl Schedule {
    pub fn is_held_back(&self, task: TaskId) -> bool {
        self.held_back.binary_search(&task).is_ok()
    }

    pub fn figures(&self) -> Figures {
        let distance = self.moves.iter().fold(0.0, |sum, leg| sum + f64::from(leg.units) * leg.distance.unwrap_or(0.0));
        Figures {
            lateness: self.lateness.unwrap_or_default(),
            makespan: self.makespan,
            peak: self.peak.unwrap_or_default(),
            idle: self.idle.unwrap_or_default(),
            distance,
        }
    }
}
