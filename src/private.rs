#[cfg(feature = "cli")]
pub use crate::cli::run as run_command_line;
#[cfg(feature = "web")]
pub use crate::ui::{run_model_reader, run_page, run_worker};

use crate::budget::Budget;
use crate::model::{Id, TaskId, Workspace};
use crate::solver::{Dense, Problem, Ranking};
use std::time::{Duration, Instant};

/// What `inspect` reports, for tests and benchmarks that run without the command line.
pub struct Measurements {
    pub volumes: Vec<f64>,
    /// Workspaces by their positions.
    pub overlaps: Vec<([usize; 2], f64)>,
}

pub fn measure(crate::Project(document): &crate::Project) -> Result<Measurements, String> {
    let overlaps =
        document.geometry.overlaps(&document.project, |_| true, &mut |_, _| {}).map_err(|fault| fault.to_string())?;
    Ok(Measurements {
        volumes: document.project.workspaces.iter().map(Workspace::room).collect(),
        overlaps: overlaps.iter().map(|overlap| ([overlap.a.index(), overlap.b.index()], overlap.volume)).collect(),
    })
}

/// The schedule file from a search of at most so many passes or seconds, as `solve` makes it.
pub fn search(
    project: &crate::Project,
    passes: Option<u64>,
    seconds: Option<f64>,
    seed: u64,
    threads: usize,
) -> Result<Vec<u8>, String> {
    let budget = Budget { passes, time: seconds.map(Duration::from_secs_f64), began: Instant::now(), seed, threads };
    let schedule = budget.search(&project.0, |_, _| {}).map_err(|faults| faults.to_string())?;
    Ok(crate::formats::write_schedule(&project.0.project, &schedule))
}

/// How many tasks get a proposal of a place.
pub fn propose_places(project: &crate::Project) -> usize {
    crate::edit::places::groups(&project.0.project)
        .iter()
        .filter(|group| group.workspace.is_some())
        .map(|group| group.tasks.len())
        .sum()
}

/// The SIMD pass over one fixed order of tasks, for `benches/`.
pub struct SimdPass {
    dense: Dense,
    order: Vec<TaskId>,
}

impl SimdPass {
    /// `None` if the project does not take the SIMD path.
    pub fn new(project: &crate::Project, chain: &crate::Chain) -> Option<Self> {
        let problem = Problem::new(&project.0.project, &project.0.geometry).ok()?;
        Some(Self { dense: Dense::new(&problem)?, order: Ranking::new(&problem, chain, None).activity_list(&problem) })
    }

    pub fn order(&self) -> Vec<usize> {
        self.order.iter().map(|task| task.index()).collect()
    }

    /// Each task's start.
    pub fn run(&mut self) -> &[i32] {
        self.dense.decode(&self.order)
    }
}
