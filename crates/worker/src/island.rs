//! One island of a search, in a worker of its own.
//!
//! The editor's worker sends it one [`IslandJob`], and then the best [`PackedSchedule`] at each trade. The island
//! sends a [`Report`] after each round.

use engine::{Assignment, Engine, IslandLink, PackedSchedule, Report, run_island};
use formats::read_project_file;
use geometry::{Geometry, Overlap};
use host::channel::Channel;
use model::{Extent, Faults, Schedule, packed};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

#[derive(Serialize, Deserialize)]
pub struct IslandJob {
    /// A project file.
    #[serde(with = "serde_bytes")]
    pub project: Vec<u8>,
    /// The extents and the overlaps spare the island from making any solid.
    #[serde(with = "packed")]
    pub extents: Vec<Extent>,
    #[serde(with = "packed")]
    pub overlaps: Vec<Overlap>,
    /// The schedule to beat.
    pub first: PackedSchedule,
    pub assignment: Assignment,
}

/// A failure is thrown, so that the page reports the island as lost.
pub async fn serve(editor: Channel) {
    if let Err(faults) = search(editor.receive().await, editor).await {
        wasm_bindgen::throw_str(&faults.to_string());
    }
}

async fn search(job: IslandJob, editor: Channel) -> Result<(), Faults> {
    let mut project = read_project_file(&job.project)?.document.project;
    let geometry = Geometry::as_measured(&mut project, job.extents, job.overlaps);
    let first = job.first.into();
    let context = Engine::new(&project, &geometry)?.search_context(&first);
    run_island(&context, &first, job.assignment, &mut EditorLink(editor)).await;
    Ok(())
}

struct EditorLink(Channel);

impl IslandLink for EditorLink {
    fn now(&self) -> f64 {
        host::js::now()
    }

    fn report(&mut self, report: Report<Schedule>) {
        self.0.send(&report.map(|found| PackedSchedule::from(&found))).unwrap_throw();
    }

    /// The page ends this worker when the search is over, so there is always a next one to wait for.
    async fn next_best(&mut self) -> Option<Schedule> {
        Some(self.0.receive::<PackedSchedule>().await.into())
    }
}
