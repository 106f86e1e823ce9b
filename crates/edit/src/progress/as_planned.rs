//! Reports work as having gone by the forecast.

use super::forecast::{due_tasks, expected};
use crate::mapping::Mapping;
use model::*;
use rustc_hash::FxHashSet;

/// What holds up other work, because it is later than was forecast.
struct Delays {
    is_late: IdVec<TaskId, bool>,
    /// The tasks that each task follows, by a link or on a crew's route.
    before: Grouped<TaskId, TaskId>,
    /// For a crew with no routes, the forecast finish of its first late task.
    late_from: IdVec<ResourceId, Instant>,
}

impl Delays {
    fn new(project: &Project, forecast: &Forecast) -> Self {
        let mapping = Mapping::between(&forecast.project, project);
        let links =
            project.links.iter().filter(|link| link.kind == LinkKind::FinishStart).map(|link| (link.to, link.from));
        let moves = forecast.schedule.moves.iter().filter_map(|leg| mapping.leg(leg));
        let pairs: Vec<_> = links.chain(moves.filter_map(|leg| Some((leg.to, leg.from?)))).collect();
        Self {
            is_late: project.tasks.map(|_| false),
            before: Grouped::new(project.tasks.len(), pairs.into_iter()),
            late_from: project.resources.map(|_| Instant::NEVER),
        }
    }

    fn add(&mut self, project: &Project, task: TaskId, forecast: Span) {
        self.is_late[task] = true;
        for need in project.tasks[task].held() {
            let crew = &project.resources[need.resource];
            if !crew.travels() && crew.kind != ResourceKind::Material && crew.capacity < Resource::UNLIMITED {
                self.late_from[need.resource] = self.late_from[need.resource].min(forecast.finish);
            }
        }
    }

    fn hold_up(&self, project: &Project, task: TaskId, forecast: Span) -> bool {
        self.before[task].iter().any(|&other| self.is_late[other])
            || project.tasks[task].held().iter().any(|need| self.late_from[need.resource] <= forecast.start)
    }
}

/// Reports the due tasks that have no report and are `wanted`, unless late work holds them up. Returns their number.
pub fn report_as_planned(project: &mut Project, update: &mut ProgressUpdate, wanted: impl Fn(&str) -> bool) -> usize {
    let Some(now) = project.data_date else { return 0 };
    let clocks = Clocks::new(project);
    let mut delays = Delays::new(project, &update.forecast);
    let mut count = 0;
    for (id, span) in due_tasks(project, &update.forecast) {
        let task = &project.tasks[id];
        let clock = clocks.of(task.calendar);
        let before = task.planning.actuals;
        let is_reported = update.reports.contains_key(&task.id);
        let is_late = match before {
            Some(actuals) if is_reported => {
                clock.between(span.finish, actuals.finish.unwrap_or(clock.after(now, actuals.remaining)))
                    > WorkTime::ZERO
            }
            Some(_) => false,
            None => is_reported || delays.hold_up(project, id, span),
        };
        if is_late && !task.planning.role.stretches() {
            delays.add(project, id, span);
        }
        if is_late || is_reported || !wanted(&task.id) {
            continue;
        }
        let report = ProgressReport { has_start: before.is_some(), is_as_planned: true, ..ProgressReport::default() };
        update.reports.insert(task.id.clone(), report);
        project.tasks[id].planning.actuals = Some(Actuals {
            start: before.map_or(span.start, |actuals| actuals.start),
            finish: (span.finish <= now).then_some(span.finish),
            remaining: clock.between(now, span.finish).max(WorkTime::ZERO),
            resume: None,
        });
        count += 1;
    }
    count
}

/// Takes back the reports that were made as planned, because another date or report may have changed what they mean.
/// Returns the ids of their tasks.
pub fn withdraw_as_planned(project: &mut Project, update: &mut ProgressUpdate) -> FxHashSet<String> {
    let withdrawn: FxHashSet<String> =
        update.reports.extract_if(.., |_, report| report.is_as_planned).map(|(task, _)| task).collect();
    let expected = expected(project, &update.forecast);
    for (task, expected) in
        project.tasks.iter_mut().zip(expected.iter()).filter(|(task, _)| withdrawn.contains(&task.id))
    {
        task.planning.actuals = expected.and_then(|expected| expected.actuals);
    }
    withdrawn
}
