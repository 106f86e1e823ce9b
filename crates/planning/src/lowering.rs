//! The work that is left to level, and the way between its schedules and the whole project's.

use crate::dates::{Passes, lifted};
use crate::fixed::{self, Overbooking};
use crate::remaining::{DateOverride, Remaining, is_levelled, plain_timing, spans_under};
use crate::to_instance::to_instance;
use crate::wording::{self, TaskNames};
use geometry::Geometry;
use instance::{Infeasibility, Instance, Logic, TaskTimes, Timing};
use model::*;
use rustc_hash::FxHashSet;
use std::borrow::Cow;
use std::sync::Arc;

/// What a task of the solver's stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Source {
    Task(TaskId),
    Summary(SummaryId),
}

/// A project reduced to the tasks and links that the solver takes. The project's tasks keep their ids. Gates for
/// summaries follow them, and then reservations for fixed dates.
pub struct Lowering<'p> {
    pub project: &'p Project,
    pub timing: Arc<Timing>,
    /// This is `None` for a plain project, whose tasks and links the solver takes as they are.
    trace: Option<Trace>,
    overbooking: Overbooking,
}

/// What it takes to trace the solver's tasks and links back to the project's. The fields are those of [`Remaining`].
struct Trace {
    overrides: IdVec<TaskId, DateOverride>,
    sources: IdVec<LinkId, Option<LinkId>>,
    added_ids: Vec<String>,
}

impl<'p> Lowering<'p> {
    pub fn new(project: &'p Project) -> Result<Self, Faults> {
        if project.is_plain() {
            let timing = Arc::new(plain_timing(project));
            return Ok(Self { project, timing, trace: None, overbooking: Overbooking::default() });
        }
        let remaining = ready_to_level(project, Remaining::new(project)?);
        let starts = Passes::run(project, &remaining, false)?.planned;
        let spans: IdVec<TaskId, Span> =
            starts.entries().map(|(task, &start)| remaining.timing.job(task).span(start)).collect();
        let mut binds = remaining.binding_links(&spans);
        let (pins, mut aims) = fixed::pins(&remaining, &spans, &mut binds);

        let Remaining { timing, mut overrides, mut sources, mut added_ids, .. } = remaining;
        let mut logic = timing.into_logic();
        for (id, task) in project.tasks.entries() {
            if overrides[id].as_late_as_possible && logic.tasks[id].pinned.is_none() {
                logic.tasks[id].not_before = Some(spans[id].start);
            }
            // Work under way should not be put aside for the sake of work that has not begun.
            if task.work_left() > WorkTime::ZERO && task.planning.actuals.is_some() {
                aims.push((id, spans[id].finish));
            }
        }
        aims.extend(aims_of_manual_summaries(project));
        for (task, finish) in aims {
            let aim = &mut logic.tasks[task].aim;
            *aim = Some(aim.map_or(finish, |aim| aim.min(finish)));
        }
        for task in pins {
            logic.tasks[task].pinned = Some(spans[task].start);
            logic.tasks[task].not_before = None;
            logic.tasks[task].starts = Starts::Any;
        }
        let binding = || binds.ids().filter(|&link| binds[link]);
        logic.links = binding().map(|link| logic.links[link]).collect();
        sources = binding().map(|link| sources[link]).collect();

        let is_fixed = |&task: &TaskId| {
            logic.tasks[task].pinned.is_some() && overrides[task].fixed.or(overrides[task].latest).is_some()
        };
        let overbooking = Overbooking::new(project, project.tasks.ids().filter(is_fixed), &spans);
        add_reservations(project, &overbooking, &mut logic, &mut overrides, &mut added_ids);
        let timing = Arc::new(Timing::new(logic));
        Ok(Self { project, timing, trace: Some(Trace { overrides, sources, added_ids }), overbooking })
    }

    /// Makes the solver's input.
    pub fn instance(&self, geometry: &Geometry) -> Result<Instance, Fault> {
        to_instance(self.project, geometry, Arc::clone(&self.timing), &self.overbooking)
    }

    pub fn faults(&self, found: Vec<Infeasibility>) -> Faults {
        let added_ids = self.trace.as_ref().map_or(&[][..], |trace| &trace.added_ids);
        wording::faults(TaskNames { project: self.project, added_ids }, &self.timing, found)
    }

    pub fn source_of(&self, task: TaskId) -> Source {
        let Some(Trace { overrides, .. }) = &self.trace else { return Source::Task(task) };
        let reservations = &self.overbooking.reservations;
        match (task.index().checked_sub(overrides.len() - reservations.len()), overrides[task].gate) {
            (Some(nth), _) => Source::Task(reservations[nth].holder),
            (None, Some((summary, _))) => Source::Summary(summary),
            (None, None) => Source::Task(task),
        }
    }

    /// The project's link that a link of the solver's stands for. Returns `None` for a link on a summary.
    pub fn source_of_link(&self, link: LinkId) -> Option<LinkId> {
        self.trace.as_ref().map_or(Some(link), |trace| trace.sources[link])
    }

    /// Turns a schedule of the solver's into one of the whole project, which states all its figures.
    pub fn lift(&self, schedule: Schedule) -> Schedule {
        let schedule = if self.trace.is_some() { self.with_lifted_dates(schedule) } else { schedule };
        let Staffing { peak, idle } = self.project.staffing(self.timing.clocks.of(None), &schedule.spans);
        Schedule { peak: Some(peak), idle: Some(idle), ..schedule }
    }

    fn with_lifted_dates(&self, schedule: Schedule) -> Schedule {
        let Schedule { spans, makespan, lateness, .. } = self.schedule_of(lifted(self.project, &schedule.spans));
        let lower_bound = schedule.lower_bound.map(|bound| self.lift_length(bound).min(makespan));
        let shortest_found = schedule.shortest_found.map(|shortest| self.lift_length(shortest));
        Schedule { spans, makespan, lateness, lower_bound, shortest_found, ..schedule }
    }

    /// A makespan of the solver's, counted from the whole project's start.
    pub fn lift_length(&self, length: WorkTime) -> WorkTime {
        (length - self.head()).max(WorkTime::ZERO)
    }

    /// The working time by which the solver's time begins before the project's start.
    fn head(&self) -> WorkTime {
        self.timing.clocks.of(None).between(self.timing.timescale.origin(), self.project.timescale.origin())
    }

    /// A schedule of the whole project that has these dates, and no moves.
    pub fn schedule_of(&self, spans: IdVec<TaskId, Span>) -> Schedule {
        let origin = self.project.timescale.origin();
        let finish = spans.iter().map(|span| span.finish).fold(origin, Instant::max);
        let makespan = self.timing.clocks.of(None).between(origin, finish);
        let late = spans.entries().map(|(task, span)| self.timing.lateness_by_deadline(task, span.finish));
        let lateness = late.fold(self.timing.project_lateness(makespan + self.head()), |sum, late| sum + late);
        Schedule { spans, makespan, lateness: Some(lateness), ..Schedule::default() }
    }

    /// Turns a schedule of the whole project into one of the solver's. Of its own figures, the result states only the
    /// makespan.
    pub fn lower<'s>(&self, schedule: &'s Schedule) -> Cow<'s, Schedule> {
        let Some(trace) = &self.trace else { return Cow::Borrowed(schedule) };
        let spans = spans_under(&self.timing, self.project, &schedule.spans, &trace.overrides);
        let makespan = self.timing.makespan(&spans);
        Cow::Owned(Schedule {
            spans,
            makespan,
            moves: schedule.moves.clone(),
            held_back: schedule.held_back.clone(),
            shortest_found: schedule.shortest_found.map(|shortest| shortest + self.head()),
            seed: schedule.seed,
            ..Schedule::default()
        })
    }
}

/// What follows a manually scheduled summary does not wait for the tasks under it, so those should keep within it.
fn aims_of_manual_summaries(project: &Project) -> Vec<(TaskId, Instant)> {
    let mut finishes = project.summaries.map(|_| None);
    for link in &project.summary_links {
        if let Node::Summary(summary) = link.from {
            finishes[summary] = project.summaries[summary].manual_dates.map(|span| span.finish);
        }
    }
    if finishes.iter().all(Option::is_none) {
        return Vec::new();
    }
    let aim = |task| Some((task, project.ancestors(Node::Task(task)).filter_map(|summary| finishes[summary]).min()?));
    project.tasks.ids().filter(|&task| is_levelled(&project.tasks[task])).filter_map(aim).collect()
}

/// Applies the two settings that hold in levelling, but not in the dates that a planner's tool shows.
fn ready_to_level(project: &Project, mut remaining: Remaining) -> Remaining {
    let is_progressed = project.tasks.iter().any(|task| task.planning.actuals.is_some());
    remaining.timing = remaining.timing.with_dates(|tasks, clocks| {
        if project.conventions.fixed_dates == FixedDates::Move {
            fixed::loosen(tasks, &mut remaining.overrides, clocks);
        }
        // MS Project leaves unfinished work in the past until it is told otherwise.
        for (times, task) in tasks.iter_mut().zip(project.tasks.iter()) {
            if is_progressed && is_levelled(task) && times.pinned.is_none() {
                times.not_before = times.not_before.max(project.data_date);
            }
        }
    });
    remaining
}

/// Each reservation becomes a pinned task that works round the clock.
fn add_reservations(
    project: &Project,
    overbooking: &Overbooking,
    logic: &mut Logic,
    overrides: &mut IdVec<TaskId, DateOverride>,
    added_ids: &mut Vec<String>,
) {
    if overbooking.reservations.is_empty() {
        return;
    }
    let mut calendar = None;
    if project.timescale.is_dated() {
        let &Project { timescale, calendar: main, ref calendars, .. } = project;
        let mut with_elapsed =
            Project { timescale, calendar: main, calendars: calendars.clone(), ..Project::default() };
        calendar = Some(with_elapsed.elapsed_calendar());
        logic.clocks = Clocks::new(&with_elapsed);
    }
    let taken: FxHashSet<&str> = project.tasks.iter().map(|task| &*task.id).collect();
    for reservation in &overbooking.reservations {
        let Span { start, finish } = reservation.span;
        logic.tasks.push(TaskTimes { calendar, pinned: Some(start), ..TaskTimes::free(WorkTime(finish.0 - start.0)) });
        overrides.push(DateOverride::default());
        let crew = &project.resources[reservation.resource].id;
        let from = project.timescale.instant_text(start);
        added_ids.push(unused_id(&format!("fixed dates on {crew} from {from}"), |id| taken.contains(id)));
    }
}
