//! Places every task by ruin and recreate. A task that has long had no place weighs ever more, so that others come to
//! make way for it, as in Christiaens and Vanden Berghe's method for vehicle routing.

use super::table::Timetable;
use crate::problem::Problem;
use crate::random::Random;
use crate::rules::Ranking;
use crate::urgency::last_starts;
use instance::late_starts;
use model::*;

/// One step frees at most this many tasks.
const MOST_FREED: usize = 24;
/// It looks at no more than this many tasks of a crew or a workspace for those to free.
const MOST_LOOKED_AT: usize = 128;
/// It aims at a start that is at most this many of the task's durations after its first.
const WIDEST_AIM: i64 = 256;

pub struct TimetableSearch<'a> {
    problem: &'a Problem,
    table: Timetable<'a>,
    random: Random,
    unplaced: Vec<TaskId>,
    weights: IdVec<TaskId, u32>,
    /// The tasks that work in each workspace.
    users: Grouped<WorkspaceId, TaskId>,
    /// The tasks that the step under way has freed, with the starts that they had.
    freed: Vec<(TaskId, WorkTime)>,
    /// The tasks that lead to no pin, in the order in which they are to be placed. They can always go at the end, so they
    /// wait until all others have a place, and are in nobody's way.
    postponed: Vec<TaskId>,
}

impl<'a> TimetableSearch<'a> {
    /// Begins with one pass by the late finishes, which leaves out the tasks that it has no place for. Returns `None` if
    /// the crews cannot even get to all the pinned tasks.
    pub fn new(problem: &'a Problem, seed: u64) -> Option<Self> {
        let timing = &problem.timing;
        let late = late_starts(timing, timing.timescale.horizon());
        let keys = late.entries().map(|(task, &start)| problem.job(task).span(start).finish.0 as f64).collect();
        let mut search = Self::empty(problem, seed)?;
        for task in Ranking::by_keys(problem, vec![keys], None).activity_list(problem) {
            if search.table.last_starts[task].is_some() {
                search.place_or_leave(task)
            } else {
                search.postponed.push(task)
            }
        }
        search.place_postponed();
        Some(search)
    }

    /// Like [`Self::new`], but the pass takes the tasks with the smaller keys first, and postpones none.
    pub fn in_order(problem: &'a Problem, keys: &IdVec<TaskId, f64>, seed: u64) -> Option<Self> {
        let mut search = Self::empty(problem, seed)?;
        for task in Ranking::by_keys(problem, vec![keys.clone()], None).activity_list(problem) {
            search.place_or_leave(task);
        }
        Some(search)
    }

    fn empty(problem: &'a Problem, seed: u64) -> Option<Self> {
        let places =
            problem.task_data.entries().flat_map(|(task, data)| data.places.iter().map(move |place| (place.0, task)));
        Some(Self {
            problem,
            table: Timetable::new(problem, last_starts(&problem.timing, |task| problem.timing.pin(task)))?,
            random: Random::new(seed),
            unplaced: Vec::new(),
            weights: problem.task_data.map(|_| 1),
            users: Grouped::new(problem.space.as_ref().map_or(0, |space| space.volumes.len()), places),
            freed: Vec::new(),
            postponed: Vec::new(),
        })
    }

    pub fn span(&self, task: TaskId) -> Option<Span> {
        self.table.starts[task].map(|_| self.table.spans[task])
    }

    /// Starts for all tasks that keep the links, but for those into pins. The postponed tasks come after all the others.
    pub fn rough_starts(&self) -> IdVec<TaskId, WorkTime> {
        let (problem, timing) = (self.problem, &*self.problem.timing);
        let end = timing.project_finish(&self.table.spans);
        let mut spans = problem.critical_path.early.clone();
        let mut starts = spans.map(|_| WorkTime::ZERO);
        for &task in &timing.network.order {
            let is_postponed = self.table.last_starts[task].is_none() && !problem.task_data[task].demands.is_empty();
            let wanted = self.table.starts[task].or(is_postponed.then(|| problem.job(task).first_start_from(end)));
            starts[task] =
                timing.pin(task).unwrap_or(wanted.into_iter().fold(timing.ready(task, &spans), WorkTime::max));
            spans[task] = problem.job(task).span(starts[task]);
        }
        starts
    }

    /// The work done so far, in passes over the whole project.
    pub fn passes(&self) -> u64 {
        self.table.placements.div_ceil(self.weights.len() as u64)
    }

    pub fn unplaced(&self) -> usize {
        self.unplaced.len()
    }

    pub fn schedule(&self) -> Option<Schedule> {
        if self.unplaced.is_empty() { self.table.schedule() } else { None }
    }

    fn place_postponed(&mut self) {
        if self.unplaced.is_empty() {
            std::mem::take(&mut self.postponed).into_iter().for_each(|task| self.place_or_leave(task));
        }
    }

    fn place_or_leave(&mut self, task: TaskId) {
        if !self.table.place(task, self.table.window(task)) {
            self.unplaced.push(task);
        }
    }

    /// Tries to place one of the tasks that have no place. The change is kept unless those left out then weigh more.
    pub fn step(&mut self) {
        if self.unplaced.is_empty() {
            return;
        }
        // A step may find no start to try, and must use up some of the budget all the same.
        self.table.placements += 1;
        let task = self.unplaced.swap_remove(self.random.below(self.unplaced.len()));
        let aim = self.free_around(task);
        let mut order: Vec<(f64, TaskId)> = Vec::with_capacity(self.freed.len() + 1);
        let noise = self.problem.job(task).duration.0 as f64 * [0.0, 1.0, 4.0][self.random.below(3)];
        let keeps_order = self.random.chance(0.4);
        let by_first_start = self.random.chance(0.4);
        for (other, old_start) in self.freed.iter().copied().chain([(task, aim)]) {
            let start = match (keeps_order, by_first_start) {
                (true, _) => old_start,
                (false, true) => *self.table.window(other).start(),
                (false, false) => *self.table.window(other).end(),
            };
            let start = self.problem.job(other).clock.start_at(start);
            order.push((self.problem.ticks(start) as f64 + noise * self.random.share(), other));
        }
        order.sort_by(|a, b| a.0.total_cmp(&b.0));
        if self.random.chance(0.5) {
            let last = *self.table.window(task).end();
            self.table.place(task, aim..=last);
        }

        let (mut left_out, mut weight) = (Vec::new(), 0);
        let allowed = self.weights[task];
        for &(_, other) in &order {
            if self.table.starts[other].is_none() && !self.table.place(other, self.table.window(other)) {
                left_out.push(other);
                weight += self.weights[other];
                if weight > allowed {
                    break;
                }
            }
        }
        if weight > allowed {
            order.iter().for_each(|&(_, other)| _ = self.table.remove(other));
            left_out = vec![task];
            left_out.extend(
                self.freed.iter().filter(|&&(other, start)| !self.table.place_at(other, start)).map(|freed| freed.0),
            );
        }
        left_out.iter().for_each(|&other| self.weights[other] += 1);
        self.unplaced.extend(left_out);
        self.place_postponed();
    }

    /// Frees some of the tasks that are in the way of `task`, around a start that it returns.
    fn free_around(&mut self, task: TaskId) -> WorkTime {
        self.freed.clear();
        for is_forward in [false, true] {
            if self.table.window(task).is_empty() || self.random.chance(0.4) {
                self.free_linked(task, is_forward);
            }
        }
        let (first, last) = self.table.window(task).into_inner();
        let job = self.problem.job(task);
        let last = last.clamp(first, first + WorkTime(WIDEST_AIM * job.duration.0));
        let aim = first
            + WorkTime(
                ((last - first).0 as f64 * [0.0, 1.0, self.random.share(), self.random.share()][self.random.below(4)])
                    as i64,
            );
        let linked = Vec::from_iter(self.freed.iter().map(|&(other, _)| (other, self.table.spans[other])));
        self.free_rivals(task, job.span(aim));
        if let Some((other, span)) = self.random.pick(&linked) {
            self.free_rivals(other, span);
        }
        aim
    }

    fn free(&mut self, task: TaskId) -> bool {
        let start = if self.freed.len() < MOST_FREED { self.table.remove(task) } else { None };
        self.freed.extend(start.map(|start| (task, start)));
        start.is_some()
    }

    /// Frees the tasks that lead to a task, or that follow it, for a few links.
    fn free_linked(&mut self, task: TaskId, is_forward: bool) {
        let timing = &*self.problem.timing;
        let mut ring = vec![task];
        for _ in 0..self.random.of_any_scale(7) {
            let links = ring.iter().flat_map(|&task| {
                if is_forward { &timing.network.outgoing[task] } else { &timing.network.incoming[task] }
            });
            let mut next: Vec<TaskId> =
                links.map(|&link| if is_forward { timing.links[link].to } else { timing.links[link].from }).collect();
            // The nearest in time go first, in case there are more than can be freed.
            next.sort_by_key(|&other| {
                if is_forward { self.table.spans[other].start.0 } else { -self.table.spans[other].finish.0 }
            });
            next.truncate(MOST_FREED / 4);
            next.retain(|&other| self.free(other));
            ring = next;
        }
    }

    /// Frees some of the tasks that use a task's crews or its room during a span, or near it.
    fn free_rivals(&mut self, task: TaskId, span: Span) {
        let data = &self.problem.task_data[task];
        let margin = (span.finish.0 - span.start.0) * [0, 1, 3][self.random.below(3)] + 1;
        let around = Span { start: Instant(span.start.0 - margin), finish: Instant(span.finish.0 + margin) };
        let mut kinds: Vec<Vec<TaskId>> = Vec::new();
        for demand in &data.demands {
            let before = self.table.by_start[demand.resource].range(..(around.finish, TaskId::default())).rev();
            kinds.push(before.take(MOST_LOOKED_AT).map(|entry| entry.1).collect());
        }
        if let Some(layout) = &self.problem.layout {
            let near = data.places.iter().flat_map(|place| layout.neighbours.of(place.0));
            kinds.push(near.flat_map(|near| &self.users[near.workspace]).copied().take(8 * MOST_LOOKED_AT).collect());
        }
        let mut clears_a_crew = self.random.chance(0.3);
        for mut rivals in kinds {
            rivals.retain(|&other| self.table.starts[other].is_some() && self.table.spans[other].overlaps(around));
            if std::mem::take(&mut clears_a_crew) {
                // Only if all of them go can they close up.
                rivals.sort_by_key(|&other| (self.table.spans[other].start.0 - span.start.0).abs());
                rivals.into_iter().for_each(|rival| _ = self.free(rival));
                continue;
            }
            for _ in 0..self.random.of_any_scale(7).min(rivals.len()) {
                let rival = rivals.swap_remove(self.random.below(rivals.len()));
                if self.free(rival) && self.random.chance(0.3) {
                    self.free_linked(rival, true);
                }
            }
        }
    }
}
