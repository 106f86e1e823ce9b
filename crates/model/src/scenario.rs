//! Scenarios.

use crate::{Project, Schedule};
use std::sync::Arc;

/// A project as it once was or might be, kept under a name.
#[derive(Clone, Debug, PartialEq)]
pub struct Scenario {
    pub name: String,
    /// The project without its import, which is that of the project that keeps the scenario.
    pub project: Arc<Project>,
    /// The schedule, or `None` if the scenario shows the unlevelled dates.
    pub schedule: Option<Arc<Schedule>>,
    /// What it changed in the project that it was made from, as JSON text. With `None`, its changes are all the ways in
    /// which it differs from the present project.
    pub changes: Option<String>,
}
