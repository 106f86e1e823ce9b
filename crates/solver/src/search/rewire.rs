//! Shortens the routes of a schedule and leaves its dates alone: two groups of units swap their destinations.
//!
//! Only groups that are due within one window of time are compared, so a sweep costs less than a pass at any size.

use crate::problem::{Fleet, Problem, Stop};
use crate::schemes::settled;
use model::*;

/// Each move is compared with the moves that are due next, up to this many.
const WINDOW: usize = 96;

#[derive(Clone, Copy)]
struct End {
    stop: Stop,
    /// When the stop's units come free, at the start of a move, or are due, at its end.
    at: Instant,
}

#[derive(Clone, Copy)]
struct TimedMove {
    from: End,
    to: End,
    units: u32,
    distance: f64,
}

struct Itineraries<'a> {
    problem: &'a Problem,
    resource: ResourceId,
    fleet: &'a Fleet,
}

/// Swaps destinations where that saves distance. The distance and time of every move are worked out afresh.
pub fn rewire(problem: &Problem, schedule: &mut Schedule) {
    let by_resource = Grouped::new(problem.resources.len(), schedule.moves.iter().map(|&leg| (leg.resource, leg)));
    let mut moves = Vec::with_capacity(schedule.moves.len());
    for crew in problem.resources.ids().filter_map(|resource| Itineraries::new(problem, resource)) {
        let mut legs: Vec<TimedMove> =
            by_resource[crew.resource].iter().map(|leg| crew.leg_of(leg, schedule)).collect();
        // A group that is split or joined must keep its speed.
        if problem.travel != Travel::Timed || crew.fleet.has_one_speed() {
            crew.sweep(&mut legs);
        }
        moves.extend(legs.iter().filter_map(|leg| crew.move_of(leg)));
    }
    moves.sort_by_key(|leg: &Move| leg.to);
    schedule.moves = moves.into();
}

/// A valid schedule with all its figures worked out afresh. One from a file may lack them, or have moves of units that
/// do not travel. Work that was held back for another objective is let go.
pub fn remeasured(problem: &Problem, schedule: Schedule) -> Schedule {
    let moves = schedule.moves.iter().filter_map(|leg| {
        let crew = Itineraries::new(problem, leg.resource)?;
        crew.move_of(&crew.leg_of(leg, &schedule))
    });
    let moves = moves.collect();
    let Schedule { spans, held_back, shortest_found, .. } = schedule;
    let measured = Schedule { held_back, shortest_found, ..problem.schedule(spans, moves) };
    if measured.held_back.is_empty() || problem.objective.holds_work_back() {
        return measured;
    }
    settled(problem, &measured).unwrap_or(measured)
}

impl<'a> Itineraries<'a> {
    fn new(problem: &'a Problem, resource: ResourceId) -> Option<Self> {
        Some(Self { problem, resource, fleet: problem.fleets[resource].as_ref()? })
    }

    fn leg_of(&self, leg: &Move, schedule: &Schedule) -> TimedMove {
        let stop_of = |task: TaskId| {
            let own = self.problem.task_data[task].stops().find(|&(resource, _)| resource == self.resource);
            own.map_or(Stop::new(Some(task), None, 0.0), |(_, stop)| self.fleet.stops[stop])
        };
        let from = match leg.from {
            Some(task) => End { stop: stop_of(task), at: schedule.spans[task].finish },
            None => End { stop: self.fleet.stop_at(leg.from_workspace), at: self.problem.timing.timescale.origin() },
        };
        self.leg(from, End { stop: stop_of(leg.to), at: schedule.spans[leg.to].start }, leg.units)
    }

    fn move_of(&self, leg: &TimedMove) -> Option<Move> {
        self.fleet.move_of(self.resource, [&leg.from.stop, &leg.to.stop], leg.units, leg.distance, self.problem.travel)
    }

    fn leg(&self, from: End, to: End, units: u32) -> TimedMove {
        TimedMove { from, to, units, distance: self.distance(&from, &to) }
    }

    fn distance(&self, from: &End, to: &End) -> f64 {
        self.fleet.distance(&from.stop, &to.stop)
    }

    fn slack(&self, from: &End, to: &End, distance: f64) -> WorkTime {
        let clock = self.problem.timing.job(to.stop.task.get().unwrap_or_default()).clock;
        clock.between(from.at, to.at)
            - self.fleet.trip_between(&from.stop, &to.stop, distance, self.problem.travel).time(1)
    }

    fn sweep(&self, legs: &mut Vec<TimedMove>) {
        let order = |leg: &TimedMove| {
            (leg.to.at, leg.to.stop.task.get(), leg.from.stop.task.get(), leg.from.stop.workspace.get())
        };
        legs.sort_by_key(order);
        let count = legs.len();
        for first in 0..count {
            let window = (first + 1..count.min(first + WINDOW))
                .filter_map(|second| Some((self.gain(&legs[first], &legs[second])?, second)));
            let Some((_, second)) = window.max_by(|a, b| a.0.total_cmp(&b.0)) else { continue };
            let (a, b) = (legs[first], legs[second]);
            let units = a.units.min(b.units);
            legs[first] = self.leg(b.from, a.to, units);
            legs[second] = self.leg(a.from, b.to, units);
            legs.extend(
                [a, b]
                    .into_iter()
                    .filter(|leg| leg.units > units)
                    .map(|leg| TimedMove { units: leg.units - units, ..leg }),
            );
        }
        // All that one source sends to one task is one move.
        legs.sort_by_key(order);
        legs.dedup_by(|next, kept| {
            let is_same = order(next) == order(kept);
            if is_same {
                kept.units += next.units;
            }
            is_same
        });
    }

    /// The metres that each pair of units saves by a swap, if it saves any and all are in time.
    fn gain(&self, a: &TimedMove, b: &TimedMove) -> Option<f64> {
        if a.from.at > b.to.at || b.from.at > a.to.at {
            return None;
        }
        let swapped = [(&b.from, &a.to), (&a.from, &b.to)].map(|(from, to)| (from, to, self.distance(from, to)));
        let gain = a.distance + b.distance - swapped[0].2 - swapped[1].2;
        (gain > 1e-6 && swapped.iter().all(|&(from, to, distance)| self.slack(from, to, distance) >= WorkTime::ZERO))
            .then_some(gain)
    }
}
