//! Dates for a project that counts in periods, since neither tool can do without them.

use crate::model::*;

/// Monday 4 January 2027, for projects that have no date of their own.
pub const STAND_IN_START: Day = Day(20_822);

/// Gives the project a start and a calendar of its own. Periods become working days.
pub fn give_dates(project: &mut Project, spans: &mut IdVec<TaskId, Span>, notes: &mut Notes) -> Result<(), Fault> {
    if project.calendar.is_none() {
        let id = unused_id("Standard", |id| project.calendars.iter().any(|calendar| calendar.id == id));
        project.calendar = Some(project.calendars.push(Calendar { id, ..Calendar::office() }));
    }
    if project.timescale.is_dated() {
        return Ok(());
    }
    const DAY: i64 = 480;
    let (clock, start) = (Clock::new(&Calendar::office()), STAND_IN_START.at(8 * 60));
    project.timescale = Timescale::Dated { start, hours_per_day: 8.0 };
    notes.add(
        NoteKind::Assumed,
        format!("The project has no dates, so each period became a working day from {} on", STAND_IN_START.date()),
    );
    let start_of = |period: Instant| clock.start_at(clock.worked(start) + WorkTime(period.0 * DAY));
    let end_of = |period: Instant| clock.after(start, WorkTime(period.0 * DAY));
    for (task, span) in project.tasks.iter_mut().zip(spans.iter_mut()) {
        // A milestone stays with the finishes that lead to it.
        let start_of = |period| if task.duration == WorkTime::ZERO { end_of(period) } else { start_of(period) };
        *span = Span { start: start_of(span.start), finish: end_of(span.finish) };
        (task.not_before, task.pinned) = (task.not_before.map(start_of), task.pinned.map(start_of));
        (task.deadline, task.duration) = (task.deadline.map(end_of), WorkTime(task.duration.0 * DAY));
        if span.finish > project.timescale.horizon() {
            let cause = format!(
                "with a day for each period, it would finish past the limit of {} years",
                limits::HORIZON_YEARS
            );
            return Err(Fault::new(
                Code::Limit,
                format!("Task {}", quoted(&task.id)),
                cause,
                "Give the project a \"start\", or write it as .json",
            ));
        }
    }
    project.summaries.iter_mut().for_each(|summary| {
        (summary.not_before, summary.deadline) = (summary.not_before.map(start_of), summary.deadline.map(end_of))
    });
    let lags = project
        .links
        .iter_mut()
        .map(|link| &mut link.lag)
        .chain(project.summary_links.iter_mut().map(|link| &mut link.lag));
    lags.for_each(|lag| lag.0 *= DAY);
    Ok(())
}
