//! A worker of the pool: one island of the search, a round at a time, until it is terminated.

use super::mail::{Inbox, now, send};
use crate::formats::{read_project, read_schedule, write_schedule};
use crate::geometry::Geometry;
use crate::model::Faults;
use crate::solver::Problem;
use crate::solver::search::{Island, Terrain, mirrored};
use crate::ui::messages::{Brief, Reply, Request, Round, RoundResult};

pub async fn help(brief: Brief, inbox: &Inbox) -> Result<(), Faults> {
    let mut project = read_project(&brief.project)?.document.project;
    let geometry = Geometry::as_measured(&mut project, brief.extents, brief.overlaps);
    let (problem, mirror) = (Problem::new(&project, &geometry)?, mirrored(&project));
    let terrain = Terrain::new(&problem, &mirror, &geometry);
    let mut island = Island::new(&terrain, &read_schedule(&brief.first, &project)?, u64::from_le_bytes(brief.seed));
    let mut round = Round { number: 1, adopt: Vec::new() };
    loop {
        if !round.adopt.is_empty() {
            island.adopt(&read_schedule(&round.adopt, &project)?);
        }
        brief.pace.run_round(&mut island, round.number, || now() - brief.began);
        let found = island.take_found().map(|found| write_schedule(&project, &found)).unwrap_or_default();
        send(&Reply::RoundDone(RoundResult { passes: island.passes(), ideal: terrain.ideal, found }));
        let Request::Round(next) = inbox.next().await else { return Ok(()) };
        round = next;
    }
}
