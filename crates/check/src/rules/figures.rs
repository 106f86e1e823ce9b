//! The figures that a schedule states about itself are true.

use crate::breach::{Breach, Figure};
use crate::terms::Terms;
use model::*;

/// This comes after the other rules, because only a valid schedule can refute a lower bound.
pub fn check(terms: &Terms, schedule: &Schedule, found: &mut Vec<Breach>) {
    let makespan = makespan(terms, schedule);
    let lateness = lateness(terms, schedule);
    if schedule.makespan != makespan {
        found.push(Breach::WrongFigure { figure: Figure::Makespan, stated: schedule.makespan, found: makespan });
    }
    if let Some(stated) = schedule.lateness
        && stated != lateness
    {
        found.push(Breach::WrongFigure { figure: Figure::Lateness, stated, found: lateness });
    }
    if let Some(bound) = schedule.lower_bound
        && bound > makespan
        && found.is_empty()
    {
        found.push(Breach::BoundRefuted { bound, makespan });
    }
}

fn makespan(terms: &Terms, schedule: &Schedule) -> WorkTime {
    let start = terms.project.timescale.origin();
    let finish = schedule.spans.iter().map(|span| span.finish).fold(start, Instant::max);
    terms.clocks.of(None).between(start, finish)
}

fn lateness(terms: &Terms, schedule: &Schedule) -> WorkTime {
    let mut lateness = WorkTime::ZERO;
    for (task, own) in terms.tasks.entries() {
        if let Some(deadline) = own.deadline {
            lateness += terms.clock(task).between(deadline, schedule.spans[task].finish).max(WorkTime::ZERO);
        }
    }
    lateness
}
