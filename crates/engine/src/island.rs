//! One island of a search, on a thread or in a worker.

use crate::host::Assignment;
use model::Schedule;
use solver::search::{Island, Pace, ROUNDS, Report, SearchContext, trades_after};

/// An island's end of the line to its [`Host`](crate::Host).
#[expect(async_fn_in_trait, reason = "no future crosses a thread, so none needs to be `Send`")]
pub trait IslandLink {
    /// The host's clock. Infinity makes the island stop after the pass that it is making.
    fn now(&self) -> f64;

    fn report(&mut self, report: Report<Schedule>);

    /// Waits for the schedule that the host shares next. `None` if the search is over.
    async fn next_best(&mut self) -> Option<Schedule>;
}

pub async fn run_island(context: &SearchContext, first: &Schedule, assignment: Assignment, link: &mut impl IslandLink) {
    let Assignment { seed, passes, deadline, pass_seconds, islands } = assignment;
    let began = link.now();
    if began.is_infinite() {
        return;
    }
    let pace = Pace { passes, seconds: deadline.map(|deadline| (deadline - began).max(0.0)), pass_seconds };
    let mut island = Island::new(context, first, u64::from_le_bytes(seed));
    for round in 1..=ROUNDS {
        island.run_round(&pace, round, || link.now() - began);
        link.report(island.report());
        if trades_after(round, islands) {
            let Some(best) = link.next_best().await else { return };
            island.adopt(&best);
        }
    }
}
