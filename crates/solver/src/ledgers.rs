//! The ledgers of space and of the units that do not travel, for passes that take care of the routes themselves.

use crate::Problem;
use crate::pools::Pools;
use crate::problem::Demand;
use crate::space::Space;
use instance::Job;
use model::*;

pub struct Ledgers<'a> {
    problem: &'a Problem<'a>,
    pools: Pools,
    space: Option<Space<'a>>,
    /// Of the task in hand.
    demands: &'a [Demand],
}

impl<'a> Ledgers<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Self {
        let space = problem.layout.as_ref().map(|layout| Space::new(problem.project, layout));
        Self { problem, pools: Pools::new(problem.project), space, demands: &[] }
    }

    /// At the first start from `start` on that has room, or at `start` itself if the task is pinned.
    pub fn book(&mut self, task: TaskId, job: Job<'a>, start: WorkTime) -> WorkTime {
        self.consider(task);
        let start = if self.problem.project.tasks[task].pinned.is_some() { start } else { self.earliest(job, start) };
        self.take(job, job.span(start));
        start
    }

    /// Takes a task in hand; the methods below are about that task.
    pub fn consider(&mut self, task: TaskId) {
        let card = &self.problem.cards[task];
        self.space.iter_mut().for_each(|space| space.consider(task, &card.places));
        self.demands = &card.demands;
    }

    fn pooled(&self) -> impl Iterator<Item = &'a Demand> + use<'a> {
        self.demands.iter().filter(|demand| demand.stop.get().is_none())
    }

    pub fn earliest(&mut self, job: Job, mut start: WorkTime) -> WorkTime {
        loop {
            let in_space = self.space.as_mut().map_or(start, |space| space.earliest(job, start));
            start = self.pooled().fold(in_space, |start, demand| self.pools.earliest(demand, job, start));
            if start == in_space {
                return start;
            }
        }
    }

    pub fn take(&mut self, job: Job<'a>, span: Span) {
        self.pooled().for_each(|demand| self.pools.take(demand, span));
        self.space.iter_mut().for_each(|space| space.take(job, span));
    }
}
