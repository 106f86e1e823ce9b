//! A project with every reference resolved and every time in ticks.

use crate::*;
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

/// The slack in the rules on capacity and congestion.
pub const TOLERANCE: f64 = 1e-6;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Project {
    pub name: Option<String>,
    pub timescale: Timescale,
    /// The project's own calendar. A dated project that names none works by [`Calendar::office`].
    pub calendar: Option<CalendarId>,
    pub calendars: IdVec<CalendarId, Calendar>,
    pub congestion: Congestion,
    pub travel: Travel,
    /// A move that would take no longer than this takes no time.
    pub travel_allowance: WorkTime,
    pub starts: Starts,
    /// The criteria that the user has listed, and the tolerance in percent. See [`Self::objective`].
    pub criteria: Vec<Criterion>,
    pub tolerance: f64,
    /// The working time from here to the last finish counts as lateness.
    pub deadline: Option<Instant>,
    pub distance: Distance,
    /// A table or routes that are kept while `distance` is a norm or a curve.
    pub unused_distance: Option<Distance>,
    pub workspaces: IdVec<WorkspaceId, Workspace>,
    pub resources: IdVec<ResourceId, Resource>,
    pub tasks: IdVec<TaskId, Task>,
    pub links: IdVec<LinkId, Link>,
    pub tags: IdVec<TagId, String>,
    /// Pairs of tags; `None` matches every task.
    pub incompatible: Vec<[Option<TagId>; 2]>,
    pub summaries: IdVec<SummaryId, Summary>,
    pub summary_links: Vec<SummaryLink>,
    pub code_types: IdVec<CodeTypeId, String>,
    pub codes: IdVec<CodeId, ActivityCode>,
    /// Progress is recorded up to here.
    pub data_date: Option<Instant>,
    /// Late dates count back from here, and not from the last finish.
    pub finish_by: Option<Instant>,
    /// The tasks that start before this were pinned together, and no other may start before it.
    pub frozen_until: Option<Instant>,
    pub progress_update: Option<ProgressUpdate>,
    pub conventions: Conventions,
    pub import: Option<Import>,
    pub setup: Setup,
}

/// A progress update that is not yet applied.
///
/// The project already has the progress and the data date that were entered. This holds what it takes to work out their
/// effect anew after each entry, so that the order of the entries does not matter.
#[derive(Clone, Debug, PartialEq)]
pub struct ProgressUpdate {
    pub forecast: Forecast,
    /// Whether the user has entered the update's data date.
    pub has_date: bool,
    /// The tasks whose progress was entered, by their ids.
    pub reports: BTreeMap<String, ProgressReport>,
}

/// What the project and its schedule were before an update.
#[derive(Clone, Debug)]
pub struct Forecast {
    /// It has only the items' ids, the calendars, and what an update can change.
    pub project: Arc<Project>,
    pub schedule: Arc<Schedule>,
}

impl PartialEq for Forecast {
    fn eq(&self, other: &Self) -> bool {
        let is_shared = Arc::ptr_eq(&self.project, &other.project) && Arc::ptr_eq(&self.schedule, &other.schedule);
        is_shared || self.project == other.project && self.schedule == other.schedule
    }
}

impl Project {
    /// The travel allowance that the page gives to a dated project. Planners' durations already include a short walk.
    pub const USUAL_ALLOWANCE: WorkTime = WorkTime(60);

    /// Whether the solver can take it as it is. Any other project is first brought down to a plain one.
    pub fn is_plain(&self) -> bool {
        self.summary_links.is_empty()
            && self.data_date.or(self.finish_by).or(self.frozen_until).is_none()
            && self.conventions == Conventions::default()
            && self.summaries.iter().all(|summary| summary.not_before.or(summary.deadline).is_none())
            && self.resources.iter().all(|resource| resource.kind != ResourceKind::Material)
            && self.tasks.iter().all(|task| task.planning.moves_no_date())
    }

    /// The date from which an actual start or finish counts for the work that follows it.
    pub fn counted_date(&self, actual: Instant) -> Instant {
        let Conventions { ignores_future_actuals, out_of_sequence, .. } = self.conventions;
        match self.data_date {
            Some(now) if ignores_future_actuals && out_of_sequence != OutOfSequence::ActualDates => actual.min(now),
            _ => actual,
        }
    }

    /// The date that a link counts from, if it leaves a summary whose dates were typed.
    pub fn manual_date_left_by(&self, link: &SummaryLink) -> Option<Instant> {
        let Node::Summary(summary) = link.from else { return None };
        Some(self.summaries[summary].manual_dates?.left_by(link.kind))
    }

    pub fn objective(&self) -> Objective {
        Objective::new(&self.criteria, self.tolerance)
    }

    pub fn has_travelling_crews(&self) -> bool {
        self.resources.iter().any(Resource::travels)
    }

    pub fn set_goal(&mut self, goal: Goal) {
        self.criteria = goal.criteria().into();
        self.tolerance = goal.tolerance();
    }

    /// The sums over all resources, for the work that is left. `clock` is the project's.
    pub fn staffing(&self, clock: &Clock, spans: &[Span]) -> Staffing {
        let tasks = self.tasks.iter().zip(spans);
        let needs =
            tasks.flat_map(|(task, &span)| self.booked(task).map(move |need| (need.resource, span, need.units)));
        Staffing::of(self.resources.len(), needs, clock)
    }

    /// The needs that count against a limit from now on.
    pub fn booked<'a>(&'a self, task: &'a Task) -> impl Iterator<Item = &'a Need> + Clone {
        let needs = if task.work_left() > WorkTime::ZERO { &task.needs[..] } else { &[] };
        needs.iter().filter(|need| self.resources[need.resource].kind != ResourceKind::Material)
    }

    /// For each resource, the most that one task is to hold.
    pub fn largest_needs(&self) -> IdVec<ResourceId, f64> {
        let mut largest = self.resources.map(|_| 0.0f64);
        for need in self.tasks.iter().flat_map(|task| self.booked(task)) {
            largest[need.resource] = largest[need.resource].max(need.units);
        }
        largest
    }

    /// A calendar on which all time counts. It is added if there is none.
    pub fn elapsed_calendar(&mut self) -> CalendarId {
        let found = self.calendars.entries().find(|(_, calendar)| calendar.is_elapsed()).map(|(id, _)| id);
        found.unwrap_or_else(|| {
            let id = unused_id(Calendar::ELAPSED, |id| self.calendars.iter().any(|calendar| calendar.id == id));
            self.calendars.push(Calendar { id, name: Some("Elapsed time".into()), ..Calendar::round_the_clock() })
        })
    }

    pub fn main_calendar(&self) -> Cow<'_, Calendar> {
        self.calendar.map_or_else(|| Cow::Owned(Calendar::office()), |id| Cow::Borrowed(&self.calendars[id]))
    }

    /// The box around all the workspaces.
    pub fn site_bounds(&self) -> Bounds {
        self.bounds_of_shapes().unwrap_or_default()
    }

    /// The same box, or none if no workspace has a shape.
    pub fn bounds_of_shapes(&self) -> Option<Bounds> {
        self.workspaces.iter().filter_map(Workspace::bounds).reduce(Bounds::union)
    }

    pub fn has_shapes(&self) -> bool {
        self.workspaces.iter().any(|workspace| workspace.shape.is_some())
    }

    pub fn has_original(&self) -> bool {
        self.import.as_ref().is_some_and(|import| import.original.is_some() || import.packed_xml.is_some())
    }

    pub fn original(&self, format: ImportFormat) -> Option<&Original> {
        self.import.as_ref().filter(|import| import.format == format)?.original.as_ref()
    }

    /// Converts the dates of the project itself, and those of its summaries and links, when it is given a start. Its
    /// tasks and resources are converted one by one.
    pub fn convert_periods(&mut self, to: PeriodConversion) {
        self.progress_update = None;
        self.data_date = self.data_date.map(|date| to.start(date));
        self.frozen_until = self.frozen_until.map(|date| to.start(date));
        self.finish_by = self.finish_by.map(|date| to.finish(date));
        self.deadline = self.deadline.map(|date| to.finish(date));
        self.travel_allowance = to.duration(self.travel_allowance);
        for summary in self.summaries.iter_mut() {
            summary.convert_periods(to);
        }
        for link in self.links.iter_mut() {
            link.lag = to.duration(link.lag);
        }
        for link in &mut self.summary_links {
            link.lag = to.duration(link.lag);
        }
    }

    pub fn is_from_list(&self) -> bool {
        self.import.as_ref().is_some_and(|import| import.format == ImportFormat::List)
    }

    /// Whether some task has a mandatory or a manual date.
    pub fn has_fixed_dates(&self) -> bool {
        self.tasks
            .iter()
            .flat_map(|task| &task.planning.constraints)
            .any(|constraint| constraint.fixes() || constraint.is_mandatory)
    }

    /// `Task "paint"`, as the subject of a fault or a warning.
    pub fn task_subject(&self, task: TaskId) -> Message {
        Message::joined(["Task ".into(), Message::item(ItemKind::Task, &self.tasks[task].id)])
    }

    /// `"paint", "tile" and "clean"`, within a message.
    pub fn listed_tasks(&self, tasks: impl IntoIterator<Item = TaskId>) -> Message {
        Message::list(tasks.into_iter().map(|task| Message::item(ItemKind::Task, &self.tasks[task].id)))
    }
}
