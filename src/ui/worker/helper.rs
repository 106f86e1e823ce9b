//! A worker of the pool: one island of the search, which reports after each round.

use super::mail::{Inbox, now, send};
use crate::formats::{read_project_file, read_schedule, write_schedule};
use crate::geometry::Geometry;
use crate::model::Faults;
use crate::solver::Problem;
use crate::solver::search::{Island, ROUNDS, Report, Terrain, mirrored, trades_after};
use crate::ui::messages::{Brief, Reply, Request};

pub async fn help(brief: Brief, inbox: &Inbox) -> Result<(), Faults> {
    let mut project = read_project_file(&brief.project)?.document.project;
    let geometry = Geometry::as_measured(&mut project, brief.extents, brief.overlaps);
    let (problem, mirror) = (Problem::new(&project, &geometry)?, mirrored(&project));
    let terrain = Terrain::new(&problem, &mirror, &geometry);
    let mut island = Island::new(&terrain, &read_schedule(&brief.first, &project)?, u64::from_le_bytes(brief.seed));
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
