//! Dates for a project that counts in periods, since neither tool can do without them.

use model::*;

/// Monday 4 January 2027, for projects that have no date of their own.
pub const STAND_IN_START: Day = Day(20_822);

const DAY: i64 = 480;

/// Gives the project a start and a calendar of its own. Periods become working days.
pub fn give_dates(project: &mut Project, spans: &mut IdVec<TaskId, Span>, notes: &mut Notes) -> Result<(), Fault> {
    if project.calendar.is_none() {
        let id = unused_id("Standard", |id| project.calendars.iter().any(|calendar| calendar.id == id));
        project.calendar = Some(project.calendars.push(Calendar { id, ..Calendar::office() }));
    }
    if project.timescale.is_dated() {
        return Ok(());
    }
    notes.add(
        NoteKind::Assumed,
        format!("The project has no dates, so each period became a working day from {} on", STAND_IN_START.date()),
    );
    date_periods(project, spans, STAND_IN_START.at(8 * 60))
}

/// Gives a start to a project that has no dates. Periods become working days, and crews' speeds and set-up times are
/// scaled to match.
pub fn start_on(project: &mut Project, start: Instant) -> Result<(), Fault> {
    let mut spans = project.tasks.map(|task| Span { start: Instant(0), finish: Instant(task.duration.0) });
    for crew in project.resources.iter_mut() {
        for speed in crew.speeds.iter_mut() {
            *speed /= DAY as f64;
        }
        crew.setup.0 *= DAY;
    }
    date_periods(project, &mut spans, start)
}

fn date_periods(project: &mut Project, spans: &mut IdVec<TaskId, Span>, start: Instant) -> Result<(), Fault> {
    let clock = Clock::new(&Calendar::office());
    project.timescale = Timescale::Dated { start, hours_per_day: 8.0 };
    let start_of = |period: Instant| clock.start_at(clock.worked(start) + WorkTime(period.0 * DAY));
    let end_of = |period: Instant| clock.after(start, WorkTime(period.0 * DAY));
    project.data_date = project.data_date.map(start_of);
    project.frozen_until = project.frozen_until.map(start_of);
    project.finish_by = project.finish_by.map(end_of);
    for (task, span) in project.tasks.iter_mut().zip(spans.iter_mut()) {
        // A milestone stays with the finishes that lead to it.
        let is_milestone = task.is_milestone();
        let start_of = |period| if is_milestone { end_of(period) } else { start_of(period) };
        let dated = |span: Span| Span { start: start_of(span.start), finish: end_of(span.finish) };
        *span = dated(*span);
        task.not_before = task.not_before.map(start_of);
        task.pinned = task.pinned.map(start_of);
        task.deadline = task.deadline.map(end_of);
        task.duration = WorkTime(task.duration.0 * DAY);
        if *task.planning != Planning::default() {
            let Planning { constraints, actuals, baseline, .. } = &mut *task.planning;
            for Constraint { kind, date, .. } in constraints {
                *date = if kind.is_on_finish() { end_of(*date) } else { start_of(*date) };
            }
            *actuals = actuals.map(|Actuals { start, finish, remaining, resume }| Actuals {
                start: start_of(start),
                finish: finish.map(end_of),
                remaining: WorkTime(remaining.0 * DAY),
                resume: resume.map(start_of),
            });
            *baseline = baseline.map(|old| Baseline {
                span: dated(old.span),
                early: old.early.map(dated),
                late: old.late.map(dated),
            });
        }
        if span.finish > project.timescale.horizon() {
            let cause = format!(
                "with a day for each period, it would finish past the limit of {} years",
                limits::HORIZON_YEARS
            );
            return Err(Fault::new(
                Code::Limit,
                message!["Task ", Message::item(ItemKind::Task, &task.id)],
                cause,
                message!["Give the project a ", Message::setting("start"), ", or write it as .json"],
            ));
        }
    }
    for summary in project.summaries.iter_mut() {
        summary.not_before = summary.not_before.map(start_of);
        summary.deadline = summary.deadline.map(end_of);
    }
    let lags = project
        .links
        .iter_mut()
        .map(|link| &mut link.lag)
        .chain(project.summary_links.iter_mut().map(|link| &mut link.lag));
    for lag in lags {
        lag.0 *= DAY;
    }
    Ok(())
}
