//! When each task runs and how the crews get there.

use crate::{IdVec, MoveId, Project, ResourceId, Span, TaskId, WorkTime, WorkspaceId};
use serde::{Deserialize, Serialize};
use std::cmp::Ordering;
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

/// What is measured of a schedule. Only an [`Objective`] says which of two is better.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Figures {
    pub lateness: WorkTime,
    pub makespan: WorkTime,
    /// Units times metres.
    pub distance: f64,
}

/// What solving aims for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Objective {
    /// The least lateness, then the shortest makespan, and then the least distance.
    #[default]
    Makespan,
}

impl Objective {
    /// `Less` means that `a` is better.
    #[inline]
    pub fn compare(self, a: Figures, b: Figures) -> Ordering {
        self.compare_dates(a, b).then_with(|| a.distance.total_cmp(&b.distance))
    }

    /// As [`Self::compare`], but without the figures that other routes alone could change.
    #[inline]
    pub fn compare_dates(self, a: Figures, b: Figures) -> Ordering {
        match self {
            Self::Makespan => (a.lateness, a.makespan).cmp(&(b.lateness, b.makespan)),
        }
    }

    #[inline]
    pub fn is_better(self, a: Figures, than: Figures) -> bool {
        self.compare(a, than).is_lt()
    }

    #[inline]
    pub fn is_no_worse(self, a: Figures, than: Figures) -> bool {
        self.compare(a, than).is_le()
    }

    /// The figures as a search ranks them, least first: one that decides alone, and one in ticks that small
    /// preferences can be added to. The distance walked counts as `share_for_distance` of the makespan.
    #[inline]
    pub fn fitness(self, figures: Figures, share_for_distance: f64) -> (WorkTime, f64) {
        match self {
            Self::Makespan => (figures.lateness, figures.makespan.0 as f64 * (1.0 + share_for_distance)),
        }
    }
}

impl Schedule {
    pub fn figures(&self) -> Figures {
        let distance = self.moves.iter().fold(0.0, |sum, leg| sum + f64::from(leg.units) * leg.distance.unwrap_or(0.0));
        Figures { lateness: self.lateness.unwrap_or_default(), makespan: self.makespan, distance }
    }

    pub fn score(&self) -> Figures {
        self.figures()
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
