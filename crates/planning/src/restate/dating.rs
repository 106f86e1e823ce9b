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
    let clock = Clock::new(&Calendar::office());
    for crew in project.resources.iter_mut() {
        crew.convert_periods(to_days(&clock, start));
    }
    date_periods(project, &mut spans, start)
}

fn to_days(clock: &Clock, origin: Instant) -> PeriodConversion<'_> {
    PeriodConversion { clock, origin, ticks_per_period: DAY, is_for_milestone: false }
}

fn date_periods(project: &mut Project, spans: &mut IdVec<TaskId, Span>, start: Instant) -> Result<(), Fault> {
    let clock = Clock::new(&Calendar::office());
    project.timescale = Timescale::Dated { start, hours_per_day: 8.0 };
    project.convert_periods(to_days(&clock, start));
    for (task, span) in project.tasks.iter_mut().zip(spans.iter_mut()) {
        let conversion = PeriodConversion { is_for_milestone: task.is_milestone(), ..to_days(&clock, start) };
        *span = conversion.span(*span);
        task.convert_periods(conversion);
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
    Ok(())
}
