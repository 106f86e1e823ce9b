//! Writes a project for another program.

use crate::engine::check;
use formats::{Document, Target, Written};
use model::*;

/// A schedule that breaks a rule is left out, with a warning. A project file keeps it all the same, since nothing may be lost.
pub fn export(
    document: &Document,
    schedule: Option<&Schedule>,
    target: Target,
    links_moves: bool,
) -> Result<Written, Faults> {
    if target != Target::Project
        && let Some(schedule) = schedule
        && let Some(breach) = check(&document.project, &document.geometry, schedule)?.first()
    {
        let mut written = formats::write(document, None, target, links_moves)?;
        let warning =
            format!("The saved schedule no longer fits the project ({breach}), so the unlevelled dates were written.");
        written.warnings.insert(0, warning);
        return Ok(written);
    }
    formats::write(document, schedule, target, links_moves)
}
