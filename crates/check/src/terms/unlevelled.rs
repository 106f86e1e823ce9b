//! The unlevelled dates, without levelling delays. Two rules depend on them: a task that is as late as possible starts
//! no earlier than it does here, and a mandatory "no later than" date fixes a task only if it takes effect here.

use super::network::{Dates, Event, Network};
use super::project::Terms;
use super::task::{FixedDate, earlier};
use model::*;

pub fn unlevelled_dates(terms: &Terms, network: &Network) -> Dates {
    let early = network.forward(|dates, task| terms.starting_at(task, early_start(terms, network, dates, task)));
    if !terms.tasks.iter().any(|task| task.is_as_late_as_possible) {
        return early;
    }
    match terms.project.conventions.tool {
        Tool::P6 => use_up_free_float(terms, network, early),
        Tool::MsProject => use_up_total_float(terms, network, &early),
    }
}

fn early_start(terms: &Terms, network: &Network, dates: &Dates, task: TaskId) -> Instant {
    if let Some(start) = terms.exact_start(task) {
        return start;
    }
    let start = network.first_start(dates, task);
    match terms.tasks[task].fixed_date {
        Some(FixedDate::NoLaterThan(limit)) => start.min(limit),
        _ => start,
    }
}

fn is_put_off(terms: &Terms, task: TaskId) -> bool {
    terms.tasks[task].is_as_late_as_possible && terms.exact_start(task).is_none()
}

/// P6 moves a task that is as late as possible only as far as its successors' early dates allow.
fn use_up_free_float(terms: &Terms, network: &Network, early: Dates) -> Dates {
    let finish = last_finish(terms, &early);
    let mut tasks = early.tasks.clone();
    network.backward(&early, |event, limit| match event {
        Event::Task(task) => {
            if is_put_off(terms, task) {
                let start = last_start(terms, task, limit, finish).max(tasks[task].start);
                tasks[task] = terms.starting_at(task, start);
            }
            Some(tasks[task].start)
        }
        Event::Entry(summary) => early.summaries[summary].entry.max(Some(terms.first_instant)),
        Event::Start(summary) => limit.and(early.summaries[summary].start),
        Event::Finish(summary) => limit.and(early.summaries[summary].finish),
    });
    Dates { tasks, ..early }
}

/// MS Project moves a task that is as late as possible to its late dates, and so pushes its successors.
fn use_up_total_float(terms: &Terms, network: &Network, early: &Dates) -> Dates {
    let finish = terms.project.finish_by.unwrap_or_else(|| last_finish(terms, early));
    let mut late_starts = early.tasks.map(|span| span.start);
    network.backward(early, |event, limit| match event {
        Event::Task(task) => {
            late_starts[task] = late_start(terms, task, early.tasks[task].start, limit, finish);
            Some(late_starts[task])
        }
        Event::Entry(_) => earlier(limit, Some(finish)),
        Event::Start(_) | Event::Finish(_) => limit.map(|limit| limit.min(finish)),
    });
    network.forward(|dates, task| {
        let start = early_start(terms, network, dates, task);
        terms.starting_at(task, if is_put_off(terms, task) { start.max(late_starts[task]) } else { start })
    })
}

fn late_start(terms: &Terms, id: TaskId, early: Instant, mut limit: Option<Instant>, finish: Instant) -> Instant {
    let task = &terms.tasks[id];
    if task.pin.is_some() || matches!(task.fixed_date, Some(FixedDate::Mandatory(_))) {
        return early;
    }
    if !task.is_scheduled() {
        return last_start(terms, id, limit, finish);
    }
    if terms.project.conventions.open_ends_critical {
        limit = limit.or(Some(early));
    }
    let last = last_start(terms, id, limit, finish);
    if task.role != Role::FinishMilestone || task.work > WorkTime::ZERO {
        return last;
    }
    // A finish milestone lies at the end of working time, unless that alone would give it negative float.
    let end_of_work = terms.clock(id).finish_at(terms.clock(id).worked(last));
    if last < early { end_of_work } else { end_of_work.max(early) }
}

/// The last start that the task's successors, its deadline and the project's `finish` allow.
fn last_start(terms: &Terms, task: TaskId, limit: Option<Instant>, finish: Instant) -> Instant {
    let due = terms.tasks[task].deadline.map_or(finish, |deadline| deadline.min(finish));
    let start = terms.finishing_at(task, due).start;
    limit.map_or(start, |limit| limit.min(start))
}

fn last_finish(terms: &Terms, dates: &Dates) -> Instant {
    let counted = terms.project.tasks.entries().filter(|(_, task)| !task.planning.role.stretches());
    let finish = |(id, task): (TaskId, &Task)| {
        task.planning.actuals.and_then(|actuals| actuals.finish).unwrap_or(dates.tasks[id].finish)
    };
    counted.map(finish).max().unwrap_or(terms.first_instant)
}
