//! Why a task starts when it does, as data.

use model::*;

/// How an earlier task holds a later one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cause {
    Link(LinkId),
    /// A link on this summary.
    Summary(SummaryId),
    Move(MoveId),
    /// The later task takes over units that need no travel.
    Crew(ResourceId),
    /// The later task waits until the earlier one has left this workspace.
    Space(WorkspaceId),
}

/// Why a task starts when it does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reason {
    ProjectStart,
    Pin,
    NotBefore,
    After(TaskId, Cause),
    /// Its crew comes from a depot.
    FirstMove(MoveId),
    /// Nothing holds it: it could start sooner.
    Unknown,
    /// The rest are found only in projects that are not plain.
    Finished,
    UnderWay,
    DataDate,
    Stretches,
    Fixed,
    Frozen,
    /// It is not frozen, and so may not start within the frozen time.
    AfterFreeze,
    /// The "not before" date of a summary above it.
    SummaryDate(SummaryId),
    Constraint,
    AsLateAsPossible,
    Delay,
}

#[derive(Clone, Debug)]
pub struct Why {
    pub reason: Reason,
    /// From when the reason lets it start. From then until its start, its calendar has no working time.
    pub from: Instant,
    /// For a wait for a crew, this is the units that others hold. For a wait for space, it is how full the workspace would be,
    /// or `None` if the tasks must be kept apart.
    pub amount: Option<f64>,
    /// The tasks in the way of such a wait.
    pub others: Vec<TaskId>,
}

impl Why {
    pub const MOST_OTHERS: usize = 5;

    pub fn new(reason: Reason, from: Instant) -> Self {
        Self { reason, from, amount: None, others: Vec::new() }
    }
}
