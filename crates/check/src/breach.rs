//! What can be wrong with a schedule, as data.

use model::*;

/// A clash names at most this many tasks, and a task that starts is reported with at most this many rivals. Listing
/// them all could take time in the square of the number of tasks.
pub(crate) const MOST_RIVALS: usize = 8;

/// The rule that a breach breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Broken {
    Duration,
    Calendar,
    Starts,
    Release,
    Pin,
    /// Finished work has been moved.
    Progress,
    Link,
    Capacity,
    Congestion,
    Exclusive,
    Incompatible,
    Route,
    Travel,
    /// A figure that the schedule states about itself is wrong.
    Figure,
}

/// One breach of one rule.
#[derive(Clone, Debug, PartialEq)]
pub enum Breach {
    /// The task does not finish when its remaining work has been done.
    WrongFinish {
        task: TaskId,
        finish: Instant,
        due: Instant,
    },
    OutsideWorkingTime {
        task: TaskId,
        start: Instant,
    },
    /// The task does not start when a shift or a day opens, as the project asks.
    BetweenOpenings {
        task: TaskId,
        start: Instant,
    },
    /// The task starts before the latest of the dates that hold it back.
    BeforeRelease {
        task: TaskId,
        start: Instant,
        release: Instant,
    },
    /// The task is not at its pin, or not at its mandatory or manual date.
    OffPin {
        task: TaskId,
        start: Instant,
        pin: Instant,
    },
    FinishedWorkMoved {
        task: TaskId,
        actual: Span,
    },
    /// A level of effort or an overview does not cover the tasks that it stretches between.
    WrongStretch {
        task: TaskId,
        due: Span,
    },
    TooEarlyForLink {
        task: TaskId,
        predecessor: Predecessor,
        kind: LinkKind,
        early_by: WorkTime,
    },
    OverCapacity {
        resource: ResourceId,
        at: Instant,
        tasks: TaskList,
        held: f64,
    },
    /// Under averaged congestion, the load is the one that the task `averaged_over` meets.
    Overfull {
        workspace: WorkspaceId,
        at: Instant,
        tasks: TaskList,
        load: f64,
        averaged_over: Option<TaskId>,
    },
    /// The rule is [`Broken::Exclusive`] or [`Broken::Incompatible`].
    SharedSpace {
        rule: Broken,
        workspace: WorkspaceId,
        tasks: [TaskId; 2],
        during: Span,
    },
    BadMove {
        leg: Move,
        problem: MoveProblem,
    },
    /// The moves bring a task more or fewer units than it needs.
    WrongSupply {
        task: TaskId,
        resource: ResourceId,
        arrived: f64,
        needed: f64,
    },
    WrongFigure {
        figure: Criterion,
        stated: f64,
        found: f64,
    },
    /// The schedule is valid, yet shorter than the lower bound that it states.
    BoundRefuted {
        bound: WorkTime,
        makespan: WorkTime,
    },
}

/// What a link holds a task back for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Predecessor {
    Task(TaskId),
    /// The links into a summary above the task.
    SummaryEntry(SummaryId),
    SummaryStart(SummaryId),
    SummaryFinish(SummaryId),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MoveProblem {
    /// The source does not hold the resource, or the receiving task does not need it.
    WrongEnds,
    NoUnits,
    WrongWorkspace,
    /// With this move, more units have left the source than it has.
    Overdrawn {
        taken: f64,
        held: f64,
    },
    NoRoute,
    ListedTwice,
    Late {
        arrival: Instant,
        late_by: WorkTime,
    },
    WrongDistance {
        stated: f64,
        found: f64,
    },
    WrongTime {
        stated: WorkTime,
        found: WorkTime,
    },
}

/// The first few of a set of tasks, and the size of the set.
#[derive(Clone, Debug, PartialEq)]
pub struct TaskList {
    pub first: Vec<TaskId>,
    pub count: usize,
}

impl TaskList {
    pub(crate) fn new(tasks: impl ExactSizeIterator<Item = TaskId>) -> Self {
        Self { count: tasks.len(), first: tasks.take(Message::MOST_LISTED).collect() }
    }
}

/// A breach of the rules on space.
#[derive(Clone, Debug)]
pub struct Clash {
    pub at: Instant,
    pub workspace: WorkspaceId,
    pub tasks: Vec<TaskId>,
    /// How full the workspace is; `None` for work that must be kept apart.
    pub load: Option<f64>,
}

impl Breach {
    pub fn rule(&self) -> Broken {
        match self {
            Self::WrongFinish { .. } | Self::WrongStretch { .. } => Broken::Duration,
            Self::OutsideWorkingTime { .. } => Broken::Calendar,
            Self::BetweenOpenings { .. } => Broken::Starts,
            Self::BeforeRelease { .. } => Broken::Release,
            Self::OffPin { .. } => Broken::Pin,
            Self::FinishedWorkMoved { .. } => Broken::Progress,
            Self::TooEarlyForLink { .. } => Broken::Link,
            Self::OverCapacity { .. } => Broken::Capacity,
            Self::Overfull { .. } => Broken::Congestion,
            Self::SharedSpace { rule, .. } => *rule,
            Self::BadMove { problem: MoveProblem::Late { .. }, .. } => Broken::Travel,
            Self::BadMove { problem: MoveProblem::WrongDistance { .. } | MoveProblem::WrongTime { .. }, .. } => {
                Broken::Figure
            }
            Self::BadMove { .. } | Self::WrongSupply { .. } => Broken::Route,
            Self::WrongFigure { .. } | Self::BoundRefuted { .. } => Broken::Figure,
        }
    }

    /// Where and when it happens, if it breaks a rule on space.
    pub fn clash(&self) -> Option<Clash> {
        match *self {
            Self::Overfull { workspace, at, ref tasks, load, .. } => {
                let tasks = tasks.first.iter().copied().take(MOST_RIVALS).collect();
                Some(Clash { at, workspace, tasks, load: Some(load) })
            }
            Self::SharedSpace { workspace, tasks, during, .. } => {
                Some(Clash { at: during.start, workspace, tasks: tasks.into(), load: None })
            }
            _ => None,
        }
    }
}
