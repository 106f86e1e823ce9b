//! Why a task starts when it does, as data.

use instance::Limit;
use model::*;

/// How an earlier task holds a later one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cause {
    Link(LinkId),
    /// The later task is held by a link on this summary.
    Summary(SummaryId),
    Move(MoveId),
    /// The later task waits until the earlier one has left a crew or a workspace, or whatever else they compete for.
    Limit(Limit),
}

/// Why a task starts when it does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reason {
    ProjectStart,
    Pin,
    NotBefore,
    After(TaskId, Cause),
    /// The task waits for its crew to come from a depot.
    FirstMove(MoveId),
    /// The task could start sooner, but the crews work more evenly if it waits.
    HeldBack,
    /// Nothing holds the task, so it could start sooner.
    Unknown,
    /// This reason and those below occur only in projects with summaries, constraints or progress.
    Finished,
    UnderWay,
    DataDate,
    Stretches,
    Fixed,
    Frozen,
    /// The task is not frozen, and so may not start within the frozen time.
    AfterFreeze,
    /// The task waits for the "not before" date of a summary above it.
    SummaryDate(SummaryId),
    Constraint,
    AsLateAsPossible,
    Delay,
}

#[derive(Clone, Debug)]
pub struct Why {
    pub reason: Reason,
    /// The instant from which the reason lets the task start. Its calendar has no working time between then and its
    /// start, unless it `waits_for_opening`.
    pub from: Instant,
    /// Whether the task then waits for its shift or its day to open, though its calendar has working time sooner.
    pub waits_for_opening: bool,
    /// For a wait for a crew, this is the units that others hold. For a wait for space, it is how full the workspace
    /// would be, or `None` if the tasks must be kept apart.
    pub amount: Option<f64>,
    /// For a wait for a crew or for space, these are the tasks in the way.
    pub others: Vec<TaskId>,
}

impl Why {
    pub const MOST_OTHERS: usize = 5;

    pub fn new(reason: Reason, from: Instant) -> Self {
        Self { reason, from, waits_for_opening: false, amount: None, others: Vec::new() }
    }
}
