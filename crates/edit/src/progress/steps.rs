//! Works out an update's effect after each entry, and takes an update back.

use super::actual_dates::fill_in;
use super::forecast::{begin_update, due_tasks, expected};
use crate::carrying::carried;
use crate::edited::Edited;
use crate::freezing::follow_progress;
use crate::sheet::values::{End, instant_text};
use engine::PriorSchedule;
use geometry::Geometry;
use model::*;

/// Returns the schedule to repair. `before` is the project without the latest entry.
pub fn follow_update(before: &Project, is_levelled: bool, edited: &mut Edited) -> PriorSchedule {
    let Edited { project, geometry, notices, .. } = edited;
    let Some(mut update) = project.progress_update.take() else { return PriorSchedule::default() };
    let date_text = |project: &Project, date| instant_text(project.timescale, date, End::First);
    if let Some(last_date) = before.data_date
        && before.progress_update.as_ref().is_some_and(|open| open.has_date && !open.reports.is_empty())
        && project.data_date > Some(last_date)
        && let Some(next) = apply_up_to(last_date, project, geometry, &update, is_levelled)
    {
        update = next;
        notices.push(format!("The update to {} is now applied, and this is the next.", date_text(project, last_date)));
    }

    let guessed = fill_in(project, &update);
    if !guessed.is_empty() {
        let names = name_list(guessed.iter().map(|&task| project.tasks[task].label()));
        notices.push(format!("The forecast had {names} going on past the data date, so the actual dates are guessed."));
    }
    // With no data date, work that has not begun would slide into the past.
    if !update.has_date && update.forecast.project.data_date.is_none() {
        project.data_date = furthest_progress(project);
        if let (None, Some(date)) = (before.data_date, project.data_date) {
            let date = date_text(project, date);
            notices.push(format!("Progress is now recorded up to {date}, unless you enter another data date."));
        }
    }
    let prior = reschedule(project, geometry, &update.forecast, is_levelled, notices);
    project.progress_update = Some(update);
    prior
}

fn furthest_progress(project: &Project) -> Option<Instant> {
    let clocks = Clocks::new(project);
    let reached = |task: &Task| {
        let Actuals { start, finish, remaining, .. } = task.planning.actuals?;
        Some(finish.unwrap_or(clocks.of(task.calendar).after(start, (task.duration - remaining).max(WorkTime::ZERO))))
    };
    Some(project.tasks.iter().filter_map(reached).max()?.min(project.timescale.horizon()))
}

fn restore_freeze(project: &mut Project, forecast: &Forecast) {
    if project.frozen_until.is_none() {
        return;
    }
    let expected = expected(project, forecast);
    for (task, expected) in project.tasks.iter_mut().zip(expected.iter()) {
        let frozen_at = expected.and_then(|expected| expected.frozen_at);
        if task.planning.is_frozen || task.pinned.is_none() && frozen_at.is_some() {
            task.pinned = frozen_at;
            task.planning.is_frozen = frozen_at.is_some();
        }
    }
}

fn reschedule(
    project: &mut Project,
    geometry: &Geometry,
    forecast: &Forecast,
    is_levelled: bool,
    notices: &mut Vec<String>,
) -> PriorSchedule {
    restore_freeze(project, forecast);
    let prior = carried(&forecast.project, &forecast.schedule, project);
    if project.frozen_until.is_some()
        && let Some(schedule) = follow_progress(project, geometry, &prior, is_levelled, notices)
    {
        return PriorSchedule { arrivals: prior.arrivals, ..PriorSchedule::of(&schedule) };
    }
    prior
}

/// The data date has moved on from an update that was never applied. This applies it, and returns the next update. That
/// one takes over the entries that must have been meant for the new date.
fn apply_up_to(
    date: Instant,
    project: &mut Project,
    geometry: &Geometry,
    update: &ProgressUpdate,
    is_levelled: bool,
) -> Option<ProgressUpdate> {
    let mut then = Project { data_date: Some(date), ..project.clone() };
    let guessed = fill_in(&mut then, update);
    let expected = expected(&then, &update.forecast);
    let mut later = std::collections::BTreeMap::new();
    for id in then.tasks.ids() {
        let task = &mut then.tasks[id];
        let Some((&report, actuals)) = update.reports.get(&task.id).zip(task.planning.actuals) else { continue };
        let is_ahead = actuals.finish.unwrap_or(actuals.start) > date || guessed.contains(&id);
        task.planning.actuals = match report.earlier_remaining {
            Some(remaining) if actuals.start < date => Some(Actuals { finish: None, remaining, ..actuals }),
            _ if is_ahead => expected[id].and_then(|expected| expected.actuals),
            _ => continue,
        };
        later.insert(task.id.clone(), ProgressReport { earlier_remaining: None, ..report });
    }
    if later.len() == update.reports.len() && update.reports.values().all(|report| report.earlier_remaining.is_none()) {
        return None;
    }
    let prior = reschedule(&mut then, geometry, &update.forecast, is_levelled, &mut Vec::new());
    let schedule = crate::freezing::schedule_from(&then, geometry, &prior, is_levelled)?;
    Some(ProgressUpdate { has_date: true, reports: later, ..begin_update(&then, &schedule) })
}

/// Reports each task that is due and has no report as having gone by the forecast, unless it still waits for another.
pub fn report_as_planned(project: &mut Project) -> usize {
    let due = due_tasks(project);
    let clocks = Clocks::new(project);
    let finish_to_start = project.links.iter().filter(|link| link.kind == LinkKind::FinishStart && link.lag.0 >= 0);
    let predecessors = Grouped::new(project.tasks.len(), finish_to_start.map(|link| (link.to, link.from)));
    let Some((update, now)) = project.progress_update.as_mut().zip(project.data_date) else { return 0 };
    let is_late = |tasks: &IdVec<TaskId, Task>, task: TaskId| {
        update.reports.contains_key(&tasks[task].id) && !tasks[task].planning.is_done()
    };
    let mut is_held = project.tasks.ids().map(|task| is_late(&project.tasks, task)).collect::<IdVec<TaskId, _>>();
    let mut count = 0;
    for (id, span) in due {
        let task = &mut project.tasks[id];
        let before = task.planning.actuals;
        if before.is_none() && predecessors[id].iter().any(|&other| is_held[other]) {
            is_held[id] = true;
        }
        if is_held[id] || update.reports.contains_key(&task.id) {
            continue;
        }
        let remaining = clocks.of(task.calendar).between(now, span.finish).max(WorkTime::ZERO);
        let finish = (span.finish <= now).then_some(span.finish);
        let start = before.map_or(span.start, |actuals| actuals.start);
        task.planning.actuals = Some(Actuals { start, finish, remaining, resume: None });
        update.reports.insert(task.id.clone(), ProgressReport { has_start: before.is_some(), ..Default::default() });
        count += 1;
    }
    count
}

/// Returns the schedule to repair, or `None` if no update is open.
pub fn discard_update(project: &mut Project) -> Option<PriorSchedule> {
    let ProgressUpdate { forecast, reports, .. } = project.progress_update.take()?;
    let expected = expected(project, &forecast);
    for (task, expected) in project.tasks.iter_mut().zip(expected.iter()) {
        if reports.contains_key(&task.id) {
            task.planning.actuals = expected.and_then(|expected| expected.actuals);
        }
    }
    project.data_date = forecast.project.data_date;
    restore_freeze(project, &forecast);
    Some(carried(&forecast.project, &forecast.schedule, project))
}
