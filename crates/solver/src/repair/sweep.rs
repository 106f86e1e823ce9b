//! The sweeps of a repair.
//!
//! Tasks are placed in the order of their old starts. One that has no room where it was moves on to the first start
//! that has. One that could start sooner slides back until it meets something, and never jumps over it.

use super::aims::{Aims, predecessors};
use super::flow::{Flow, SupplyPlan};
use super::prior::PriorSchedule;
use crate::ledgers::{Ledgers, Routing, Slot};
use crate::problem::Problem;
use crate::solver::Solver;
use instance::{Infeasibility, Job};
use model::*;
use smallvec::SmallVec;

/// After this many sweeps in the order of time, a last one is made in the order of the links.
const SWEEPS_BY_TIME: usize = 3;

pub fn repaired(problem: &Problem, prior: &PriorSchedule) -> Result<Schedule, Vec<Infeasibility>> {
    let (kept, aims) = in_old_routes(problem, prior);
    let anew = || Solver::new(problem).in_order(&aims.spans.map(|span| span.start.0 as f64));
    match kept {
        Some(kept) if prior.tries_new_routes => {
            let has_better_dates =
                |anew: &Schedule| problem.objective.compare_dates(anew.figures(), kept.figures()).is_lt();
            Ok(anew().ok().filter(has_better_dates).unwrap_or(kept))
        }
        Some(kept) => Ok(kept),
        None => anew(),
    }
}

/// A pass can leave a task later than its routes require: its search for gaps is bounded, and a detour can pay where
/// distances are tabled, or speeds or calendars differ. This takes up that slack, so that every wait has a reason.
pub fn tightened(problem: &Problem, schedule: Schedule) -> Schedule {
    if !problem.has_timed_travel() {
        return schedule;
    }
    let is_tighter = |found: &Schedule| {
        found.spans != schedule.spans && problem.objective.is_no_worse(found.figures(), schedule.figures())
    };
    match in_old_routes(problem, &PriorSchedule::of(&schedule)).0.filter(is_tighter) {
        Some(Schedule { spans, moves, held_back, makespan, lateness, peak, idle, .. }) => {
            Schedule { spans, moves, held_back, makespan, lateness, peak, idle, ..schedule }
        }
        None => schedule,
    }
}

fn in_old_routes(problem: &Problem, prior: &PriorSchedule) -> (Option<Schedule>, Aims) {
    let aims = Aims::new(problem, prior);
    let mut kept = sweep(problem, prior, &aims, false);
    for round in 1..=SWEEPS_BY_TIME {
        // A task that starts before its predecessor was placed by that predecessor's old dates, so another sweep may be
        // needed.
        let Some((schedule, false)) = &kept else { break };
        let next = PriorSchedule { arrivals: prior.arrivals.clone(), ..PriorSchedule::of(schedule) };
        kept = sweep(problem, &next, &Aims::new(problem, &next), round == SWEEPS_BY_TIME);
    }
    (kept.map(|(schedule, _)| schedule).filter(|schedule| keeps_pins(problem, schedule)), aims)
}

fn keeps_pins(problem: &Problem, schedule: &Schedule) -> bool {
    problem.pins.iter().all(|&(task, at)| problem.timing.ready(task, &schedule.spans) <= at)
}

/// Returns the schedule, and whether every link is settled in it. Returns `None` if the routes cannot be kept.
fn sweep(problem: &Problem, prior: &PriorSchedule, aims: &Aims, by_links: bool) -> Option<(Schedule, bool)> {
    let timing = &problem.timing;
    let horizon = problem.timing.timescale.horizon();
    let mut ledgers = Ledgers::new(problem, Routing::Kept);
    let mut spans = aims.spans.clone();
    let mut flows = Flow::all(problem, prior, &aims.is_displaced);
    for &(task, start) in &problem.pins {
        ledgers.book(task, start);
        spans[task] = problem.job(task).span(start);
    }
    // `placed_early` has the tasks that were placed before a predecessor, with the start that their links allowed then.
    let mut is_placed = spans.map(|_| false);
    let mut placed_early = Vec::new();
    let mut is_held = spans.map(|_| false);
    if problem.objective.holds_work_back() {
        prior.held_back.iter().for_each(|&task| is_held[task] = timing.pin(task).is_none());
    }
    let mut held_back = Vec::new();
    for task in aims.order(problem, prior, by_links) {
        let stops = problem.task_data[task].stops();
        if timing.pin(task).is_some() {
            stops.into_iter().try_for_each(|(crew, stop)| flows[crew].as_mut()?.supply_pins_up_to(stop, &spans))?;
            continue;
        }
        let job = problem.job(task);
        let old = if aims.is_displaced[task] { None } else { prior.span(task) };
        let ready = aims.ready(problem, task, &spans);
        let aim = aims.readings[task].start;
        ledgers.select(task);
        let (start, routes, could_be_sooner) = loop {
            let route = |(crew, stop)| flows[crew].as_mut()?.route(stop, aim.max(ready), &spans);
            let routes: SmallVec<[SupplyPlan; 1]> = stops.clone().map(route).collect::<Option<_>>()?;
            let supplied = routes.iter().map(|route| route.arrival).fold(ready, WorkTime::max);
            let soonest = slide_to_opening(&mut ledgers, problem, task, supplied, aim);
            let start =
                if is_held[task] { ledgers.earliest(problem.ledger_job(task), soonest.max(aim)) } else { soonest };
            spans[task] = aims.span(task, job, start);
            let is_as_before = old.is_some_and(|old| spans[task].finish <= old.finish);
            let left_short = stops.clone().zip(&routes).find_map(|((crew, _), route)| {
                Some((crew, flows[crew].as_mut()?.pin_left_short_by(route, is_as_before, &spans)?))
            });
            match left_short {
                Some((crew, pin)) => flows[crew].as_mut()?.supply_pins_up_to(pin, &spans)?,
                None => break (start, routes, soonest < start),
            }
        };
        if spans[task].finish > horizon {
            return None;
        }
        ledgers.take(Slot {
            job: problem.ledger_job(task),
            start,
            span: problem.ledger_span(task, start, spans[task]),
        });
        stops.zip(routes).try_for_each(|((crew, _), route)| flows[crew].as_mut().map(|flow| flow.follow(route)))?;
        is_placed[task] = true;
        if could_be_sooner {
            held_back.push(task);
        }
        if predecessors(problem, task).any(|other| !is_placed[other]) {
            placed_early.push((task, ready, start));
        }
    }
    // A task that waited for a crew or a space anyway is where it belongs, as long as its links allow that.
    let is_settled = placed_early.into_iter().all(|(task, was_ready, start)| {
        let ready = aims.ready(problem, task, &spans);
        ready == was_ready || ready <= start && was_ready < start
    });
    let demands = problem.task_data.iter().flat_map(|data| &data.demands);
    let moves = demands.filter_map(|demand| Some(flows[demand.resource].as_ref()?.moves_to(demand.stop.get()?)));
    held_back.sort_unstable();
    Some((Schedule { held_back, ..problem.schedule(spans, moves.flatten().collect()) }, is_settled))
}

/// The starts that shifts allow are never next to each other, so the task slides first and then waits for an opening.
fn slide_to_opening<'a>(
    ledgers: &mut Ledgers<'a>,
    problem: &'a Problem,
    task: TaskId,
    ready: WorkTime,
    aim: WorkTime,
) -> WorkTime {
    let job = problem.ledger_job(task);
    let start = slide(ledgers, job, ready, aim);
    if problem.timing.next_opening(task, start) == start { start } else { ledgers.earliest(job, start) }
}

/// Finds the unbroken range of possible starts that holds `aim`, or else the next such range, and returns its first
/// start. The result is never before `ready`.
fn slide<'a>(ledgers: &mut Ledgers<'a>, job: Job<'a>, ready: WorkTime, aim: WorkTime) -> WorkTime {
    let at_aim = ledgers.earliest_room(job, aim.max(ready));
    if at_aim > aim || ready == aim || ledgers.earliest_room(job, aim - WorkTime::TICK) == aim {
        return at_aim;
    }
    let first = ledgers.earliest_room(job, ready);
    let mut is_clear_from =
        |start| ledgers.earliest_room(Job { duration: aim - start + job.duration, ..job }, start) == start;
    let (mut blocked, mut free) = (first, aim);
    if is_clear_from(first) {
        free = first;
    } else if is_clear_from(aim - WorkTime::TICK) {
        while free - blocked > WorkTime::TICK {
            let middle = WorkTime(blocked.0.midpoint(free.0));
            if is_clear_from(middle) {
                free = middle;
            } else {
                blocked = middle;
            }
        }
    }
    // Under averaged congestion, room for a longer job does not prove that there is room for a shorter one.
    let is_tight = ledgers.earliest_room(job, free) == free
        && (free == first || ledgers.earliest_room(job, free - WorkTime::TICK) == free);
    if is_tight { free } else { first }
}
