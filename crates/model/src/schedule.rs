//! When each task runs and how the crews get there.

use crate::{IdVec, MoveId, Project, ResourceId, Span, TaskId, WorkTime, WorkspaceId};
use std::sync::Arc;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Schedule {
    /// Of a task under way, the rest of its work.
    pub spans: IdVec<TaskId, Span>,
    pub moves: IdVec<MoveId, Move>,
    pub makespan: WorkTime,
    /// The optional figures are those that a schedule from another program may leave out.
    pub lateness: Option<WorkTime>,
    pub lower_bound: Option<WorkTime>,
    pub schedules_tried: Option<f64>,
    /// Of the search that found it.
    pub seed: Option<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Move {
    pub resource: ResourceId,
    pub units: u32,
    /// `None` for a depot.
    pub from: Option<TaskId>,
    pub from_workspace: Option<WorkspaceId>,
    pub to: TaskId,
    pub distance: Option<f64>,
    pub time: Option<WorkTime>,
}

/// The objective; it compares in the order of its fields, and less is better.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, serde::Serialize, serde::Deserialize)]
pub struct Score {
    pub lateness: WorkTime,
    pub makespan: WorkTime,
    /// Units times metres.
    pub distance: f64,
}

impl Schedule {
    pub fn score(&self) -> Score {
        let distance = self.moves.iter().fold(0.0, |sum, leg| sum + f64::from(leg.units) * leg.distance.unwrap_or(0.0));
        Score { lateness: self.lateness.unwrap_or_default(), makespan: self.makespan, distance }
    }
}

/// A project as it once was or might be, kept under a name.
#[derive(Clone, Debug, PartialEq)]
pub struct Scenario {
    pub name: String,
    /// Without its import, which is that of the project that keeps it.
    pub project: Arc<Project>,
    /// `None` for the unlevelled dates.
    pub schedule: Option<Arc<Schedule>>,
}
