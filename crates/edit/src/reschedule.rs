//! The dates that a project starts from after an edit, before they are repaired.

pub use crate::carrying::carried;

use crate::edited::Edited;
use crate::history::Version;
use crate::progress::follow_update;
use engine::PriorSchedule;
use model::*;

/// The schedule to repair after an edit in a table.
pub fn after_typing(before: &Version<impl Sized>, is_levelled: bool, edited: &mut Edited) -> PriorSchedule {
    let was = &before.project;
    let is = &edited.project;
    let has_other_actuals = |update: &ProgressUpdate| {
        let reported = |project: &Project| {
            let tasks = project.tasks.iter().filter(|task| update.reports.contains_key(&task.id));
            Vec::from_iter(tasks.map(|task| task.planning.actuals))
        };
        reported(was) != reported(is)
    };
    let is_entry = |update: &ProgressUpdate| {
        was.progress_update.as_ref() != Some(update) || was.data_date != is.data_date || has_other_actuals(update)
    };
    if is.progress_update.as_ref().is_some_and(is_entry) {
        return follow_update(was, is_levelled, edited);
    }
    edited.prior.take().unwrap_or_else(|| carried(was, &before.schedule, &edited.project))
}

/// The dates of a prior schedule as they are, for a project that cannot be scheduled. New tasks stand at its start.
pub fn out_of_date(project: &Project, prior: PriorSchedule) -> Schedule {
    let origin = project.timescale.origin();
    let clocks = Clocks::new(project);
    let span = |task: TaskId| {
        let finish =
            clocks.of(None).after(origin, project.tasks[task].duration).clamp(origin, project.timescale.horizon());
        prior.spans.get(task.index()).copied().flatten().unwrap_or(Span { start: origin, finish })
    };
    let spans: IdVec<TaskId, Span> = project.tasks.ids().map(span).collect();
    let makespan = clocks.of(None).between(origin, spans.iter().map(|span| span.finish).fold(origin, Instant::max));
    Schedule { spans, moves: prior.moves.into(), makespan, ..Schedule::default() }
}
