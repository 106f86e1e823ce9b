//! What a project asks of each task and each link, whatever the schedule is.
//!
//! The rules are those of `docs/guide/p6-and-ms-project.md`, under "How dates are computed" and "How a file is levelled".

mod assembly;
mod links;
mod network;
mod project;
mod task;
mod unlevelled;

pub use network::{Dates, Network};
pub use project::Terms;
pub use task::{Progress, TaskTerms};
