//! A project's links, constraints and progress, as the plain logic of the work that is left.

use crate::gates::{Gate, Gates};
use crate::wording::{self, TaskNames};
use instance::{Logic, TaskTimes, Timing};
use model::*;
use rustc_hash::FxHashSet;

/// The rules on a task's dates that a [`Logic`] cannot express.
#[derive(Clone, Copy, Default)]
pub struct DateOverride {
    /// The task starts here, whatever its links say.
    pub fixed: Option<Instant>,
    /// The task's late start, whatever its links say.
    pub fixed_late: Option<Instant>,
    /// Links cannot push the task's start past this.
    pub latest: Option<Instant>,
    pub as_late_as_possible: bool,
    pub delay: WorkTime,
    pub gate: Option<(SummaryId, Gate)>,
}

/// The work that is left in a project. The tasks keep their ids, and the gates follow them. A finished task is a
/// milestone that links pass through.
pub struct Remaining {
    pub timing: Timing,
    pub overrides: IdVec<TaskId, DateOverride>,
    /// For each link, the project's link between tasks that it stands for.
    pub sources: IdVec<LinkId, Option<LinkId>>,
    /// The links from the starts of tasks under way that count from the actual start. They hold no early date, but P6
    /// still limits the late dates by what is left of their lags.
    pub late_links: Vec<Link>,
    /// What messages call the tasks that follow the project's own.
    pub added_ids: Vec<String>,
}

/// A [`Remaining`] while it is being made.
struct Builder {
    logic: Logic,
    overrides: IdVec<TaskId, DateOverride>,
    sources: IdVec<LinkId, Option<LinkId>>,
    late_links: Vec<Link>,
}

impl Builder {
    /// Adds a milestone for each gate, and returns the ids that messages call them by.
    fn add_gates(&mut self, whole: &Project, gates: &[(SummaryId, Gate)]) -> Vec<String> {
        if gates.is_empty() {
            return Vec::new();
        }
        let taken: FxHashSet<&str> = whole.tasks.iter().map(|task| &*task.id).collect();
        let mut ids = Vec::new();
        for &(summary, gate) in gates {
            let end = match gate {
                Gate::Entry => "start",
                Gate::FirstStart => "first start",
                Gate::LastFinish => "finish",
            };
            ids.push(unused_id(&format!("{end} of summary {}", whole.summaries[summary].id), |id| taken.contains(id)));
            self.logic.tasks.push(TaskTimes::free(WorkTime::ZERO));
            self.overrides.push(DateOverride { gate: Some((summary, gate)), ..DateOverride::default() });
        }
        ids
    }

    fn add_links(&mut self, whole: &Project, clocks: &Clocks, links: Vec<(Option<LinkId>, Link)>) {
        // Links visit the tasks in no order, so the facts that they need are first packed together to save cache
        // misses.
        let facts = whole.tasks.map(|task| (task.planning.role, task.planning.actuals.is_some()));
        let actuals = |task: TaskId| match facts.get(task.index()) {
            Some((_, true)) => whole.tasks[task].planning.actuals,
            _ => None,
        };
        let role = |task: TaskId| facts.get(task.index()).map_or(Role::Work, |facts| facts.0);
        let Conventions { out_of_sequence, lag_from_actual_start, .. } = whole.conventions;
        let now = earliest_remaining_work(whole);
        let starts_made =
            whole.rolled_up(|task| actuals(task).map(|actuals| Span::at(whole.counted_date(actuals.start))));
        for (source, mut link) in
            links.into_iter().filter(|(_, link)| !role(link.from).stretches() && !role(link.to).stretches())
        {
            if let Some((summary, Gate::FirstStart)) = self.overrides[link.to].gate
                && let Some(made) = starts_made[summary]
            {
                self.logic.tasks[link.to].not_before = Some(made.start);
                continue;
            }
            if role(link.to) == Role::Inactive {
                link.lag = WorkTime::ZERO;
            }
            let is_done = |task| actuals(task).is_some_and(|actuals| actuals.finish.is_some());
            match out_of_sequence {
                OutOfSequence::Override if actuals(link.to).is_some() => continue,
                OutOfSequence::ActualDates if is_done(link.to) => continue,
                _ => {}
            }
            let happened = actuals(link.from)
                .and_then(|actuals| if link.kind.leaves_finish() { actuals.finish } else { Some(actuals.start) });
            if let Some(happened) = happened.map(|date| whole.counted_date(date)) {
                let clock = clocks.of(link.calendar);
                if !is_done(link.to) {
                    self.hold_back(clocks, &link, clock.after(happened, link.lag));
                }
                let Some(now) = now else { continue };
                link.lag = (link.lag - clock.between(happened.min(now), now)).max(WorkTime::ZERO);
                if is_done(link.from) && out_of_sequence != OutOfSequence::Retained {
                    continue;
                }
                if !is_done(link.from) && lag_from_actual_start {
                    self.late_links.push(link);
                    continue;
                }
            }
            self.logic.links.push(Link { percent: None, ..link });
            self.sources.push(source);
        }
    }

    fn add_dated_links(&mut self, whole: &Project, clocks: &Clocks, links: &[(Instant, Link)]) {
        for (date, link) in links {
            let mut lag = link.lag;
            if let Some(task) = whole.tasks.get(link.to.index()) {
                let is_overridden =
                    task.planning.actuals.is_some() && whole.conventions.out_of_sequence == OutOfSequence::Override;
                if is_overridden || !is_levelled(task) {
                    continue;
                }
                if task.planning.role == Role::Inactive {
                    lag = WorkTime::ZERO;
                }
            }
            self.hold_back(clocks, link, clocks.of(link.calendar).after(*date, lag));
        }
    }

    /// Keeps the end that `link` enters from coming before `date`.
    fn hold_back(&mut self, clocks: &Clocks, link: &Link, date: Instant) {
        let task = &mut self.logic.tasks[link.to];
        let kind = if link.kind.enters_finish() { ConstraintKind::FinishFrom } else { ConstraintKind::StartFrom };
        let start = Constraint::new(kind, date).span(clocks.of(task.calendar), task.duration).start;
        task.not_before = task.not_before.max(Some(start));
    }

    /// Moves the start of the timescale back to the earliest date of any task. The solver lets nothing start before the
    /// project, but typed and mandatory dates can.
    fn start_with_first_task(&mut self) {
        let dates = self.logic.tasks.iter().zip(self.overrides.iter());
        let dates = dates
            .flat_map(|(task, date_override)| [task.not_before, date_override.fixed, date_override.latest])
            .flatten();
        if let Timescale::Dated { start, .. } = &mut self.logic.timescale {
            *start = dates.fold(*start, Instant::min);
        }
    }
}

impl Remaining {
    pub fn new(whole: &Project) -> Result<Self, Faults> {
        let clocks = Clocks::new(whole);
        let Gates { gates, links: gate_links, dated_links } = Gates::new(whole);
        limits::LINKS.check(whole.links.len() + gate_links.len())?;
        let (tasks, overrides): (Vec<_>, Vec<_>) =
            whole.tasks.ids().map(|task| remainder(whole, &clocks, task)).unzip();
        let logic = Logic {
            timescale: whole.timescale,
            calendar: whole.calendar,
            clocks: clocks.clone(),
            tasks: tasks.into(),
            links: IdVec::default(),
            deadline: whole.deadline,
        };
        let mut builder =
            Builder { logic, overrides: overrides.into(), sources: IdVec::default(), late_links: Vec::new() };
        let added_ids = builder.add_gates(whole, &gates);
        let own_links = whole.links.entries().map(|(id, &link)| (Some(id), link));
        builder.add_links(whole, &clocks, own_links.chain(gate_links.into_iter().map(|link| (None, link))).collect());
        builder.add_dated_links(whole, &clocks, &dated_links);
        builder.start_with_first_task();
        let Builder { logic, overrides, sources, late_links } = builder;
        let remaining = Self { timing: Timing::new(logic), overrides, sources, late_links, added_ids };
        wording::cycles(remaining.names(whole), &remaining.timing).or(remaining)
    }

    pub fn names<'a>(&'a self, project: &'a Project) -> TaskNames<'a> {
        TaskNames { project, added_ids: &self.added_ids }
    }

    /// The first start that a task's links and dates allow. Its fixed date, pin and delay are ignored.
    pub fn ready(&self, task: TaskId, spans: &IdVec<TaskId, Span>) -> WorkTime {
        ready(&self.timing, &self.overrides, task, spans)
    }

    /// Says which links bind. All do, except that a summary's first start is bound only to the task that starts first.
    pub fn binding_links(&self, spans: &IdVec<TaskId, Span>) -> IdVec<LinkId, bool> {
        let mut binds = self.timing.links.map(|_| true);
        for task in self.overrides.ids() {
            if let Some(earliest) = earliest_link(&self.timing, &self.overrides, task, spans) {
                for &link in self.timing.network.incoming[task].iter() {
                    binds[link] = link == earliest;
                }
            }
        }
        binds
    }

    /// The spans of the remaining tasks and the gates, given those of the whole project's tasks.
    pub fn spans_under(&self, whole: &Project, given: &[Span]) -> IdVec<TaskId, Span> {
        spans_under(&self.timing, whole, given, &self.overrides)
    }
}

fn ready(
    timing: &Timing,
    overrides: &IdVec<TaskId, DateOverride>,
    task: TaskId,
    spans: &IdVec<TaskId, Span>,
) -> WorkTime {
    let earliest = earliest_link(timing, overrides, task, spans).map(|link| &timing.links[link]);
    earliest.map_or_else(|| timing.ready(task, spans), |link| timing.first_start_by_link(link, spans[link.from]))
}

/// If the task is the gate for a summary's first start, the link from the task that makes that start.
fn earliest_link(
    timing: &Timing,
    overrides: &IdVec<TaskId, DateOverride>,
    task: TaskId,
    spans: &IdVec<TaskId, Span>,
) -> Option<LinkId> {
    let Some((_, Gate::FirstStart)) = overrides[task].gate else { return None };
    timing.network.incoming[task].iter().copied().min_by_key(|&link| spans[timing.links[link].from].start)
}

/// Gives each levelled task its `given` span. Any other task is at its pin, or as early as it can be.
pub fn spans_under(
    timing: &Timing,
    whole: &Project,
    given: &[Span],
    overrides: &IdVec<TaskId, DateOverride>,
) -> IdVec<TaskId, Span> {
    let mut spans = IdVec::filled(timing.tasks.len(), Span::default());
    for &task in &timing.network.order {
        spans[task] = if whole.tasks.get(task.index()).is_some_and(is_levelled) {
            given[task.index()]
        } else {
            timing.job(task).span(timing.pin(task).unwrap_or_else(|| ready(timing, overrides, task, &spans)))
        };
    }
    spans
}

/// The tasks' own durations, dates and links, as if the project had no summaries, constraints or progress.
pub fn plain_timing(project: &Project) -> Timing {
    let times = |task: &Task| TaskTimes {
        duration: task.duration,
        calendar: task.calendar,
        not_before: task.not_before,
        pinned: task.pinned,
        deadline: task.deadline,
        aim: None,
        is_start_milestone: task.planning.role == Role::StartMilestone,
        starts: starts_of(project, task),
    };
    Timing::new(Logic {
        timescale: project.timescale,
        calendar: project.calendar,
        clocks: Clocks::new(project),
        tasks: project.tasks.map(times),
        links: project.links.clone(),
        deadline: project.deadline,
    })
}

/// The project's setting holds for work that has not begun, and is not pinned.
fn starts_of(project: &Project, task: &Task) -> Starts {
    let is_free = task.planning.actuals.is_none() && task.pinned.is_none();
    if project.timescale.is_dated() && is_free && task.work_left() > WorkTime::ZERO {
        project.starts
    } else {
        Starts::Any
    }
}

/// The date before which no remaining work may lie. In P6 that is the data date. MS Project has none, since it leaves
/// work in the past until it is told otherwise.
pub fn earliest_remaining_work(project: &Project) -> Option<Instant> {
    if project.conventions.tool == Tool::P6 { project.data_date } else { None }
}

/// Whether the solver chooses the task's dates.
pub fn is_levelled(task: &Task) -> bool {
    !task.planning.is_done() && !task.planning.role.stretches()
}

/// What is left of a task, with its constraints as a first start and a last finish.
fn remainder(whole: &Project, clocks: &Clocks, id: TaskId) -> (TaskTimes, DateOverride) {
    let task = &whole.tasks[id];
    let origin = whole.timescale.origin();
    let tool = whole.conventions.tool;
    let planning = &task.planning;
    let duration = task.work_left();
    let clock = clocks.of(task.calendar);
    let now = earliest_remaining_work(whole);
    let mut left = TaskTimes { calendar: task.calendar, not_before: now.or(Some(origin)), ..TaskTimes::free(duration) };
    if !is_levelled(task) {
        return (left, DateOverride::default());
    }
    let summaries = whole.ancestors(Node::Task(id)).map(|summary| &whole.summaries[summary]);
    let mut date_override = DateOverride::default();
    let mut first = task.not_before.max(summaries.clone().filter_map(|summary| summary.not_before).max());
    let mut last = summaries.filter_map(|summary| summary.deadline).chain(task.deadline).min();
    if let Some(actuals) = planning.actuals {
        let done = (task.duration - actuals.remaining).max(WorkTime::ZERO);
        first = actuals
            .resume
            .or(now)
            .or(Some(clock.after(actuals.start, done)))
            .max(Some(whole.counted_date(actuals.start)));
        if planning.is_frozen {
            left.pinned = task.pinned;
        }
    } else {
        left.pinned = task.pinned;
        left.starts = starts_of(whole, task);
        left.is_start_milestone = planning.role == Role::StartMilestone;
        date_override.as_late_as_possible = planning.as_late_as_possible;
        date_override.delay = planning.delay;
    }
    let is_fixed = planning.constraints.iter().any(|constraint| constraint.fixes());
    if left.pinned.is_none() && !is_fixed {
        first = first.max(whole.frozen_until);
    }
    // Once a task has started, only what is said of its finish still counts.
    for &constraint in
        planning.constraints.iter().filter(|constraint| planning.actuals.is_none() || constraint.kind.is_on_finish())
    {
        let span = constraint.span(clock, duration);
        if constraint.fixes() {
            // A date that has been missed shows as negative float, and not as work in the past.
            date_override.fixed = Some(span.start).max(now);
            date_override.fixed_late = (constraint.kind != ConstraintKind::Manual).then_some(span.start);
        }
        if constraint.kind.raises_early_dates() {
            first = first.max(Some(span.start));
        } else if constraint.is_mandatory {
            date_override.latest = date_override.latest.into_iter().chain([span.start]).min();
        }
        if constraint.kind.lowers_late_dates() {
            last = last.into_iter().chain([span.finish]).min();
        }
    }
    // A mandatory date overrides links, but not another date.
    if date_override.latest.is_some() {
        date_override.latest = date_override.latest.max(first).max(now);
        if tool == Tool::P6 {
            date_override.latest = date_override.latest.max(Some(origin));
        }
    }
    // In MS Project a task's own date takes the place of the project's start, and may lie before it.
    let first = first.unwrap_or(origin);
    let is_own_start = planning.actuals.is_some() || tool == Tool::MsProject;
    left.not_before = now.max(Some(if is_own_start { first } else { first.max(origin) }));
    left.deadline = last;
    (left, date_override)
}
