//! Makes tasks and summaries of the outline's rows.

use super::outline::Row;
use super::times::{Length, Times};
use formats::ifc_header::Schema;
use formats::importer::Importer;
use model::*;
use rustc_hash::FxHashSet;

pub fn add(rows: &[Row], calendars: &[Option<CalendarId>], schema: Schema, into: &mut Importer) -> Vec<Node> {
    let elapsed = rows.iter().any(|row| row.times.is_elapsed && !row.is_summary).then(|| into.elapsed_calendar());
    let clocks = Clocks::new(&into.project);
    let mut nodes = Vec::new();
    for (row, &calendar) in rows.iter().zip(calendars) {
        let id = into.ids.claim(&row.task.global_id());
        let name = row.task.text(2);
        let parent =
            row.parent.and_then(|at| if let Node::Summary(summary) = nodes[at] { Some(summary) } else { None });
        nodes.push(if row.is_summary {
            Node::Summary(into.project.summaries.push(Summary { id, name, parent, ..Summary::default() }))
        } else {
            let mut task =
                Task { id, name, calendar: if row.times.is_elapsed { elapsed } else { calendar }, ..Task::default() };
            time(&mut task, row, clocks.of(if row.times.is_elapsed { elapsed } else { calendar }), schema, into);
            task.planning.parent = parent;
            task.planning.notes = row.task.text(3);
            Node::Task(into.project.tasks.push(task))
        });
    }
    let is_under_way = into.project.tasks.iter().any(|task| task.planning.actuals.is_some());
    let status_date = rows.iter().filter_map(|row| row.times.status_date).max();
    into.project.data_date = status_date.filter(|&date| is_under_way && date >= into.project.timescale.origin());
    nodes
}

/// Working time on a calendar; the project's for `None`.
pub fn work(length: Length, calendar: Option<CalendarId>, label: &str, into: &mut Importer) -> WorkTime {
    let minutes = match calendar {
        Some(own) => length.minutes_on(&into.project.calendars[own]),
        None => length.minutes_on(&into.project.main_calendar()),
    };
    into.work(minutes, || format!("Task {}", quoted(label)))
}

/// Many writers give a finish only as its day, with no time or with that of the day's start.
fn span([start, finish]: [Option<Instant>; 2], duration: Option<WorkTime>, clock: &Clock) -> Option<Span> {
    let (start, finish) = (start?, finish.or_else(|| Some(clock.after(start?, duration?)))?);
    let midnight = finish.day().midnight();
    let next = Day(finish.day().0 + 1).midnight();
    let is_short = duration.map_or(finish == midnight, |duration| clock.between(start, finish) < duration);
    let names_day =
        is_short && clock.between(midnight, finish) == WorkTime::ZERO && clock.between(midnight, next) > WorkTime::ZERO;
    Some(Span { start, finish: if names_day { clock.finish_at(clock.worked(next)) } else { finish }.max(start) })
}

fn time(task: &mut Task, Row { task: record, times, .. }: &Row, clock: &Clock, schema: Schema, into: &mut Importer) {
    let label = record.label();
    let calendar = task.calendar;
    let mut work = |length: Option<Length>| Some(work(length?, calendar, &label, into).max(WorkTime::ZERO));
    let stated = work(times.duration);
    let remaining = work(times.remaining);
    let is_milestone = record.get_bool(if schema == Schema::Ifc2 { 8 } else { 9 }) == Some(true);
    let stated = stated.or(is_milestone.then_some(WorkTime::ZERO));
    let planned = span(times.planned, stated, clock);
    let between = planned.map(|span| clock.between(span.start, span.finish).0 as f64);
    let mut note = |text: &str| into.notes.about(NoteKind::Assumed, text, &label);
    let minutes = match (stated.map(|work| work.0 as f64), between) {
        // IFC 2x3 does not say whether its seconds are working time.
        (Some(stated), Some(between)) if schema == Schema::Ifc2 && between > 0.0 && between < stated => {
            note("These tasks' durations do not fit between their dates, and are the working time between those");
            between
        }
        (Some(stated), _) => stated,
        (None, between) => {
            note("These tasks have no duration in the model; it is the time between their dates, if they have any");
            between.unwrap_or(0.0)
        }
    };
    task.duration = into.work(minutes, || format!("Task {}", quoted(&label)));
    let span = |ends| span(ends, Some(task.duration), clock);
    let whole = |ends: [Option<Instant>; 2]| if ends[1].is_some() { span(ends) } else { None };
    let baseline = planned.map(|span| Baseline { span, early: whole(times.early), late: whole(times.late) });
    let &Times { actual: [start, finish], done, .. } = times;
    let start = match (start, planned) {
        (None, Some(planned)) if done > 0.0 || finish.is_some() => Some(planned.start),
        _ => start.or(finish),
    };
    let is_finished = finish.is_some() || done == 1.0;
    let finish = if is_finished { span([start, finish]).map(|span| span.finish) } else { None };
    let left = remaining.unwrap_or(WorkTime((task.duration.0 as f64 * (1.0 - done)).round() as i64));
    let actuals = start.map(|start| into.actuals(&label, start, finish, left, None));
    task.planning.baseline = baseline;
    task.planning.actuals = actuals;
}

/// Holds each task that follows no other at its date in the model. Many models have dates but few sequences, and
/// their tasks would otherwise all start on the first day.
pub fn hold_unlinked(Importer { project, notes, .. }: &mut Importer) {
    let linked: FxHashSet<Node> = project.all_links().map(|(link, _)| link.to).collect();
    let Ok(early) = planning::Dates::new(project).map(|dates| dates.early) else { return };
    let clocks = Clocks::new(project);
    for id in project.tasks.ids().filter(|&id| !linked.contains(&Node::Task(id))) {
        let task = &mut project.tasks[id];
        let (Some(Baseline { span, .. }), None) = (task.planning.baseline, task.planning.actuals) else {
            continue;
        };
        if clocks.of(task.calendar).between(early[id].start, span.start) > WorkTime::ZERO {
            task.not_before = Some(span.start);
            let text = "These tasks follow no other, and start no earlier than their dates in the model";
            notes.about(NoteKind::Assumed, text, task.label());
        }
    }
}
