//! Sends the islands of a search their work, and receives their reports.

use crate::helper::Helper;
use crate::island::IslandJob;
use engine::{PackedSchedule, Report, SearchStart};
use formats::write_project;
use model::*;

/// Gives each of the `islands` one of the assignments.
pub fn send_jobs(islands: &mut [Helper], SearchStart { engine, first, assignments }: SearchStart) -> Result<(), Fault> {
    let Some(&assignment) = assignments.first() else { return Ok(()) };
    let project = engine.project();
    let (overlaps, _) = engine.geometry().overlaps_in_use(project, &mut |_, _| {})?;
    let mut job = IslandJob {
        // The imported file is large, and solving does not need it.
        project: write_project(&Project { import: None, ..project.clone() }, None),
        extents: project.workspaces.iter().filter_map(|workspace| workspace.extent).collect(),
        overlaps: overlaps.clone(),
        first: first.into(),
        assignment,
    };
    for (island, assignment) in islands.iter_mut().zip(assignments) {
        job.assignment = assignment;
        island.send(&job);
    }
    Ok(())
}

/// The reports that have come are given first, so that a loss takes none with it.
pub fn next_report(islands: &[Helper]) -> Result<Option<(usize, Report<Schedule>)>, Fault> {
    for (number, island) in islands.iter().enumerate() {
        if let Some(report) = island.try_receive::<Report<PackedSchedule>>() {
            return Ok(Some((number, report.map(Schedule::from))));
        }
    }
    if islands.iter().any(|island| island.loss.is_some()) { Err(island_lost()) } else { Ok(None) }
}

pub fn share_best(islands: &mut [Helper], best: &Schedule) {
    let best = PackedSchedule::from(best);
    for island in islands {
        island.send(&best);
    }
}

fn island_lost() -> Fault {
    let cause = "a worker could not be started, or ran out of memory; the best schedule so far is kept";
    Fault::new(Code::Limit, "The search", cause, "Optimise with fewer threads")
}
