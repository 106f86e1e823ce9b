//! A project in MS Project's terms: no level of effort, one constraint, and one link between two tasks.

use super::constraints::{fold_constraints, is_missed};
use crate::remaining::earliest_remaining_work;
use model::*;
use rustc_hash::FxHashSet;

/// MS Project passes no link through finished work, and counts lags from actual starts.
pub fn follow_ms_projects_progress(conventions: &mut Conventions) {
    if conventions.out_of_sequence == OutOfSequence::Retained {
        conventions.out_of_sequence = OutOfSequence::ActualDates;
    }
    conventions.lag_from_actual_start = true;
}

pub fn for_ms_project(
    project: &mut Project,
    clocks: &Clocks,
    spans: &IdVec<TaskId, Span>,
    calendars: &IdVec<TaskId, Option<CalendarId>>,
    notes: &mut Notes,
) {
    follow_ms_projects_progress(&mut project.conventions);
    let is_from_p6 = project.conventions.tool == Tool::P6;
    project.conventions.ignores_future_actuals = false;
    finish_by_as_deadlines(project, notes);
    // MS Project has one setting that makes all constraints mandatory, or none.
    let is_honoured =
        project.tasks.iter().flat_map(|task| &task.planning.constraints).any(|constraint| constraint.is_mandatory);
    let origin = project.timescale.origin();
    let now = earliest_remaining_work(project);
    let mut is_bound = IdVec::<SummaryId, bool>::default();
    let linked: FxHashSet<Node> = project.summary_links.iter().flat_map(|link| [link.from, link.to]).collect();
    for (id, summary) in project.summaries.entries() {
        is_bound.push(
            linked.contains(&Node::Summary(id))
                || summary.not_before.is_some()
                || summary.parent.is_some_and(|parent| is_bound[parent]),
        );
    }
    for (task, span) in project.tasks.iter_mut().zip(spans.iter()) {
        if task.planning.role.stretches() {
            notes.about(
                NoteKind::Approximated,
                "MS Project has no level of effort, so these became tasks of the length that they have now",
                &task.id,
            );
            task.not_before = None;
            task.planning.constraints = Vec::new();
            task.planning.as_late_as_possible = false;
            // As an ordinary task it would hold, and be held by, the links on the summaries above it, so it leaves
            // those summaries.
            task.planning.parent = task.planning.parent.filter(|&parent| !is_bound[parent]);
            let work = clocks.of(task.calendar).between(span.start, span.finish);
            match &mut task.planning.actuals {
                Some(actuals) => actuals.remaining = work,
                None => task.duration = work,
            }
        }
        if !matches!(task.planning.role, Role::Work | Role::Inactive) {
            task.planning.role = Role::Work;
        }
        if let Some(mut actuals) = task.planning.actuals {
            if actuals.start > span.start {
                let text = "These tasks' actual starts lay after the rest of their work, and were moved before it";
                notes.about(NoteKind::Approximated, text, &task.id);
                actuals.start = span.start;
            }
            if is_from_p6 {
                // P6 keeps the planned duration, where MS Project's is the actual and the remaining one together.
                let worked_until = actuals.finish.unwrap_or(span.start.min(project.data_date.unwrap_or(span.start)));
                task.duration = clocks.of(task.calendar).between(actuals.start, worked_until).max(WorkTime::ZERO)
                    + task.work_left();
            }
            task.planning.actuals = Some(Actuals { resume: actuals.finish.is_none().then_some(span.start), ..actuals });
        }
        let constraints = &task.planning.constraints;
        let count =
            constraints.len() + usize::from(task.not_before.is_some()) + usize::from(task.planning.as_late_as_possible);
        let is_too_weak = constraints
            .iter()
            .any(|constraint| is_honoured && !constraint.is_mandatory && constraint.kind.lowers_late_dates());
        if let Some(mut fixed) = constraints.iter().copied().find(|constraint| constraint.fixes()) {
            if is_missed(fixed, task, *span, now, clocks) {
                let text =
                    "MS Project would put these tasks in the past, so their fixed dates were moved to the data date";
                notes.about(NoteKind::Approximated, text, &task.id);
                fixed.date = if fixed.kind.is_on_finish() { span.finish } else { span.start };
            }
            task.planning.constraints = vec![fixed];
            task.planning.as_late_as_possible = false;
            task.not_before = None;
        } else if count > 1 || is_too_weak || is_from_p6 && task.planning.as_late_as_possible {
            fold_constraints(task, clocks);
        }
        if is_from_p6 {
            task.not_before = task.not_before.filter(|&date| date > origin);
        }
    }
    let elapsed: Vec<bool> = project.calendars.iter().map(Calendar::never_rests).collect();
    let lag_calendar =
        |own: Option<CalendarId>, successors: Option<CalendarId>| own.filter(|own| elapsed[own.index()]).or(successors);
    for link in project.links.iter_mut() {
        link.calendar =
            lag_calendar(link.calendar, calendars[link.to].filter(|&own| !project.calendars[own].is_elapsed()));
    }
    for task in doubly_linked(project).into_iter().collect::<std::collections::BTreeSet<_>>() {
        let text = "MS Project keeps one link between two tasks, so these, which have several from one, are also held by a constraint";
        notes.about(NoteKind::Approximated, text, &project.tasks[task].id);
    }
}

/// MS Project has a finish date only for a project that it schedules backwards, where no delay would hold a task.
fn finish_by_as_deadlines(project: &mut Project, notes: &mut Notes) {
    let Some(date) = project.finish_by.take() else { return };
    let leading: FxHashSet<Node> = project
        .all_links()
        .filter(|(link, _)| link.kind.leaves_finish() && link.lag >= WorkTime::ZERO)
        .map(|(link, _)| link.from)
        .collect();
    for id in project.tasks.ids() {
        let node = Node::Task(id);
        let leads = project.ancestors(node).map(Node::Summary).chain([node]).any(|node| leading.contains(&node));
        if !leads && !project.tasks[id].planning.is_done() {
            project.tasks[id].add_deadline(Some(date));
        }
    }
    let text = "The project is written as scheduled from its start. Its finish date is the deadline of its last tasks";
    notes.add(NoteKind::Approximated, text);
}

/// The tasks that have more than one link from the same predecessor.
pub fn doubly_linked(project: &Project) -> FxHashSet<TaskId> {
    let mut pairs = FxHashSet::default();
    project.links.iter().filter(|link| !pairs.insert((link.from, link.to))).map(|link| link.to).collect()
}
