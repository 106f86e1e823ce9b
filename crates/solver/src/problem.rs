//! A project compiled for solving: geometry finished, critical path known, nothing left to refuse.

use crate::crews::{Fleet, Stop, StopId};
use crate::space::{Layout, Places, places};
use crate::{CriticalPath, Timing, bound, pins};
use geometry::{Geometry, Metrics};
use instance::Job;
use model::*;
use smallvec::SmallVec;
use std::sync::OnceLock;

/// A hair under the model's tolerance, so that a sum taken in another order passes too.
pub const SLACK: f64 = TOLERANCE * 0.999;

/// A need that holds something.
#[derive(Clone, Copy)]
pub struct Demand {
    pub resource: ResourceId,
    pub units: f64,
    /// If the resource travels.
    pub stop: Maybe<StopId>,
}

impl Demand {
    /// Of all the resource's units.
    pub fn share(&self, project: &Project) -> f64 {
        self.units / project.resources[self.resource].capacity.max(self.units)
    }
}

/// What placing a task asks about it. A pass over a large project waits mostly for memory, so this is one cache line.
#[repr(align(64))]
pub struct Card {
    duration: WorkTime,
    calendar: Option<CalendarId>,
    pub demands: SmallVec<[Demand; 1]>,
    pub places: Places,
}

pub struct Problem<'p> {
    pub project: &'p Project,
    pub timing: Timing<'p>,
    pub critical_path: CriticalPath,
    pub metrics: Metrics<'p>,
    pub(crate) cards: IdVec<TaskId, Card>,
    pub(crate) fleets: IdVec<ResourceId, Option<Fleet>>,
    /// `None` if space delays nothing.
    pub(crate) layout: Option<Layout<'p>>,
    /// With their starts, in the order of time.
    pub(crate) pins: Vec<(TaskId, WorkTime)>,
    /// Units never get anywhere sooner by way of another task, so placing one can only delay the others.
    pub(crate) detours_never_pay: bool,
    /// The calendar of every task, if they share one. The ledgers then count in its working time,
    /// and need no calendar arithmetic.
    sole_calendar: Option<Option<CalendarId>>,
    least_makespan: OnceLock<WorkTime>,
}

impl<'p> Problem<'p> {
    /// Reports every fault at once. The project may have faults of its own, and is then only searched for more.
    pub fn new(project: &'p Project, geometry: &'p Geometry) -> Result<Self, Faults> {
        let mut faults = Faults::default();
        let problem = Self::compile(project, geometry, &mut faults)?;
        pins::check_conflicts(&problem, &mut faults);
        faults.or(problem)
    }

    /// For dates that are only shown and never levelled, so that pins may clash with each other.
    pub fn unlevelled(project: &'p Project, geometry: &'p Geometry) -> Result<Self, Faults> {
        let mut faults = Faults::default();
        Self::compile(project, geometry, &mut faults).map_err(Faults::from).and_then(|problem| faults.or(problem))
    }

    fn compile(project: &'p Project, geometry: &'p Geometry, faults: &mut Faults) -> Result<Self, Fault> {
        let (timing, metrics) = (Timing::new(project), Metrics::new(project));
        let card = |task: &Task| Card {
            duration: task.duration,
            calendar: task.calendar.or(project.calendar),
            demands: SmallVec::new(),
            places: places(project, task),
        };
        let mut cards = project.tasks.map(card);
        let layout = Layout::new(project, geometry, &cards)?;
        if let Some(layout) = &layout {
            layout.check_overfilling(project, &cards, faults);
        }
        let fleets = build_fleets(project, &metrics, faults);
        let critical_path = CriticalPath::new(&timing).unwrap_or_else(|found| {
            faults.append(found);
            CriticalPath::default()
        });
        let mut pins: Vec<_> = project.tasks.ids().filter_map(|task| Some((task, timing.pin(task)?))).collect();
        pins.sort_by_cached_key(|&(task, start)| timing.job(task).span(start).start);
        let working = project.tasks.entries().filter(|(_, task)| !task.is_milestone());
        let mut calendars = working.map(|(task, _)| timing.job(task).calendar);
        let sole_calendar = calendars.next().filter(|&first| calendars.all(|calendar| calendar == first));

        let is_regular = |(resource, fleet): (ResourceId, &Option<Fleet>)| {
            fleet.as_ref().is_none_or(|fleet| {
                let is_placed = |stop: &Stop| stop.task.get().is_none() || stop.workspace.get().is_some();
                metrics.of(resource).sketch_is_lower_bound()
                    && fleet.has_one_speed()
                    && fleet.stops.iter().all(is_placed)
            })
        };
        let detours_never_pay = sole_calendar.is_some() && fleets.entries().all(is_regular);
        list_demands(project, &fleets, &mut cards);
        let layout = layout.filter(Layout::binds);
        Ok(Self {
            project,
            timing,
            critical_path,
            metrics,
            cards,
            fleets,
            layout,
            pins,
            detours_never_pay,
            sole_calendar,
            least_makespan: OnceLock::new(),
        })
    }

    /// No valid schedule is shorter. It is worked out on the first call.
    pub fn least_makespan(&self) -> WorkTime {
        *self.least_makespan.get_or_init(|| bound::least_makespan(self))
    }

    pub(crate) fn has_timed_travel(&self) -> bool {
        self.project.travel == Travel::Timed && self.fleets.iter().any(Option::is_some)
    }

    /// A task on the ledgers' time line. Its positions are the same as on its own clock.
    #[inline]
    pub(crate) fn ledger_job(&self, task: TaskId) -> Job<'_> {
        if self.sole_calendar.is_some() { Job::in_working_time(self.cards[task].duration) } else { self.job(task) }
    }

    /// Where a task lies on the ledgers' time line, given where it does on the project's.
    pub(crate) fn ledger_span(&self, task: TaskId, start: WorkTime, span: Span) -> Span {
        if self.sole_calendar.is_some() { self.ledger_job(task).span(start) } else { span }
    }

    /// As [`Timing::job`], from the task's card.
    #[inline]
    pub(crate) fn job(&self, task: TaskId) -> Job<'_> {
        self.timing.job_of(self.cards[task].duration, self.cards[task].calendar)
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

    /// The project's start on the ledgers' time line.
    pub(crate) fn ledger_origin(&self) -> Instant {
        let origin = self.project.timescale.origin();
        self.sole_calendar.map_or(origin, |calendar| Instant(self.timing.clocks.of(calendar).worked(origin).0))
    }

    pub fn schedule(&self, spans: IdVec<TaskId, Span>, moves: IdVec<MoveId, Move>) -> Schedule {
        let lateness =
            spans.entries().fold(WorkTime::ZERO, |sum, (task, span)| sum + self.timing.lateness(task, span.finish));
        Schedule {
            makespan: self.timing.makespan(&spans),
            lateness: Some(lateness),
            lower_bound: Some(self.timing.makespan(&self.critical_path.early)),
            schedules_tried: None,
            seed: None,
            spans,
            moves,
        }
    }
}

fn build_fleets(project: &Project, metrics: &Metrics, faults: &mut Faults) -> IdVec<ResourceId, Option<Fleet>> {
    let mut stops = IdVec::<ResourceId, Vec<Stop>>::filled(project.resources.len(), Vec::new());
    for (id, task) in project.tasks.entries() {
        for need in task.held().iter().filter(|need| need.units >= 1.0 && project.resources[need.resource].travels()) {
            stops[need.resource].push(Stop::new(Some(id), task.workspace_of(need), need.units));
        }
    }
    let fleet = |resource: ResourceId| {
        let stops = std::mem::take(&mut stops[resource]);
        (!stops.is_empty()).then(|| Fleet::new(project, resource, metrics.of(resource), stops, faults))
    };
    project.resources.ids().map(fleet).collect()
}

fn list_demands(project: &Project, fleets: &IdVec<ResourceId, Option<Fleet>>, cards: &mut IdVec<TaskId, Card>) {
    let pooled = project.tasks.entries().flat_map(|(id, task)| {
        let needs = task.held().iter().filter(|need| need.units > 0.0 && !project.resources[need.resource].travels());
        needs.map(move |need| (id, Demand { resource: need.resource, units: need.units, stop: None.into() }))
    });
    let travelling = fleets.entries().filter_map(|(resource, fleet)| Some((resource, fleet.as_ref()?))).flat_map(
        |(resource, fleet)| {
            let demand = move |id, stop: &Stop| Demand { resource, units: stop.units.into(), stop: Some(id).into() };
            fleet.stops.entries().filter_map(move |(id, stop)| Some((stop.task.get()?, demand(id, stop))))
        },
    );
    pooled.chain(travelling).for_each(|(task, demand)| cards[task].demands.push(demand));
}
