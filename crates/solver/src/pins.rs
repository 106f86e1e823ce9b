//! Pins that contradict each other, and the priorities that get a pin's predecessors done in time.

use crate::pools::Pools;
use crate::space::Space;
use crate::{Problem, Timing};
use model::*;
use rustc_hash::FxHashMap;

/// Refuses pinned tasks that need the same units or the same space at once.
pub fn check_conflicts(problem: &Problem, faults: &mut Faults) {
    if problem.pins.len() < 2 {
        return;
    }
    let project = problem.project;
    let mut pools = Pools::new(project);
    let mut space = problem.layout.as_ref().map(|layout| Space::new(project, layout));
    let mut accepted: Vec<(TaskId, Span)> = Vec::new();
    for &(task, start) in &problem.pins {
        let job = problem.ledger_job(task);
        let (span, demands) = (job.span(start), &problem.cards[task].demands);
        let rivals = accepted.iter().take(if faults.is_full() { 0 } else { usize::MAX });
        let rivals = rivals.filter(|(_, other)| other.overlaps(span)).map(|&(other, _)| other);
        space.iter_mut().for_each(|space| space.consider(task, &problem.cards[task].places));
        let cause = if let Some(short) = demands.iter().find(|demand| pools.earliest(demand, job, start) > start) {
            let resource = &project.resources[short.resource];
            let rivals = rivals
                .filter(|&other| problem.cards[other].demands.iter().any(|demand| demand.resource == short.resource));
            format!(
                "{}, and together they need more than the {} of {}",
                project.task_list(rivals),
                resource.capacity,
                quoted(&resource.id)
            )
        } else if let Some(space) =
            space.as_mut().and_then(|space| (space.earliest(job, start) > start).then_some(space))
        {
            let rivals: Vec<_> = rivals.filter_map(|other| Some((other, space.meets(other)?))).collect();
            let place = rivals.first().map_or("", |&(_, place)| &project.workspaces[place].id);
            format!(
                "{}, and they cannot share the space of {}",
                project.task_list(rivals.iter().map(|rival| rival.0)),
                quoted(place)
            )
        } else {
            demands.iter().for_each(|demand| pools.take(demand, span));
            space.iter_mut().for_each(|space| space.take(job, span));
            accepted.push((task, span));
            continue;
        };
        let cause = format!("its pin makes it run with the pinned {cause}");
        faults.add(Code::PinConflict, project.task_item(task), cause, "Move or remove one of these pins");
    }
}

/// A pin whose predecessors finished too late.
pub struct MissedPin {
    pub task: TaskId,
    pub at: WorkTime,
    pub by: WorkTime,
    pub late_predecessors: Vec<TaskId>,
}

impl MissedPin {
    pub fn find(timing: &Timing, task: TaskId, at: WorkTime, spans: &IdVec<TaskId, Span>) -> Option<Self> {
        let by = Some(timing.ready(task, spans) - at).filter(|&by| by > WorkTime::ZERO)?;
        let links = timing.network.incoming[task].iter().map(|&link| &timing.project.links[link]);
        let late = links.filter(|link| timing.first_start_by_link(link, spans[link.from]) > at);
        Some(Self { task, at, by, late_predecessors: late.map(|link| link.from).collect() })
    }
}

/// How much earlier than its pin each missed task is now aimed for.
#[derive(Default)]
pub struct PinLead(Option<FxHashMap<TaskId, WorkTime>>);

impl PinLead {
    /// For each task, the last instant at which it can start without missing a pin. The first
    /// answer aims at the pins themselves; later ones aim ever earlier at those still missed.
    pub fn urgency_after(&mut self, problem: &Problem, missed: &[MissedPin]) -> IdVec<TaskId, f64> {
        if let Some(leads) = &mut self.0 {
            for pin in missed {
                let lead = leads.entry(pin.task).or_default();
                *lead = WorkTime(2 * lead.0) + pin.by;
            }
        }
        let (leads, timing) = (self.0.get_or_insert_default(), &problem.timing);
        let mut last_starts = IdVec::<TaskId, Option<WorkTime>>::filled(problem.project.tasks.len(), None);
        for &task in timing.network.order.iter().rev() {
            let links = timing.network.outgoing[task].iter().map(|&link| &problem.project.links[link]);
            let by_links = links.filter_map(|link| Some(timing.last_start_by_link(link, last_starts[link.to]?))).min();
            last_starts[task] =
                timing.pin(task).map(|pin| pin - leads.get(&task).copied().unwrap_or_default()).or(by_links);
        }
        let instant = |task, start| timing.job(task).span(start).start.0 as f64;
        last_starts.entries().map(|(task, start)| start.map_or(f64::INFINITY, |start| instant(task, start))).collect()
    }
}
