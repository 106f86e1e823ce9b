//! Leads a search: gathers the islands' reports round by round, so the result does not depend on which island is ahead.

use crate::engine::Engine;
use crate::host::{Assignment, Budget, Event, Found, Host, Observer, SearchStart, SearchStatus};
use model::*;
use solver::search::{ROUNDS, Report, Search, trades_after};
use std::collections::VecDeque;

/// The reports that each island has sent and that are not gathered yet.
type Unread = Vec<VecDeque<Report<Schedule>>>;

/// The best schedule of the solver's, and the fault that ended the search early, if one did.
pub async fn search(
    engine: &Engine<'_>,
    first: Schedule,
    budget: Budget,
    pass_seconds: f64,
    host: &mut impl Host,
    observe: Observer<'_>,
) -> (Schedule, Option<Fault>) {
    let mut search = Search::new(engine.problem.objective, first.clone(), budget.seed, budget.islands);
    let assignment = |island| Assignment {
        seed: search.seed_of(island).to_le_bytes(),
        passes: budget.passes.map(|passes| search.share_of(passes, island)),
        deadline: budget.deadline,
        pass_seconds,
        islands: budget.islands,
    };
    let assignments = (0..budget.islands).map(assignment).collect();
    let mut outcome = host.start_islands(SearchStart { engine, first: &first, assignments });
    if outcome.is_ok() {
        outcome = run_rounds(engine, &mut search, budget, host, observe).await;
    }
    host.stop_islands();
    (search.best(), outcome.err())
}

async fn run_rounds(
    engine: &Engine<'_>,
    search: &mut Search,
    budget: Budget,
    host: &mut impl Host,
    observe: Observer<'_>,
) -> Result<(), Fault> {
    let mut tell = |search: &Search, round: u64, is_improved: bool| {
        let status = SearchStatus {
            spent: round as f64 / ROUNDS as f64,
            makespan: engine.lowering.lift_length(search.figures().makespan),
            bound: engine.lowering.lift_length(search.lower_bound()),
            passes: search.passes(),
            seed: budget.seed,
            threads: budget.islands,
        };
        observe(Event::Round { status, best: Found(&|| engine.finish(search.best())), is_improved })
    };
    tell(search, 0, false)?;
    let mut unread: Unread = (0..budget.islands).map(|_| VecDeque::new()).collect();
    for round in 1..=ROUNDS {
        let heard = hear_from_all(&mut unread, budget, host).await;
        let is_last = heard != Ok(true);
        let mut is_improved = false;
        for (island, reports) in unread.iter_mut().enumerate() {
            // An island that is ahead has sent more, which must not be lost at the end.
            let count = if is_last { reports.len() } else { 1 };
            for report in reports.drain(..count) {
                is_improved |= search.gather(island, report);
            }
        }
        tell(search, round, is_improved)?;
        if !heard? || search.cannot_improve() {
            break;
        }
        if trades_after(round, budget.islands) {
            host.share_best(&search.best());
        }
    }
    Ok(())
}

/// Waits until every island has reported the next round. It is false if the search ends before that.
async fn hear_from_all(unread: &mut Unread, budget: Budget, host: &mut impl Host) -> Result<bool, Fault> {
    while unread.iter().any(VecDeque::is_empty) {
        // With a count of passes the other islands finish the round all the same, so that the result repeats.
        if budget.passes.is_none() && unread.iter().flatten().any(|report| report.is_at_bound) {
            return Ok(false);
        }
        let Some((island, report)) = host.next_report(budget.deadline).await? else { return Ok(false) };
        unread[island].push_back(report);
    }
    Ok(true)
}
