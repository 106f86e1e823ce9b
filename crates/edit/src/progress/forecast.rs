//! The forecast that an update starts from.

use crate::mapping::Mapping;
use model::*;

/// An update with no entries, whose forecast is this schedule.
pub fn begin_update(project: &Project, schedule: &Schedule) -> ProgressUpdate {
    let task = |task: &Task| {
        let Planning { actuals, is_frozen, .. } = *task.planning;
        Task {
            id: task.id.clone(),
            duration: task.duration,
            calendar: task.calendar,
            pinned: if is_frozen { task.pinned } else { None },
            planning: Planning { actuals, is_frozen, ..Planning::default() }.into(),
            ..Task::default()
        }
    };
    let crew = |crew: &Resource| Resource { id: crew.id.clone(), capacity: crew.capacity, ..Resource::default() };
    let project = Project {
        timescale: project.timescale,
        calendar: project.calendar,
        calendars: project.calendars.clone(),
        data_date: project.data_date,
        tasks: project.tasks.map(task),
        resources: project.resources.map(crew),
        workspaces: project.workspaces.map(|place| Workspace { id: place.id.clone(), ..Workspace::default() }),
        ..Project::default()
    };
    let schedule = Schedule {
        spans: schedule.spans.clone(),
        moves: schedule.moves.map(|&leg| Move { distance: None, ..leg }),
        held_back: schedule.held_back.clone(),
        ..Schedule::default()
    };
    let forecast = Forecast { project: project.into(), schedule: schedule.into() };
    ProgressUpdate { forecast, has_date: false, reports: Default::default() }
}

/// What the forecast has for one task.
#[derive(Clone, Copy)]
pub struct Expected {
    /// For a task that was under way, this is the span of the rest of its work.
    pub span: Span,
    pub actuals: Option<Actuals>,
    pub frozen_at: Option<Instant>,
}

impl Expected {
    pub fn was_under_way(self) -> bool {
        self.actuals.is_some_and(|actuals| actuals.finish.is_none())
    }
}

/// A task that was added during the update has `None`.
pub fn expected(project: &Project, forecast: &Forecast) -> IdVec<TaskId, Option<Expected>> {
    let tasks = forecast.project.tasks.iter().zip(forecast.schedule.spans.iter());
    let all: Vec<Expected> =
        tasks.map(|(task, &span)| Expected { span, actuals: task.planning.actuals, frozen_at: task.pinned }).collect();
    Mapping::between(&forecast.project, project).tasks.carry(&all, project.tasks.len())
}

/// The tasks that the forecast has at work before the update's data date, with their spans in it, the earliest first.
pub fn due_tasks(project: &Project, forecast: &Forecast) -> Vec<(TaskId, Span)> {
    let Some(now) = project.data_date else { return Vec::new() };
    let expected = expected(project, forecast);
    let due = |(id, task): (TaskId, &Task)| {
        let Expected { span, actuals, .. } = expected[id]?;
        let was_open = actuals.is_none_or(|actuals| actuals.finish.is_none());
        (was_open && span.start < now && task.planning.role != Role::Inactive).then_some((id, span))
    };
    let mut due: Vec<_> = project.tasks.entries().filter_map(due).collect();
    due.sort_by_key(|(_, span)| (span.start, span.finish));
    due
}
