//! Judges any schedule against the project as the user has it, with its summaries, constraints and progress.
//!
//! The crate uses only `model` and `geometry`. It shares no code with the solver or with the step that prepares the
//! solver's input, so that a fault in either cannot hide in the check as well.
//!
//! `terms` works out what the project asks of each task and link, each file of `rules` compares a schedule with that,
//! and `wording` puts what they find into words.

mod breach;
mod rules;
mod terms;
mod violation;
mod wording;

pub use breach::{Breach, Broken, Clash, MoveProblem, Predecessor, TaskList};
pub use violation::Violation;

use geometry::Geometry;
use model::*;
use terms::Terms;

/// Every breach of a rule. A valid schedule has none.
pub fn check(project: &Project, geometry: &Geometry, schedule: &Schedule) -> Result<Vec<Violation>, Fault> {
    let terms = Terms::new(project)?;
    let found = rules::check_all(project, &terms, geometry, schedule)?;
    Ok(found.into_iter().map(|breach| Violation::new(project, breach)).collect())
}

/// The breaches of the rules on space among a schedule's `violations`. If the project ignores space, those that
/// `strict` would find.
pub fn clashes(
    project: &Project,
    geometry: &Geometry,
    schedule: &Schedule,
    violations: &[Violation],
) -> Result<Vec<Clash>, Fault> {
    if project.congestion != Congestion::Off {
        return Ok(violations.iter().filter_map(|violation| violation.clash.clone()).collect());
    }
    let terms = Terms::new(project)?;
    let fixed_overloads = rules::capacity::FixedOverloads::new(&terms, schedule);
    let mut found = Vec::new();
    rules::space::check(&terms, schedule, geometry, Congestion::Strict, &fixed_overloads, &mut found)?;
    Ok(found.iter().filter_map(Breach::clash).collect())
}
