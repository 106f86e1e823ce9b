//! The dates that a schedule does not choose. A finished task stays at its actual dates, and a level of effort or an
//! overview stretches over other tasks.

use crate::breach::Breach;
use crate::terms::{TaskTerms, Terms};
use model::*;

pub fn check(terms: &Terms, schedule: &Schedule, found: &mut Vec<Breach>) {
    if terms.tasks.iter().all(TaskTerms::is_scheduled) {
        return;
    }
    let reaches = reaches(terms, schedule);
    for (task, _) in terms.tasks.entries().filter(|(_, own)| !own.is_scheduled()) {
        if let Some(actual) = actual_span(&terms.project.tasks[task]) {
            if schedule.spans[task] != actual {
                found.push(Breach::FinishedWorkMoved { task, actual });
            }
            continue;
        }
        let due = stretched_span(terms, task, reaches[task]);
        if schedule.spans[task] != due {
            found.push(Breach::WrongStretch { task, due });
        }
    }
}

fn actual_span(task: &Task) -> Option<Span> {
    let actuals = task.planning.actuals?;
    Some(Span { start: actuals.start, finish: actuals.finish? })
}

/// The dates that other tasks give to a task that stretches.
#[derive(Clone, Copy, Default)]
struct Reach {
    start: Option<Instant>,
    /// It counts only if no predecessor gives a start.
    start_by_successors: Option<Instant>,
    finish: Option<Instant>,
}

/// A level of effort reaches as far as its links, and an overview as far as the other tasks of its summary.
fn reaches(terms: &Terms, schedule: &Schedule) -> IdVec<TaskId, Reach> {
    let project = terms.project;
    let covered = |id: TaskId| {
        let task = &project.tasks[id];
        let stretches = task.planning.role.stretches();
        if stretches { None } else { Some(actual_span(task).unwrap_or(task.whole_span(schedule.spans[id]))) }
    };
    let lower = |start: &mut Option<Instant>, date: Instant| *start = Some(start.map_or(date, |start| start.min(date)));
    let mut reaches = terms.tasks.map(|_| Reach::default());
    for link in project.links.iter() {
        let clock = terms.clocks.of(link.calendar);
        if terms.tasks[link.to].role == Role::LevelOfEffort
            && let Some(predecessor) = covered(link.from)
        {
            let date = clock.after(predecessor.left_by(link.kind), link.lag);
            let reach = &mut reaches[link.to];
            match link.kind.enters_finish() {
                true => reach.finish = reach.finish.max(Some(date)),
                false => lower(&mut reach.start, date),
            }
        }
        if terms.tasks[link.from].role == Role::LevelOfEffort
            && let Some(successor) = covered(link.to)
        {
            let date =
                clock.after(if link.kind.enters_finish() { successor.finish } else { successor.start }, -link.lag);
            let reach = &mut reaches[link.from];
            match link.kind.leaves_finish() {
                true => reach.finish = reach.finish.max(Some(date)),
                false => lower(&mut reach.start_by_successors, date),
            }
        }
    }
    let summaries = project.rolled_up(covered);
    let whole_project = project.tasks.ids().filter_map(covered).reduce(Span::union);
    for (id, task) in project.tasks.entries().filter(|(_, task)| task.planning.role == Role::Overview) {
        if let Some(span) = task.planning.parent.map_or(whole_project, |parent| summaries[parent]) {
            reaches[id] = Reach { start: Some(span.start), start_by_successors: None, finish: Some(span.finish) };
        }
    }
    reaches
}

/// What is left of the task begins no sooner than the data date. If nothing gives it a finish, it keeps its duration.
fn stretched_span(terms: &Terms, id: TaskId, reach: Reach) -> Span {
    let task = &terms.project.tasks[id];
    let clock = terms.clock(id);
    let project_start = terms.project.timescale.origin();
    let now = terms.project.data_date.map_or(project_start, |data_date| data_date.max(project_start));
    let (start, duration) = match task.planning.actuals {
        Some(actuals) => (now, actuals.remaining),
        None => (reach.start.or(reach.start_by_successors).map_or(now, |start| start.max(now)), task.duration),
    };
    let worked_by_finish = reach.finish.map_or(clock.worked(start) + duration, |finish| clock.worked(finish));
    let start = clock.next_working(start);
    Span { start, finish: clock.finish_at(worked_by_finish).max(start) }
}
