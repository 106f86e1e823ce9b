//! Each task works for its remaining duration on its calendar, starts when it may, and keeps its release and its pin.

use crate::breach::Breach;
use crate::terms::{Progress, Terms};
use model::*;

pub fn check(terms: &Terms, schedule: &Schedule, found: &mut Vec<Breach>) {
    for (task, own) in terms.tasks.entries().filter(|(_, own)| own.is_scheduled()) {
        let Span { start, finish } = schedule.spans[task];
        let clock = terms.clock(task);
        let due = clock.after(start, own.work);
        if finish != due {
            found.push(Breach::WrongFinish { task, finish, due });
        }
        let is_pinned_milestone = own.work == WorkTime::ZERO && own.pin.is_some();
        if own.waits_for_working_time() && !is_pinned_milestone && clock.next_working(start) != start {
            found.push(Breach::OutsideWorkingTime { task, start });
        }
        let is_free = own.progress == Progress::NotStarted && own.pin.is_none();
        if is_free && own.work > WorkTime::ZERO && !is_opening(terms.project, own.calendar, start) {
            found.push(Breach::BetweenOpenings { task, start });
        }
        if start < own.release {
            found.push(Breach::BeforeRelease { task, start, release: own.release });
        }
        if let Some(pin) = own.pin
            && start != pin
            && start != clock.next_working(pin)
        {
            found.push(Breach::OffPin { task, start, pin });
        }
    }
}

/// Whether the project's setting for `starts` lets a task on this calendar start then.
fn is_opening(project: &Project, calendar: Option<CalendarId>, start: Instant) -> bool {
    let shifts_that_count = match project.starts {
        _ if !project.timescale.is_dated() => return true,
        Starts::Any => return true,
        Starts::Shift => usize::MAX,
        Starts::Day => 1,
    };
    let minute = start.0 - start.day().midnight().0;
    let opens_then = |calendar: &Calendar| {
        calendar.hours_on(start.day()).iter().take(shifts_that_count).any(|shift| i64::from(shift.opens) == minute)
    };
    calendar.map_or_else(|| opens_then(&project.main_calendar()), |own| opens_then(&project.calendars[own]))
}
