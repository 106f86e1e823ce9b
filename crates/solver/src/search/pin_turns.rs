//! How much of an island's budget the two searches among pins get, and what becomes of their results.

use super::justifier::Justifier;
use super::pace::{ROUNDS, Spent, Turn};
use crate::polish::rerouted;
use crate::problem::Problem;
use crate::sequences::SequenceSearch;
use crate::shortlist::Shortlist;
use model::*;

/// Their share of a round if most passes miss a pin.
const SHARE_IF_PASSES_MISS: f64 = 0.9;
/// Their share if passes keep the pins, but the annealing suits the problem.
const SHARE_FOR_ANNEALING: f64 = 0.5;
/// The annealing begins in this round, from the best that the other searches have found.
const FIRST_ANNEALING_ROUND: u64 = 12;
/// It suits a problem with at least `SOME` of its tasks pinned among the others, if they each need about one gang. If
/// they need more, it beats the justifier only once `MOST` are pinned, and then it begins later.
const SOME: f64 = 0.02;
const MOST: f64 = 0.35;
const ABOUT_ONE_GANG: f64 = 1.25;
const LATER_ANNEALING_ROUND: u64 = 28;
/// With fewer passes than this to come, the annealing could not recover from its hottest part, and skips some of it.
const AMPLE_PASSES: f64 = 3000.0;
/// A step takes at most about this many passes, with the rerouting of its result.
const PASSES_IN_A_STEP: u64 = 8;

struct Annealing<'a> {
    search: SequenceSearch<'a>,
    first_round: u64,
    /// The figures of the best schedule when the search was last told of it.
    aimed_past: Option<Figures>,
}

pub struct PinTurns<'a> {
    problem: &'a Problem,
    seed: u64,
    justifier: Justifier<'a>,
    annealing: Option<Annealing<'a>>,
    /// The round in which to see whether the annealing suits the problem.
    next_look: Option<u64>,
    /// The share of the tasks that are pinned among the others. Those of a freeze come first, and do not count.
    share_in_the_way: f64,
    reroutings: u64,
    pub spent: Spent,
    owed: f64,
}

impl<'a> PinTurns<'a> {
    pub fn new(problem: &'a Problem, seed: u64) -> Self {
        let free_from = problem.first_free_starts();
        let is_in_the_way = |&&(task, _): &&(TaskId, WorkTime)| {
            let start = problem.critical_path.early[task].start;
            problem.task_data[task].demands.iter().any(|demand| start > free_from[demand.resource])
        };
        let share_in_the_way =
            problem.pins.iter().filter(is_in_the_way).count() as f64 / problem.task_data.len() as f64;
        Self {
            problem,
            seed,
            justifier: Justifier::new(problem, seed),
            annealing: None,
            next_look: (share_in_the_way >= SOME).then_some(FIRST_ANNEALING_ROUND),
            share_in_the_way,
            reroutings: 0,
            spent: Spent::default(),
            owed: 0.0,
        }
    }

    /// The share of the round that they are to have. `best` is the best schedule so far.
    pub fn begin_round(&mut self, round: u64, best: &Schedule, passes_mostly_miss: bool) -> f64 {
        if self.next_look.take_if(|look| *look <= round).is_some()
            && let Some(search) = SequenceSearch::from_schedule(self.problem, best, self.seed)
        {
            if search.lanes_per_task() <= ABOUT_ONE_GANG || round >= LATER_ANNEALING_ROUND {
                self.annealing = Some(Annealing { search, first_round: round, aimed_past: None });
            } else if self.share_in_the_way >= MOST {
                self.next_look = Some(LATER_ANNEALING_ROUND);
            }
        }
        match (passes_mostly_miss, &self.annealing) {
            (true, _) => SHARE_IF_PASSES_MISS,
            (false, Some(_)) => SHARE_FOR_ANNEALING,
            (false, None) => 0.0,
        }
    }

    pub fn is_annealing(&self) -> bool {
        self.annealing.is_some()
    }

    fn passes(&self) -> u64 {
        self.justifier.passes + self.reroutings + self.annealing.as_ref().map_or(0, |own| own.search.passes())
    }

    /// Says whether the best schedule has changed.
    pub fn take_turn(&mut self, turn: Turn<impl Fn() -> f64>, shortlist: &mut Shortlist) -> bool {
        let turn = turn.after(self.spent, &mut self.owed);
        let progress = self.annealing.as_ref().map_or(0.0, |annealing| annealing.progress(turn.round));
        let mut has_news = false;
        while turn.is_open(self.passes(), PASSES_IN_A_STEP) {
            let found = match &mut self.annealing {
                Some(annealing) => annealing.step(shortlist, progress),
                None => self.justifier.step(shortlist.peek(), &|| turn.has_time()),
            };
            if let Some(found) = found {
                has_news |= shortlist.offer(rerouted(self.problem, &found, &|| turn.has_time()));
                self.reroutings += 1;
            }
        }
        self.spent = turn.spent(self.passes());
        has_news
    }
}

impl Annealing<'_> {
    fn progress(&self, round: u64) -> f64 {
        let rounds = (ROUNDS - self.first_round).max(1) as f64;
        let expected = self.search.passes() as f64 * rounds / (round - self.first_round).max(1) as f64;
        1.0 - (ROUNDS - round) as f64 / rounds * (0.3 + 0.7 * expected / AMPLE_PASSES).min(1.0)
    }

    fn step(&mut self, shortlist: &Shortlist, progress: f64) -> Option<Schedule> {
        if self.aimed_past.replace(shortlist.figures()) != Some(shortlist.figures()) {
            self.search.aim_past(shortlist.peek());
        }
        self.search.step(progress)
    }
}
