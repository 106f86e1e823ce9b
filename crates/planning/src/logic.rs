//! A project's links, constraints and progress, as a plain project of the work that is left.

use crate::gates::{Gate, Gates};
use instance::Timing;
use model::*;
use rustc_hash::FxHashSet;

/// What the plain project cannot say about a task.
#[derive(Clone, Copy, Default)]
pub struct Hold {
    /// Its start, whatever the links say.
    pub fixed: Option<Instant>,
    pub fixes_late_dates: bool,
    /// The links cannot push its start past this.
    pub latest: Option<Instant>,
    pub as_late_as_possible: bool,
    pub delay: WorkTime,
    pub gate: Option<(SummaryId, Gate)>,
}

pub struct Logic {
    /// The tasks keep their positions, and the gates follow. A finished task is a milestone that links pass through.
    pub project: Project,
    pub holds: IdVec<TaskId, Hold>,
    /// For each link, the project's link between tasks that it stands for.
    pub sources: IdVec<LinkId, Option<LinkId>>,
}

impl Logic {
    pub fn new(whole: &Project) -> Result<Self, Faults> {
        let (clocks, Gates { gates, links: gate_links }) = (Clocks::new(whole), Gates::new(whole));
        limits::LINKS.check(whole.links.len() + gate_links.len())?;
        let (tasks, holds): (Vec<_>, Vec<_>) = whole.tasks.ids().map(|task| remainder(whole, &clocks, task)).unzip();
        let project = Project {
            timescale: whole.timescale,
            calendar: whole.calendar,
            calendars: whole.calendars.clone(),
            tasks: tasks.into(),
            ..Project::default()
        };
        let mut logic = Self { project, holds: holds.into(), sources: IdVec::default() };
        logic.add_gates(whole, &gates);
        let own_links = whole.links.entries().map(|(id, &link)| (Some(id), link));
        logic.add_links(whole, &clocks, own_links.chain(gate_links.into_iter().map(|link| (None, link))).collect());
        logic.start_with_first_task();
        let mut faults = Faults::default();
        check_cycles(&logic.project, &mut faults);
        faults.or(logic)
    }

    fn add_gates(&mut self, whole: &Project, gates: &[(SummaryId, Gate)]) {
        let taken: FxHashSet<&str> = whole.tasks.iter().filter(|_| !gates.is_empty()).map(|task| &*task.id).collect();
        for &(summary, gate) in gates {
            let end = match gate {
                Gate::Entry => "start",
                Gate::FirstStart => "first start",
                Gate::LastFinish => "finish",
            };
            let id = unused_id(&format!("{end} of summary {}", whole.summaries[summary].id), |id| taken.contains(id));
            self.project.tasks.push(Task { id, ..Task::default() });
            self.holds.push(Hold { gate: Some((summary, gate)), ..Hold::default() });
        }
    }

    fn add_links(&mut self, whole: &Project, clocks: &Clocks, links: Vec<(Option<LinkId>, Link)>) {
        // Links visit the tasks in no order, so what they ask of each is gathered first.
        let facts = whole.tasks.map(|task| (task.planning.role, task.planning.actuals.is_some()));
        let actuals = |task: TaskId| {
            facts.get(task.index()).filter(|facts| facts.1).and_then(|_| whole.tasks[task].planning.actuals)
        };
        let role = |task: TaskId| facts.get(task.index()).map_or(Role::Work, |facts| facts.0);
        let Conventions { tool, out_of_sequence, lag_from_actual_start, .. } = whole.conventions;
        let now = whole.data_date.filter(|_| tool == Tool::P6);
        let starts_made = whole.rolled_up(|task| actuals(task).map(|actuals| Span::at(actuals.start)));
        for (source, mut link) in
            links.into_iter().filter(|(_, link)| !role(link.from).stretches() && !role(link.to).stretches())
        {
            if let Some((summary, Gate::FirstStart)) = self.holds[link.to].gate
                && let Some(made) = starts_made[summary]
            {
                self.project.tasks[link.to].not_before = Some(made.start);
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
            if let Some(happened) = happened {
                let clock = clocks.of(link.calendar);
                if !is_done(link.to) {
                    self.hold_back(clocks, &link, clock.after(happened, link.lag));
                }
                let passes_on = if is_done(link.from) {
                    out_of_sequence == OutOfSequence::Retained
                } else {
                    !lag_from_actual_start
                };
                let Some(now) = now.filter(|_| passes_on) else { continue };
                link.lag = (link.lag - clock.between(happened.min(now), now)).max(WorkTime::ZERO);
            }
            if is_done(link.to) {
                link.lag = WorkTime::ZERO;
            }
            self.project.links.push(Link { percent: None, ..link });
            self.sources.push(source);
        }
    }

    /// Keeps the end that `link` enters from coming before `date`.
    fn hold_back(&mut self, clocks: &Clocks, link: &Link, date: Instant) {
        let task = &mut self.project.tasks[link.to];
        let kind = if link.kind.enters_finish() { ConstraintKind::FinishFrom } else { ConstraintKind::StartFrom };
        let start = Constraint::new(kind, date).span(clocks.of(task.calendar), task.duration).start;
        task.not_before = task.not_before.max(Some(start));
    }

    /// The solver lets nothing start before the project, but typed and mandatory dates can.
    fn start_with_first_task(&mut self) {
        let dates = self.project.tasks.iter().zip(self.holds.iter());
        let dates = dates.flat_map(|(task, hold)| [task.not_before, hold.fixed, hold.latest]).flatten();
        if let Timescale::Dated { start, .. } = &mut self.project.timescale {
            *start = dates.fold(*start, Instant::min);
        }
    }

    /// The first start that a task's links and dates allow. What overrides those is left aside.
    pub fn ready(&self, timing: &Timing, task: TaskId, spans: &IdVec<TaskId, Span>) -> WorkTime {
        let earliest = self.earliest_link(timing, task, spans).map(|link| &self.project.links[link]);
        earliest.map_or_else(|| timing.ready(task, spans), |link| timing.first_start_by_link(link, spans[link.from]))
    }

    /// If the task is the gate for a summary's first start, the link from the task that makes that start.
    pub fn earliest_link(&self, timing: &Timing, task: TaskId, spans: &IdVec<TaskId, Span>) -> Option<LinkId> {
        self.holds[task].gate.filter(|gate| gate.1 == Gate::FirstStart)?;
        timing.network.incoming[task].iter().copied().min_by_key(|&link| spans[self.project.links[link].from].start)
    }

    /// The links that hold as they are: all but those into a first start from the tasks that do not make it.
    pub fn binding_links(&self, timing: &Timing, spans: &IdVec<TaskId, Span>) -> IdVec<LinkId, bool> {
        let mut binds = self.project.links.map(|_| true);
        for task in self.project.tasks.ids() {
            if let Some(earliest) = self.earliest_link(timing, task, spans) {
                timing.network.incoming[task].iter().for_each(|&link| binds[link] = link == earliest);
            }
        }
        binds
    }

    /// The spans of the plain project's tasks, given those of the whole project's.
    pub fn spans_under(&self, timing: &Timing, whole: &Project, given: &[Span]) -> IdVec<TaskId, Span> {
        let mut spans = IdVec::filled(self.project.tasks.len(), Span::default());
        for &task in &timing.network.order {
            spans[task] = match whole.tasks.get(task.index()).filter(|task| is_levelled(task)) {
                Some(_) => given[task.index()],
                None => timing.job(task).span(timing.pin(task).unwrap_or_else(|| self.ready(timing, task, &spans))),
            };
        }
        spans
    }
}

/// Whether its dates are the solver's to choose.
pub fn is_levelled(task: &Task) -> bool {
    !task.planning.is_done() && !task.planning.role.stretches()
}

/// What is left of a task, with its constraints as a first start and a last finish.
fn remainder(whole: &Project, clocks: &Clocks, id: TaskId) -> (Task, Hold) {
    let (task, origin, tool) = (&whole.tasks[id], whole.timescale.origin(), whole.conventions.tool);
    let (planning, duration, clock) = (&task.planning, task.work_left(), clocks.of(task.calendar));
    let now = whole.data_date.filter(|_| tool == Tool::P6);
    let mut left = Task {
        id: task.id.clone(),
        duration,
        calendar: task.calendar,
        not_before: now.or(Some(origin)),
        ..Task::default()
    };
    if !is_levelled(task) {
        return (left, Hold::default());
    }
    let summaries = whole.ancestors(Node::Task(id)).map(|summary| &whole.summaries[summary]);
    let mut hold = Hold::default();
    let mut first = task.not_before.max(summaries.clone().filter_map(|summary| summary.not_before).max());
    let mut last = summaries.filter_map(|summary| summary.deadline).chain(task.deadline).min();
    if let Some(actuals) = planning.actuals {
        let done = (task.duration - actuals.remaining).max(WorkTime::ZERO);
        first = actuals.resume.or(now).or(Some(clock.after(actuals.start, done))).max(Some(actuals.start));
        left.pinned = task.pinned.filter(|_| planning.is_frozen);
    } else {
        (left.pinned, hold.as_late_as_possible, hold.delay) =
            (task.pinned, planning.as_late_as_possible, planning.delay);
        if planning.role == Role::StartMilestone {
            left.planning.role = Role::StartMilestone;
        }
    }
    let is_fixed = planning.constraints.iter().any(|constraint| constraint.fixes());
    first = first.max(whole.frozen_until.filter(|_| left.pinned.is_none() && !is_fixed));
    // Once a task has started, only what is said of its finish still counts.
    for &constraint in
        planning.constraints.iter().filter(|constraint| planning.actuals.is_none() || constraint.kind.is_on_finish())
    {
        let span = constraint.span(clock, duration);
        if constraint.fixes() {
            (hold.fixed, hold.fixes_late_dates) = (Some(span.start), constraint.kind != ConstraintKind::Manual);
        }
        if constraint.kind.raises_early_dates() {
            first = first.max(Some(span.start));
        } else if constraint.is_mandatory {
            hold.latest = hold.latest.into_iter().chain([span.start]).min();
        }
        if constraint.kind.lowers_late_dates() {
            last = last.into_iter().chain([span.finish]).min();
        }
    }
    // A mandatory date overrides links, but not another date.
    hold.latest = hold.latest.and(hold.latest.max(first).max(now).max(Some(origin).filter(|_| tool == Tool::P6)));
    // In MS Project a task's own date takes the place of the project's start, and may lie before it.
    let first = first.unwrap_or(origin);
    let is_own_start = planning.actuals.is_some() || tool == Tool::MsProject;
    (left.not_before, left.deadline) = (now.max(Some(if is_own_start { first } else { first.max(origin) })), last);
    (left, hold)
}
