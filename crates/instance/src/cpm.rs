//! The critical path method: dates from links, calendars and task dates alone.

use crate::infeasibility::{HeldBy, Infeasibility, MOST_EXPLAINED};
use crate::timing::Timing;
use model::*;

#[derive(Default)]
pub struct CriticalPath {
    pub early: IdVec<TaskId, Span>,
    pub late: IdVec<TaskId, Span>,
    /// The float is negative where a deadline cannot be met.
    pub total_float: IdVec<TaskId, WorkTime>,
}

impl CriticalPath {
    /// Refuses pins that the links or dates rule out, and dates past the horizon. Tasks on or
    /// after a cycle are passed over.
    pub fn new(timing: &Timing) -> Result<Self, Vec<Infeasibility>> {
        let mut faults = Vec::new();
        let horizon = timing.timescale.horizon();
        let mut early = IdVec::filled(timing.tasks.len(), Span::default());
        let mut starts = IdVec::filled(timing.tasks.len(), WorkTime::ZERO);
        for &task in &timing.network.order {
            let ready = timing.ready(task, &early);
            starts[task] = timing.pin(task).unwrap_or(ready);
            early[task] = timing.job(task).span(starts[task]);
            if early[task].finish > horizon {
                faults.push(Infeasibility::PastHorizon(task));
                // The task is put back at the start, because its successors would only repeat the fault.
                early[task] = Span::at(timing.timescale.origin());
            } else if starts[task] < ready {
                faults.push(pin_too_early(timing, task, &early, faults.len() >= MOST_EXPLAINED));
            }
        }
        if !faults.is_empty() {
            return Err(faults);
        }

        let late_starts = late_starts(timing, timing.project_finish(&early));
        let total_float: IdVec<TaskId, _> =
            starts.ids().map(|task| timing.float(task, starts[task], late_starts[task])).collect();
        // With no float, a milestone on Friday evening is not shown as late on Monday morning.
        let late = |task| {
            if total_float[task] == WorkTime::ZERO { early[task] } else { timing.job(task).span(late_starts[task]) }
        };
        Ok(Self { late: starts.ids().map(late).collect(), early, total_float })
    }
}

/// The last start of each task that keeps every pin and target, and lets all work end by `finish`.
pub fn late_starts(timing: &Timing, finish: Instant) -> IdVec<TaskId, WorkTime> {
    let mut late: IdVec<TaskId, WorkTime> = timing.tasks.ids().map(|task| timing.due(task, finish)).collect();
    for &task in timing.network.order.iter().rev().filter(|&&task| timing.tasks[task].pinned.is_none()) {
        let limits = timing.links_from(task).map(|link| timing.last_start_by_link(link, late[link.to]));
        late[task] = limits.fold(late[task], WorkTime::min);
    }
    late
}

/// Finds what holds a pinned task back, following the links to the pin or date behind them.
fn pin_too_early(timing: &Timing, task: TaskId, early: &IdVec<TaskId, Span>, is_unlisted: bool) -> Infeasibility {
    const LONGEST_TRAIL: usize = 10_000;
    let driver = |&task: &TaskId| {
        let links = timing.network.incoming[task].iter().map(|&link| &timing.links[link]);
        let (start, from) = links.map(|link| (timing.first_start_by_link(link, early[link.from]), link.from)).max()?;
        (start > timing.release(task)).then_some(from)
    };
    let mut trail = std::iter::successors(driver(&task), driver).take(if is_unlisted { 0 } else { LONGEST_TRAIL });
    let held_by = match driver(&task) {
        Some(from) => HeldBy::Link { from, pinned: trail.find(|&task| timing.tasks[task].pinned.is_some()) },
        None if timing.tasks[task].not_before > Some(timing.timescale.origin()) => HeldBy::NotBefore,
        None => HeldBy::ProjectStart,
    };
    let ready = timing.job(task).span(timing.ready(task, early)).start;
    Infeasibility::PinTooEarly { task, pinned: early[task].start, ready, held_by }
}
