//! The dates that a project starts from after an edit, before they are repaired.

pub use crate::carrying::carried;

use crate::edited::Edited;
use crate::freezing::follow_progress;
use crate::history::Version;
use engine::PriorSchedule;
use model::*;

/// The schedule to repair after an edit in a table.
pub fn after_typing(
    before: &Version<impl Sized>,
    is_levelled: bool,
    is_progress: bool,
    edited: &mut Edited,
) -> PriorSchedule {
    if is_progress && let Some(refrozen) = follow_progress(&before.project, &before.schedule, is_levelled, edited) {
        return PriorSchedule::of(&refrozen);
    }
    carried(&before.project, &before.schedule, &edited.project)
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
