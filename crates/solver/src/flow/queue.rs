//! The tasks of each team, in the order of their turns.

use super::FlowModel;
use super::parts::{Part, Parts};
use super::plan::Plan;
use super::site::LocationId;
use super::teams::{ANY_REACH, TeamId};
use crate::problem::Problem;
use model::*;

/// One team's tasks, with a bit for each that has not started, and one for each that is ready to.
#[derive(Default)]
pub struct Queue {
    /// Each has the task's turn in its upper half, and its rank among the links in the lower.
    turns: Vec<u64>,
    pub tasks: Vec<TaskId>,
    unstarted: Vec<u64>,
    ready: Vec<u64>,
    /// The words before this one have no unstarted task.
    front: usize,
    ready_count: u32,
}

impl Queue {
    #[inline]
    pub fn mark_ready(&mut self, place: u32) {
        self.ready[place as usize / 64] |= 1 << (place % 64);
        self.ready_count += 1;
    }

    #[inline]
    pub fn mark_started(&mut self, place: u32) {
        self.ready[place as usize / 64] &= !(1 << (place % 64));
        self.unstarted[place as usize / 64] &= !(1 << (place % 64));
        self.ready_count -= 1;
        while self.unstarted.get(self.front) == Some(&0) {
            self.front += 1;
        }
    }

    #[inline]
    pub fn has_ready(&self) -> bool {
        self.ready_count > 0
    }

    pub fn first_ready_turn(&self) -> u64 {
        let mut first = [0];
        if self.ready_within(ANY_REACH, &mut first) > 0 { self.turns[first[0] as usize] } else { u64::MAX }
    }

    /// Fills `places` with the first ready tasks that have at most `reach` unstarted ones before them. Returns how
    /// many there are.
    #[inline]
    pub fn ready_within(&self, reach: u32, places: &mut [u32]) -> usize {
        let wanted = places.len().min(self.ready_count as usize);
        let (mut found, mut passed) = (0, 0);
        for word in self.front..self.ready.len() {
            let mut ready = self.ready[word];
            while ready != 0 {
                let bit = ready.trailing_zeros();
                if passed + (self.unstarted[word] & ((1 << bit) - 1)).count_ones() > reach {
                    return found;
                }
                places[found] = word as u32 * 64 + bit;
                found += 1;
                if found == wanted {
                    return found;
                }
                ready &= ready - 1;
            }
            passed += self.unstarted[word].count_ones();
            if passed > reach {
                break;
            }
        }
        found
    }
}

pub struct Queues {
    pub of: IdVec<TeamId, Queue>,
    /// Each task's place in its team's queue.
    pub places: IdVec<TaskId, u32>,
    turns: IdVec<TaskId, f32>,
    shares_before: IdVec<LocationId, f32>,
}

impl Queues {
    pub fn new(FlowModel { work, site }: &FlowModel) -> Self {
        let (places, turns) = (work.tasks.map(|_| 0), work.tasks.map(|_| 0.0));
        Self { of: IdVec::default(), places, turns, shares_before: site.loads.map(|_| 0.0) }
    }

    /// Lines up the tasks of a part, with none ready or started. No task's turn comes before a predecessor's, so teams
    /// that keep strictly to their turns can never wait for each other in a circle.
    pub fn line_up(
        &mut self,
        problem: &Problem,
        FlowModel { work, site }: &FlowModel,
        plan: &Plan,
        parts: &Parts,
        part: &Part,
    ) {
        while self.of.len() < plan.teams.all.len() {
            self.of.push(Queue::default());
        }
        for tour in part.territories.iter().map(|&territory| &plan.tours[territory]) {
            let whole: f64 = tour.iter().map(|&location| site.loads[location]).sum();
            let mut before = 0.0;
            for &location in tour {
                self.shares_before[location] = (before / whole) as f32;
                before += site.loads[location];
            }
        }
        part.teams.iter().for_each(|&team| self.of[team].turns.clear());
        for &task in &part.tasks {
            self.turns[task] =
                (plan.leads[task] + plan.tour_time * self.shares_before[site.location_of[task]]).max(0.0);
        }
        for &task in &part.tasks {
            let turn = self.turns[task];
            for &(next, _) in &work.followers[task] {
                self.turns[next] = self.turns[next].max(turn);
            }
            if work.tasks[task].competes {
                // Numbers from zero up are in the order of their bits.
                self.of[parts.team_of[task]]
                    .turns
                    .push(u64::from(turn.abs().to_bits()) << 32 | u64::from(work.tasks[task].rank));
            }
        }
        for &team in &part.teams {
            let Queue { turns, tasks, unstarted, ready, front, ready_count } = &mut self.of[team];
            turns.sort_unstable();
            tasks.clear();
            tasks.extend(turns.iter().map(|&turn| problem.timing.network.order[turn as u32 as usize]));
            (0..).zip(tasks.iter()).for_each(|(place, &task)| self.places[task] = place);
            unstarted.clear();
            unstarted.extend(tasks.chunks(64).map(|word| u64::MAX >> (64 - word.len())));
            ready.clear();
            ready.resize(unstarted.len(), 0);
            (*front, *ready_count) = (0, 0);
        }
    }
}
