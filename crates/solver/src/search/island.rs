//! One thread's search. It shares its budget among the search for early dates, the search for flow, and the search that
//! keeps pins, and holds the best that any of them has found.

use super::context::SearchContext;
use super::dates::DateSearch;
use super::flow_turns::FlowTurns;
use super::pace::{Pace, ROUNDS, Spent, Turn};
use super::pin_turns::PinTurns;
use super::state::Report;
use crate::shortlist::Shortlist;
use model::*;

pub struct Island<'a> {
    context: &'a SearchContext,
    dates: DateSearch<'a>,
    flow: Option<FlowTurns<'a>>,
    pins: Option<PinTurns<'a>>,
    shortlist: Shortlist,
    /// Whether the best schedule has changed since the last report.
    has_news: bool,
}

impl<'a> Island<'a> {
    pub fn new(context: &'a SearchContext, first: &Schedule, seed: u64) -> Self {
        let problem = &*context.forward;
        Self {
            context,
            dates: DateSearch::new(context, first, seed),
            flow: context.flow.as_ref().map(|model| FlowTurns::new(problem, model, seed)),
            pins: (!problem.pins.is_empty()).then(|| PinTurns::new(problem, seed)),
            shortlist: Shortlist::new(problem.objective, first.clone()),
            has_news: false,
        }
    }

    /// What the searches other than that for dates have used.
    fn spent_aside(&self) -> Spent {
        self.flow.as_ref().map(|flow| flow.spent).unwrap_or_default()
            + self.pins.as_ref().map(|pins| pins.spent).unwrap_or_default()
    }

    pub fn passes(&self) -> u64 {
        self.dates.passes() + self.spent_aside().passes
    }

    fn cannot_improve(&self) -> bool {
        self.shortlist.objective().is_no_worse(self.shortlist.figures(), self.context.ideal)
    }

    pub fn report(&mut self) -> Report<Schedule> {
        Report {
            passes: self.passes(),
            ideal: self.context.ideal,
            is_at_bound: self.cannot_improve(),
            found: std::mem::take(&mut self.has_news).then(|| self.shortlist.best()),
        }
    }

    pub fn adopt(&mut self, schedule: &Schedule) {
        self.shortlist.offer(schedule.clone());
        self.dates.adopt(schedule);
    }

    /// Searches for one round. `elapsed` gives the seconds since the island began. The search may run a little past the
    /// round's end, but never past the end of the whole budget.
    pub fn run_round(&mut self, pace: &Pace, round: u64, elapsed: impl Fn() -> f64) {
        if self.cannot_improve() {
            return;
        }
        let (best, passes_mostly_miss) = (self.shortlist.peek(), self.dates.mostly_misses_pins());
        let for_pins = self.pins.as_mut().map_or(0.0, |pins| pins.begin_round(round, best, passes_mostly_miss));
        let for_flow = self.flow.as_ref().map_or(0.0, |flow| flow.share(round, &self.shortlist, self.dates.best()));
        // The planner's plans come first. Once the annealing has begun, it does.
        let is_annealing = self.pins.as_ref().is_some_and(PinTurns::is_annealing);
        let flow_share = if is_annealing { for_flow * (1.0 - for_pins) } else { for_flow };
        let pin_share = if is_annealing { for_pins } else { for_pins * (1.0 - for_flow) };
        let mut passes = self.passes();
        if let Some(flow) = &mut self.flow {
            let before = flow.spent.passes;
            self.has_news |= flow.take_turn(Turn::new(pace, round, flow_share, passes, &elapsed), &mut self.shortlist);
            passes += flow.spent.passes - before;
        }
        if let Some(pins) = &mut self.pins {
            self.has_news |= pins.take_turn(Turn::new(pace, round, pin_share, passes, &elapsed), &mut self.shortlist);
        }
        let share = 1.0 - pin_share - flow_share;
        if share <= 0.0 && round < ROUNDS || self.cannot_improve() {
            return;
        }
        // Breeding on from a tidy schedule would only scatter it, unless that is clearly the shorter one.
        if self.pins.is_some() || round.is_multiple_of(8) {
            self.dates.adopt(self.shortlist.peek());
        }
        self.dates.run_round(pace, round, self.spent_aside(), share, &elapsed);
        if let Some(found) = self.dates.take_found() {
            self.has_news |= self.shortlist.offer(found);
        }
    }
}
