//! Each task works for its remaining duration on its calendar, and keeps its release and its pin.

use crate::breach::Breach;
use crate::terms::Terms;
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
