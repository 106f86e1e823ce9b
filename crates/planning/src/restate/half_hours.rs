//! P6 XML has shifts only on the half hour. Other shifts are rounded, and the work on them keeps its days.

use model::*;

const HALF_HOUR: u16 = 30;

/// A quarter past and a quarter to both go down, so that a day from 07:45 to 16:15 keeps its length.
fn rounded(minute: u16) -> u16 {
    (minute + HALF_HOUR / 2 - 1) / HALF_HOUR * HALF_HOUR
}

fn round_shifts(shifts: &mut Vec<Shift>) {
    let mut result = Vec::<Shift>::new();
    for shift in shifts.iter() {
        // A short shift becomes a half hour, so that no working day is lost.
        let opens = rounded(shift.opens).min(Shift::ALL_DAY.closes - HALF_HOUR);
        let closes = rounded(shift.closes).max(opens + HALF_HOUR);
        match result.last_mut() {
            Some(last) if opens <= last.closes => last.closes = last.closes.max(closes),
            _ => result.push(Shift { opens, closes }),
        }
    }
    *shifts = result;
}

/// An instant at which a shift opens or closes goes with that shift.
fn moved(calendar: &Calendar, instant: Instant) -> Instant {
    let minute = (instant.0 - instant.day().midnight().0) as u16;
    let is_edge = calendar.hours_on(instant.day()).iter().any(|shift| [shift.opens, shift.closes].contains(&minute));
    if is_edge { instant.day().at(rounded(minute)) } else { instant }
}

fn minutes_per_week(calendar: &Calendar) -> f64 {
    calendar.week.iter().flatten().map(|shift| f64::from(shift.closes - shift.opens)).sum()
}

pub fn round_to_half_hours(project: &mut Project, spans: &mut IdVec<TaskId, Span>, notes: &mut Notes) {
    let old = project.calendars.clone();
    for calendar in project.calendars.iter_mut() {
        let exceptions = calendar.exceptions.iter_mut().map(|exception| &mut exception.hours);
        calendar.week.iter_mut().chain(exceptions).for_each(round_shifts);
    }
    let is_on_half_hours = |calendar: &Calendar| {
        let exceptions = calendar.exceptions.iter().map(|exception| &exception.hours);
        let mut shifts = calendar.week.iter().chain(exceptions).flatten();
        shifts.all(|shift| shift.opens % HALF_HOUR == 0 && shift.closes % HALF_HOUR == 0)
    };
    let is_changed = old.map(|calendar| !is_on_half_hours(calendar));
    let Some(main) = project.calendar else { return };
    for id in old.ids().filter(|&id| is_changed[id]) {
        let text = "P6 XML has shifts only on the half hour, so these calendars' times were rounded. \
                    Their tasks keep their days. An XER file would keep the minutes";
        notes.about(NoteKind::Approximated, text, old[id].label());
    }
    if let Timescale::Dated { start, hours_per_day } = &mut project.timescale
        && is_changed[main]
    {
        *start = moved(&old[main], *start);
        project.data_date = project.data_date.map(|date| moved(&old[main], date));
        if minutes_per_week(&old[main]) > 0.0 {
            *hours_per_day *= minutes_per_week(&project.calendars[main]) / minutes_per_week(&old[main]);
        }
    }
    let clocks = Clocks::new(project);
    for (task, span) in project.tasks.iter_mut().zip(spans.iter_mut()) {
        let calendar = task.calendar.unwrap_or(main);
        if is_changed[calendar] {
            move_task(task, span, &old[calendar], clocks.of(task.calendar));
        }
    }
}

fn move_task(task: &mut Task, span: &mut Span, old: &Calendar, clock: &Clock) {
    let dates = [&mut task.not_before, &mut task.pinned, &mut task.deadline].into_iter().flatten();
    dates.for_each(|date| *date = moved(old, *date));
    task.planning.constraints.iter_mut().for_each(|constraint| constraint.date = moved(old, constraint.date));
    if let Some(actuals) = &mut task.planning.actuals {
        actuals.start = moved(old, actuals.start);
        actuals.finish = actuals.finish.map(|date| moved(old, date).max(actuals.start));
        actuals.resume = actuals.resume.map(|date| moved(old, date));
    }
    let start = moved(old, span.start);
    *span = Span { start, finish: moved(old, span.finish).max(start) };
    if task.work_left() == WorkTime::ZERO {
        return;
    }
    let work = clock.between(span.start, span.finish).max(WorkTime::TICK);
    *span = Constraint::new(ConstraintKind::StartOn, span.start).span(clock, work);
    match &mut task.planning.actuals {
        Some(actuals) => actuals.remaining = work,
        None => task.duration = work,
    }
}
