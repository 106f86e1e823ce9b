//! A project with every reference resolved and every time in ticks.

use crate::*;
use serde::{Deserialize, Serialize};
use std::borrow::Cow;

/// The slack in the rules on capacity and congestion.
pub const TOLERANCE: f64 = 1e-6;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Project {
    pub name: Option<String>,
    pub timescale: Timescale,
    /// [`Calendar::office`] if a dated project names none.
    pub calendar: Option<CalendarId>,
    pub calendars: IdVec<CalendarId, Calendar>,
    pub congestion: Congestion,
    pub travel: Travel,
    pub distance: Distance,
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
    pub conventions: Conventions,
    pub import: Option<Import>,
    pub setup: Setup,
}

impl Project {
    /// Whether the solver can take it as it is. Any other project is first brought down to a plain one.
    pub fn is_plain(&self) -> bool {
        self.summary_links.is_empty()
            && self.data_date.or(self.finish_by).or(self.frozen_until).is_none()
            && self.conventions == Conventions::default()
            && self.summaries.iter().all(|summary| summary.not_before.or(summary.deadline).is_none())
            && self.resources.iter().all(|resource| resource.kind != ResourceKind::Material)
            && self.tasks.iter().all(|task| task.planning.moves_no_date())
    }

    /// The needs that count against a limit from now on.
    pub fn booked<'a>(&'a self, task: &'a Task) -> impl Iterator<Item = &'a Need> + Clone {
        let needs = if task.work_left() > WorkTime::ZERO { &task.needs[..] } else { &[] };
        needs.iter().filter(|need| self.resources[need.resource].kind != ResourceKind::Material)
    }

    /// For each resource, the most that one task is to hold.
    pub fn largest_needs(&self) -> IdVec<ResourceId, f64> {
        let mut largest = self.resources.map(|_| 0.0f64);
        self.tasks
            .iter()
            .flat_map(|task| self.booked(task))
            .for_each(|need| largest[need.resource] = largest[need.resource].max(need.units));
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

    /// Each claim that a task makes on space: its fill, then its needs. A milestone makes none. Crews that want more
    /// floor area than is left squeeze in, and so have the place to themselves.
    pub fn uses<'a>(&'a self, task: &'a Task) -> impl Iterator<Item = Use> + Clone + 'a {
        let own = task.workspace.filter(|_| !task.is_milestone());
        let squeeze = self.squeeze(task);
        let crews = task.held().iter().filter_map(move |need| {
            let (workspace, [by_volume, by_area]) = self.densities(task, need)?;
            Some(Use { workspace, density: by_volume + by_area * squeeze, presence: need.presence })
        });
        let all = own.map(|workspace| Use { workspace, density: task.fill, presence: 1.0 }).into_iter().chain(crews);
        all.filter(|usage| !self.workspaces[usage.workspace].is_unlimited)
    }

    /// As the rule on space counts it.
    pub fn counted_density(&self, usage: Use) -> f64 {
        if self.congestion == Congestion::Averaged { usage.density * usage.presence } else { usage.density }
    }

    /// The share of the floor area that its crews want which a task gets.
    pub fn squeeze(&self, task: &Task) -> f64 {
        if task.held().iter().all(|need| self.resources[need.resource].unit_area == 0.0) {
            return 1.0;
        }
        let densities = task.held().iter().filter_map(|need| self.densities(task, need));
        let [taken, wanted] = densities.fold([task.fill, 0.0], |sum, (_, more)| [sum[0] + more[0], sum[1] + more[1]]);
        if wanted > 0.0 { ((1.0 - taken) / wanted).clamp(0.0, 1.0) } else { 1.0 }
    }

    /// By volume, and by floor area.
    fn densities(&self, task: &Task, need: &Need) -> Option<(WorkspaceId, [f64; 2])> {
        let (id, crew) = (task.workspace_of(need)?, &self.resources[need.resource]);
        let workspace = &self.workspaces[id];
        let by_area = workspace.floor_area.map_or(0.0, |area| need.units * crew.unit_area / area);
        Some((id, [need.units * crew.unit_volume / workspace.room(), by_area]))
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

    /// `Task "paint"`, as messages name it.
    pub fn task_item(&self, task: TaskId) -> String {
        format!("Task {}", quoted(&self.tasks[task].id))
    }

    pub fn task_list(&self, tasks: impl IntoIterator<Item = TaskId>) -> String {
        name_list(tasks.into_iter().map(|task| self.tasks[task].id.as_str()))
    }
}

/// The share of a workspace that one task takes up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Use {
    pub workspace: WorkspaceId,
    pub density: f64,
    /// The share of the task's time for which it does; only [`Congestion::Averaged`] heeds it.
    pub presence: f64,
}

/// How crowding of workspaces limits the schedule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Congestion {
    /// Tasks share a workspace while it is at most full.
    #[default]
    Strict,
    /// Two tasks never run together in overlapping workspaces.
    Exclusive,
    /// Space is ignored.
    Off,
    /// As `Strict`, but another task loads a task's workspace only by the share of its time that they have in common.
    Averaged,
}

impl Keyword for Congestion {
    const WORDS: &'static [(&'static str, Self)] =
        &[("strict", Self::Strict), ("averaged", Self::Averaged), ("exclusive", Self::Exclusive), ("off", Self::Off)];
}

/// Whether crews' moves take time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Travel {
    /// A task waits until its crew has arrived.
    #[default]
    Timed,
    /// Moves are planned, but take no time.
    Instant,
}

impl Keyword for Travel {
    const WORDS: &'static [(&'static str, Self)] = &[("timed", Self::Timed), ("instant", Self::Instant)];
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ResourceKind {
    #[default]
    Labour,
    Equipment,
    /// Used up, not held: a need's units are a quantity, and nothing waits for it.
    Material,
}

impl Keyword for ResourceKind {
    const WORDS: &'static [(&'static str, Self)] =
        &[("labour", Self::Labour), ("equipment", Self::Equipment), ("material", Self::Material)];
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Resource {
    pub id: String,
    pub name: Option<String>,
    pub kind: ResourceKind,
    pub capacity: f64,
    /// The limit in the imported file, where that was too low for one of its tasks.
    pub stated_capacity: Option<f64>,
    /// By the user, so it outlasts an update of the schedule.
    pub is_limit_given: bool,
    pub unit_volume: f64,
    /// The floor area that a unit takes besides, in m².
    pub unit_area: f64,
    /// The preset that its area, speed and set-up follow.
    pub trade: Option<String>,
    /// Metres per tick for one unit, two together, and so on. Empty if it does not travel.
    pub speeds: Vec<f64>,
    pub setup: WorkTime,
    pub depots: Vec<Depot>,
    pub distance: Option<Distance>,
}

impl Resource {
    /// The capacity of a resource that has no limit.
    pub const UNLIMITED: f64 = limits::MAGNITUDE;

    /// On the user's word, which takes the place of the imported file's.
    pub fn set_limit(&mut self, capacity: f64) {
        if capacity != self.capacity {
            (self.capacity, self.stated_capacity, self.is_limit_given) = (capacity, None, true);
        }
    }

    /// As [`Self::set_limit`]. The first depot takes the further units, and the last ones give up those that go.
    pub fn resize(&mut self, capacity: f64) {
        self.set_limit(capacity);
        let mut left = capacity;
        for depot in &mut self.depots {
            depot.units = depot.units.min(left);
            left -= depot.units;
        }
        self.depots.iter_mut().take(1).for_each(|depot| depot.units += left);
    }

    /// As planners' tools should be told it; `None` if there is none.
    pub fn limit(&self) -> Option<f64> {
        self.stated_capacity.or(Some(self.capacity).filter(|&capacity| capacity < Self::UNLIMITED))
    }
    pub fn label(&self) -> &str {
        self.name.as_deref().unwrap_or(&self.id)
    }

    pub fn travels(&self) -> bool {
        !self.speeds.is_empty()
    }

    /// For `units` of a resource that travels, moving together between two different workspaces.
    pub fn move_time(&self, metres: f64, units: u32) -> WorkTime {
        let speed = self.speeds[(units as usize).clamp(1, self.speeds.len()) - 1];
        self.setup + WorkTime((metres / speed - 1e-9).ceil() as i64).min(WorkTime::ENDLESS)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Depot {
    pub workspace: WorkspaceId,
    pub units: f64,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Task {
    pub id: String,
    pub name: Option<String>,
    pub duration: WorkTime,
    pub workspace: Option<WorkspaceId>,
    pub calendar: Option<CalendarId>,
    pub fill: f64,
    pub tags: Vec<TagId>,
    pub not_before: Option<Instant>,
    pub pinned: Option<Instant>,
    pub deadline: Option<Instant>,
    pub needs: Vec<Need>,
    pub planning: SparsePlanning,
}

impl Task {
    pub fn label(&self) -> &str {
        self.name.as_deref().unwrap_or(&self.id)
    }

    /// The time for which it is still to hold its crews and its space.
    pub fn work_left(&self) -> WorkTime {
        match (self.planning.role, self.planning.actuals) {
            (Role::LevelOfEffort | Role::Overview | Role::Inactive, _) => WorkTime::ZERO,
            (_, Some(Actuals { finish: Some(_), .. })) => WorkTime::ZERO,
            (_, actuals) => actuals.map_or(self.duration, |actuals| actuals.remaining),
        }
    }

    /// Of two deadlines, the earlier holds.
    pub fn add_deadline(&mut self, date: Option<Instant>) {
        self.deadline = self.deadline.into_iter().chain(date).min();
    }

    /// Those that a first start or a deadline can say become one.
    pub fn add_constraint(&mut self, constraint: Constraint) {
        match constraint.kind {
            ConstraintKind::StartFrom => self.not_before = self.not_before.max(Some(constraint.date)),
            ConstraintKind::FinishBy if !constraint.is_mandatory => self.add_deadline(Some(constraint.date)),
            _ => self.planning.constraints.push(constraint),
        }
    }

    /// Whether the links on the summaries above it hold it, and go by it.
    pub fn counts_in_summaries(&self) -> bool {
        !self.planning.role.stretches() && self.planning.role != Role::Inactive
    }

    /// From its actual start, given the span that a schedule has for it.
    pub fn whole_span(&self, span: Span) -> Span {
        Span { start: self.planning.actuals.map_or(span.start, |actuals| actuals.start), ..span }
    }
    pub fn is_milestone(&self) -> bool {
        self.duration == WorkTime::ZERO
    }

    /// The needs that it holds while it runs: none for a milestone.
    pub fn held(&self) -> &[Need] {
        if self.is_milestone() { &[] } else { &self.needs }
    }

    pub fn workspace_of(&self, need: &Need) -> Option<WorkspaceId> {
        need.workspace.or(self.workspace)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Need {
    pub resource: ResourceId,
    pub units: f64,
    /// The task's own if left out.
    pub workspace: Option<WorkspaceId>,
    pub presence: f64,
}

impl Need {
    pub fn new(resource: ResourceId, units: f64) -> Self {
        Self { resource, units, workspace: None, presence: 1.0 }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum LinkKind {
    #[default]
    FinishStart,
    StartStart,
    FinishFinish,
    StartFinish,
}

impl Keyword for LinkKind {
    const WORDS: &'static [(&'static str, Self)] =
        &[("FS", Self::FinishStart), ("SS", Self::StartStart), ("FF", Self::FinishFinish), ("SF", Self::StartFinish)];
}

impl LinkKind {
    pub fn leaves_finish(self) -> bool {
        matches!(self, Self::FinishStart | Self::FinishFinish)
    }

    pub fn enters_finish(self) -> bool {
        matches!(self, Self::FinishFinish | Self::StartFinish)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Link {
    pub from: TaskId,
    pub to: TaskId,
    pub kind: LinkKind,
    pub lag: WorkTime,
    pub calendar: Option<CalendarId>,
    /// Of the predecessor's duration, if the lag was given so.
    pub percent: Option<i16>,
}

impl Link {
    pub fn lag_of(percent: i16, duration: WorkTime) -> WorkTime {
        WorkTime((f64::from(percent) * duration.0 as f64 / 100.0).round() as i64)
    }
}

/// `wanted`, or else the first of `wanted (2)`, `wanted (3)` and so on that is not taken.
pub fn unused_id(wanted: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let numbered = (2..).map(|nth| format!("{wanted} ({nth})"));
    std::iter::once(wanted.to_string()).chain(numbered).find(|id| !is_taken(id)).unwrap_or_default()
}
