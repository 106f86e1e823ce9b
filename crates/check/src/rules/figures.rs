//! The figures that a schedule states about itself are true.

use super::capacity::{changes_by_resource, signed_units};
use super::change::Change;
use crate::breach::Breach;
use crate::terms::Terms;
use model::*;

/// Other programs may round the figures that they state, and fractions of units add up with small errors.
const ROUNDING: f64 = 0.01;

/// This comes after the other rules, because only a valid schedule can refute a lower bound.
pub fn check(terms: &Terms, schedule: &Schedule, found: &mut Vec<Breach>) {
    let start = terms.project.timescale.origin();
    let finish = schedule.spans.iter().map(|span| span.finish).fold(start, Instant::max);
    let makespan = terms.clocks.of(None).between(start, finish);
    let mut compare = |figure, stated: Option<f64>, actual: f64, share_off: f64| {
        if let Some(stated) = stated
            && (stated - actual).abs() > ROUNDING + share_off * actual
        {
            found.push(Breach::WrongFigure { figure, stated, found: actual });
        }
    };
    let ticks = |time: WorkTime| time.0 as f64;
    compare(Criterion::Makespan, Some(ticks(schedule.makespan)), ticks(makespan), 0.0);
    compare(Criterion::Lateness, schedule.lateness.map(ticks), ticks(lateness(terms, schedule, finish)), 0.0);
    if schedule.peak.or(schedule.idle).is_some() {
        let (peak, idle) = peak_and_idle(terms, schedule);
        compare(Criterion::Peak, schedule.peak, peak, TOLERANCE);
        compare(Criterion::Idle, schedule.idle, idle, TOLERANCE);
    }
    if let Some(bound) = schedule.lower_bound
        && bound > makespan
        && found.is_empty()
    {
        found.push(Breach::BoundRefuted { bound, makespan });
    }
}

fn peak_and_idle(terms: &Terms, schedule: &Schedule) -> (f64, f64) {
    let (mut peaks, mut idle) = (0.0, 0.0);
    for changes in changes_by_resource(terms, schedule, terms.tasks.ids()).iter_mut() {
        // Each step has the project's working time at which it begins, the units at work, and the most until then.
        let mut steps = Vec::new();
        let (mut busy, mut peak) = (0.0, 0.0f64);
        for together in Change::by_instant(changes) {
            busy += together.iter().map(signed_units).sum::<f64>();
            peak = peak.max(busy);
            steps.push((terms.clocks.of(None).worked(together[0].at), busy, peak));
        }
        let mut most_later = 0.0f64;
        for pair in steps.windows(2).rev() {
            let (begins, busy, most_earlier) = pair[0];
            most_later = most_later.max(busy);
            idle += (most_earlier.min(most_later) - busy) * (pair[1].0 - begins).0 as f64;
        }
        peaks += peak;
    }
    (peaks, idle)
}

fn lateness(terms: &Terms, schedule: &Schedule, finish: Instant) -> WorkTime {
    let past = |deadline| terms.clocks.of(None).between(deadline, finish).max(WorkTime::ZERO);
    let mut lateness = terms.project.deadline.map_or(WorkTime::ZERO, past);
    for (task, own) in terms.tasks.entries() {
        if let Some(deadline) = own.deadline {
            lateness += terms.clock(task).between(deadline, schedule.spans[task].finish).max(WorkTime::ZERO);
        }
    }
    lateness
}
