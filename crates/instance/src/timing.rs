//! The arithmetic of links, dates and calendars, forward and backward.
//!
//! A task's position is a [`WorkTime`]: the reading of its own clock when it starts. A milestone
//! may sit at any instant, so its clock is [`Clock::ALWAYS`].

use crate::logic::{Logic, TaskTimes};
use model::*;
use rustc_hash::FxHashMap;

static ALWAYS: Clock = Clock::ALWAYS;

/// A duration and the clock that it is worked on.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub clock: &'a Clock,
    /// The calendar that `clock` was made from. Caches use it as a key for the clock.
    pub calendar: Option<CalendarId>,
    pub duration: WorkTime,
}

impl Job<'_> {
    /// A job on a time line that counts only its working time.
    pub fn in_working_time(duration: WorkTime) -> Self {
        Self { clock: &ALWAYS, calendar: None, duration }
    }

    #[inline]
    pub fn span(self, start: WorkTime) -> Span {
        Span { start: self.clock.start_at(start), finish: self.clock.finish_at(start + self.duration) }
    }

    #[inline]
    pub fn first_start_from(self, instant: Instant) -> WorkTime {
        self.clock.worked(instant)
    }

    pub fn last_start_by(self, instant: Instant) -> WorkTime {
        self.clock.worked(instant.next()) - WorkTime::TICK
    }

    #[inline]
    pub fn last_start_to_finish_by(self, instant: Instant) -> WorkTime {
        self.clock.worked(instant) - self.duration
    }
}

/// A [`Logic`] with the indexes that its arithmetic needs. It dereferences to that logic.
pub struct Timing {
    logic: Logic,
    pub network: Network,
    /// Each task's duration, calendar and first start, packed because passes read them all the time.
    jobs: IdVec<TaskId, (WorkTime, Option<CalendarId>, Instant)>,
    pins: FxHashMap<TaskId, Instant>,
    has_start_milestones: bool,
    has_openings: bool,
}

impl std::ops::Deref for Timing {
    type Target = Logic;

    #[inline]
    fn deref(&self) -> &Logic {
        &self.logic
    }
}

impl Timing {
    pub fn new(logic: Logic) -> Self {
        let network = Network::new(logic.tasks.len(), &logic.links);
        Self::with_network(logic, network)
    }

    fn with_network(logic: Logic, network: Network) -> Self {
        let origin = logic.timescale.origin();
        let jobs = logic.tasks.map(|task| {
            (task.duration, task.calendar.or(logic.calendar), task.not_before.unwrap_or(origin).max(origin))
        });
        let pins = logic.tasks.entries().filter_map(|(id, task)| Some((id, task.pinned?))).collect();
        let has_start_milestones = logic.tasks.iter().any(|task| task.is_start_milestone);
        let has_openings = logic.tasks.iter().any(|task| task.starts != Starts::Any);
        Self { logic, network, jobs, pins, has_start_milestones, has_openings }
    }

    /// Changes the tasks' dates, and keeps the network of links.
    pub fn with_dates(mut self, change: impl FnOnce(&mut [TaskTimes], &Clocks)) -> Self {
        change(&mut self.logic.tasks, &self.logic.clocks);
        Self::with_network(self.logic, self.network)
    }

    pub fn into_logic(self) -> Logic {
        self.logic
    }

    pub fn links_into(&self, task: TaskId) -> impl Iterator<Item = &Link> + Clone {
        self.network.incoming[task].iter().map(|&link| &self.links[link])
    }

    pub fn links_from(&self, task: TaskId) -> impl Iterator<Item = &Link> + Clone {
        self.network.outgoing[task].iter().map(|&link| &self.links[link])
    }

    #[inline]
    pub fn job(&self, task: TaskId) -> Job<'_> {
        let (duration, calendar, _) = self.jobs[task];
        self.job_of(duration, calendar)
    }

    #[inline]
    pub fn job_of(&self, duration: WorkTime, calendar: Option<CalendarId>) -> Job<'_> {
        Job { clock: if duration == WorkTime::ZERO { &ALWAYS } else { self.clocks.of(calendar) }, calendar, duration }
    }

    pub fn pin(&self, task: TaskId) -> Option<WorkTime> {
        let mut pin = *self.pins.get(&task)?;
        let job = self.job(task);
        if pin < self.timescale.origin() {
            // A milestone pinned to the first day's midnight goes to its next working instant, as a task would.
            pin = self.clocks.of(job.calendar).next_working(pin);
        }
        Some(job.first_start_from(pin))
    }

    /// A task's first start from `instant` on.
    #[inline]
    pub fn first_start(&self, task: TaskId, instant: Instant) -> WorkTime {
        let job = self.job(task);
        let waits = self.has_start_milestones && job.duration == WorkTime::ZERO && self.tasks[task].is_start_milestone;
        job.first_start_from(if waits { self.clocks.of(job.calendar).next_working(instant) } else { instant })
    }

    /// The first start that the project's start and the task's `not_before` allow.
    pub fn release(&self, task: TaskId) -> WorkTime {
        self.first_start(task, self.jobs[task].2)
    }

    /// The first start that a link allows its successor.
    pub fn first_start_by_link(&self, link: &Link, predecessor: Span) -> WorkTime {
        let enters =
            self.first_start(link.to, self.clocks.of(link.calendar).after(predecessor.left_by(link.kind), link.lag));
        if link.kind.enters_finish() { enters - self.jobs[link.to].0 } else { enters }
    }

    /// The first start that all of a task's links and dates allow, its pin aside.
    pub fn ready(&self, task: TaskId, spans: &IdVec<TaskId, Span>) -> WorkTime {
        let links = self.network.incoming[task].iter().map(|&link| &self.links[link]);
        links.map(|link| self.first_start_by_link(link, spans[link.from])).fold(self.release(task), WorkTime::max)
    }

    /// The last start that a link allows its predecessor: the inverse of [`Self::first_start_by_link`].
    pub fn last_start_by_link(&self, link: &Link, successor_start: WorkTime) -> WorkTime {
        let successor = self.job(link.to);
        let clock = self.clocks.of(link.calendar);
        let end = if link.kind.enters_finish() { successor_start + successor.duration } else { successor_start };
        let enters = successor.clock.start_at(end);
        let leaves = match link.lag.0 {
            0 => enters,
            1.. => clock.start_at(clock.worked(enters) - link.lag),
            _ => clock.start_at(clock.worked(enters.next()) - WorkTime::TICK - link.lag),
        };
        let job = self.job(link.from);
        if link.kind.leaves_finish() { job.last_start_to_finish_by(leaves) } else { job.last_start_by(leaves) }
    }

    /// The last start that a task's pin, its target and the project's finish allow.
    pub fn due(&self, task: TaskId, project_finish: Instant) -> WorkTime {
        self.due_by(task, self.tasks[task].target(), project_finish)
    }

    /// Like [`Self::due`], but ignores the task's aim, which planners are not shown.
    pub fn due_by_deadline(&self, task: TaskId, project_finish: Instant) -> WorkTime {
        self.due_by(task, self.tasks[task].deadline, project_finish)
    }

    fn due_by(&self, task: TaskId, date: Option<Instant>, project_finish: Instant) -> WorkTime {
        let finish = date.map_or(project_finish, |date| date.min(project_finish));
        self.pin(task).unwrap_or_else(|| self.job(task).last_start_to_finish_by(finish))
    }

    pub fn project_finish(&self, spans: &[Span]) -> Instant {
        spans.iter().map(|span| span.finish).fold(self.timescale.origin(), Instant::max)
    }

    pub fn makespan(&self, spans: &[Span]) -> WorkTime {
        self.clocks.of(None).between(self.timescale.origin(), self.project_finish(spans))
    }

    /// The first start from `from` on that the project's setting for `starts` allows a task.
    #[inline]
    pub fn next_opening(&self, task: TaskId, from: WorkTime) -> WorkTime {
        if self.has_openings { self.job(task).clock.next_opening(from, self.tasks[task].starts) } else { from }
    }

    /// The last such start up to `until`.
    pub fn last_opening(&self, task: TaskId, until: WorkTime) -> WorkTime {
        if self.has_openings { self.job(task).clock.last_opening(until, self.tasks[task].starts) } else { until }
    }

    /// How far a makespan runs past the project's own deadline.
    #[inline]
    pub fn project_lateness(&self, makespan: WorkTime) -> WorkTime {
        self.time_allowed().map_or(WorkTime::ZERO, |allowed| (makespan - allowed).max(WorkTime::ZERO))
    }

    /// The longest makespan that meets the project's own deadline.
    #[inline]
    pub fn time_allowed(&self) -> Option<WorkTime> {
        self.deadline.map(|deadline| self.clocks.of(None).between(self.timescale.origin(), deadline))
    }

    /// The lateness of all the tasks and of the project, as the solver counts it.
    pub fn total_lateness(&self, spans: &IdVec<TaskId, Span>, makespan: WorkTime) -> WorkTime {
        let of_tasks = spans.entries().map(|(task, span)| self.lateness(task, span.finish));
        of_tasks.fold(self.project_lateness(makespan), |sum, late| sum + late)
    }

    /// How far a finish is past the task's target.
    pub fn lateness(&self, task: TaskId, finish: Instant) -> WorkTime {
        self.time_past(task, self.tasks[task].target(), finish)
    }

    /// Like [`Self::lateness`], but ignores the task's aim, which planners are not shown.
    pub fn lateness_by_deadline(&self, task: TaskId, finish: Instant) -> WorkTime {
        self.time_past(task, self.tasks[task].deadline, finish)
    }

    fn time_past(&self, task: TaskId, date: Option<Instant>, finish: Instant) -> WorkTime {
        date.map_or(WorkTime::ZERO, |date| self.clocks.of(self.tasks[task].calendar).between(date.min(finish), finish))
    }

    /// The working time on a task's calendar between two of its positions; a milestone has a calendar too.
    pub fn float(&self, task: TaskId, early: WorkTime, late: WorkTime) -> WorkTime {
        let job = self.job(task);
        self.clocks.of(job.calendar).between(job.clock.start_at(early), job.clock.start_at(late))
    }
}
