//! A worker of the pool: one island of the search, which reports after each round.

use formats::{read_project_file, read_schedule, write_schedule};
use geometry::Geometry;
use host::mail::{Inbox, now, send};
use host::messages::{Brief, Reply, Request};
use model::Faults;
use solver::Problem;
use solver::search::{Island, ROUNDS, Report, SearchContext, mirrored, trades_after};

pub async fn help(brief: Brief, inbox: &Inbox) -> Result<(), Faults> {
    let mut project = read_project_file(&brief.project)?.document.project;
    let geometry = Geometry::as_measured(&mut project, brief.extents, brief.overlaps);
    let (problem, mirror) = (Problem::new(&project, &geometry)?, mirrored(&project));
    let context = SearchContext::new(&problem, &mirror, &geometry);
    let mut island = Island::new(&context, &read_schedule(&brief.first, &project)?, u64::from_le_bytes(brief.seed));
    for round in 1..=ROUNDS {
        brief.pace.run_round(&mut island, round, || now() - brief.began);
        let Report { passes, ideal, found } = island.report();
        let found = found.map(|found| write_schedule(&project, &found).into());
        send(&Reply::RoundDone { report: Report { passes, ideal, found }, is_at_bound: island.cannot_improve() });
        if trades_after(round, brief.islands) {
            let Request::Adopt(best) = inbox.next().await else { break };
            island.adopt(&read_schedule(&best, &project)?);
        }
    }
    // Returning would say that it is lost. The pool ends it.
    std::future::pending().await
}
