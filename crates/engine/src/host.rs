//! What solving needs from its surroundings, and what it tells them.

use crate::engine::Engine;
use model::*;
use serde::{Deserialize, Serialize};
use solver::Rule;
use solver::search::{Report, SearchContext};

/// Brings the clock, and runs the islands of a search. Schedules that pass through it are the solver's own, not the
/// user's.
#[expect(async_fn_in_trait, reason = "no future crosses a thread, so none needs to be `Send`")]
pub trait Host {
    /// In seconds. All islands must agree on it.
    fn now(&self) -> f64;

    /// Asked between the rules' passes, and before the search. If it is true, the best schedule so far is the result.
    async fn is_interrupted(&mut self) -> bool;

    /// Has [`run_island`](crate::run_island) run once for each assignment.
    fn start_islands(&mut self, start: SearchStart) -> Result<(), Fault>;

    /// The next report from any island, with that island's number. `None` ends the search, as when the user has
    /// stopped it. A host that can end its islands in the middle of a pass also gives `None` soon after the `deadline`.
    async fn next_report(&mut self, deadline: Option<f64>) -> Result<Option<(usize, Report<Schedule>)>, Fault>;

    /// Sends the best schedule to every island.
    fn share_best(&mut self, best: &Schedule);

    fn stop_islands(&mut self);
}

/// The search ends when either the passes or the time run out.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// Over all islands, the rules' passes included.
    pub passes: Option<u64>,
    /// By the host's clock.
    pub deadline: Option<f64>,
    /// Whether the deadline also cuts the rules short. A page shows each result as it comes, so it lets them finish.
    pub is_strict: bool,
    pub seed: u64,
    pub islands: usize,
}

pub struct SearchStart<'a> {
    pub engine: &'a Engine<'a>,
    /// The schedule to beat.
    pub first: &'a Schedule,
    pub assignments: Vec<Assignment>,
}

impl SearchStart<'_> {
    /// Islands on threads can share one.
    pub fn context(&self) -> SearchContext {
        self.engine.search_context(self.first)
    }
}

/// One island's part of a search.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Assignment {
    /// As bytes, because a JavaScript number cannot hold 64 bits.
    pub(crate) seed: [u8; 8],
    pub(crate) passes: Option<u64>,
    pub(crate) deadline: Option<f64>,
    pub(crate) pass_seconds: f64,
    pub(crate) islands: usize,
}

/// Hears how solving goes. A fault that it returns ends the solving.
pub type Observer<'a> = &'a mut dyn FnMut(Event) -> Result<(), Fault>;

pub enum Event<'a> {
    /// A pass by a priority rule is about to be made.
    Pass { done: usize, of: usize },
    /// A rule has given the best schedule so far. With no rule, it is the schedule that solving started from.
    Improved { best: Found<'a>, rule: Option<Rule> },
    /// The search has begun, or has finished a round.
    Round { status: SearchStatus, best: Found<'a>, is_improved: bool },
}

/// How a search stands after a round.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct SearchStatus {
    /// The share of the budget that is used, from 0 to 1.
    pub spent: f64,
    pub makespan: WorkTime,
    pub bound: WorkTime,
    pub passes: u64,
    pub seed: u64,
    pub threads: usize,
}

/// The best schedule so far. Making it ready for the user takes about a pass, so that is done only on request.
#[derive(Clone, Copy)]
pub struct Found<'a>(pub(crate) &'a dyn Fn() -> Schedule);

impl Found<'_> {
    pub fn schedule(self) -> Schedule {
        self.0()
    }
}
