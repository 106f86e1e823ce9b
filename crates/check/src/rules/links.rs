//! Every link holds, whether it joins tasks or summaries.
//!
//! A lag that counts from an actual date is part of its successor's release, and is checked with that.

use crate::breach::{Breach, Predecessor};
use crate::terms::{Dates, Network, Progress, Terms};
use model::*;

pub fn check(terms: &Terms, schedule: &Schedule, found: &mut Vec<Breach>) -> Result<(), Fault> {
    let has_finished_task = || terms.tasks.iter().any(|task| task.progress == Progress::Finished);
    if terms.project.summary_links.is_empty() && !(terms.retains_logic() && has_finished_task()) {
        // Every link counts from a date that the schedule states, so the tasks need not be put in order.
        let dates = Dates { tasks: schedule.spans.clone(), summaries: IdVec::default() };
        check_links_into_tasks(terms, &dates, found);
        return Ok(());
    }
    let network = Network::new(terms)?;
    let dates = network.forward(|_, task| schedule.spans[task]);
    check_links_into_tasks(terms, &dates, found);
    check_links_into_summaries(terms, &network, &dates, found);
    Ok(())
}

fn check_links_into_tasks(terms: &Terms, dates: &Dates, found: &mut Vec<Breach>) {
    for (link, _) in terms.project.all_links() {
        if let Node::Task(task) = link.to
            && let Some(link) = terms.between_scheduled_dates(link)
            && let Some(allowed) = dates.allowed_by(terms, &link)
            && let Some(early_by) = too_early_by(terms, dates, task, link.kind, allowed)
        {
            let predecessor = match link.from {
                Node::Task(task) => Predecessor::Task(task),
                Node::Summary(summary) if link.kind.leaves_finish() => Predecessor::SummaryFinish(summary),
                Node::Summary(summary) => Predecessor::SummaryStart(summary),
            };
            found.push(Breach::TooEarlyForLink { task, predecessor, kind: link.kind, early_by });
        }
    }
}

/// A link into a summary holds back every task under it.
fn check_links_into_summaries(terms: &Terms, network: &Network, dates: &Dates, found: &mut Vec<Breach>) {
    let kind = LinkKind::FinishStart;
    for task in terms.tasks.ids() {
        let Some(parent) = network.summary_that_holds_back(task) else { continue };
        let too_early_for = |entry: Option<Instant>| too_early_by(terms, dates, task, kind, entry?);
        if too_early_for(dates.summaries[parent].inherited_entry).is_none() {
            continue;
        }
        for summary in terms.project.ancestors(Node::Task(task)) {
            if let Some(early_by) = too_early_for(dates.summaries[summary].entry) {
                let predecessor = Predecessor::SummaryEntry(summary);
                found.push(Breach::TooEarlyForLink { task, predecessor, kind, early_by });
            }
        }
    }
}

/// How far the end of the task that a link enters lies before `allowed`, if the link binds the task and it does.
/// Only a milestone's date matters outside its working time.
#[inline]
fn too_early_by(terms: &Terms, dates: &Dates, task: TaskId, kind: LinkKind, allowed: Instant) -> Option<WorkTime> {
    let own = &terms.tasks[task];
    let enters = if kind.enters_finish() { dates.tasks[task].finish } else { dates.tasks[task].start };
    if enters >= allowed || own.overrides_links || !own.is_scheduled() {
        return None;
    }
    let clock = if own.work == WorkTime::ZERO { &Clock::ALWAYS } else { terms.clock(task) };
    let early_by = clock.between(enters, allowed);
    (early_by > WorkTime::ZERO).then_some(early_by)
}
