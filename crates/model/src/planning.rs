//! What planners' tools say of a task besides its duration and needs: its kind, constraints, progress and earlier
//! dates.

use crate::{Clock, CodeId, CodeTypeId, Instant, Keyword, PeriodConversion, Span, SummaryId, WorkTime};
use serde::{Deserialize, Serialize};
use std::ops::{Deref, DerefMut};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    Work,
    /// Waits for a working instant of its calendar, where other milestones do not.
    StartMilestone,
    FinishMilestone,
    /// Stretches between its links, and delays nothing.
    LevelOfEffort,
    /// Stretches over the other tasks of its summary, and delays nothing.
    Overview,
    /// Switched off: its links pass through it in no time.
    Inactive,
}

impl Keyword for Role {
    const WORDS: &'static [(&'static str, Self)] = &[
        ("work", Self::Work),
        ("start-milestone", Self::StartMilestone),
        ("finish-milestone", Self::FinishMilestone),
        ("level-of-effort", Self::LevelOfEffort),
        ("overview", Self::Overview),
        ("inactive", Self::Inactive),
    ];
}

impl Role {
    pub fn stretches(self) -> bool {
        matches!(self, Self::LevelOfEffort | Self::Overview)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConstraintKind {
    StartFrom,
    StartBy,
    StartOn,
    FinishFrom,
    FinishBy,
    FinishOn,
    /// A date that was typed in by hand. Unlike a mandatory start, it leaves the late dates to the links.
    Manual,
}

impl Keyword for ConstraintKind {
    const WORDS: &'static [(&'static str, Self)] = &[
        ("start-on-or-after", Self::StartFrom),
        ("start-on-or-before", Self::StartBy),
        ("start-on", Self::StartOn),
        ("finish-on-or-after", Self::FinishFrom),
        ("finish-on-or-before", Self::FinishBy),
        ("finish-on", Self::FinishOn),
        ("manual", Self::Manual),
    ];
}

impl ConstraintKind {
    pub fn is_on_finish(self) -> bool {
        matches!(self, Self::FinishFrom | Self::FinishBy | Self::FinishOn)
    }

    pub fn raises_early_dates(self) -> bool {
        !matches!(self, Self::StartBy | Self::FinishBy)
    }

    pub fn lowers_late_dates(self) -> bool {
        matches!(self, Self::StartBy | Self::StartOn | Self::FinishBy | Self::FinishOn)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Constraint {
    pub kind: ConstraintKind,
    pub date: Instant,
    /// The links cannot push the task past it.
    pub is_mandatory: bool,
}

impl Constraint {
    pub fn new(kind: ConstraintKind, date: Instant) -> Self {
        Self { kind, date, is_mandatory: false }
    }

    /// Whether it alone says when the task runs.
    pub fn fixes(self) -> bool {
        self.kind == ConstraintKind::Manual
            || self.is_mandatory && self.kind.raises_early_dates() && self.kind.lowers_late_dates()
    }

    /// Where it puts the start and the finish of `duration` of work.
    pub fn span(self, clock: &Clock, duration: WorkTime) -> Span {
        if duration == WorkTime::ZERO {
            return Span::at(self.date);
        }
        let start = clock.worked(self.date) - if self.kind.is_on_finish() { duration } else { WorkTime::ZERO };
        Span { start: clock.start_at(start), finish: clock.finish_at(start + duration) }
    }
}

/// The recorded progress of a task that has started.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Actuals {
    pub start: Instant,
    pub finish: Option<Instant>,
    pub remaining: WorkTime,
    /// The rest of the work starts no sooner.
    pub resume: Option<Instant>,
}

/// What has been entered for one task in a progress update.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ProgressReport {
    /// These two say which actual dates are known. The others are taken from the forecast.
    pub has_start: bool,
    pub has_finish: bool,
    /// What remained by an earlier entry for the same task, which was made when the update already had its date.
    pub earlier_remaining: Option<WorkTime>,
    /// When the task was to finish by its report for an earlier data date. It takes the place of the forecast's finish.
    pub expected_finish: Option<Instant>,
    /// Whether the data date has moved on since the task's progress was entered.
    pub is_outdated: bool,
    /// Whether the user only said that it went as planned.
    pub is_as_planned: bool,
}

/// The dates that a task had in the file that it came from. Nothing is computed from them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Baseline {
    pub span: Span,
    pub early: Option<Span>,
    pub late: Option<Span>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Planning {
    pub parent: Option<SummaryId>,
    pub role: Role,
    pub codes: Vec<CodeId>,
    pub constraints: Vec<Constraint>,
    pub as_late_as_possible: bool,
    /// The delay from an earlier levelling, in elapsed ticks. The critical path counts it; levelling starts afresh.
    pub delay: WorkTime,
    /// Its pin comes from [`Project::frozen_until`](crate::Project::frozen_until), and goes with that.
    pub is_frozen: bool,
    pub actuals: Option<Actuals>,
    pub baseline: Option<Baseline>,
    /// MS Project's priority, from 0 to 1,000. It is only carried along, as the notes are.
    pub priority: Option<u16>,
    pub notes: Option<String>,
    /// The id that it had in the imported file, if that differs; empty for a task that was added since.
    pub imported_id: Option<String>,
}

static NO_PLANNING: Planning = Planning {
    parent: None,
    role: Role::Work,
    codes: Vec::new(),
    constraints: Vec::new(),
    as_late_as_possible: false,
    delay: WorkTime::ZERO,
    is_frozen: false,
    actuals: None,
    baseline: None,
    priority: None,
    notes: None,
    imported_id: None,
};

impl Planning {
    pub fn is_done(&self) -> bool {
        self.actuals.is_some_and(|actuals| actuals.finish.is_some())
    }

    /// Converts every date and duration in it, when a project with no dates is given a start.
    pub(crate) fn convert_periods(&mut self, to: PeriodConversion) {
        for Constraint { kind, date, .. } in &mut self.constraints {
            *date = if kind.is_on_finish() { to.finish(*date) } else { to.start(*date) };
        }
        self.actuals = self.actuals.map(|Actuals { start, finish, remaining, resume }| Actuals {
            start: to.start(start),
            finish: finish.map(|date| to.finish(date)),
            remaining: to.duration(remaining),
            resume: resume.map(|date| to.start(date)),
        });
        self.baseline = self.baseline.map(|Baseline { span, early, late }| Baseline {
            span: to.span(span),
            early: early.map(|span| to.span(span)),
            late: late.map(|span| to.span(span)),
        });
    }

    pub(crate) fn moves_no_date(&self) -> bool {
        matches!(self.role, Role::Work | Role::FinishMilestone)
            && self.constraints.is_empty()
            && !self.as_late_as_possible
            && self.delay == WorkTime::ZERO
            && self.actuals.is_none()
    }
}

/// A [`Planning`] that takes up room only once it is written to, as most large projects have none.
#[derive(Clone, Debug, Default)]
pub struct SparsePlanning(Option<Box<Planning>>);

impl Deref for SparsePlanning {
    type Target = Planning;

    fn deref(&self) -> &Planning {
        self.0.as_deref().unwrap_or(&NO_PLANNING)
    }
}

impl DerefMut for SparsePlanning {
    fn deref_mut(&mut self) -> &mut Planning {
        self.0.get_or_insert_default()
    }
}

impl PartialEq for SparsePlanning {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl From<Planning> for SparsePlanning {
    fn from(planning: Planning) -> Self {
        Self((planning != NO_PLANNING).then(|| Box::new(planning)))
    }
}

/// One value of an activity code, such as `EL` of the type `Trade`.
#[derive(Clone, Debug, PartialEq)]
pub struct ActivityCode {
    pub of_type: CodeTypeId,
    pub value: String,
    pub name: Option<String>,
}

/// Whose arithmetic the project follows where the two differ; `docs/guide/p6-and-ms-project.md` lists where.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Tool {
    #[default]
    P6,
    MsProject,
}

impl Keyword for Tool {
    const WORDS: &'static [(&'static str, Self)] = &[("p6", Self::P6), ("ms-project", Self::MsProject)];
}

/// What becomes of the links into a task that started before they allowed it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum OutOfSequence {
    /// The rest of it waits, and so does what follows it, even once it is finished.
    #[default]
    Retained,
    /// The rest of it waits; but what follows a finished task goes by its actual dates alone.
    ActualDates,
    Override,
}

impl Keyword for OutOfSequence {
    const WORDS: &'static [(&'static str, Self)] =
        &[("retained", Self::Retained), ("actual-dates", Self::ActualDates), ("override", Self::Override)];
}

/// What levelling does with mandatory and manual dates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum FixedDates {
    #[default]
    Keep,
    /// The dates are aims, and give way to links and limits.
    Move,
}

impl Keyword for FixedDates {
    const WORDS: &'static [(&'static str, Self)] = &[("keep", Self::Keep), ("move", Self::Move)];
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Conventions {
    pub tool: Tool,
    pub out_of_sequence: OutOfSequence,
    /// Whether the user chose that rule, which then outlasts an update of the schedule.
    pub is_out_of_sequence_given: bool,
    pub fixed_dates: FixedDates,
    /// A link from the start of a task under way counts from its actual start, not from the rest of its work.
    pub lag_from_actual_start: bool,
    /// An actual date after the data date holds nothing back, unless work out of sequence goes by actual dates.
    pub ignores_future_actuals: bool,
    /// A task with no successor has no float.
    pub open_ends_critical: bool,
}
