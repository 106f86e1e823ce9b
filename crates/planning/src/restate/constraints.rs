//! Simplifies constraints that another tool cannot express.

use model::*;

/// Leaves a task with no constraints but a first start and a deadline, and says whether that changed it.
pub fn fold_constraints(task: &mut Task, clocks: &Clocks) -> bool {
    if task.planning.constraints.is_empty() && !task.planning.as_late_as_possible {
        return false;
    }
    for constraint in std::mem::take(&mut task.planning.constraints) {
        let counts = task.planning.actuals.is_none() || constraint.kind.is_on_finish();
        let span = constraint.span(clocks.of(task.calendar), task.work_left());
        if counts && constraint.kind.raises_early_dates() {
            task.not_before = task.not_before.max(Some(span.start));
        }
        task.add_deadline((counts && constraint.kind.lowers_late_dates()).then_some(span.finish));
    }
    task.planning.as_late_as_possible = false;
    true
}

/// Whether the constraint fixes the task before P6's data date, `now`, so that it has this `span` at the data date.
pub fn is_missed(constraint: Constraint, task: &Task, span: Span, now: Option<Instant>, clocks: &Clocks) -> bool {
    let clock = clocks.of(task.calendar);
    constraint.fixes()
        && now.is_some_and(|now| {
            constraint.span(clock, task.work_left()).start < now && clock.worked(span.start) == clock.worked(now)
        })
}
