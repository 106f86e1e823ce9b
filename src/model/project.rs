//! A project with every reference resolved and every time in ticks.

use super::*;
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
}

impl Project {
    pub fn main_calendar(&self) -> Cow<'_, Calendar> {
        self.calendar.map_or_else(|| Cow::Owned(Calendar::office()), |id| Cow::Borrowed(&self.calendars[id]))
    }

    /// Each claim that a task makes on space: its fill, then its needs. A milestone makes none.
    pub fn uses<'a>(&'a self, task: &'a Task) -> impl Iterator<Item = Use> + Clone + 'a {
        let own = task.workspace.filter(|_| !task.is_milestone());
        let crews = task.held().iter().filter_map(|need| {
            let workspace = task.workspace_of(need)?;
            let bulk = need.units * self.resources[need.resource].unit_volume;
            Some(Use { workspace, density: bulk / self.workspaces[workspace].room(), presence: need.presence })
        });
        own.map(|workspace| Use { workspace, density: task.fill, presence: 1.0 }).into_iter().chain(crews)
    }

    /// The box around all the workspaces.
    pub fn site_bounds(&self) -> Bounds {
        self.workspaces.iter().filter_map(Workspace::bounds).reduce(Bounds::union).unwrap_or_default()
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
#[non_exhaustive]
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
#[non_exhaustive]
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

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Resource {
    pub id: String,
    pub name: Option<String>,
    pub capacity: f64,
    pub unit_volume: f64,
    /// Metres per tick for one unit, two together, and so on. Empty if it does not travel.
    pub speeds: Vec<f64>,
    pub setup: WorkTime,
    pub depots: Vec<Depot>,
    pub distance: Option<Distance>,
}

impl Resource {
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
}

impl Task {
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

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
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
}
