//! Priorities that come before any rule's, when a pass by that rule has missed a pin or a deadline.

use crate::pins::MissedPin;
use instance::Timing;
use model::*;
use rustc_hash::FxHashMap;

/// For each task, its last start that lets no task start after it is `due`. That is `None` for a task
/// that leads to none with such a date.
pub fn last_starts(timing: &Timing, due: impl Fn(TaskId) -> Option<WorkTime>) -> IdVec<TaskId, Option<WorkTime>> {
    let mut last_starts = IdVec::<TaskId, Option<WorkTime>>::filled(timing.tasks.len(), None);
    for &task in timing.network.order.iter().rev() {
        let links = timing.links_from(task);
        let by_links = links.filter_map(|link| Some(timing.last_start_by_link(link, last_starts[link.to]?)));
        last_starts[task] =
            if timing.tasks[task].pinned.is_some() { due(task) } else { by_links.chain(due(task)).min() };
    }
    last_starts
}

fn keys(timing: &Timing, due: impl Fn(TaskId) -> Option<WorkTime>) -> IdVec<TaskId, f64> {
    let instant = |task, start| timing.job(task).span(start).start.0 as f64;
    let last_starts = last_starts(timing, due);
    last_starts.entries().map(|(task, start)| start.map_or(f64::INFINITY, |start| instant(task, start))).collect()
}

/// Puts the work that leads to a pin, or to a deadline before `finish`, in the order of those dates. The late dates of
/// the critical path cannot do that, because they stop at the unlevelled finish.
pub fn by_deadlines(timing: &Timing, finish: Instant) -> IdVec<TaskId, f64> {
    keys(timing, |task| {
        let target = timing.tasks[task].target().filter(|&target| target < finish);
        timing.pin(task).or(target.map(|target| timing.job(task).last_start_to_finish_by(target)))
    })
}

/// How much earlier than its pin each missed task is now aimed for.
#[derive(Default)]
pub struct PinLead(Option<FxHashMap<TaskId, WorkTime>>);

impl PinLead {
    /// Puts the work that leads to a pin in the order of the pins. The first answer aims at the pins themselves. Later
    /// ones aim ever earlier at those still missed.
    pub fn urgency_after(&mut self, timing: &Timing, missed: &[MissedPin]) -> IdVec<TaskId, f64> {
        if let Some(leads) = &mut self.0 {
            for pin in missed {
                let lead = leads.entry(pin.task).or_default();
                *lead = WorkTime(2 * lead.0) + pin.by;
            }
        }
        let leads = self.0.get_or_insert_default();
        keys(timing, |task| Some(timing.pin(task)? - leads.get(&task).copied().unwrap_or_default()))
    }
}
