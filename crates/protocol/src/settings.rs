//! How a project is to be solved.

use engine::Rule;
use model::{Congestion, Conventions, Goal, Travel};
use serde::{Deserialize, Serialize};
use view::measures::Measures;

/// The most islands that a search in the page may have. Each is a worker.
pub const MOST_WORKERS: usize = 16;

/// Where a schedule comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Method {
    /// The rules, and then a short search.
    #[default]
    Search,
    BestRule,
    Rule(Rule),
    /// The best of the plans in which the trades follow one tour, with no search after them.
    Flow,
    /// The schedule in the project file.
    Saved,
    /// The schedule from before an edit, repaired.
    Repaired,
    /// The critical path alone, whatever that overloads.
    Unlevelled,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    /// Changes with each edit. The editor ignores the method, measures and capacities of an earlier edition, because
    /// they may be about other crews.
    pub edition: u32,
    pub method: Method,
    pub congestion: Congestion,
    pub travel: Travel,
    pub measures: Measures,
    pub conventions: Conventions,
    pub capacities: Vec<f64>,
}

/// The budget and the goal of a search. The editor chooses a seed and a number of threads if none is given.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Effort {
    pub seconds: Option<f64>,
    pub passes: Option<u32>,
    pub seed: Option<u32>,
    pub threads: Option<usize>,
    /// If it is given, it becomes the project's objective.
    pub goal: Option<Goal>,
}
