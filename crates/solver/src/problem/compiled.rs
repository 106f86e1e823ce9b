//! The compiled instance itself.

use super::fleet::{Fleet, Stop, Walking};
use super::layout::Layout;
use super::task_data::{Demand, Places, TaskData};
use instance::{CriticalPath, Feature, Features, Infeasibility, Instance, Job, Timing};
use model::*;
use smallvec::SmallVec;
use std::sync::OnceLock;

/// An instance with its critical path known, and nothing left to refuse. It dereferences to that instance.
pub struct Problem {
    instance: Instance,
    pub(crate) critical_path: CriticalPath,
    /// The features in use. Space is among them only if it can delay something.
    pub(crate) features: Features,
    pub(crate) task_data: IdVec<TaskId, TaskData>,
    pub(crate) fleets: IdVec<ResourceId, Option<Fleet>>,
    /// This is `None` if space delays nothing.
    pub(crate) layout: Option<Layout>,
    /// The pinned tasks with their starts, in the order of time.
    pub(crate) pins: Vec<(TaskId, WorkTime)>,
    /// Whether units never get anywhere sooner by way of another task. If so, placing one task can only delay the
    /// others.
    pub(crate) detours_never_pay: bool,
    pub(crate) has_allowance: bool,
    /// Work is held back only by multiples of this, so that a schedule of whole days or hours stays one.
    pub(crate) round_time: WorkTime,
    /// The calendar of every task, if they share one. The ledgers then count in its working time,
    /// and need no calendar arithmetic.
    sole_calendar: Option<Option<CalendarId>>,
    pub(crate) lower_bound: OnceLock<WorkTime>,
}

/// A day, half a day or an hour, if every duration is a multiple of it and no walk gets in between. Otherwise one tick.
fn round_time(timing: &Timing, are_walks_free: bool) -> WorkTime {
    let day = timing.timescale.ticks_per_day() as i64;
    let divides_all = |&time: &i64| time > 0 && timing.tasks.iter().all(|task| task.duration.0 % time == 0);
    let may_be_round = are_walks_free && timing.timescale.is_dated();
    WorkTime(if may_be_round { [day, day / 2, 60].into_iter().find(divides_all).unwrap_or(1) } else { 1 })
}

impl std::ops::Deref for Problem {
    type Target = Instance;

    #[inline]
    fn deref(&self) -> &Instance {
        &self.instance
    }
}

impl Problem {
    /// If this adds to `faults`, the result is good only for finding more of them.
    pub(crate) fn new(instance: Instance, faults: &mut Vec<Infeasibility>) -> Self {
        let timing = &*instance.timing;
        let data = |task: TaskId| TaskData {
            duration: timing.job(task).duration,
            calendar: timing.job(task).calendar,
            demands: SmallVec::new(),
            places: instance.space.as_ref().map_or_else(Places::new, |space| Places::from_slice(&space.places[task])),
        };
        let mut task_data: IdVec<TaskId, TaskData> = timing.tasks.ids().map(data).collect();
        let layout = instance.space.as_ref().map(Layout::new);
        if let Some(layout) = &layout {
            layout.check_overfilling(&task_data, faults);
        }
        let layout = layout.filter(Layout::binds);
        let fleets = build_fleets(&instance, faults);
        list_demands(&instance, &fleets, &mut task_data);
        let critical_path = CriticalPath::new(timing).unwrap_or_else(|found| {
            faults.extend(found);
            CriticalPath::default()
        });
        let mut pins: Vec<_> = task_data.ids().filter_map(|task| Some((task, timing.pin(task)?))).collect();
        pins.sort_by_cached_key(|&(task, start)| timing.job(task).span(start).start);

        let mut calendars = task_data.iter().filter(|data| data.duration != WorkTime::ZERO).map(|data| data.calendar);
        let sole_calendar = calendars.next().filter(|&first| calendars.all(|calendar| calendar == first));
        let is_regular = |fleet: &Fleet| {
            let is_placed = |stop: &Stop| stop.task.get().is_none() || stop.workspace.get().is_some();
            fleet.metric.embedding_is_lower_bound() && fleet.has_one_speed() && fleet.stops.iter().all(is_placed)
        };
        let has_allowance = fleets.iter().flatten().any(|fleet| fleet.allowance(Walking::Timed) > WorkTime::ZERO);
        let detours_never_pay = sole_calendar.is_some() && !has_allowance && fleets.iter().flatten().all(is_regular);
        let round_time = round_time(
            &instance.timing,
            has_allowance || instance.travel == Travel::Instant || fleets.iter().all(Option::is_none),
        );
        let mut features = instance.features();
        features.set(Feature::Space, layout.is_some());
        let lower_bound = OnceLock::new();
        Self {
            instance,
            critical_path,
            features,
            task_data,
            fleets,
            layout,
            pins,
            detours_never_pay,
            has_allowance,
            round_time,
            sole_calendar,
            lower_bound,
        }
    }

    /// The [`lower_bound`](crate::lower_bound), if that has been worked out.
    pub fn known_lower_bound(&self) -> Option<WorkTime> {
        self.lower_bound.get().copied()
    }

    /// For each resource, the first instant at which a task that is not pinned could need it.
    pub(crate) fn first_free_starts(&self) -> IdVec<ResourceId, Instant> {
        let mut first = self.resources.map(|_| Instant::NEVER);
        for (task, data) in self.task_data.entries().filter(|&(task, _)| self.timing.tasks[task].pinned.is_none()) {
            for demand in &data.demands {
                first[demand.resource] = first[demand.resource].min(self.critical_path.early[task].start);
            }
        }
        first
    }

    /// That of the tasks which take any time, in ticks.
    pub(crate) fn mean_duration(&self) -> f64 {
        let durations = self.task_data.iter().map(|data| data.duration.0).filter(|&duration| duration > 0);
        durations.clone().sum::<i64>().max(1) as f64 / durations.count().max(1) as f64
    }

    pub(crate) fn has_timed_travel(&self) -> bool {
        self.travel == Travel::Timed && self.fleets.iter().any(Option::is_some)
    }

    /// A task on the ledgers' time line. Its positions are the same as on its own clock.
    #[inline]
    pub(crate) fn ledger_job(&self, task: TaskId) -> Job<'_> {
        if self.sole_calendar.is_some() { Job::in_working_time(self.task_data[task].duration) } else { self.job(task) }
    }

    /// Where a task lies on the ledgers' time line, given where it does on the project's.
    pub(crate) fn ledger_span(&self, task: TaskId, start: WorkTime, span: Span) -> Span {
        if self.sole_calendar.is_some() { self.ledger_job(task).span(start) } else { span }
    }

    /// An instant of the project's on the ledgers' time line.
    pub(crate) fn ledger_instant(&self, instant: Instant) -> Instant {
        self.sole_calendar.map_or(instant, |calendar| Instant(self.timing.clocks.of(calendar).worked(instant).0))
    }

    /// The project's working time up to an instant, which the horizon keeps within 32 bits.
    pub(crate) fn ticks(&self, instant: Instant) -> u32 {
        self.timing.clocks.of(None).between(self.timing.timescale.origin(), instant).0.clamp(0, u32::MAX.into()) as u32
    }

    /// Like `Timing::job`, but reads the task's data, which a pass already has in the cache.
    #[inline]
    pub(crate) fn job(&self, task: TaskId) -> Job<'_> {
        self.timing.job_of(self.task_data[task].duration, self.task_data[task].calendar)
    }

    /// The clock of [`Self::ledger_job`]. Where it is the same for all tasks, the task is not even looked up.
    #[inline]
    pub(crate) fn ledger_clock(&self, task: impl FnOnce() -> TaskId) -> &Clock {
        if self.sole_calendar.is_some() {
            Job::in_working_time(WorkTime::ZERO).clock
        } else {
            self.ledger_job(task()).clock
        }
    }

    /// Makes a schedule from its dates and moves. This is the one place where the figures of a whole schedule are
    /// worked out.
    pub(crate) fn schedule(&self, spans: IdVec<TaskId, Span>, moves: IdVec<MoveId, Move>) -> Schedule {
        let makespan = self.timing.makespan(&spans);
        let staffing = self.objective.holds_work_back().then(|| self.staffing(&spans));
        Schedule {
            makespan,
            lateness: Some(self.timing.total_lateness(&spans, makespan)),
            peak: staffing.map(|staffing| staffing.peak),
            idle: staffing.map(|staffing| staffing.idle),
            shortest_found: None,
            held_back: Vec::new(),
            lower_bound: Some(self.timing.makespan(&self.critical_path.early)),
            schedules_tried: None,
            seed: None,
            spans,
            moves,
        }
    }

    fn staffing(&self, spans: &IdVec<TaskId, Span>) -> Staffing {
        let demands = self.task_data.entries().map(|(task, data)| (spans[task], &data.demands));
        let needs = demands.flat_map(|(span, all)| all.iter().map(move |demand| (demand.resource, span, demand.units)));
        Staffing::of(self.resources.len(), needs, self.timing.clocks.of(None))
    }

    /// The project's clock, for instants on the ledgers' time line.
    pub(crate) fn ledger_working_time(&self) -> &Clock {
        let is_working_time = self.sole_calendar.is_some();
        if is_working_time { Job::in_working_time(WorkTime::ZERO).clock } else { self.timing.clocks.of(None) }
    }

    /// The last instant at which work can end within a makespan.
    pub(crate) fn finish_within(&self, makespan: WorkTime) -> Instant {
        let origin = self.timing.timescale.origin();
        self.timing.clocks.of(None).after(origin, makespan).min(self.timing.timescale.horizon())
    }
}

fn build_fleets(instance: &Instance, faults: &mut Vec<Infeasibility>) -> IdVec<ResourceId, Option<Fleet>> {
    let mut stops = instance.resources.map(|_| Vec::new());
    for task in instance.timing.tasks.ids() {
        for need in &instance.needs[task] {
            if need.units >= 1.0 && instance.resources[need.resource].mobility.is_some() {
                stops[need.resource].push(Stop::new(Some(task), need.workspace, need.units));
            }
        }
    }
    let fleet = |resource: ResourceId| Fleet::new(instance, resource, std::mem::take(&mut stops[resource]), faults);
    instance.resources.ids().map(fleet).collect()
}

/// Lists each task's demands, with those on resources that do not travel first.
fn list_demands(
    instance: &Instance,
    fleets: &IdVec<ResourceId, Option<Fleet>>,
    task_data: &mut IdVec<TaskId, TaskData>,
) {
    for task in task_data.ids() {
        for need in &instance.needs[task] {
            if need.units > 0.0 && instance.resources[need.resource].mobility.is_none() {
                task_data[task].demands.push(Demand { resource: need.resource, units: need.units, stop: None.into() });
            }
        }
    }
    for (resource, fleet) in fleets.entries() {
        for (id, stop) in fleet.iter().flat_map(|fleet| fleet.stops.entries()) {
            if let Some(task) = stop.task.get() {
                task_data[task].demands.push(Demand { resource, units: stop.units.into(), stop: Some(id).into() });
            }
        }
    }
}
