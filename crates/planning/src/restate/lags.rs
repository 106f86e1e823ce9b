//! Lags as another tool would count them.

use super::constraints::is_missed;
use crate::remaining::{earliest_remaining_work, is_levelled};
use model::*;

/// The link's lag if these dates keep it, or else the longest that they do keep.
pub fn fitted_lag(project: &Project, clocks: &Clocks, link: &Link, from: Span, to: Span) -> WorkTime {
    let successor = &project.tasks[link.to];
    let clock = clocks.of(link.calendar);
    let leaves = from.left_by(link.kind);
    let enters = if link.kind.enters_finish() { to.finish } else { to.start };
    let latest = if to.start < to.finish { clocks.of(successor.calendar).next_working(enters) } else { enters };
    let room = clock.between(leaves, latest);
    let lags = [link.lag, room, room - WorkTime::TICK];
    lags.into_iter().find(|&lag| lag <= link.lag && clock.after(leaves, lag) <= latest).unwrap_or(link.lag)
}

/// Shortens the lags that would push a task past its dates, now that they count on another calendar or from another
/// task.
pub fn fit_lags(project: &mut Project, clocks: &Clocks, spans: &IdVec<TaskId, Span>, notes: &mut Notes) {
    for id in project.links.ids() {
        let link = project.links[id];
        let (from, to) = (&project.tasks[link.from], &project.tasks[link.to]);
        let is_overridden =
            to.planning.actuals.is_some() && project.conventions.out_of_sequence == OutOfSequence::Override;
        let holds_it = |constraint: &Constraint| {
            (constraint.fixes() || constraint.is_mandatory && constraint.kind.lowers_late_dates())
                && (to.planning.actuals.is_none() || constraint.kind.is_on_finish())
                && (constraint.span(clocks.of(to.calendar), to.work_left()) == spans[link.to]
                    || is_missed(*constraint, to, spans[link.to], earliest_remaining_work(project), clocks))
        };
        let is_fixed = to.planning.constraints.iter().any(holds_it);
        if !is_levelled(to)
            || from.planning.role.stretches()
            || to.planning.role == Role::Inactive
            || is_overridden
            || is_fixed
        {
            continue;
        }
        let lag = fitted_lag(project, clocks, &link, counted_span(project, from, spans[link.from]), spans[link.to]);
        if lag != link.lag {
            let text = "The other tool would count a lag into these tasks differently, so it was shortened to keep their dates";
            notes.about(NoteKind::Approximated, text, &to.id);
            project.links[id] = Link { lag, percent: None, ..link };
        }
    }
}

/// The dates that the links from a task count from.
fn counted_span(project: &Project, task: &Task, span: Span) -> Span {
    let Some(actuals) = task.planning.actuals else { return span };
    Span {
        start: project.counted_date(actuals.start),
        finish: actuals.finish.map_or(span.finish, |finish| project.counted_date(finish)),
    }
}

/// Which calendar P6 counts lags on.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum LagCalendar {
    #[default]
    Predecessor,
    Successor,
    Project,
    Elapsed,
}

impl LagCalendar {
    /// Chooses the rule that the fewest links with a lag break. Ties go to the rule that the fewest links of any kind
    /// break.
    pub fn of(project: &Project, calendars: &IdVec<TaskId, Option<CalendarId>>) -> Self {
        let is_elapsed = project.calendars.map(Calendar::is_elapsed);
        let breaks = |rule: Self, link: &Link| match rule {
            Self::Elapsed => !link.calendar.is_some_and(|calendar| is_elapsed[calendar]),
            _ => rule.of_tasks(calendars, link).or(project.calendar) != link.calendar.or(project.calendar),
        };
        let misfits = |&rule: &Self| {
            let broken = project.links.iter().filter(|link| breaks(rule, link));
            (broken.clone().filter(|link| link.lag != WorkTime::ZERO).count(), broken.count())
        };
        [Self::Predecessor, Self::Successor, Self::Project, Self::Elapsed]
            .into_iter()
            .min_by_key(misfits)
            .unwrap_or_default()
    }

    fn of_tasks(self, calendars: &IdVec<TaskId, Option<CalendarId>>, link: &Link) -> Option<CalendarId> {
        match self {
            Self::Predecessor => calendars[link.from],
            Self::Successor => calendars[link.to],
            Self::Project | Self::Elapsed => None,
        }
    }

    /// Gives every link its calendar, given those of the tasks.
    pub fn apply(self, project: &mut Project, calendars: &IdVec<TaskId, Option<CalendarId>>) {
        let elapsed = (self == Self::Elapsed && !project.links.is_empty()).then(|| project.elapsed_calendar());
        for link in project.links.iter_mut() {
            link.calendar = elapsed.or(self.of_tasks(calendars, link));
        }
    }
}
