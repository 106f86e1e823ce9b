//! A project in P6's terms: no links on summaries, two constraints at most, and one calendar rule for lags.

use super::constraints::fold_constraints;
use super::lags::LagCalendar;
use super::ms_project::follow_ms_projects_progress;
use crate::remaining::is_levelled;
use model::*;
use rustc_hash::FxHashSet;

pub fn for_p6(
    project: &mut Project,
    clocks: &Clocks,
    spans: &IdVec<TaskId, Span>,
    calendars: &IdVec<TaskId, Option<CalendarId>>,
    notes: &mut Notes,
) -> Result<(), Fault> {
    spread_summaries(project, spans, notes)?;
    project.conventions.ignores_future_actuals = true;
    // P6 starts nothing before the project or the data date.
    let open = project.tasks.iter().zip(spans.iter()).filter(|(task, _)| is_levelled(task)).map(|(_, span)| span.start);
    let first = open.min().unwrap_or(Instant::NEVER);
    if let Timescale::Dated { start, .. } = &mut project.timescale
        && (project.conventions.tool == Tool::MsProject || project.data_date.is_none())
    {
        *start = first.min(*start);
    }
    if project.conventions.tool == Tool::MsProject {
        follow_ms_projects_progress(&mut project.conventions);
        let is_progressed = project.tasks.iter().any(|task| task.planning.actuals.is_some());
        let latest_actual = project
            .tasks
            .iter()
            .filter_map(|task| task.planning.actuals)
            .map(|actuals| actuals.finish.unwrap_or(actuals.start))
            .max();
        let data_date = if is_progressed { project.data_date.or(latest_actual) } else { None };
        project.data_date = data_date.map(|date| date.min(first));
    }
    let after_finishes: FxHashSet<TaskId> =
        project.links.iter().filter(|link| link.kind.leaves_finish()).map(|link| link.to).collect();
    for (id, task) in project.tasks.ids().zip(project.tasks.iter_mut()) {
        if task.planning.role == Role::Inactive {
            notes.about(NoteKind::Approximated, "P6 has no inactive tasks, so these became milestones", &task.id);
            task.duration = WorkTime::ZERO;
            task.planning.role = Role::Work;
        }
        if task.is_milestone() && task.planning.role == Role::Work && task.needs.is_empty() {
            let opens = (!after_finishes.contains(&id) || task.not_before == Some(spans[id].start))
                && clocks.of(task.calendar).next_working(spans[id].start) == spans[id].start;
            task.planning.role = if opens { Role::StartMilestone } else { Role::FinishMilestone };
        }
        let count = task.planning.constraints.len()
            + [task.not_before.is_some(), task.deadline.is_some(), task.planning.as_late_as_possible]
                .iter()
                .filter(|&&is| is)
                .count();
        let is_foreign = |constraint: &Constraint| {
            constraint.is_mandatory && !constraint.fixes() || constraint.kind == ConstraintKind::Manual
        };
        if task.planning.constraints.iter().any(|constraint| constraint.fixes()) && task.planning.actuals.is_none() {
            if count > 2 || task.planning.constraints.iter().any(is_foreign) {
                task.planning.constraints =
                    vec![Constraint { kind: ConstraintKind::StartOn, date: spans[id].start, is_mandatory: true }];
                task.not_before = None;
                task.planning.as_late_as_possible = false;
            }
        } else if count > 2 || task.planning.constraints.iter().any(is_foreign) {
            fold_constraints(task, clocks);
        }
        if task.planning.delay > WorkTime::ZERO {
            task.planning.delay = WorkTime::ZERO;
        }
    }
    // P6 has one rule for the calendar of every lag; the one that fits most links is taken.
    LagCalendar::of(project, calendars).apply(project, calendars);
    Ok(())
}

/// P6's summaries have neither links nor dates, so those go to the tasks under them.
fn spread_summaries(project: &mut Project, spans: &IdVec<TaskId, Span>, notes: &mut Notes) -> Result<(), Fault> {
    for task in project.tasks.ids() {
        let summaries = project.ancestors(Node::Task(task)).map(|summary| &project.summaries[summary]);
        project.tasks[task].deadline =
            summaries.filter_map(|summary| summary.deadline).chain(project.tasks[task].deadline).min();
    }
    for summary in project.summaries.iter_mut() {
        summary.not_before = None;
        summary.deadline = None;
        summary.manual_dates = None;
    }
    let links = std::mem::take(&mut project.summary_links);
    if links.is_empty() {
        return Ok(());
    }
    // A task that follows another under the same summary needs no link of its own, nor does one that leads to another.
    let mut is_inner = FxHashSet::default();
    for link in project.links.iter().filter(|link| link.kind == LinkKind::FinishStart && link.lag >= WorkTime::ZERO) {
        if ![link.from, link.to].iter().all(|&task| project.tasks[task].counts_in_summaries()) {
            continue;
        }
        let theirs: Vec<_> = project.ancestors(Node::Task(link.to)).collect();
        for summary in project.ancestors(Node::Task(link.from)).filter(|summary| theirs.contains(summary)) {
            is_inner.extend([(summary, link.from, true), (summary, link.to, false)]);
        }
    }
    let is_member = |&task: &TaskId| project.tasks[task].counts_in_summaries();
    let members = project
        .tasks
        .ids()
        .filter(is_member)
        .flat_map(|task| project.ancestors(Node::Task(task)).map(move |summary| (summary, task)));
    let members = Grouped::new(project.summaries.len(), members);
    let ends = |node: Node, at_finish: bool| match node {
        Node::Task(task) => vec![task],
        Node::Summary(summary) => {
            members[summary].iter().copied().filter(|&task| !is_inner.contains(&(summary, task, at_finish))).collect()
        }
    };
    for link in links {
        let sources = match link.from {
            // A summary starts with its first task, so the others must not hold anything back.
            Node::Summary(summary) if !link.kind.leaves_finish() => {
                let start = |&task: &TaskId| project.tasks[task].whole_span(spans[task]).start;
                members[summary].iter().copied().min_by_key(start).into_iter().collect()
            }
            _ => ends(link.from, true),
        };
        let targets = ends(link.to, false);
        limits::LINKS.check(project.links.len().saturating_add(sources.len().saturating_mul(targets.len())))?;
        for summary in [link.from, link.to].into_iter().filter(|node| matches!(node, Node::Summary(_))) {
            notes.about(
                NoteKind::Approximated,
                "P6 cannot link summaries, so the links on these went to the tasks under them",
                project.id_of(summary),
            );
        }
        for from in sources {
            for &to in &targets {
                project.links.push(link.between(from, to));
            }
        }
    }
    Ok(())
}
