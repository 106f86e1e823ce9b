//! A project made ready for a planner's own tool: restated in its terms, and with each date backed
//! by a delay or a constraint, so that rescheduling there gives the same dates.

use crate::dates::Dates;
use crate::remaining::{Remaining, is_levelled};
use crate::restate::{self, LagCalendar};
use model::*;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// After this many tries, no task is left as late as possible.
const MOST_ROUNDS: usize = 8;

/// What a project is handed over to.
#[derive(Default)]
pub struct Destination {
    /// Without a tool, as for a task list, the project's rules are left as they are.
    pub tool: Option<Tool>,
    /// Whether the crews' moves are written as links.
    pub links_moves: bool,
    /// Whether shifts can begin and end only on the half hour.
    pub needs_half_hours: bool,
    /// The calendars that tasks keep in a file that is written back. The tool counts lags on these.
    pub kept_calendars: FxHashMap<TaskId, Option<CalendarId>>,
}

pub struct Handover {
    /// The project to write. It always has dates, and its tasks are in the same positions as the original's.
    pub project: Project,
    pub dates: Dates,
    pub notes: Notes,
    /// The rule for lags that a P6 file is to have.
    pub lag_calendar: LagCalendar,
}

impl Handover {
    /// Without a schedule, the dates are the unlevelled ones.
    pub fn new(whole: &Project, schedule: Option<&Schedule>, destination: &Destination) -> Result<Self, Faults> {
        let mut project = Project { import: None, frozen_until: None, ..whole.clone() };
        let mut notes = Notes::default();
        let mut spans = schedule
            .map_or_else(|| Dates::new(whole).map(|dates| dates.planned), |schedule| Ok(schedule.spans.clone()))?;
        if let Some(schedule) = schedule {
            for task in project.tasks.iter_mut().filter(|task| task.planning.delay > WorkTime::ZERO) {
                task.planning.delay = WorkTime::ZERO;
            }
            if destination.links_moves {
                restate::link_moves(&mut project, schedule)?;
            }
        }
        restate::give_dates(&mut project, &mut spans, &mut notes)?;
        let Some(tool) = destination.tool else {
            let dates = Dates { planned: spans, ..Dates::new(&project)? };
            return Ok(Self { project, dates, notes, lag_calendar: LagCalendar::default() });
        };
        if destination.needs_half_hours {
            restate::round_to_half_hours(&mut project, &mut spans, &mut notes);
        }
        let kept = |(id, task): (TaskId, &Task)| destination.kept_calendars.get(&id).copied().unwrap_or(task.calendar);
        let calendars: IdVec<TaskId, _> = project.tasks.entries().map(kept).collect();
        restate::in_terms_of(tool, &mut project, &spans, &calendars, &mut notes)?;
        let lag_calendar = LagCalendar::of(&project, &calendars);

        let mut round = 0;
        loop {
            round += 1;
            hold_at_dates(&mut project, &spans)?;
            let dates = Dates::new(&project)?;
            let clocks = Clocks::new(&project);
            let misplaced = misplaced(&project, &dates, &spans, schedule.is_some());
            let suspects = with_late_tasks(&project, &misplaced, round == MOST_ROUNDS);
            // What pulls a task off its date must give way: a mandatory date that levelling passed, or "as late as
            // possible".
            let mut is_settled = true;
            for &task in &suspects {
                if round <= MOST_ROUNDS && restate::fold_constraints(&mut project.tasks[task], &clocks) {
                    let text = "These tasks were as late as possible, or had a mandatory date, which would move them off their levelled dates. A first start or a deadline stands in its place";
                    notes.about(NoteKind::Approximated, text, &project.tasks[task].id);
                    is_settled = false;
                }
            }
            if is_settled {
                for task in misplaced {
                    notes.about(
                        NoteKind::Approximated,
                        "These tasks get other dates under the other tool's rules",
                        &project.tasks[task].id,
                    );
                }
                return Ok(Self { project, dates, notes, lag_calendar });
            }
        }
    }
}

/// The tasks that the tool would put elsewhere.
fn misplaced(project: &Project, dates: &Dates, spans: &IdVec<TaskId, Span>, by_early_dates_too: bool) -> Vec<TaskId> {
    let misplaced = |&(id, task): &(TaskId, &Task)| {
        let is_early_off = by_early_dates_too && task.planning.actuals.is_none() && dates.early[id] != spans[id];
        !task.planning.is_done() && (dates.planned[id] != spans[id] || is_early_off)
    };
    project.tasks.entries().filter(misplaced).map(|(id, _)| id).collect()
}

/// Returns the misplaced tasks, and their predecessors that are as late as possible, because early dates ignore where
/// those went. If `takes_all` is set, every task that is as late as possible is added.
fn with_late_tasks(project: &Project, misplaced: &[TaskId], takes_all: bool) -> BTreeSet<TaskId> {
    let mut tasks: BTreeSet<TaskId> = misplaced.iter().copied().collect();
    let mut late: Vec<TaskId> =
        project.links.iter().filter(|link| tasks.contains(&link.to)).map(|link| link.from).collect();
    if takes_all && !misplaced.is_empty() {
        late.extend(project.tasks.ids());
    }
    tasks.extend(late.into_iter().filter(|&task| project.tasks[task].planning.as_late_as_possible));
    tasks
}

/// Holds back each task that its links and dates would let start sooner than its span.
fn hold_at_dates(project: &mut Project, spans: &IdVec<TaskId, Span>) -> Result<(), Faults> {
    let remaining = Remaining::new(project)?;
    let timing = &remaining.timing;
    let tool = project.conventions.tool;
    let under = remaining.spans_under(project, spans);
    let doubly_linked = if tool == Tool::MsProject { restate::doubly_linked(project) } else { Default::default() };
    for (id, task) in project.tasks.ids().zip(project.tasks.iter_mut()).filter(|(_, task)| is_levelled(task)) {
        let job = timing.job(id);
        let span = spans[id];
        let ready = remaining.ready(id, &under);
        let is_capped = remaining.overrides[id].latest.is_some_and(|latest| job.first_start_from(latest) <= ready);
        let is_held =
            remaining.overrides[id].fixed.or(task.pinned).is_some() || task.planning.as_late_as_possible || is_capped;
        if is_held || ready >= job.first_start_from(span.start) && !doubly_linked.contains(&id) {
            continue;
        }
        let is_by_finish = task.planning.actuals.is_some() || task.planning.role == Role::FinishMilestone;
        match (tool, &mut task.planning.actuals) {
            (Tool::MsProject, Some(actuals)) => actuals.resume = Some(span.start),
            (Tool::MsProject, None) if job.duration > WorkTime::ZERO && !doubly_linked.contains(&id) => {
                let from = job.span(ready).start;
                // A delay that came with the file may end outside working time, and hold the task just as well.
                if job.first_start_from(Instant(from.0 + task.planning.delay.0)) != job.first_start_from(span.start) {
                    task.planning.delay = WorkTime(span.start.0 - from.0);
                }
            }
            _ => {
                restate::fold_constraints(task, &timing.clocks);
                task.not_before = None;
                task.planning.delay = WorkTime::ZERO;

                // P6 ignores what is said of the start of a finish milestone, or of a task under way.
                if tool == Tool::P6 && is_by_finish {
                    task.planning.constraints.push(Constraint::new(ConstraintKind::FinishFrom, span.finish));
                } else {
                    task.not_before = Some(span.start);
                }
            }
        }
    }
    Ok(())
}
