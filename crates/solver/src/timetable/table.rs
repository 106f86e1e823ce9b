//! Dates for some of the tasks, which keep every rule among themselves.

use super::lanes::{Lanes, Visit};
use crate::ledgers::{Ledgers, Routing, Slot};
use crate::problem::{Problem, StopId};
use crate::schemes::settled;
use model::*;
use std::collections::BTreeSet;
use std::ops::RangeInclusive;

/// A task's window takes account of the placed tasks that are this many links away.
const DEPTH: u32 = 3;
/// After so many starts at which the units could not get there, a task skips ahead by its own duration.
const TRIES_BEFORE_SKIPPING: u32 = 12;

pub struct Timetable<'a> {
    problem: &'a Problem,
    /// These keep capacity and space, and the lanes keep travel.
    ledgers: Ledgers<'a>,
    lanes: IdVec<ResourceId, Option<Lanes<'a>>>,
    pub starts: IdVec<TaskId, Option<WorkTime>>,
    /// Those of the tasks that are placed.
    pub spans: IdVec<TaskId, Span>,
    /// The placed tasks of each resource, by their starts. The pinned ones are left out.
    pub by_start: IdVec<ResourceId, BTreeSet<(Instant, TaskId)>>,
    /// The last start of each task that leads to a pin.
    pub last_starts: IdVec<TaskId, Option<WorkTime>>,
    /// The number of starts that have been tried, as a measure of the work done.
    pub placements: u64,
    horizon: Instant,
}

impl<'a> Timetable<'a> {
    /// A timetable with only the pinned tasks. It is `None` if their crews cannot get to them all.
    pub fn new(problem: &'a Problem, last_starts: IdVec<TaskId, Option<WorkTime>>) -> Option<Self> {
        let mut table = Self {
            problem,
            ledgers: Ledgers::new(problem, Routing::Ignored),
            lanes: problem.fleets.entries().map(|(id, fleet)| Some(Lanes::new(problem, id, fleet.as_ref()?))).collect(),
            starts: last_starts.map(|_| None),
            spans: last_starts.map(|_| Span::default()),
            by_start: problem.resources.map(|_| BTreeSet::new()),
            last_starts,
            placements: 0,
            horizon: problem.timing.timescale.horizon(),
        };
        problem.pins.iter().all(|&(task, start)| table.place_at(task, start)).then_some(table)
    }

    /// The starts that a task's links and dates allow, as far as the tasks around it are placed.
    pub fn window(&self, task: TaskId) -> RangeInclusive<WorkTime> {
        self.first_start(task, DEPTH)..=self.last_start(task, DEPTH)
    }

    fn first_start(&self, task: TaskId, depth: u32) -> WorkTime {
        let timing = &*self.problem.timing;
        let by_link = |link: &Link| {
            let span = match self.starts[link.from] {
                Some(_) => self.spans[link.from],
                None if depth == 0 => return None,
                None => self.problem.job(link.from).span(self.first_start(link.from, depth - 1)),
            };
            Some(timing.first_start_by_link(link, span))
        };
        let early = self.problem.job(task).first_start_from(self.problem.critical_path.early[task].start);
        timing.links_into(task).filter_map(by_link).fold(early, WorkTime::max)
    }

    fn last_start(&self, task: TaskId, depth: u32) -> WorkTime {
        let timing = &*self.problem.timing;
        let by_link = |link: &Link| {
            let start = self.starts[link.to].or_else(|| Some(self.last_start(link.to, depth.checked_sub(1)?)))?;
            Some(timing.last_start_by_link(link, start))
        };
        let last =
            self.last_starts[task].unwrap_or_else(|| self.problem.job(task).last_start_to_finish_by(self.horizon));
        timing.links_from(task).filter_map(by_link).fold(last, WorkTime::min)
    }

    /// Places a task at the first start in `window` that keeps every rule, and says whether there was one.
    pub fn place(&mut self, task: TaskId, window: RangeInclusive<WorkTime>) -> bool {
        let job = self.problem.ledger_job(task);
        let mut from = *window.start();
        for tries in 1.. {
            self.ledgers.select(task);
            let start = self.ledgers.earliest(job, from);
            if start > *window.end() {
                break;
            }
            let Err((resource, stop)) = self.try_to_place(task, start) else { return true };
            let next =
                self.lanes[resource].as_ref().and_then(|lanes| lanes.next_arrival(&self.visit(task, stop, start)));
            from = next.unwrap_or(start + job.duration);
            if tries % TRIES_BEFORE_SKIPPING == 0 {
                from = from.max(start + job.duration);
            }
        }
        false
    }

    /// Places a task at a start that is known to keep its links, capacity and space.
    pub fn place_at(&mut self, task: TaskId, start: WorkTime) -> bool {
        self.try_to_place(task, start).is_ok()
    }

    fn visit(&self, task: TaskId, stop: StopId, start: WorkTime) -> Visit {
        Visit { stop, start, span: self.problem.ledger_job(task).span(start) }
    }

    /// If a crew cannot be there, this fails with that crew and its stop.
    fn try_to_place(&mut self, task: TaskId, start: WorkTime) -> Result<(), (ResourceId, StopId)> {
        let problem = self.problem;
        self.placements += 1;
        for (added, (resource, stop)) in problem.task_data[task].stops().enumerate() {
            let visit = self.visit(task, stop, start);
            if !self.lanes[resource].as_mut().is_some_and(|lanes| lanes.add(visit)) {
                self.leave_lanes(task, start, added);
                return Err((resource, stop));
            }
        }
        self.ledgers.select(task);
        self.ledgers.take(Slot::new(problem.ledger_job(task), start));
        self.starts[task] = Some(start);
        self.spans[task] = problem.job(task).span(start);
        if problem.timing.tasks[task].pinned.is_none() {
            for demand in &problem.task_data[task].demands {
                self.by_start[demand.resource].insert((self.spans[task].start, task));
            }
        }
        Ok(())
    }

    fn leave_lanes(&mut self, task: TaskId, start: WorkTime, crews: usize) {
        for (resource, stop) in self.problem.task_data[task].stops().take(crews) {
            let visit = self.visit(task, stop, start);
            self.lanes[resource].iter_mut().for_each(|lanes| lanes.remove(visit));
        }
    }

    /// Takes a task out, and returns the start that it had. Pinned tasks stay.
    pub fn remove(&mut self, task: TaskId) -> Option<WorkTime> {
        if self.problem.timing.tasks[task].pinned.is_some() {
            return None;
        }
        let start = self.starts[task].take()?;
        self.leave_lanes(task, start, usize::MAX);
        self.ledgers.unbook(task, start);
        for demand in &self.problem.task_data[task].demands {
            self.by_start[demand.resource].remove(&(self.spans[task].start, task));
        }
        Some(start)
    }

    /// The schedule, once every task is placed. It is settled against the routes, because to take a task out can break
    /// one where a detour is quicker than the direct way.
    pub fn schedule(&self) -> Option<Schedule> {
        let mut moves: Vec<Move> = self.lanes.iter().flatten().flat_map(Lanes::moves).collect();
        moves.sort_by_key(|leg| leg.to);
        settled(self.problem, &Schedule { spans: self.spans.clone(), moves: moves.into(), ..Schedule::default() })
    }
}
