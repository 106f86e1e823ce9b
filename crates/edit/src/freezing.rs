//! Freezes the work before a date, and lets progress move it all the same.

use engine::{Engine, PriorSchedule};
use geometry::Geometry;
use model::*;
use planning::{Dates, Lowering};

/// Pins what starts before `until` where it is, and frees what an earlier freeze pinned after it. Returns the
/// number of tasks that start before `until`.
pub fn freeze(project: &mut Project, spans: impl Iterator<Item = Option<Span>>, until: Option<Instant>) -> usize {
    let mut count = 0;
    for (task, span) in project.tasks.iter_mut().zip(spans) {
        let is_open = !task.planning.is_done() && !task.planning.role.stretches();
        let start = match span {
            Some(span) if is_open && Some(span.start) < until => Some(span.start),
            _ => None,
        };
        // A pin says nothing once the work has started.
        let has_own_pin = task.pinned.is_some() && task.planning.actuals.is_none();
        if task.planning.is_frozen || !has_own_pin && start.is_some() {
            task.pinned = start;
            task.planning.is_frozen = start.is_some();
        }
        count += usize::from(start.is_some());
    }
    project.frozen_until = until;
    count
}

/// The prior schedule repaired, or else the unlevelled dates. It is `None` if the project has no schedule.
fn schedule_from(project: &Project, geometry: &Geometry, prior: &PriorSchedule, is_levelled: bool) -> Option<Schedule> {
    validate(project).or(()).ok()?;
    if is_levelled {
        Engine::new(project, geometry).ok()?.repair(prior).ok()
    } else {
        Some(Lowering::new(project).ok()?.schedule_of(Dates::new(project).ok()?.planned))
    }
}

/// Progress is a fact and outranks a freeze. So after an edit of progress, frozen tasks move later if they must, and
/// are frozen again there. Returns the new schedule, or `None` if nothing is frozen or no schedule can be found.
pub fn follow_progress(
    project: &mut Project,
    geometry: &Geometry,
    prior: &PriorSchedule,
    is_levelled: bool,
    notices: &mut Vec<String>,
) -> Option<Schedule> {
    let until = project.frozen_until?;
    let mut thawed = Project { frozen_until: None, ..project.clone() };
    for task in thawed.tasks.iter_mut() {
        if task.planning.is_frozen {
            task.planning.is_frozen = false;
            task.not_before = task.not_before.max(task.pinned.take());
        } else if task.pinned.is_none() {
            task.not_before = task.not_before.max(Some(until));
        }
    }
    let schedule = schedule_from(&thawed, geometry, prior, is_levelled)?;
    let has_slipped = |(task, own): (TaskId, &Task)| {
        own.planning.is_frozen && own.planning.actuals.is_none() && own.pinned < Some(schedule.spans[task].start)
    };
    let slipped = project.tasks.entries().filter(|&entry| has_slipped(entry)).count();
    if slipped > 0 {
        notices.push(format!("This progress makes frozen work late: {} moved.", limits::counted(slipped, "task")));
    }
    freeze(project, schedule.spans.iter().copied().map(Some), Some(until));
    Some(schedule)
}
