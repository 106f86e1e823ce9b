//! What a list leaves unsaid: when the project starts, and which tasks work outside the usual week.
//! Each is chosen so that the dates in the list are kept.

use super::dates::ListedDate;
use super::working_week::WorkingWeek;
use crate::Choices;
use crate::importer::Importer;
use model::*;
use planning::{Dates, STAND_IN_START, fitted_lag};

/// What a row says of its task's time.
#[derive(Clone, Copy)]
pub struct RowTimes {
    pub start: Option<ListedDate>,
    pub finish: Option<ListedDate>,
    pub duration: Option<WorkTime>,
    pub remaining: Option<WorkTime>,
    /// The share that is complete, if it has started.
    pub done: Option<f64>,
}

/// Returns the project's first day, if the list does not give it. A list that `names_calendars` has worked
/// its lags out on calendars that it does not define, so there its dates count for more than they do.
pub fn settle(
    into: &mut Importer,
    given: &IdVec<TaskId, RowTimes>,
    week: &WorkingWeek,
    choices: &Choices,
    names_calendars: bool,
) -> Option<Day> {
    let network = Network::new(given.len(), &into.project.links);
    week.apply(into);
    let mut calendars = CalendarFitter::new(&into.project);
    let rough: IdVec<TaskId, Option<Span>> =
        given.entries().map(|(task, &given)| calendars.fit(into, task, given)).collect();
    let (start, is_assumed) = project_start(into, &rough, &network, choices);
    into.project.timescale = Timescale::Dated { start, hours_per_day: week.day() / 60.0 };
    let clocks = Clocks::new(&into.project);
    let mut spans = rough.map(|span| span.unwrap_or_default());
    for &id in &network.order {
        let project = &mut into.project;
        let clock = clocks.of(project.tasks[id].calendar);
        let ready = |project: &Project, spans: &IdVec<TaskId, Span>, duration| {
            let by_link = |link: &Link| {
                let kind =
                    if link.kind.enters_finish() { ConstraintKind::FinishFrom } else { ConstraintKind::StartFrom };
                Constraint::new(kind, clocks.of(link.calendar).after(spans[link.from].left_by(link.kind), link.lag))
                    .span(clock, duration)
            };
            let first =
                Constraint::new(ConstraintKind::StartFrom, project.tasks[id].not_before.unwrap_or(start).max(start))
                    .span(clock, duration);
            network.incoming[id]
                .iter()
                .map(|&link| by_link(&project.links[link]))
                .chain([first])
                .max_by_key(|span| span.start)
                .unwrap_or(first)
        };
        let allowed = ready(project, &spans, project.tasks[id].duration);
        if given[id].duration.is_none()
            && given[id].start.zip(given[id].finish).is_none()
            && !project.tasks[id].is_milestone()
        {
            into.notes.about(
                NoteKind::Assumed,
                "These tasks have no duration, and were given one day",
                &project.tasks[id].id,
            );
        }
        spans[id] = rough[id].map_or(allowed, |rough| listed_span(given[id], rough, allowed, clock));
        let span = spans[id];
        let task = &mut project.tasks[id];
        let duration = clock.between(span.start, span.finish);
        if given[id].duration.is_some_and(|typed| typed != duration) && given[id].done.is_none() && rough[id].is_some()
        {
            into.notes.about(
                NoteKind::Approximated,
                "These tasks' durations do not fit their dates on that calendar; the dates were kept",
                &task.id,
            );
        }
        if rough[id].is_some() {
            task.duration = duration;
            task.planning.baseline = Some(Baseline { span, early: None, late: None });
        }
        if let Some(done) = given[id].done {
            let remaining = given[id]
                .remaining
                .unwrap_or(WorkTime((duration.0 as f64 * (1.0 - done)).round() as i64))
                .min(duration);
            let (finish, resume) = if done == 1.0 {
                (Some(span.finish), None)
            } else {
                (None, Some(clock.after(span.finish, -remaining)))
            };
            task.planning.actuals = Some(Actuals {
                start: span.start,
                finish,
                remaining: if done == 1.0 { WorkTime::ZERO } else { remaining },
                resume,
            });
            // As in P6, the planned duration stands, however long the work has taken.
            task.duration = given[id].duration.filter(|&typed| typed >= remaining).unwrap_or(task.duration);
            project.conventions = Conventions {
                tool: Tool::MsProject,
                out_of_sequence: OutOfSequence::Override,
                lag_from_actual_start: true,
                ..Conventions::default()
            };
            continue;
        }
        if names_calendars && rough[id].is_some() {
            for &link in &network.incoming[id] {
                let lag = fitted_lag(project, &clocks, &project.links[link], spans[project.links[link].from], span);
                if lag != project.links[link].lag {
                    project.links[link].lag = lag;
                    project.links[link].percent = None;
                    let text = "The list names calendars that it does not define, \
                                so a lag into these tasks was fitted to their dates";
                    into.notes.about(NoteKind::Approximated, text, &project.tasks[id].id);
                }
            }
        }
        let allowed = ready(project, &spans, project.tasks[id].duration);
        if allowed.start < span.start {
            project.tasks[id].not_before = Some(span.start);
        } else {
            spans[id] = allowed;
        }
    }
    forget_stale_percentages(&mut into.project);
    is_assumed.then_some(start.day())
}

/// A lag that was given as a percentage was worked out before its predecessor's duration was fitted to the listed
/// dates. If the two no longer agree the lag stands, or a saved project would have other dates than this one.
fn forget_stale_percentages(project: &mut Project) {
    for link in project.links.iter_mut() {
        link.percent.take_if(|&mut percent| Link::lag_of(percent, project.tasks[link.from].duration) != link.lag);
    }
}

/// A day with no time leaves room for the hour that the links give.
fn listed_span(given: RowTimes, rough: Span, allowed: Span, clock: &Clock) -> Span {
    let fits = |date: Option<ListedDate>, instant: Instant| {
        date.is_none_or(|date| (date.first()..=date.last()).contains(&instant))
    };
    let start = if given.start.is_some() && fits(given.start, allowed.start) && allowed.start <= rough.finish {
        allowed.start
    } else {
        rough.start
    };
    let from_start = given
        .duration
        .map(|duration| Span { start, finish: clock.after(start, duration) })
        .filter(|span| fits(given.finish, span.finish));
    match (given.start, given.finish) {
        _ if fits(given.start, allowed.start)
            && fits(given.finish, allowed.finish)
            && (given.duration.is_some() || rough.start == rough.finish) =>
        {
            allowed
        }
        (Some(_), _) if rough.start < rough.finish => from_start
            .unwrap_or(Span { start: if start < rough.finish { start } else { rough.start }, finish: rough.finish }),
        _ => rough,
    }
}

/// Finds calendars for the tasks whose listed dates lie outside the usual hours.
struct CalendarFitter {
    /// The usual one, one that has those hours on every day, and one with all hours.
    clocks: [Clock; 3],
    every_day: Option<CalendarId>,
    day: Shift,
}

/// From the opening of a working day to its closing.
fn working_day(project: &Project) -> Shift {
    let shifts = &project.main_calendar().week[0];
    shifts
        .first()
        .zip(shifts.last())
        .map_or(Shift::ALL_DAY, |(first, last)| Shift { opens: first.opens, closes: last.closes })
}

fn every_day(project: &Project) -> Calendar {
    let week = std::array::from_fn(|_| project.main_calendar().week[0].clone());
    Calendar { id: "Seven days".into(), week, ..Calendar::office() }
}

impl CalendarFitter {
    fn new(project: &Project) -> Self {
        Self {
            clocks: [&*project.main_calendar(), &every_day(project), &Calendar::round_the_clock()].map(Clock::new),
            every_day: None,
            day: working_day(project),
        }
    }

    /// Gives a task the first calendar on which its dates can be, and returns those.
    fn fit(&mut self, into: &mut Importer, id: TaskId, given: RowTimes) -> Option<Span> {
        let task = &mut into.project.tasks[id];
        // P6 shows one date for a milestone.
        let is_instant =
            given.start.zip(given.finish).is_some_and(|(start, finish)| start == finish && start.minute.is_some());
        if given.duration == Some(WorkTime::ZERO) || is_instant {
            task.duration = WorkTime::ZERO;
            let by_finish = || given.finish.map(|date| date.day.at(date.minute.unwrap_or(self.day.closes)));
            return given
                .start
                .map(|date| date.day.at(date.minute.unwrap_or(self.day.opens)))
                .or_else(by_finish)
                .map(Span::at);
        }
        given.start.or(given.finish)?;
        let span_on = |clock: &Clock| {
            let start = given.start.map(|date| (date, clock.next_working(date.first())));
            let finish = given.finish.map(|date| (date, clock.finish_at(clock.worked(date.last()))));
            let is_kept = start.is_none_or(|(date, start)| start < date.last() || start == date.first())
                && finish.is_none_or(|(date, finish)| finish > date.first() || finish == date.last());
            let start = start.map(|start| start.1).or(finish.map(|finish| clock.after(finish.1, -task.duration)))?;
            let finish = finish.map_or(clock.after(start, task.duration), |finish| finish.1);
            (is_kept && start < finish).then_some(Span { start, finish })
        };
        let first = if task.calendar.is_some() { 2 } else { 0 };
        let mut fitting = (first..3).filter_map(|nth| Some((nth, span_on(&self.clocks[nth])?)));
        // A duration that fits only when weekends are worked says that they are.
        let has_its_length = |&(nth, span): &(usize, Span)| {
            nth < 2 && self.clocks[nth].between(span.start, span.finish) == task.duration
        };
        let by_length = given.duration.and_then(|_| {
            fitting
                .clone()
                .take_while(|&(nth, span)| nth > 0 || self.clocks[0].between(span.start, span.finish) <= task.duration)
                .find(has_its_length)
        });
        let (nth, span) = by_length.or(fitting.next())?;
        if nth > first {
            into.notes.about(
                NoteKind::Assumed,
                if nth == 2 {
                    "These tasks' times lie outside those hours, so their time counts as elapsed"
                } else {
                    "These tasks' dates lie outside those days, so they work on every day"
                },
                &task.id,
            );
            let calendar = if nth == 2 {
                into.elapsed_calendar()
            } else {
                *self.every_day.get_or_insert_with(|| into.project.calendars.push(every_day(&into.project)))
            };
            into.project.tasks[id].calendar = Some(calendar);
        }
        Some(span)
    }
}

/// The project's start, and whether that is only assumed. It never depends on how or when the list was saved.
fn project_start(
    into: &mut Importer,
    listed: &IdVec<TaskId, Option<Span>>,
    network: &Network,
    choices: &Choices,
) -> (Instant, bool) {
    let opening = working_day(&into.project).opens;
    let first = listed.iter().flatten().map(|span| span.start).min();
    if let Some(first) = first
        && listed.entries().all(|(task, span)| span.is_some() || !network.incoming[task].is_empty())
    {
        return (choices.start.map_or(first, |day| day.at(opening).min(first)), false);
    }
    if let Some(day) = choices.start {
        return (first.unwrap_or(Instant::NEVER).min(day.at(opening)), true);
    }
    // A trial from any Monday shows how long the links take to get to each task.
    let mut trial = into.project.clone();
    for task in trial.tasks.iter_mut() {
        task.not_before = None;
        task.deadline = None;
    }
    trial.summaries.iter_mut().for_each(|summary| summary.not_before = None);
    let clock = Clock::new(&trial.main_calendar());
    let early = Dates::new(&trial).map(|dates| dates.early).unwrap_or_default();
    let latest = |date: Instant, reached: Instant| {
        clock.start_at(clock.worked(date) - clock.between(trial.timescale.origin(), reached))
    };
    let tasks = || into.project.tasks.iter().zip(listed.iter()).zip(early.iter());
    let by_starts = tasks()
        .filter_map(|((task, listed), early)| {
            Some(latest(listed.map(|span| span.start).or(task.not_before)?, early.start))
        })
        .min();
    let by_deadlines = tasks().filter_map(|((task, _), early)| Some(latest(task.deadline?, early.finish))).min();
    let usual = choices.today.map_or(STAND_IN_START, |today| Day(today.0 + 7));
    let day = by_starts.map_or(usual, Instant::day).min(by_deadlines.unwrap_or(Instant::NEVER).day());
    let day = if first.is_some() { day } else { Day(day.0 - day.weekday() as i64) };
    let why = if by_starts.is_some() || day.0 + 7 <= usual.0 { ", in time for the dates that it has" } else { "" };
    into.notes.add(
        NoteKind::Assumed,
        format!("The list has no start date, so it starts on {}{why}. Another can be given (--start)", day.date()),
    );
    (first.unwrap_or(Instant::NEVER).min(day.at(opening)), true)
}

#[cfg(test)]
mod tests {
    use crate::{Choices, list, read_project_file, write_project};

    #[test]
    fn a_percentage_of_a_duration_that_was_fitted_to_its_dates_is_saved_as_the_same_lag() {
        let text = "ID,Name,Duration,Start,Finish,Predecessors\n1,Dig,2d,2027-03-01,2027-03-04,\n2,Pour,1d,,,1FS-50%";
        let project = list::read_text(text, &Choices::default(), &mut |_, _| {}).unwrap().document.project;
        let saved = read_project_file(&write_project(&project, None)).unwrap().document.project;
        assert_eq!((saved.links.len(), &saved.links), (1, &project.links));
    }
}
