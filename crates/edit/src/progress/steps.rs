//! Works out an update's effect after each entry, and takes an update back.

use super::actual_dates::fill_in;
use super::as_planned::{report_as_planned, withdraw_as_planned};
use super::forecast::expected;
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
        && before.progress_update.as_ref().is_some_and(|open| open.has_date)
        && project.data_date > Some(last_date)
    {
        note_expected_finishes(project, &mut update, last_date);
    }
    let as_planned = withdraw_as_planned(project, &mut update);
    let mut guessed = fill_in(project, &update);
    if !as_planned.is_empty() {
        report_as_planned(project, &mut update, |task| as_planned.contains(task));
        // Those tasks may come before others whose dates are guessed.
        guessed = fill_in(project, &update);
    }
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

/// The data date has moved on, so what was reported of unfinished work says when that was to finish as of `last_date`.
fn note_expected_finishes(project: &Project, update: &mut ProgressUpdate, last_date: Instant) {
    let clocks = Clocks::new(project);
    let expected = expected(project, &update.forecast);
    for (task, expected) in project.tasks.iter().zip(expected.iter()) {
        let Some((report, actuals)) = update.reports.get_mut(&task.id).zip(task.planning.actuals) else { continue };
        let earlier = report.earlier_remaining.take();
        let remaining = earlier.or(actuals.finish.is_none().then_some(actuals.remaining));
        // A report on work that was to start later must have been meant for the new date.
        let start = match expected {
            Some(expected) if !report.has_start => expected.span.start,
            _ => actuals.start,
        };
        if let Some(remaining) = remaining
            && start < last_date
            && !report.is_outdated
        {
            let finish = clocks.of(task.calendar).after(last_date, remaining);
            report.expected_finish = Some(finish.min(project.timescale.horizon()));
            // Of two entries, the second was meant for the new date.
            report.is_outdated = earlier.is_none();
        }
    }
}

/// Reports each due task that has no report as having gone by the forecast. Returns their number.
pub fn report_the_rest(project: &mut Project) -> usize {
    let Some(mut update) = project.progress_update.take() else { return 0 };
    let count = report_as_planned(project, &mut update, |_| true);
    project.progress_update = Some(update);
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
