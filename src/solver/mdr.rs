//! The moving delay ratio: at each step, take the task that travel delays least for its duration.

use super::Ranking;
use super::pass::{Failure, Pass};
use super::rules::{Frontier, Rank};
use crate::model::*;
use std::collections::BTreeSet;

/// With up to this many tasks eligible, all of them are weighed.
const WEIGH_ALL: usize = 256;
/// Otherwise, this many of the most urgent are, and some near the units that come free first.
const URGENT: usize = 2;

#[derive(Clone, Copy, Default)]
struct Weighed {
    ready: WorkTime,
    ratio: f64,
    /// The step at which `ratio` was worked out; 0 for never.
    at_step: u32,
}

struct Picker<'r, 'a> {
    pass: &'r mut Pass<'a>,
    ranking: &'r Ranking,
    ties: &'r IdVec<Rank, Rank>,
    eligible: BTreeSet<Rank>,
    weighed: IdVec<TaskId, Weighed>,
    /// The step at which each resource was last booked, which outdates the ratios of its tasks.
    booked_at_step: IdVec<ResourceId, u32>,
    step: u32,
}

pub fn place_all(pass: &mut Pass, ranking: &Ranking, ties: &IdVec<Rank, Rank>) -> Result<(), Failure> {
    let project = pass.problem.project;
    let mut frontier = Frontier::new(pass.problem);
    let mut picker = Picker {
        pass,
        ranking,
        ties,
        eligible: BTreeSet::new(),
        weighed: IdVec::filled(project.tasks.len(), Weighed::default()),
        booked_at_step: IdVec::filled(project.resources.len(), 0),
        step: 1,
    };
    frontier.first().for_each(|task| picker.admit(task));
    let (mut candidates, mut nearby) = (Vec::new(), Vec::new());
    while let Some(task) = picker.pick(&mut candidates, &mut nearby) {
        picker.place(task)?;
        frontier.after(task).for_each(|task| picker.admit(task));
    }
    Ok(())
}

impl Picker<'_, '_> {
    fn admit(&mut self, task: TaskId) {
        self.weighed[task].ready = self.pass.problem.timing.ready(task, &self.pass.spans);
        self.eligible.insert(self.ranking.ranks[task]);
        self.mark_waiting(task, true);
    }

    fn place(&mut self, task: TaskId) -> Result<(), Failure> {
        self.eligible.remove(&self.ranking.ranks[task]);
        self.mark_waiting(task, false);
        self.pass.problem.demands[task].iter().for_each(|demand| self.booked_at_step[demand.resource] = self.step);
        self.step += 1;
        self.pass.place(task, self.weighed[task].ready)
    }

    fn mark_waiting(&mut self, task: TaskId, is_waiting: bool) {
        for demand in &self.pass.problem.demands[task] {
            if let Some((crew, stop)) = self.pass.crews[demand.resource].as_mut().zip(demand.stop) {
                crew.mark_waiting(stop, is_waiting);
            }
        }
    }

    fn pick(&mut self, candidates: &mut Vec<Rank>, nearby: &mut Vec<TaskId>) -> Option<TaskId> {
        let first = *self.eligible.first()?;
        let (most_urgent, tie) = (self.ranking.tasks[first], self.ties[first]);
        let mut best = (self.ratio(most_urgent), most_urgent);
        if best.0 == 0.0 {
            return Some(most_urgent);
        }
        let is_few = self.eligible.len() <= WEIGH_ALL;
        let tied = self.eligible.iter().take_while(|&&rank| self.ties[rank] == tie);
        candidates.clear();
        candidates.extend(tied.take(if is_few { WEIGH_ALL } else { URGENT }).skip(1));
        if !is_few {
            for demand in &self.pass.problem.demands[most_urgent] {
                self.pass.crews[demand.resource].iter_mut().for_each(|crew| crew.waiting_near_free_units(nearby));
            }
            candidates
                .extend(nearby.drain(..).map(|task| self.ranking.ranks[task]).filter(|&rank| self.ties[rank] == tie));
            candidates.sort_unstable();
        }
        for &rank in candidates.iter() {
            let task = self.ranking.tasks[rank];
            let ratio = self.ratio(task);
            if ratio < best.0 {
                best = (ratio, task);
            }
            if ratio == 0.0 {
                break;
            }
        }
        Some(best.1)
    }

    fn ratio(&mut self, task: TaskId) -> f64 {
        let (problem, Weighed { ready, ratio, at_step }) = (self.pass.problem, self.weighed[task]);
        if problem.demands[task].iter().all(|demand| self.booked_at_step[demand.resource] < at_step) {
            return ratio;
        }
        let travelling = self.pass.earliest_with_units(task, ready, Travel::Timed);
        let instantly =
            if travelling == ready { ready } else { self.pass.earliest_with_units(task, ready, Travel::Instant) };
        let ratio = (travelling - instantly).0.max(0) as f64 / problem.ledger_job(task).duration.0 as f64;
        self.weighed[task] = Weighed { ready, ratio, at_step: self.step };
        ratio
    }
}
