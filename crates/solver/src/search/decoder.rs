//! Turns an order of tasks into an [`Individual`], by whichever pass the problem allows.

use super::context::SearchContext;
use super::individual::{Direction, Individual};
use crate::schemes::{Dense, Parallel, Pass};
use model::*;
use std::cell::OnceCell;

/// Of two schedules of one length, the one whose work lies earlier has more room to get shorter.
const WEIGHT_OF_LATE_WORK: f64 = 0.15;
/// A schedule also has more room to get shorter if fewer of its tasks are tied to the finish by their links.
const WEIGHT_OF_CRITICAL_TASKS: f64 = 0.08;
/// Walking twice as far as the first schedule counts as this share of the makespan.
const WEIGHT_OF_DISTANCE: f64 = 0.005;

enum Placer<'a> {
    Dense(Dense),
    General(Pass<'a>),
}

pub struct Decoder<'a> {
    context: &'a SearchContext,
    /// This and `parallel` are indexed by [`Direction`].
    placers: [Placer<'a>; 2],
    parallel: [OnceCell<Parallel>; 2],
    durations: IdVec<TaskId, u32>,
    usual_distance: f64,
    /// The schedule from the last general pass.
    latest: Option<Schedule>,
}

impl<'a> Decoder<'a> {
    pub fn new(context: &'a SearchContext, first: &Schedule) -> Self {
        let placer = |direction| {
            Dense::new(context.problem(direction))
                .map_or_else(|| Placer::General(Pass::new(context.problem(direction))), Placer::Dense)
        };
        let distance = first.figures().distance;
        Self {
            context,
            placers: [Direction::Forward, Direction::Backward].map(placer),
            parallel: Default::default(),
            durations: context.forward.timing.tasks.map(|task| task.duration.0 as u32),
            usual_distance: if distance > 0.0 { distance } else { f64::INFINITY },
            latest: None,
        }
    }

    /// Returns `None` if the pass misses a pin, or runs past the horizon.
    pub fn decode(
        &mut self,
        direction: Direction,
        order: &[TaskId],
        least_wait: IdVec<TaskId, bool>,
    ) -> Option<Individual> {
        let starts = match &mut self.placers[direction as usize] {
            Placer::Dense(dense) => dense.decode(order).map(|&start| start as u32),
            Placer::General(pass) => {
                let schedule = pass.run_in_order(order, &least_wait).ok()?;
                let individual = self.individual_of(direction, &schedule, least_wait);
                self.latest = Some(schedule);
                return Some(individual);
            }
        };
        let finishes: IdVec<TaskId, u32> =
            starts.iter().zip(self.durations.iter()).map(|(start, duration)| start + duration).collect();
        let timing = &self.context.problem(direction).timing;
        let makespan = WorkTime(finishes.iter().copied().max().unwrap_or(0).into());
        let mut lateness = timing.project_lateness(makespan);
        if self.context.has_deadlines {
            for (task, &finish) in finishes.entries() {
                lateness += timing.lateness(task, Instant(finish.into()));
            }
        }
        let figures = Figures { lateness, makespan, ..Figures::default() };
        self.latest = None;
        Some(self.individual(direction, [starts, finishes], least_wait, figures))
    }

    /// Decodes by the parallel scheme. That ignores some rules, so only the order of the result can be relied on.
    pub fn decode_parallel(
        &self,
        direction: Direction,
        priorities: &IdVec<TaskId, f32>,
        least_wait: IdVec<TaskId, bool>,
    ) -> Individual {
        let times = self.parallel[direction as usize]
            .get_or_init(|| Parallel::new(self.context.problem(direction)))
            .run(priorities);
        let makespan = WorkTime(times[1].iter().copied().max().unwrap_or(0).into());
        self.individual(direction, times, least_wait, Figures { makespan, ..Figures::default() })
    }

    pub fn individual_of(
        &self,
        direction: Direction,
        schedule: &Schedule,
        least_wait: IdVec<TaskId, bool>,
    ) -> Individual {
        let problem = self.context.problem(direction);
        let times = [
            schedule.spans.map(|span| problem.ticks(span.start)),
            schedule.spans.map(|span| problem.ticks(span.finish)),
        ];
        self.individual(direction, times, least_wait, schedule.figures())
    }

    /// Works out the fitness. The given times run in the direction of the pass, and are turned forward here.
    fn individual(
        &self,
        direction: Direction,
        [mut starts, mut finishes]: [IdVec<TaskId, u32>; 2],
        least_wait: IdVec<TaskId, bool>,
        figures: Figures,
    ) -> Individual {
        let mut moment = 0.0;
        let mut mass = f64::MIN_POSITIVE;
        for ((&start, &finish), &weight) in starts.iter().zip(finishes.iter()).zip(self.context.weights.iter()) {
            let work = f64::from(weight) * f64::from(finish - start);
            moment += work * (f64::from(start) + f64::from(finish));
            mass += work;
        }
        let critical = self.critical_tasks(direction, &starts, figures.makespan);
        if direction == Direction::Backward {
            std::mem::swap(&mut starts, &mut finishes);
            starts.iter_mut().chain(finishes.iter_mut()).for_each(|time| *time = figures.makespan.0 as u32 - *time);
        }
        let walked = WEIGHT_OF_DISTANCE * figures.distance / self.usual_distance;
        let (first, second) = self.context.objective.fitness(figures, walked);
        let fitness =
            (first, second + WEIGHT_OF_LATE_WORK * moment / (2.0 * mass) + WEIGHT_OF_CRITICAL_TASKS * critical);
        Individual { direction, starts, finishes, least_wait, figures, fitness }
    }

    /// A penalty in ticks for critical tasks. It is a fifth of the mean duration for each task with no float by its
    /// links, and less for one with a little.
    fn critical_tasks(&self, direction: Direction, starts: &[u32], makespan: WorkTime) -> f64 {
        let length = makespan.0 as f32;
        let step = self.context.mean_duration / 5.0;
        let nearness = |(&start, &reach): (&u32, &f32)| step / (step + (length - start as f32 - reach).max(0.0));
        let near = starts.iter().zip(self.context.reach[direction as usize].iter()).map(nearness);
        f64::from(step * near.map(|nearness| nearness * nearness).sum::<f32>())
    }

    /// The schedule of the individual that was decoded last, which must have come from a forward pass.
    pub fn schedule(&mut self, individual: &Individual) -> Schedule {
        self.latest.take().unwrap_or_else(|| {
            let span = |task| Span {
                start: Instant(individual.starts[task].into()),
                finish: Instant(individual.finishes[task].into()),
            };
            self.context.forward.schedule(individual.starts.ids().map(span).collect(), IdVec::default())
        })
    }
}
