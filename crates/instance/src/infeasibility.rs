//! Why an instance has no schedule, as data. The planning crate puts it into words.

use crate::instance::Limit;
use model::*;

/// Only so many faults are ever listed, so the causes of further ones are not searched for.
pub const MOST_EXPLAINED: usize = Faults::MOST_LISTED;

#[derive(Clone, Debug)]
pub enum Infeasibility {
    PastHorizon(TaskId),
    /// A task alone is too much for its workspace.
    Overfilled {
        task: TaskId,
        workspace: WorkspaceId,
        load: f64,
    },
    Unreachable {
        resource: ResourceId,
        workspace: WorkspaceId,
        from: Option<WorkspaceId>,
        remedy: &'static str,
    },
    PinTooEarly {
        task: TaskId,
        pinned: Instant,
        ready: Instant,
        held_by: HeldBy,
    },
    PinsClash {
        task: TaskId,
        limit: Limit,
        rivals: Vec<TaskId>,
    },
    /// One of very many clashes between pins, which is only counted.
    FurtherPinsClash,
    /// No pass got a pinned task's predecessors done in time, though a schedule may exist.
    LatePredecessors {
        task: TaskId,
        late_by: WorkTime,
        predecessors: Vec<TaskId>,
    },
    /// No pass got a crew to a pinned task in time, from an earlier pin or else from its depots.
    LateCrew {
        task: TaskId,
        resource: ResourceId,
        from: Option<TaskId>,
    },
}

/// What keeps a task from starting at its pin.
#[derive(Clone, Copy, Debug)]
pub enum HeldBy {
    ProjectStart,
    NotBefore,
    /// A link holds the task. `pinned` is the nearest pinned task on the chain of links behind it, which may be `from`
    /// itself.
    Link {
        from: TaskId,
        pinned: Option<TaskId>,
    },
}
