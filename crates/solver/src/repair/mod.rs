//! Mends a schedule after an edit. Tasks keep their order and crews their routes, so a small change stays small.
//!
//! Tasks are placed in the order of their old starts. One that has no room where it was moves on to the first start
//! that has. One that could start sooner slides back until it meets something, and never jumps over it.

mod flow;
#[cfg(test)]
mod tests;

use super::ledgers::Ledgers;
use super::{Problem, Solver};
use flow::{Flow, Route};
use instance::Job;
use model::*;
use smallvec::SmallVec;

/// Sweeps in the order of time, after which one is made in the order of the links.
const SWEEPS_BY_TIME: usize = 3;

/// What is left of a schedule from before an edit.
#[derive(Clone, Default)]
pub struct PriorSchedule {
    /// `None`, or no entry, for a task that is new.
    pub spans: IdVec<TaskId, Option<Span>>,
    pub moves: Vec<Move>,
    /// A crew has more units, which only new routes can put to use.
    pub tries_new_routes: bool,
}

impl PriorSchedule {
    pub fn of(schedule: &Schedule) -> Self {
        Self { spans: schedule.spans.map(|&span| Some(span)), moves: schedule.moves.to_vec(), tries_new_routes: false }
    }

    fn span(&self, task: TaskId) -> Option<Span> {
        self.spans.get(task.index()).copied().flatten()
    }
}

pub fn repaired(problem: &Problem, draft: &PriorSchedule) -> Result<Schedule, Faults> {
    let (kept, aims) = in_old_routes(problem, draft);
    let anew = || Solver::new(problem).in_order(&aims.spans.map(|span| span.start.0 as f64));
    match kept {
        Some(kept) if draft.tries_new_routes => {
            let length = |schedule: &Schedule| (schedule.lateness, schedule.makespan);
            Ok(anew().ok().filter(|anew| length(anew) < length(&kept)).unwrap_or(kept))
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
    let is_tighter = |found: &Schedule| found.spans != schedule.spans && found.score() <= schedule.score();
    match in_old_routes(problem, &PriorSchedule::of(&schedule)).0.filter(is_tighter) {
        Some(Schedule { spans, moves, makespan, lateness, .. }) => {
            Schedule { spans, moves, makespan, lateness, ..schedule }
        }
        None => schedule,
    }
}

fn in_old_routes(problem: &Problem, draft: &PriorSchedule) -> (Option<Schedule>, Aims) {
    let aims = Aims::new(problem, draft);
    let mut kept = sweep(problem, draft, &aims, false);
    for round in 1..=SWEEPS_BY_TIME {
        // A task that starts before its predecessor went by that one's old dates.
        let Some((schedule, false)) = &kept else { break };
        let next = PriorSchedule::of(schedule);
        kept = sweep(problem, &next, &Aims::new(problem, &next), round == SWEEPS_BY_TIME);
    }
    (kept.map(|(schedule, _)| schedule).filter(|schedule| keeps_pins(problem, schedule)), aims)
}

fn keeps_pins(problem: &Problem, schedule: &Schedule) -> bool {
    problem.pins.iter().all(|&(task, at)| problem.timing.ready(task, &schedule.spans) <= at)
}

/// Where the tasks would be if only links and dates had changed.
struct Aims {
    /// None is longer than before, so that a longer task does not change the order.
    spans: IdVec<TaskId, Span>,
    /// The same on the tasks' own clocks. Calendar arithmetic is most of a repair, so what stays is not worked out again.
    readings: IdVec<TaskId, Aim>,
    /// It is new, or has left its old time, and so has no place in its crews' routes.
    is_uprooted: IdVec<TaskId, bool>,
}

#[derive(Clone, Copy, Default)]
struct Aim {
    ready: WorkTime,
    start: WorkTime,
    duration: WorkTime,
}

impl Aims {
    fn new(problem: &Problem, draft: &PriorSchedule) -> Self {
        let (timing, count) = (&problem.timing, problem.project.tasks.len());
        let mut aims = Self {
            spans: IdVec::filled(count, Span::default()),
            readings: IdVec::filled(count, Aim::default()),
            is_uprooted: IdVec::filled(count, true),
        };
        for &task in &timing.network.order {
            let (mut job, pin, ready) = (problem.job(task), timing.pin(task), timing.ready(task, &aims.spans));
            let mut start = pin.unwrap_or(ready);
            if let Some(old) = draft.span(task).filter(|_| job.duration > WorkTime::ZERO) {
                let [was, until] = [old.start, old.finish].map(|instant| job.first_start_from(instant));
                start = pin.unwrap_or(ready.max(was));
                job.duration = job.duration.min(until - was).max(WorkTime::TICK);
                aims.is_uprooted[task] = start != was && (pin.is_some() || start >= until);
            }
            (aims.spans[task], aims.readings[task]) = (job.span(start), Aim { ready, start, duration: job.duration });
        }
        aims
    }

    fn ready(&self, problem: &Problem, task: TaskId, spans: &IdVec<TaskId, Span>) -> WorkTime {
        let is_as_aimed = predecessors(problem, task).all(|other| spans[other] == self.spans[other]);
        if is_as_aimed { self.readings[task].ready } else { problem.timing.ready(task, spans) }
    }

    fn span(&self, task: TaskId, job: Job, start: WorkTime) -> Span {
        let aim = self.readings[task];
        if (start, job.duration) == (aim.start, aim.duration) { self.spans[task] } else { job.span(start) }
    }

    /// By time. `by_links`, a task also waits for the predecessors that start after it.
    fn order(&self, problem: &Problem, draft: &PriorSchedule, by_links: bool) -> Vec<TaskId> {
        let network = &problem.timing.network;
        let mut keys: IdVec<TaskId, _> = (self.spans.entries())
            .map(|(task, span)| (span.start, draft.span(task).map_or(Instant::DAWN, |old| old.start)))
            .collect();
        for &task in &network.order {
            let before = predecessors(problem, task).map(|other| keys[other]);
            keys[task] = before.filter(|key| by_links || key.0 <= self.spans[task].start).fold(keys[task], Ord::max);
        }
        let mut order = network.order.clone();
        order.sort_by_cached_key(|&task| keys[task]);
        order
    }
}

fn predecessors<'a>(problem: &'a Problem, task: TaskId) -> impl Iterator<Item = TaskId> + 'a {
    problem.timing.network.incoming[task].iter().map(|&link| problem.project.links[link].from)
}

/// With whether every link is settled. `None` if the routes cannot be kept.
fn sweep(problem: &Problem, draft: &PriorSchedule, aims: &Aims, by_links: bool) -> Option<(Schedule, bool)> {
    let (timing, horizon) = (&problem.timing, problem.project.timescale.horizon());
    let (mut ledgers, mut spans) = (Ledgers::new(problem), aims.spans.clone());
    let mut flows = Flow::all(problem, draft, &aims.is_uprooted);
    for &(task, start) in &problem.pins {
        ledgers.book(task, problem.ledger_job(task), start);
        spans[task] = problem.job(task).span(start);
    }
    // Those that were placed before a predecessor, with the start that their links allowed then.
    let (mut is_placed, mut forerunners) = (spans.map(|_| false), Vec::new());
    for task in aims.order(problem, draft, by_links) {
        let stops = problem.cards[task].demands.iter().filter_map(|demand| Some((demand.resource, demand.stop.get()?)));
        if timing.pin(task).is_some() {
            stops.into_iter().try_for_each(|(crew, stop)| flows[crew].as_mut()?.feed_pins_up_to(stop, &spans))?;
            continue;
        }
        let (job, old) = (problem.job(task), draft.span(task).filter(|_| !aims.is_uprooted[task]));
        let (ready, aim) = (aims.ready(problem, task, &spans), aims.readings[task].start);
        ledgers.consider(task);
        let (start, routes) = loop {
            let route = |(crew, stop)| flows[crew].as_mut()?.route(stop, aim.max(ready), &spans);
            let routes: SmallVec<[Route; 1]> = stops.clone().map(route).collect::<Option<_>>()?;
            let fed = routes.iter().map(|route| route.arrival).fold(ready, WorkTime::max);
            let start = slide(&mut ledgers, problem.ledger_job(task), fed, aim);
            spans[task] = aims.span(task, job, start);
            let is_as_before = old.is_some_and(|old| spans[task].finish <= old.finish);
            let robbed = stops.clone().zip(&routes).find_map(|((crew, _), route)| {
                Some((crew, flows[crew].as_mut()?.pin_robbed_by(route, is_as_before, &spans)?))
            });
            match robbed {
                Some((crew, pin)) => flows[crew].as_mut()?.feed_pins_up_to(pin, &spans)?,
                None => break (start, routes),
            }
        };
        if spans[task].finish > horizon {
            return None;
        }
        ledgers.take(problem.ledger_job(task), problem.ledger_span(task, start, spans[task]));
        stops.zip(routes).try_for_each(|((crew, _), route)| flows[crew].as_mut().map(|flow| flow.follow(route)))?;
        is_placed[task] = true;
        forerunners.extend(predecessors(problem, task).any(|other| !is_placed[other]).then_some((task, ready, start)));
    }
    // One that waited for a crew or a space anyway is where it belongs, as long as its links allow that.
    let is_settled = forerunners.into_iter().all(|(task, was_ready, start)| {
        let ready = aims.ready(problem, task, &spans);
        ready == was_ready || ready <= start && was_ready < start
    });
    let demands = problem.cards.iter().flat_map(|card| &card.demands);
    let moves = demands.filter_map(|demand| Some(flows[demand.resource].as_ref()?.moves_to(demand.stop.get()?)));
    Some((problem.schedule(spans, moves.flatten().collect()), is_settled))
}

/// The start of the stretch of possible starts that holds `aim`, or else of the next one. None is before `ready`.
fn slide(ledgers: &mut Ledgers, job: Job, ready: WorkTime, aim: WorkTime) -> WorkTime {
    let at_aim = ledgers.earliest(job, aim.max(ready));
    if at_aim > aim || ready == aim || ledgers.earliest(job, aim - WorkTime::TICK) == aim {
        return at_aim;
    }
    let first = ledgers.earliest(job, ready);
    let mut has_way_from =
        |start| ledgers.earliest(Job { duration: aim - start + job.duration, ..job }, start) == start;
    let (mut blocked, mut free) = (first, aim);
    if has_way_from(first) {
        free = first;
    } else if has_way_from(aim - WorkTime::TICK) {
        while free - blocked > WorkTime::TICK {
            let middle = WorkTime(blocked.0.midpoint(free.0));
            *(if has_way_from(middle) { &mut free } else { &mut blocked }) = middle;
        }
    }
    // Under averaged congestion a longer stay is no sure test of a shorter one.
    let is_tight =
        ledgers.earliest(job, free) == free && (free == first || ledgers.earliest(job, free - WorkTime::TICK) == free);
    if is_tight { free } else { first }
}
