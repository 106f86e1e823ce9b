//! Restates a project in the terms that P6 or MS Project has.

mod constraints;
mod dating;
mod half_hours;
mod lags;
mod ms_project;
mod p6;

pub use constraints::fold_constraints;
pub use dating::{STAND_IN_START, give_dates, start_on};
pub use half_hours::round_to_half_hours;
pub use lags::{LagCalendar, fitted_lag};
pub use ms_project::doubly_linked;

use model::*;
use rustc_hash::FxHashMap;

/// Adds each move between two tasks as a link, unless that could form a cycle with the other links.
pub fn link_moves(project: &mut Project, schedule: &Schedule) -> Result<(), Fault> {
    let mut lags = std::collections::BTreeMap::<_, WorkTime>::new();
    for (leg, from) in schedule.moves.iter().filter_map(|leg| Some((leg, leg.from?))) {
        let lag = lags.entry((from, leg.to)).or_default();
        if project.travel == Travel::Timed {
            *lag = (*lag).max(leg.time.unwrap_or_default());
        }
    }
    for link in project.links.iter() {
        lags.remove(&(link.from, link.to));
    }
    // Links that all follow one order make no cycle. This order keeps the project's links, and otherwise goes by time.
    let network = Network::new(project.tasks.len(), &project.links);
    let mut rank = schedule.spans.map(|span| (span.start, 0));
    for (nth, &task) in network.order.iter().enumerate() {
        let before = network.incoming[task].iter().map(|&link| rank[project.links[link].from].0);
        rank[task] = (before.fold(rank[task].0, Instant::max), nth);
    }
    for ((from, to), lag) in lags.into_iter().filter(|&((from, to), _)| rank[from] < rank[to]) {
        project.links.push(Link { from, to, lag, calendar: project.tasks[to].calendar, ..Link::default() });
    }
    limits::LINKS.check(project.links.len())
}

/// `calendars` has the calendar that each task will have in the tool's file.
pub fn in_terms_of(
    tool: Tool,
    project: &mut Project,
    spans: &IdVec<TaskId, Span>,
    calendars: &IdVec<TaskId, Option<CalendarId>>,
    notes: &mut Notes,
) -> Result<(), Fault> {
    code_workspaces(project);
    let clocks = Clocks::new(project);
    for (task, span) in project.tasks.iter_mut().zip(spans.iter()) {
        // Only a mandatory start says in both tools that a task is held against its links.
        let is_capped = |constraint: &Constraint| {
            let clock = clocks.of(task.calendar);
            let cap = task.not_before.into_iter().fold(constraint.span(clock, task.duration).start, Instant::max);
            constraint.is_mandatory
                && !constraint.kind.raises_early_dates()
                && clock.worked(cap) == clock.worked(span.start)
        };
        let is_held = task.planning.constraints.iter().any(is_capped)
            && (tool == Tool::P6
                || task.not_before.is_some()
                || task.planning.constraints.len() > 1
                || task.planning.as_late_as_possible);
        if (task.pinned.take().is_some() || is_held) && task.planning.actuals.is_none() {
            task.planning.constraints =
                vec![Constraint { kind: ConstraintKind::StartOn, date: span.start, is_mandatory: true }];
            task.not_before = None;
        }
    }
    match tool {
        Tool::P6 => p6::for_p6(project, &clocks, spans, calendars, notes)?,
        Tool::MsProject => ms_project::for_ms_project(project, &clocks, spans, calendars, notes),
    }
    project.conventions.tool = tool;
    lags::fit_lags(project, &clocks, spans, notes);
    Ok(())
}

/// Neither tool has workspaces, so each task's workspace is written as an activity code.
fn code_workspaces(project: &mut Project) {
    if project.tasks.iter().all(|task| task.workspace.is_none()) {
        return;
    }
    let of_type =
        project.code_types.push(unused_id("Workspace", |name| project.code_types.iter().any(|taken| taken == name)));
    let mut codes = FxHashMap::default();
    for (task, place) in project.tasks.iter_mut().filter_map(|task| task.workspace.map(|place| (task, place))) {
        let Workspace { id, name, .. } = &project.workspaces[place];
        let code = || project.codes.push(ActivityCode { of_type, value: id.clone(), name: name.clone() });
        task.planning.codes.push(*codes.entry(place).or_insert_with(code));
    }
}
