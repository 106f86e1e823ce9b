//! What a task's own fields, its progress and the summaries above it ask of it.

use model::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Progress {
    NotStarted,
    UnderWay,
    Finished,
}

/// A date that outranks the links into a task. Each is given as a start.
#[derive(Clone, Copy)]
pub enum FixedDate {
    Mandatory(Instant),
    /// Unlike a mandatory date, it leaves the task's late dates to the links.
    Manual(Instant),
    /// It fixes the task only if the unlevelled dates would otherwise pass it.
    NoLaterThan(Instant),
}

impl FixedDate {
    pub fn start(self) -> Instant {
        match self {
            Self::Mandatory(start) | Self::Manual(start) | Self::NoLaterThan(start) => start,
        }
    }
}

#[derive(Clone, Copy)]
pub struct TaskTerms {
    pub role: Role,
    pub progress: Progress,
    pub calendar: Option<CalendarId>,
    /// The work that is left. A schedule gives the span of this work.
    pub work: WorkTime,
    /// The work may not start before this.
    pub release: Instant,
    pub pin: Option<Instant>,
    pub deadline: Option<Instant>,
    pub fixed_date: Option<FixedDate>,
    /// Whether a fixed date has become the task's pin, so that the links into it need not hold.
    pub overrides_links: bool,
    pub is_as_late_as_possible: bool,
}

/// The dates that the summaries above a task give it.
#[derive(Clone, Copy, Default)]
pub struct InheritedDates {
    not_before: Option<Instant>,
    deadline: Option<Instant>,
}

impl InheritedDates {
    /// For each summary, what it hands down to the tasks directly under it.
    pub fn by_summary(project: &Project) -> IdVec<SummaryId, Self> {
        let mut all = IdVec::<SummaryId, Self>::with_capacity(project.summaries.len());
        for summary in project.summaries.iter() {
            let above = summary.parent.map_or_else(Self::default, |parent| all[parent]);
            all.push(Self {
                not_before: above.not_before.max(summary.not_before),
                deadline: earlier(above.deadline, summary.deadline),
            });
        }
        all
    }
}

/// The earlier of two dates, either of which may be missing.
pub fn earlier(a: Option<Instant>, b: Option<Instant>) -> Option<Instant> {
    match (a, b) {
        (Some(a), Some(b)) => Some(a.min(b)),
        _ => a.or(b),
    }
}

/// The data date, if the project follows P6, where it holds back every task and carries the logic of finished ones.
pub fn p6_data_date(project: &Project) -> Option<Instant> {
    match project.conventions.tool {
        Tool::P6 => project.data_date,
        Tool::MsProject => None,
    }
}

impl TaskTerms {
    pub fn new(project: &Project, clocks: &Clocks, task: &Task, inherited: InheritedDates) -> Self {
        let progress = match task.planning.actuals {
            None => Progress::NotStarted,
            Some(Actuals { finish: None, .. }) => Progress::UnderWay,
            Some(_) => Progress::Finished,
        };
        let mut terms = Self {
            role: task.planning.role,
            progress,
            calendar: task.calendar,
            work: task.work_left(),
            release: p6_data_date(project).unwrap_or(project.timescale.origin()),
            pin: None,
            deadline: None,
            fixed_date: None,
            overrides_links: false,
            is_as_late_as_possible: progress == Progress::NotStarted && task.planning.as_late_as_possible,
        };
        if !terms.is_scheduled() {
            return Self { is_as_late_as_possible: false, ..terms };
        }
        // A pin says nothing once the work has started, unless a freeze has put it on the remaining work.
        if progress == Progress::NotStarted || task.planning.is_frozen {
            terms.pin = task.pinned;
        }
        let clock = clocks.of(task.calendar);
        let own_start = terms.own_first_start(project, clock, task, inherited);
        terms.release = terms.release_from(project, own_start);
        terms.deadline = terms.first_deadline(clock, task, inherited);
        terms.fixed_date = terms.fixed_date_of(project, clock, task, own_start);
        terms
    }

    /// Whether a schedule chooses its dates. Those of other tasks are facts, or follow from the rest.
    pub fn is_scheduled(&self) -> bool {
        self.progress != Progress::Finished && !self.role.stretches()
    }

    /// Whether it may start only at a working instant of its calendar.
    pub fn waits_for_working_time(&self) -> bool {
        self.work > WorkTime::ZERO || self.role == Role::StartMilestone && self.progress == Progress::NotStarted
    }

    /// Makes a mandatory or manual date give way. It is already a first start, and now becomes a deadline too.
    pub fn let_fixed_date_move(&mut self, clock: &Clock) {
        if let Some(FixedDate::Mandatory(start) | FixedDate::Manual(start)) = self.fixed_date.take() {
            self.deadline = earlier(self.deadline, Some(clock.after(start, self.work)));
        }
    }

    /// The constraints that still apply, each with the span that would just meet it. Once a task has started, only
    /// those on its finish do.
    fn constraints<'a>(&'a self, clock: &'a Clock, task: &'a Task) -> impl Iterator<Item = (Constraint, Span)> + 'a {
        (task.planning.constraints.iter())
            .filter(|constraint| self.progress == Progress::NotStarted || constraint.kind.is_on_finish())
            .map(|&constraint| (constraint, constraint.span(clock, self.work)))
    }

    /// The latest of the task's own dates that hold it back, if it has any.
    fn own_first_start(
        &self,
        project: &Project,
        clock: &Clock,
        task: &Task,
        inherited: InheritedDates,
    ) -> Option<Instant> {
        let mut first = match task.planning.actuals {
            Some(actuals) => Some(resumption(project, clock, task, actuals)),
            None => task.not_before.max(inherited.not_before),
        };
        let is_fixed = self.pin.is_some() || task.planning.constraints.iter().any(|constraint| constraint.fixes());
        if !is_fixed {
            first = first.max(project.frozen_until);
        }
        for (constraint, span) in self.constraints(clock, task) {
            if constraint.kind.raises_early_dates() {
                first = first.max(Some(span.start));
            }
        }
        first
    }

    /// In MS Project, and for work under way, a task's own date takes the place of the project's start.
    fn release_from(&self, project: &Project, own_start: Option<Instant>) -> Instant {
        let project_start = project.timescale.origin();
        let mut release = own_start.unwrap_or(project_start);
        if project.conventions.tool == Tool::P6 && self.progress == Progress::NotStarted {
            release = release.max(project_start);
        }
        p6_data_date(project).map_or(release, |data_date| release.max(data_date))
    }

    fn first_deadline(&self, clock: &Clock, task: &Task, inherited: InheritedDates) -> Option<Instant> {
        let mut deadline = earlier(task.deadline, inherited.deadline);
        for (constraint, span) in self.constraints(clock, task) {
            if constraint.kind.lowers_late_dates() {
                deadline = earlier(deadline, Some(span.finish));
            }
        }
        deadline
    }

    /// Of several dates that fix the task, the one listed last holds.
    fn fixed_date_of(
        &self,
        project: &Project,
        clock: &Clock,
        task: &Task,
        own_start: Option<Instant>,
    ) -> Option<FixedDate> {
        let mut exact = None;
        let mut limit = None;
        for (constraint, span) in self.constraints(clock, task) {
            let start = p6_data_date(project).map_or(span.start, |data_date| span.start.max(data_date));
            if constraint.kind == ConstraintKind::Manual {
                exact = Some(FixedDate::Manual(start));
            } else if constraint.fixes() {
                exact = Some(FixedDate::Mandatory(start));
            } else if constraint.is_mandatory && !constraint.kind.raises_early_dates() {
                limit = earlier(limit, Some(span.start));
            }
        }
        if exact.is_some() {
            return exact;
        }
        // A mandatory limit overrides links, but not the task's other dates.
        let limit = limit?;
        let other_dates = match project.conventions.tool {
            Tool::P6 => Some(self.release.max(project.timescale.origin())),
            Tool::MsProject => own_start,
        };
        Some(FixedDate::NoLaterThan(other_dates.map_or(limit, |date| limit.max(date))))
    }
}

/// When the rest of a task under way may go on. With no date for that, it follows on from the work that is done.
fn resumption(project: &Project, clock: &Clock, task: &Task, actuals: Actuals) -> Instant {
    let work_done = (task.duration - actuals.remaining).max(WorkTime::ZERO);
    let stated = actuals.resume.or(p6_data_date(project));
    stated.unwrap_or_else(|| clock.after(actuals.start, work_done)).max(project.counted_date(actuals.start))
}
