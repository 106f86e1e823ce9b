//! The dates that a repair aims for, and the order in which it takes the tasks.

use super::prior::PriorSchedule;
use crate::problem::Problem;
use instance::Job;
use model::*;
use rustc_hash::FxHashMap;

/// Where the tasks would be if only links and dates had changed.
pub struct Aims {
    /// No span is longer than it was before, so that a longer task does not change the order.
    pub spans: IdVec<TaskId, Span>,
    /// The same dates on the tasks' own clocks. Calendar arithmetic is most of a repair, so it is not repeated for a
    /// task that stays.
    pub readings: IdVec<TaskId, Aim>,
    /// Whether the task is new, or has left its old time, and so has no place in its crews' routes.
    pub is_displaced: IdVec<TaskId, bool>,
    /// The prior schedule's arrivals, on the tasks' own clocks.
    arrivals: FxHashMap<TaskId, WorkTime>,
}

#[derive(Clone, Copy, Default)]
pub struct Aim {
    pub ready: WorkTime,
    pub start: WorkTime,
    pub duration: WorkTime,
}

impl Aims {
    pub fn new(problem: &Problem, prior: &PriorSchedule) -> Self {
        let timing = &problem.timing;
        let count = problem.timing.tasks.len();
        let mut aims = Self {
            spans: IdVec::filled(count, Span::default()),
            readings: IdVec::filled(count, Aim::default()),
            is_displaced: IdVec::filled(count, true),
            arrivals: FxHashMap::default(),
        };
        for &(task, arrival) in &prior.arrivals {
            let start = problem.job(task).first_start_from(arrival);
            aims.arrivals.entry(task).and_modify(|known| *known = start.max(*known)).or_insert(start);
        }
        for &task in &timing.network.order {
            let mut job = problem.job(task);
            let pin = timing.pin(task);
            let ready = aims.ready_anew(problem, task, &aims.spans);
            let mut start = pin.unwrap_or(ready);
            if job.duration > WorkTime::ZERO
                && let Some(old) = prior.span(task)
            {
                let [was, until] = [old.start, old.finish].map(|instant| job.first_start_from(instant));
                start = pin.unwrap_or(ready.max(was));
                job.duration = job.duration.min(until - was).max(WorkTime::TICK);
                aims.is_displaced[task] = start != was && (pin.is_some() || start >= until);
            }
            aims.spans[task] = job.span(start);
            aims.readings[task] = Aim { ready, start, duration: job.duration };
        }
        aims
    }

    pub fn ready(&self, problem: &Problem, task: TaskId, spans: &IdVec<TaskId, Span>) -> WorkTime {
        let is_as_aimed = predecessors(problem, task).all(|other| spans[other] == self.spans[other]);
        if is_as_aimed { self.readings[task].ready } else { self.ready_anew(problem, task, spans) }
    }

    fn ready_anew(&self, problem: &Problem, task: TaskId, spans: &IdVec<TaskId, Span>) -> WorkTime {
        let ready = problem.timing.ready(task, spans);
        self.arrivals.get(&task).map_or(ready, |&arrival| ready.max(arrival))
    }

    pub fn span(&self, task: TaskId, job: Job, start: WorkTime) -> Span {
        let aim = self.readings[task];
        if (start, job.duration) == (aim.start, aim.duration) { self.spans[task] } else { job.span(start) }
    }

    /// Orders the tasks by time. If `by_links` is set, a task also comes after the predecessors that start later than
    /// it does.
    pub fn order(&self, problem: &Problem, prior: &PriorSchedule, by_links: bool) -> Vec<TaskId> {
        let network = &problem.timing.network;
        let mut keys: IdVec<TaskId, _> = (self.spans.entries())
            .map(|(task, span)| (span.start, prior.span(task).map_or(Instant::DAWN, |old| old.start)))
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

pub fn predecessors<'a>(problem: &'a Problem, task: TaskId) -> impl Iterator<Item = TaskId> + 'a {
    problem.timing.links_into(task).map(|link| link.from)
}
