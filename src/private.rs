#[cfg(feature = "cli")]
pub use crate::cli::run as run_command_line;
#[cfg(feature = "web")]
pub use crate::ui::{run_page, run_worker};

use crate::model::{Id, TaskId};
use crate::solver::{Dense, Problem, Ranking};

/// The SIMD pass over one fixed order of tasks, for `benches/`.
pub struct SimdPass {
    dense: Dense,
    order: Vec<TaskId>,
}

impl SimdPass {
    /// `None` if the project does not take the SIMD path.
    pub fn new(project: &crate::Project, chain: &crate::Chain) -> Option<Self> {
        let problem = Problem::new(&project.0.project).ok()?;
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
