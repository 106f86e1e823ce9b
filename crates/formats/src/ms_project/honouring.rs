//! Whether a file's constraints hold against its links.
//!
//! `HonorConstraints` cannot be trusted alone. Microsoft gives the option as on by default, yet the files that MS Project
//! saves with its defaults say 0, and other writers say 1. Where a link and a constraint conflict, the stored dates show
//! which of them won.

use crate::importer::Importer;
use model::*;

pub fn honour_constraints_as_the_dates_show(Importer { project, notes, .. }: &mut Importer) {
    let Some(stated) = project.tasks.iter().find_map(limit).map(|constraint| constraint.is_mandatory) else { return };
    let clocks = Clocks::new(project);
    let mut outcomes = project.links.iter().filter_map(|link| did_constraint_win(project, &clocks, link)).peekable();
    if outcomes.peek().is_none() || outcomes.any(|outcome| outcome == stated) {
        return;
    }
    for task in project.tasks.iter_mut().filter(|task| limit(task).is_some()) {
        task.planning.constraints[0].is_mandatory = !stated;
    }
    let text = match stated {
        true => "The file's dates show that links push its tasks past their constraints, so they do here too",
        false => {
            "The file's dates show that its tasks honour their constraints against their links, so they do here too"
        }
    };
    notes.add(NoteKind::Assumed, text);
}

/// The task's constraint, if a link could push the task past it.
fn limit(task: &Task) -> Option<Constraint> {
    task.planning.constraints.first().copied().filter(|constraint| constraint.kind.lowers_late_dates())
}

/// Returns `None` unless the link conflicts with a constraint on its successor, at the dates in the file.
fn did_constraint_win(project: &Project, clocks: &Clocks, link: &Link) -> Option<bool> {
    let task = &project.tasks[link.to];
    let clock = clocks.of(task.calendar);
    let stored = task.planning.baseline?.span;
    let latest = limit(task)?.span(clock, task.duration);
    let leaves = project.tasks[link.from].planning.baseline?.span.left_by(link.kind);
    let by_link = clock.worked(clocks.of(link.calendar).after(leaves, link.lag));
    let entered = |span: Span| clock.worked(if link.kind.enters_finish() { span.finish } else { span.start });
    if task.planning.actuals.is_some() || by_link <= entered(latest) {
        None
    } else if entered(stored) == entered(latest) {
        Some(true)
    } else {
        (entered(stored) == by_link).then_some(false)
    }
}
