//! The moving delay ratio: at each step, take the task that travel delays least for its duration.

use super::rank_set::RankSet;
use super::serial::{Failure, Pass};
use crate::ledgers::{Crew, StopRequest};
use crate::problem::Walking;
use crate::rules::{Frontier, Rank, Ranking};
use model::*;

/// With up to this many tasks eligible, the ratio of each is worked out.
const ESTIMATE_ALL: usize = 256;
/// With more, that is done only for this many of the most urgent, and for some near the units that come free first.
const URGENT: usize = 2;

/// What is known of an eligible task.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct DelayEstimate {
    /// The task's first start if travel took no time. Placing other tasks can only make that later.
    instantly: WorkTime,
    /// The task's first start with travel. Unless `is_exact`, the search was cut short and this is only a lower bound.
    travelling: WorkTime,
    is_exact: bool,
    /// The delay by travel divided by the duration. It too is only a lower bound unless `is_exact`.
    ratio: f64,
    /// The task's resource, if it has just one. This saves a look at the demands of most tasks.
    sole_resource: Option<ResourceId>,
    /// The step at which this was worked out, or 0 if it never was.
    at_step: u32,
    rank: Rank,
}

/// A task's ratio, its rank to break ties, and the task.
type Choice = (f64, Rank, TaskId);

struct Picker<'r, 'a> {
    pass: &'r mut Pass<'a>,
    ranking: &'r Ranking,
    ties: &'r IdVec<Rank, Rank>,
    eligible: RankSet,
    estimates: IdVec<TaskId, DelayEstimate>,
    /// The step and span of each booking of each resource. A booking outdates the ratios of the resource's other tasks.
    bookings: IdVec<ResourceId, Vec<(u32, Span)>>,
    /// The step of each resource's last booking, which is asked for far more often than the rest.
    last_booked: IdVec<ResourceId, u32>,
    step: u32,
}

/// Makes one pass that takes the tasks in the order of a ranking, with `mdr` if the ranking uses it.
pub fn run_by_ranking(pass: &mut Pass, ranking: &Ranking) -> Result<Schedule, Failure> {
    let Some(ties) = &ranking.ties else { return pass.run_in_order(&ranking.activity_list(pass.problem), &[]) };
    pass.begin()?;
    place_all(pass, ranking, ties)?;
    pass.end()
}

fn place_all(pass: &mut Pass, ranking: &Ranking, ties: &IdVec<Rank, Rank>) -> Result<(), Failure> {
    let problem = pass.problem;
    let mut frontier = Frontier::new(pass.problem);
    let mut picker = Picker {
        pass,
        ranking,
        ties,
        eligible: RankSet::new(problem.task_data.len()),
        estimates: IdVec::filled(problem.task_data.len(), DelayEstimate::default()),
        bookings: IdVec::filled(problem.resources.len(), Vec::new()),
        last_booked: IdVec::filled(problem.resources.len(), 0),
        step: 1,
    };
    frontier.first().for_each(|task| picker.admit(task));
    let mut nearby = Vec::new();
    while let Some(task) = picker.pick(&mut nearby) {
        picker.place(task)?;
        frontier.after(task).for_each(|task| picker.admit(task));
    }
    Ok(())
}

impl Picker<'_, '_> {
    fn admit(&mut self, task: TaskId) {
        let ready = self.pass.problem.timing.ready(task, &self.pass.spans);
        let sole_resource =
            if let [demand] = self.pass.problem.task_data[task].demands[..] { Some(demand.resource) } else { None };
        let rank = self.ranking.ranks[task];
        self.estimates[task] =
            DelayEstimate { instantly: ready, travelling: ready, sole_resource, rank, ..DelayEstimate::default() };
        self.eligible.set(rank, true);
        self.mark_waiting(task, true);
    }

    fn place(&mut self, task: TaskId) -> Result<(), Failure> {
        self.eligible.set(self.estimates[task].rank, false);
        self.mark_waiting(task, false);
        let problem = self.pass.problem;
        // The estimate counts moves in full, so with an allowance the task may start before it.
        let DelayEstimate { instantly, travelling, .. } = self.estimates[task];
        let start = self.pass.place(task, if problem.has_allowance { instantly } else { travelling })?;
        let booking = (self.step, problem.ledger_job(task).span(start));
        for demand in &problem.task_data[task].demands {
            self.bookings[demand.resource].push(booking);
            self.last_booked[demand.resource] = self.step;
        }
        self.step += 1;
        Ok(())
    }

    fn mark_waiting(&mut self, task: TaskId, is_waiting: bool) {
        for demand in &self.pass.problem.task_data[task].demands {
            if let Some((crew, stop)) = self.pass.ledgers.units().crews[demand.resource].as_mut().zip(demand.stop.get())
            {
                crew.mark_waiting(stop, is_waiting);
            }
        }
    }

    // This is not inlined, because browsers optimise a function only between its calls, and the caller runs once.
    #[inline(never)]
    fn pick(&mut self, nearby: &mut Vec<TaskId>) -> Option<TaskId> {
        let first = self.eligible.iter().next()?;
        let most_urgent = self.ranking.tasks[first];
        let last_tied = self.ties[first];
        if self.ratio_up_to(most_urgent, 0.0).is_some() {
            return Some(most_urgent);
        }
        let eligible = std::mem::take(&mut self.eligible);
        let ranking = self.ranking;
        let by_urgency = eligible.iter().take_while(|&rank| rank <= last_tied).map(|rank| ranking.tasks[rank]);
        let mut best: Choice = (f64::INFINITY, first, most_urgent);
        if eligible.len() <= ESTIMATE_ALL {
            for task in by_urgency {
                self.consider(&mut best, task);
                if best.0 == 0.0 {
                    break;
                }
            }
        } else {
            for demand in &self.pass.problem.task_data[most_urgent].demands {
                let task_data = &self.pass.problem.task_data;
                let near = self.pass.ledgers.units().crews[demand.resource].as_mut().map(Crew::waiting_near_free_units);
                // Reading each task's data in this short loop fetches them all from memory at once.
                nearby.extend(
                    near.into_iter()
                        .flatten()
                        .filter(|&task| (self.estimates[task].rank <= last_tied) & !task_data[task].demands.is_empty()),
                );
            }
            // The near tasks go first, because a good ratio found early shortens every later search.
            for task in nearby.drain(..).rev().chain(by_urgency.take(URGENT)) {
                if (0.0, self.estimates[task].rank, task) < best {
                    self.consider(&mut best, task);
                }
            }
        }
        self.eligible = eligible;
        Some(best.2)
    }

    #[inline(always)]
    fn consider(&mut self, best: &mut Choice, task: TaskId) {
        let rank = self.estimates[task].rank;
        // Most tasks are known to lose, and are passed over here.
        if !(self.estimates[task].ratio > best.0 && self.is_current(task))
            && let Some(ratio) = self.ratio_up_to(task, best.0)
            && (ratio, rank, task) < *best
        {
            *best = (ratio, rank, task);
        }
    }

    /// The spans for which a task's resources have been booked since it was estimated.
    fn booked_since(&self, task: TaskId) -> impl Iterator<Item = Span> {
        let at_step = self.estimates[task].at_step;
        self.pass.problem.task_data[task].demands.iter().flat_map(move |demand| {
            self.bookings[demand.resource]
                .iter()
                .rev()
                .take_while(move |(step, _)| *step >= at_step)
                .map(|&(_, span)| span)
        })
    }

    #[inline(always)]
    fn is_current(&self, task: TaskId) -> bool {
        let DelayEstimate { at_step, sole_resource, .. } = self.estimates[task];
        let is_older = |resource: ResourceId| self.last_booked[resource] < at_step;
        match sole_resource {
            Some(resource) => is_older(resource),
            None => {
                at_step > 0 && self.pass.problem.task_data[task].demands.iter().all(|demand| is_older(demand.resource))
            }
        }
    }

    fn note(&mut self, task: TaskId, instantly: WorkTime, travelling: WorkTime, is_exact: bool) {
        let ratio = (travelling - instantly).0 as f64 / self.pass.problem.ledger_job(task).duration.0.max(1) as f64;
        self.estimates[task] =
            DelayEstimate { instantly, travelling, is_exact, ratio, at_step: self.step, ..self.estimates[task] };
    }

    /// Brings the start without travel up to date, and keeps of the start with travel what still holds.
    fn refresh(&mut self, task: TaskId) {
        const BOOKINGS_WORTH_READING: usize = 16;
        let problem = self.pass.problem;
        let DelayEstimate { mut instantly, travelling, at_step, .. } = self.estimates[task];
        let span = problem.ledger_job(task).span(instantly);
        let is_disturbed = |(read, booked): (usize, Span)| read == BOOKINGS_WORTH_READING || booked.overlaps(span);
        if at_step == 0 || self.booked_since(task).enumerate().any(is_disturbed) {
            let job = problem.ledger_job(task);
            instantly =
                self.pass.ledgers.units().earliest_by(task, job, instantly..WorkTime::MAX, |crew, request, from| {
                    crew.earliest_without_travel(request.stop, request.job, from)
                });
        }
        let travelling = if problem.detours_never_pay { travelling.max(instantly) } else { instantly };
        self.note(task, instantly, travelling, false);
    }

    /// The task's exact ratio, or `None` if that is more than `limit`.
    fn ratio_up_to(&mut self, task: TaskId, limit: f64) -> Option<f64> {
        if !self.is_current(task) {
            self.refresh(task);
        }
        let DelayEstimate { instantly, travelling, is_exact, ratio, .. } = self.estimates[task];
        if !is_exact && ratio <= limit {
            // The margin keeps a delay that ties with the limit from being lost to rounding.
            let too_long = limit * self.pass.problem.ledger_job(task).duration.0.max(1) as f64 * (1.0 + 1e-9) + 1.0;
            let before = instantly + WorkTime(too_long.min((WorkTime::ENDLESS.0 << 8) as f64) as i64);
            let job = self.pass.problem.ledger_job(task);
            let travelling =
                self.pass.ledgers.units().earliest_by(task, job, travelling..before, |crew, request, from| {
                    crew.earliest_before(StopRequest { walking: Walking::TimedInFull, ..request }, from, Some(before))
                });
            self.note(task, instantly, travelling, travelling < before);
        }
        let DelayEstimate { ratio, is_exact, .. } = self.estimates[task];
        (ratio <= limit && is_exact).then_some(ratio)
    }
}
