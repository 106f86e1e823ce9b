//! Renumbers and shifts a schedule so that it fits the project that an edit gave.

use crate::mapping::Mapping;
use engine::PriorSchedule;
use model::*;
use std::collections::BTreeMap;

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
    let mut moves: Vec<Move> = schedule.moves.iter().filter_map(|leg| mapping.leg(leg)).collect();
    let mut arrivals = Vec::new();
    if !moves.is_empty() && after.tasks.iter().any(|task| task.planning.actuals.is_some()) {
        arrivals = arrivals_from_finished_work(after, &moves);
        moves = from_whereabouts(after, moves);
    }
    PriorSchedule {
        spans,
        moves,
        arrivals,
        held_back: schedule.held_back.iter().filter_map(|&task| mapping.tasks.get(task)).collect(),
        tries_new_routes: before.resources.entries().any(has_grown),
    }
}

/// A crew that has only just finished a task still has the walk to its next one ahead of it.
fn arrivals_from_finished_work(project: &Project, moves: &[Move]) -> Vec<(TaskId, Instant)> {
    let clocks = Clocks::new(project);
    let arrival = |leg: &Move| {
        let finish = project.tasks[leg.from?].planning.actuals?.finish?;
        let next = &project.tasks[leg.to];
        let arrival = clocks.of(next.calendar).after(finish, leg.time?.clamp(WorkTime::ZERO, WorkTime::ENDLESS));
        (next.planning.actuals.is_none() && Some(arrival) > project.data_date).then_some((leg.to, arrival))
    };
    moves.iter().filter_map(arrival).collect()
}

/// Finished tasks are no part of a route any more. The moves that left them set out from the crews' whereabouts instead,
/// so that each gang keeps the rest of its route.
fn from_whereabouts(project: &Project, moves: Vec<Move>) -> Vec<Move> {
    let progress = |task: TaskId| &project.tasks[task].planning;
    let place = |task: TaskId, crew| {
        let task = &project.tasks[task];
        task.workspace_of(task.needs.iter().find(|need| need.resource == crew)?)
    };
    let mut stocks = project.whereabouts();
    let mut kept = Vec::new();
    let mut first_legs = Vec::new();
    for leg in moves.into_iter().filter(|leg| !progress(leg.to).is_done()) {
        match leg.from {
            _ if progress(leg.to).actuals.is_some() => first_legs.insert(0, (leg, place(leg.to, leg.resource))),
            Some(from) if !progress(from).is_done() => kept.push(leg),
            Some(from) => first_legs.push((leg, place(from, leg.resource))),
            None => first_legs.push((leg, leg.from_workspace)),
        }
    }
    let mut units_by_leg = BTreeMap::<_, u32>::new();
    for is_exact in [true, false] {
        for (leg, place) in &mut first_legs {
            if stocks[leg.resource].is_empty() {
                *units_by_leg.entry((leg.resource, None, leg.to)).or_default() += std::mem::take(&mut leg.units);
            }
            for stock in stocks[leg.resource].iter_mut().filter(|stock| !is_exact || Some(stock.workspace) == *place) {
                let units = leg.units.min(stock.units as u32);
                if units > 0 {
                    *units_by_leg.entry((leg.resource, Some(stock.workspace), leg.to)).or_default() += units;
                    stock.units -= f64::from(units);
                    leg.units -= units;
                }
            }
        }
    }
    let leg = |((resource, from_workspace, to), units)| Move {
        resource,
        units,
        from: None,
        from_workspace,
        to,
        distance: None,
        time: None,
    };
    kept.extend(units_by_leg.into_iter().map(leg));
    kept
}
