//! Pins that contradict each other, and those that a pass has missed.

use crate::ledgers::{Booked, Slot};
use crate::problem::Problem;
use instance::{Infeasibility, Instance, MOST_EXPLAINED, Timing};
use model::*;

/// Compiles an instance for solving, or gives all the reasons at once why it can have no schedule.
pub fn compile(instance: Instance) -> Result<Problem, Vec<Infeasibility>> {
    let mut faults = Vec::new();
    let problem = Problem::new(instance, &mut faults);
    find_clashes(&problem, &mut faults);
    if faults.is_empty() { Ok(problem) } else { Err(faults) }
}

/// Like [`compile`], but allows pins that clash. It is for dates that are only explained and never solved.
pub fn compile_with_clashing_pins(instance: Instance) -> Result<Problem, Vec<Infeasibility>> {
    let mut faults = Vec::new();
    let problem = Problem::new(instance, &mut faults);
    if faults.is_empty() { Ok(problem) } else { Err(faults) }
}

/// Books the pinned tasks in the order of time, and refuses each that those before it leave no room for.
fn find_clashes(problem: &Problem, faults: &mut Vec<Infeasibility>) {
    if problem.pins.len() < 2 {
        return;
    }
    let slots = problem.pins.iter().map(|&(task, start)| (task, Slot::new(problem.ledger_job(task), start)));
    let spans: Vec<_> = slots.clone().map(|(task, slot)| (task, slot.span)).collect();
    let mut booked = Booked::expecting(problem, &spans);
    for (task, slot) in slots {
        if booked.fits(task, slot) {
            booked.take(task, slot);
        } else if faults.len() >= MOST_EXPLAINED {
            faults.push(Infeasibility::FurtherPinsClash);
        } else if let Some(blocker) = booked.blocker(task, slot) {
            let mut rivals = blocker.others;
            rivals
                .sort_by_key(|&rival| (problem.timing.pin(rival).map(|pin| problem.job(rival).span(pin).start), rival));
            rivals.dedup();
            faults.push(Infeasibility::PinsClash { task, limit: blocker.limit, rivals });
        } else {
            // Under averaged congestion `fits` may pass over a start that does fit, and the blocker is exact.
            booked.take(task, slot);
        }
    }
}

/// A pin whose predecessors finished too late.
pub struct MissedPin {
    pub task: TaskId,
    pub at: WorkTime,
    pub by: WorkTime,
    pub late_predecessors: Vec<TaskId>,
}

impl MissedPin {
    pub fn find(timing: &Timing, task: TaskId, at: WorkTime, spans: &IdVec<TaskId, Span>) -> Option<Self> {
        let by = timing.ready(task, spans) - at;
        if by <= WorkTime::ZERO {
            return None;
        }
        let links = timing.links_into(task);
        let late = links.filter(|link| timing.first_start_by_link(link, spans[link.from]) > at);
        Some(Self { task, at, by, late_predecessors: late.map(|link| link.from).collect() })
    }
}
