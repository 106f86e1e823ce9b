//! How much of an island's budget the search for flow gets, what it aims at when, and when its results are polished.

use super::pace::{ROUNDS, Spent, Turn};
use super::polisher::{POLISH_PASSES, Polisher, buys_waiting_dearly};
use crate::flow::{Aim, FlowModel, FlowSearch};
use crate::problem::Problem;
use crate::shortlist::Shortlist;
use model::*;

/// The planner's plans may take this many rounds.
const ROUNDS_FOR_RECIPES: u64 = 12;
/// Until these rounds the search presses for an earlier finish. With a tolerance, most of the time goes to using it.
const PRESSING_ROUNDS: u64 = 54;
const PRESSING_ROUNDS_WITH_TOLERANCE: u64 = 26;
/// The shares of a round while the search for flow has the earlier dates, while it is near, and while it is far behind.
const SHARE_IF_AHEAD: f64 = 0.9;
const SHARE_IF_NEAR: f64 = 0.4;
const SHARE_IF_BEHIND: f64 = 0.05;
const NEAR: f64 = 0.03;
/// If the other searches have found the schedule to work on, its routes get this many rounds first.
const ROUNDS_FOR_ROUTES: u64 = 20;
/// The last polish comes this many rounds before the end, so that it is not cut short.
const LAST_POLISH: u64 = 2;

pub struct FlowTurns<'a> {
    problem: &'a Problem,
    model: &'a FlowModel,
    seed: u64,
    search: Option<FlowSearch<'a>>,
    /// The search's last result, until it is polished.
    unpolished: Option<Schedule>,
    polisher: Polisher<'a>,
    /// The figures of the best schedule when the plans last followed it.
    followed: Option<Figures>,
    has_ended_recipes: bool,
    has_tried_patience: bool,
    pub spent: Spent,
    owed: f64,
}

impl<'a> FlowTurns<'a> {
    pub fn new(problem: &'a Problem, model: &'a FlowModel, seed: u64) -> Self {
        let polisher = Polisher::new(problem, seed);
        Self {
            problem,
            model,
            seed,
            search: None,
            unpolished: None,
            polisher,
            followed: None,
            has_ended_recipes: false,
            has_tried_patience: false,
            spent: Spent::default(),
            owed: 0.0,
        }
    }

    fn passes(&self) -> u64 {
        self.search.as_ref().map_or(0, FlowSearch::passes) + self.polisher.passes
    }

    /// Whether the objective has no more use for early dates, once they have been searched for.
    fn is_for_order(&self) -> bool {
        !self.problem.objective.is_for_early_dates()
    }

    /// Whether a shorter makespan counts for more than any waiting or walking.
    fn puts_finish_first(&self) -> bool {
        self.problem.objective.criteria().find(|&criterion| criterion != Criterion::Lateness)
            == Some(Criterion::Makespan)
    }

    fn pressing_rounds(&self) -> u64 {
        match (self.puts_finish_first(), self.is_for_order()) {
            (false, _) => 0,
            (true, false) => PRESSING_ROUNDS,
            (true, true) => PRESSING_ROUNDS_WITH_TOLERANCE,
        }
    }

    /// `by_dates` are the best figures of the search for early dates.
    pub fn share(&self, round: u64, shortlist: &Shortlist, by_dates: Figures) -> f64 {
        let Some(search) = self.search.as_ref().filter(|search| !search.is_trying_recipes()) else { return 1.0 };
        let Some(own) = search.best_figures() else { return SHARE_IF_NEAR / 2.0 };
        if self.is_for_order() && round > self.pressing_rounds() {
            return if shortlist.figures().lateness > WorkTime::ZERO { SHARE_IF_NEAR } else { 1.0 };
        }
        let near = WorkTime((by_dates.makespan.0 as f64 * NEAR) as i64);
        let objective = self.problem.objective.for_early_dates();
        let nearly = Figures { makespan: own.makespan - near, ..own };
        if objective.is_no_worse(own, by_dates) {
            SHARE_IF_AHEAD
        } else if objective.is_no_worse(nearly, by_dates) || self.is_for_order() {
            SHARE_IF_NEAR
        } else {
            SHARE_IF_BEHIND
        }
    }

    /// Says whether the best schedule has changed.
    pub fn take_turn(&mut self, turn: Turn<impl Fn() -> f64>, shortlist: &mut Shortlist) -> bool {
        let turn = turn.after(self.spent, &mut self.owed);
        let mut has_news = self.is_for_order() && self.work_on_routes(&turn, shortlist);
        if turn.is_open(self.passes(), 4) {
            has_news |= self.search(&turn, shortlist);
        }
        let round = turn.round;
        let is_due = round > 1 && round.is_power_of_two() || round.is_multiple_of(16) || round + LAST_POLISH >= ROUNDS;
        let is_too_soon = self.polisher.is_slow() && self.is_for_order() && round <= self.pressing_rounds();
        if is_due
            && !is_too_soon
            && turn.has_room(self.passes(), POLISH_PASSES)
            && let Some(found) = self.unpolished.take()
        {
            has_news |= self.polish(found, &turn, shortlist);
        }
        self.spent = turn.spent(self.passes());
        has_news
    }

    /// Whether the best plan's dates are as good as the best schedule's.
    fn is_in_time(&self, shortlist: &Shortlist) -> bool {
        self.search.as_ref().and_then(FlowSearch::best_figures).is_some_and(|own| is_in_the_running(own, shortlist))
    }

    /// If no plan has got within the tolerance, the schedule that has is made as tidy as it can be.
    fn work_on_routes(&mut self, turn: &Turn<impl Fn() -> f64>, shortlist: &mut Shortlist) -> bool {
        let first_round = self.pressing_rounds().max(ROUNDS_FOR_RECIPES) + 1;
        if turn.round == first_round && !self.is_in_time(shortlist) {
            self.polisher.begin_routes(shortlist.peek());
        }
        let mut may_improve = turn.round < first_round + ROUNDS_FOR_ROUTES;
        while may_improve && turn.is_open(self.passes(), 2 * POLISH_PASSES) {
            may_improve = self.polisher.shorten_routes(shortlist.objective());
        }
        if may_improve || !turn.has_room(self.passes(), POLISH_PASSES) {
            return false;
        }
        self.polisher.end_routes().is_some_and(|shortened| self.polish(shortened, turn, shortlist))
    }

    fn search(&mut self, turn: &Turn<impl Fn() -> f64>, shortlist: &mut Shortlist) -> bool {
        let (round, pressing_rounds) = (turn.round, self.pressing_rounds());
        let presses_finish = round <= pressing_rounds;
        let aim = Aim {
            objective: if presses_finish { self.problem.objective } else { shortlist.objective() },
            presses_finish,
        };
        let (first, last) = if presses_finish { (0, pressing_rounds) } else { (pressing_rounds, ROUNDS - LAST_POLISH) };
        let rounds_left = last.saturating_sub(round) as f64;
        let runs_left = self.spent.passes as f64 / round as f64 * rounds_left;
        let counts_order = self.is_for_order() && !presses_finish;
        let should_follow = counts_order && !self.is_in_time(shortlist);

        let search = self
            .search
            .get_or_insert_with(|| FlowSearch::new(self.problem, self.model, shortlist.peek(), aim, self.seed));
        if round > ROUNDS_FOR_RECIPES {
            if !std::mem::replace(&mut self.has_ended_recipes, true) {
                search.stop_trying_recipes();
            }
            if counts_order && !std::mem::replace(&mut self.has_tried_patience, true) {
                search.try_patience();
            }
            let is_free = !search.is_trying_recipes();
            if should_follow && is_free && self.followed.replace(shortlist.figures()) != Some(shortlist.figures()) {
                search.try_following();
            }
        }
        let mut was_trying_recipes = None;
        while turn.is_open(search.passes() + self.polisher.passes, 3) {
            if was_trying_recipes.replace(search.is_trying_recipes()) != Some(search.is_trying_recipes()) {
                search.aim_at(aim, rounds_left / (last - first) as f64, runs_left);
            }
            search.step(shortlist.peek());
        }
        let found = if turn.has_room(search.passes() + self.polisher.passes, 2) { search.take_found() } else { None };
        let Some(found) = found else { return false };
        self.unpolished = Some(found.clone());
        offer(found, shortlist)
    }

    fn polish(&mut self, schedule: Schedule, turn: &Turn<impl Fn() -> f64>, shortlist: &mut Shortlist) -> bool {
        // Polishing does little for the dates, so it is of no use to a schedule that loses by those.
        is_in_the_running(schedule.figures(), shortlist)
            && offer(self.polisher.polished(schedule, shortlist.objective(), &|| turn.has_time()), shortlist)
    }
}

fn is_in_the_running(figures: Figures, shortlist: &Shortlist) -> bool {
    let at_best = Figures { peak: 0.0, idle: -1.0, distance: 0.0, ..figures };
    shortlist.objective().is_no_worse(at_best, shortlist.figures())
}

fn offer(schedule: Schedule, shortlist: &mut Shortlist) -> bool {
    !buys_waiting_dearly(shortlist.objective(), schedule.figures(), shortlist.figures()) && shortlist.offer(schedule)
}
