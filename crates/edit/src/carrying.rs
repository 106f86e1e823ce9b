//! Renumbers and shifts a schedule so that it fits the project that an edit gave.

use crate::mapping::Mapping;
use engine::PriorSchedule;
use model::*;

/// What is left of `schedule`, which was that of `before`. If the project's start has moved, all dates move with it.
pub fn carried(before: &Project, schedule: &Schedule, after: &Project) -> PriorSchedule {
    let mapping = Mapping::between(before, after);
    let mut spans = mapping.tasks.carry(&schedule.spans, after.tasks.len());
    let (was, is) = (before.timescale, after.timescale);
    if was.origin() != is.origin() || was.is_dated() != is.is_dated() {
        let [old, new] = [before, after].map(Clocks::new);
        let scale = if was.is_dated() { 1 } else { is.ticks_per_day() as i64 };
        let worked =
            |date| new.of(None).worked(is.origin()) + WorkTime(old.of(None).between(was.origin(), date).0 * scale);
        for span in spans.iter_mut().flatten() {
            *span = Span {
                start: new.of(None).start_at(worked(span.start)),
                finish: new.of(None).finish_at(worked(span.finish)),
            };
        }
    }
    // Work that turns out to be under way goes on before any that has not begun.
    for (old, _) in before.tasks.entries().filter(|(_, task)| task.planning.actuals.is_none()) {
        let started = mapping.tasks.get(old).filter(|&new| after.tasks[new].planning.actuals.is_some());
        if let Some(span) = started.and_then(|new| spans[new].as_mut()) {
            span.start = Instant(is.origin().0 - 1);
        }
    }
    let has_grown = |(id, old): (ResourceId, &Resource)| {
        mapping.resources.get(id).is_some_and(|new| old.travels() && after.resources[new].capacity > old.capacity)
    };
    PriorSchedule {
        spans,
        moves: schedule.moves.iter().filter_map(|leg| mapping.leg(leg)).collect(),
        held_back: schedule.held_back.iter().filter_map(|&task| mapping.tasks.get(task)).collect(),
        tries_new_routes: before.resources.entries().any(has_grown),
    }
}
