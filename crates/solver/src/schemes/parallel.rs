//! The parallel scheme: time runs on, and whatever fits starts at once. It leaves no unit idle for the sake of a more
//! urgent task, so it packs scarce resources in ways that the serial scheme seldom finds.
//!
//! It knows only links, dates and capacities, on one calendar. Its result is an order for a real pass to follow.

use crate::problem::Problem;
use instance::{Feature, TaskTimes};
use model::*;
use wide::f32x4;

/// The scheme ignores all of these features except first starts. That is safe, since a real pass follows, and its
/// orders are still useful.
const SUPPORTS: &[Feature] = &[
    Feature::Calendars,
    Feature::NotBefore,
    Feature::Pins,
    Feature::Deadlines,
    Feature::Openings,
    Feature::Depots,
    Feature::Travel,
    Feature::Space,
];

/// Resources are tested this many at a time.
const BANK: usize = 4;

/// The shares of one bank of resources that a task holds.
#[derive(Clone, Copy)]
struct Shares {
    bank: usize,
    of_each: f32x4,
}

/// A task whose predecessors have all started.
#[derive(Clone, Copy)]
struct Candidate {
    priority: f32,
    task: TaskId,
    ready: u32,
    /// The task's shares of its first bank, which is often its only one.
    shares: Shares,
}

pub struct Parallel {
    durations: IdVec<TaskId, u32>,
    releases: IdVec<TaskId, u32>,
    predecessor_counts: IdVec<TaskId, u32>,
    /// Each task's successors, with the least time from its start to theirs.
    followers: Grouped<TaskId, (TaskId, i64)>,
    shares: Grouped<TaskId, Shares>,
    banks: usize,
}

impl Parallel {
    pub fn supports(problem: &Problem) -> bool {
        problem.features.are_all_in(SUPPORTS)
    }

    pub fn new(problem: &Problem) -> Self {
        let timing = &*problem.timing;
        let durations = timing.tasks.map(|task| task.duration.0 as u32);
        let follower = |link: &Link| {
            let own = if link.kind.leaves_finish() { durations[link.from] } else { 0 };
            let next = if link.kind.enters_finish() { durations[link.to] } else { 0 };
            (link.from, (link.to, i64::from(own) + link.lag.0 - i64::from(next)))
        };
        let shares_of = |task: TaskId| {
            let mut banks = std::collections::BTreeMap::<usize, [f32; BANK]>::new();
            for demand in &problem.task_data[task].demands {
                let at = demand.resource.index();
                banks.entry(at / BANK).or_default()[at % BANK] = demand.share(problem) as f32;
            }
            let banks = if banks.is_empty() { [(0, [0.0; BANK])].into() } else { banks };
            banks.into_iter().map(|(bank, of_each)| Shares { bank, of_each: of_each.into() })
        };
        let release = |task: &TaskTimes| task.pinned.or(task.not_before).map_or(0, |date| problem.ticks(date));
        Self {
            releases: timing.tasks.map(release),
            predecessor_counts: timing
                .tasks
                .ids()
                .map(|task| problem.timing.network.incoming[task].len() as u32)
                .collect(),
            followers: Grouped::new(timing.tasks.len(), timing.links.iter().map(follower)),
            shares: timing.tasks.ids().map(shares_of).collect(),
            banks: problem.resources.len() / BANK + 1,
            durations,
        }
    }

    /// Each task's start and finish. Of the tasks that could start, those with the least priority figure go first.
    pub fn run(&self, priorities: &IdVec<TaskId, f32>) -> [IdVec<TaskId, u32>; 2] {
        // The capacity is a little over 1, to allow for the rounding of the shares.
        let full = f32x4::splat(1.0 + 1e-4);
        let mut starts = self.releases.clone();
        let mut waiting = self.predecessor_counts.clone();
        let (mut free, mut now) = (vec![full; self.banks], 0);
        let mut freed: Vec<TaskId> = waiting.ids().filter(|&task| waiting[task] == 0).collect();
        let mut candidates = Vec::<Candidate>::with_capacity(64);
        let mut running = Vec::<(u32, TaskId)>::with_capacity(64);
        while !(freed.is_empty() && candidates.is_empty()) {
            for task in freed.drain(..) {
                let new =
                    Candidate { priority: priorities[task], task, ready: starts[task], shares: self.shares[task][0] };
                candidates.insert(candidates.partition_point(|other| other.priority < new.priority), new);
            }
            let mut next = u32::MAX;
            candidates.retain(|&Candidate { task, ready, shares, .. }| {
                let fits = |shares: &Shares| shares.of_each.simd_le(free[shares.bank]).all();
                next = next.min(if ready > now { ready } else { u32::MAX });
                if !((ready <= now) & fits(&shares)) || !self.shares[task][1..].iter().all(fits) {
                    return true;
                }
                self.shares[task].iter().for_each(|shares| free[shares.bank] -= shares.of_each);
                starts[task] = now;
                running.push((now.saturating_add(self.durations[task]), task));
                for &(follower, offset) in &self.followers[task] {
                    starts[follower] = starts[follower].max((i64::from(now) + offset).clamp(0, u32::MAX.into()) as u32);
                    waiting[follower] -= 1;
                    if waiting[follower] == 0 {
                        freed.push(follower);
                        next = next.min(starts[follower].max(now));
                    }
                }
                false
            });
            now = running.iter().map(|task| task.0).fold(next, u32::min);
            running.retain(|&(finish, task)| {
                if finish <= now {
                    self.shares[task].iter().for_each(|shares| free[shares.bank] += shares.of_each);
                }
                finish > now
            });
            if running.is_empty() {
                free.fill(full);
            }
        }
        let finishes =
            starts.iter().zip(self.durations.iter()).map(|(start, duration)| start.saturating_add(*duration)).collect();
        [starts, finishes]
    }
}
