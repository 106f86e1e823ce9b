//! The earliest dates that the lanes allow, kept up to date through each change, and how far they miss the pins and the
//! dates that are aimed for.

use super::graph::{Graph, VisitId};
use super::lanes::Lanes;
use crate::levels::{ALWAYS, LevelId};
use model::*;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A change that moves one task more often than this has made tasks wait for each other in a circle.
const MOST_UPDATES: u8 = 6;

#[derive(Clone, Copy, Default)]
pub struct Time {
    pub start: WorkTime,
    /// On the ledgers' time line.
    pub span: Span,
    /// Of two tasks that compete for room, the one with the earlier turn has it first. Between changes, a task's turn is
    /// its start.
    pub turn: Instant,
    /// How much later than its due start the task could begin. A pinned task stays at its pin all the same.
    pub miss: WorkTime,
}

/// The last start that costs nothing, and what each tick after it costs.
#[derive(Clone, Copy)]
pub struct Due {
    pub start: WorkTime,
    pub weight: f64,
}

pub struct Times {
    pub of: IdVec<TaskId, Time>,
    pub dues: IdVec<TaskId, Due>,
    /// What it costs to start each task a tick later, whatever its due start.
    delay_weights: IdVec<TaskId, f64>,
    /// What the change has added to the cost of the misses and the delays.
    pub added_cost: f64,
    /// The number of starts that have been worked out, as a measure of the work done.
    pub placements: u64,
    origin: Instant,
    undo: Vec<(TaskId, Time)>,
    queue: BinaryHeap<Reverse<(Instant, TaskId)>>,
    is_queued: IdVec<TaskId, bool>,
    updates: IdVec<TaskId, u8>,
    levels: IdVec<LevelId, f64>,
    running: Vec<(Instant, TaskId)>,
}

impl Times {
    pub fn new(graph: &Graph, starts: &IdVec<TaskId, WorkTime>, delay_weights: IdVec<TaskId, f64>) -> Self {
        let time = |(task, &start): (TaskId, &WorkTime)| {
            let span = graph.span(task, start);
            Time { start, span, turn: span.start, miss: WorkTime::ZERO }
        };
        let mut levels = IdVec::filled(graph.levels.count, 0.0);
        levels[LevelId::new(ALWAYS)] = 1.0;
        Self {
            of: starts.entries().map(time).collect(),
            dues: starts.map(|_| Due { start: WorkTime::MAX, weight: 0.0 }),
            delay_weights,
            added_cost: 0.0,
            placements: 0,
            origin: graph.problem.ledger_instant(graph.problem.timing.timescale.origin()),
            undo: Vec::new(),
            queue: BinaryHeap::new(),
            is_queued: starts.map(|_| false),
            updates: starts.map(|_| 0),
            levels,
            running: Vec::new(),
        }
    }

    /// A depot lies at the project's start.
    #[inline]
    pub fn span_of(&self, graph: &Graph, visit: VisitId) -> Span {
        graph.visits[visit].task.get().map_or(Span::at(self.origin), |task| self.of[task].span)
    }

    #[inline]
    fn set(&mut self, task: TaskId, time: Time) {
        self.added_cost += self.dues[task].weight * (time.miss - self.of[task].miss).0 as f64;
        self.added_cost += self.delay_weights[task] * (time.start - self.of[task].start).0 as f64;
        self.undo.push((task, std::mem::replace(&mut self.of[task], time)));
    }

    /// Puts a task at a start for the time being, which gives it its turn. [`Self::update`] finds its true start.
    pub fn aim(&mut self, graph: &Graph, task: TaskId, start: WorkTime) {
        let span = graph.span(task, start);
        self.set(task, Time { start, span, turn: span.start, ..self.of[task] });
    }

    #[inline]
    fn enqueue(&mut self, task: TaskId) {
        if !std::mem::replace(&mut self.is_queued[task], true) {
            self.queue.push(Reverse((self.of[task].turn, task)));
        }
    }

    /// Queues the tasks that may start at another time, now that `task` is no longer where it was `before`.
    #[inline]
    fn enqueue_followers(&mut self, graph: &Graph, lanes: &Lanes, task: TaskId, before: Time) {
        graph.successors[task].iter().for_each(|&(next, _)| self.enqueue(next));
        for &visit in &graph.visits_of[task] {
            if let Some(next) = lanes.places[visit].next.get().and_then(|next| graph.visits[next].task.get()) {
                self.enqueue(next);
            }
        }
        let now = self.of[task];
        let (turn, finish) = (now.turn.min(before.turn), now.span.finish.max(before.span.finish));
        for &other in &graph.neighbours[task] {
            if self.of[other].turn >= turn && self.of[other].span.start <= finish {
                self.enqueue(other);
            }
        }
    }

    /// Follows a change through to all the tasks that it moves. It is false if there are no dates for the change.
    pub fn update(&mut self, graph: &Graph, lanes: &Lanes) -> bool {
        for at in 0..self.undo.len() {
            let (task, before) = self.undo[at];
            self.enqueue(task);
            self.enqueue_followers(graph, lanes, task, before);
        }
        lanes.changed().filter_map(|visit| graph.visits[visit].task.get()).for_each(|task| self.enqueue(task));
        self.work_off_queue(graph, lanes)
    }

    /// Works out every task's dates anew, and keeps them if there are any.
    pub fn update_all(&mut self, graph: &Graph, lanes: &Lanes) -> bool {
        graph.tasks.ids().for_each(|task| self.enqueue(task));
        let has_dates = self.work_off_queue(graph, lanes);
        if has_dates {
            self.keep()
        } else {
            self.undo()
        }
        has_dates
    }

    fn work_off_queue(&mut self, graph: &Graph, lanes: &Lanes) -> bool {
        while let Some(Reverse((_, task))) = self.queue.pop() {
            self.is_queued[task] = false;
            self.placements += 1;
            let (facts, before) = (&graph.tasks[task], self.of[task]);
            let start = self.first_start(graph, lanes, task);
            let miss = start - self.dues[task].start.min(start);
            if facts.is_pinned || start == before.start {
                if miss != before.miss {
                    self.set(task, Time { miss, ..before });
                }
                continue;
            }
            self.set(task, Time { start, span: graph.span(task, start), miss, ..before });
            self.updates[task] += 1;
            if self.updates[task] > MOST_UPDATES {
                self.queue.drain().for_each(|Reverse((_, task))| self.is_queued[task] = false);
                return false;
            }
            self.enqueue_followers(graph, lanes, task, before);
        }
        true
    }

    #[inline]
    fn first_start(&mut self, graph: &Graph, lanes: &Lanes, task: TaskId) -> WorkTime {
        let facts = &graph.tasks[task];
        let mut start = facts.early;
        for &(other, step) in &graph.predecessors[task] {
            start = start.max(step.after(graph.problem, self.of[other].start));
        }
        for place in graph.visits_of[task].iter().map(|&visit| &lanes.places[visit]) {
            if let Some(previous) = place.previous.get() {
                start = start.max(facts.job.first_start_from(self.span_of(graph, previous).finish) + place.trip);
            }
        }
        if !graph.neighbours[task].is_empty() {
            start = self.first_start_with_room(graph, task, start);
        }
        if facts.is_pinned { start } else { graph.problem.timing.next_opening(task, start) }
    }

    /// Each neighbour with an earlier turn counts until it has finished.
    fn first_start_with_room(&mut self, graph: &Graph, task: TaskId, mut start: WorkTime) -> WorkTime {
        let (job, turn) = (graph.tasks[task].job, (self.of[task].turn, task));
        let from = job.clock.start_at(start);
        self.running.clear();
        for &other in &graph.neighbours[task] {
            let time = &self.of[other];
            if time.span.finish > from && (time.turn, other) < turn {
                self.running.push((time.span.finish, other));
                graph.levels.loads[other].iter().for_each(|&(level, amount)| self.levels[level] += amount);
            }
        }
        self.running.sort_unstable();
        let mut fits = false;
        for &(finish, other) in &self.running {
            fits = fits || graph.levels.failed_test(task, &self.levels).is_none();
            if !fits {
                start = start.max(job.first_start_from(finish));
            }
            graph.levels.loads[other].iter().for_each(|&(level, amount)| self.levels[level] -= amount);
        }
        start
    }

    /// The task whose finish `task` waits for, if there is one.
    pub fn driver(&self, graph: &Graph, lanes: &Lanes, task: TaskId) -> Option<TaskId> {
        let own = self.of[task];
        let by_links = graph.predecessors[task]
            .iter()
            .map(|&(other, step)| (step.after(graph.problem, self.of[other].start), other));
        let after = |other: TaskId| graph.tasks[task].job.first_start_from(self.of[other].span.finish);
        let by_lanes = graph.visits_of[task].iter().map(|&visit| lanes.places[visit]).filter_map(|place| {
            let other = graph.visits[place.previous.get()?].task.get()?;
            Some((after(other) + place.trip, other))
        });
        let wanted = if graph.tasks[task].is_pinned { own.start + own.miss } else { own.start };
        let earlier = graph.neighbours[task].iter().filter(|&&other| self.of[other].turn < own.turn);
        let by_room = earlier.map(|&other| (after(other), other)).filter(|&(start, _)| start <= wanted);
        by_links.chain(by_lanes).chain(by_room).max().map(|(_, other)| other)
    }

    pub fn keep(&mut self) {
        while let Some((task, _)) = self.undo.pop() {
            self.of[task].turn = self.of[task].span.start;
            self.updates[task] = 0;
        }
        self.added_cost = 0.0;
    }

    pub fn undo(&mut self) {
        while let Some((task, time)) = self.undo.pop() {
            self.of[task] = time;
            self.updates[task] = 0;
        }
        self.added_cost = 0.0;
    }
}
