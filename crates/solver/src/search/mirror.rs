//! The instance with time running backward, for passes from the finish.

use instance::{Feature, Instance, Logic, TaskTimes, Timing};
use model::*;
use std::sync::Arc;

/// With only these features, a schedule of the mirror image is a schedule of the instance, read backward. With any
/// other, a backward pass only suggests an order to the next forward one.
pub const EXACT_FOR: &[Feature] = &[Feature::Travel, Feature::Space];

/// Reverses time in an instance, from a finish after `length`. A deadline before that finish becomes a first start.
/// Calendars, the other dates and depots have no mirror image and are left out. All else is carried over as it is.
pub fn mirrored(instance: &Instance, length: WorkTime) -> Instance {
    let link = |link: &Link| {
        let kind = match link.kind {
            LinkKind::StartStart => LinkKind::FinishFinish,
            LinkKind::FinishFinish => LinkKind::StartStart,
            kind => kind,
        };
        Link { from: link.to, to: link.from, kind, lag: link.lag, calendar: None, percent: None }
    };
    let whole = &*instance.timing;
    let before_finish =
        |date: Instant| length - whole.clocks.of(None).between(whole.timescale.origin(), date).max(WorkTime::ZERO);
    let tasks = whole.tasks.map(|task| TaskTimes {
        not_before: task.target().map(before_finish).filter(|&time| time > WorkTime::ZERO).map(|time| Instant(time.0)),
        ..TaskTimes::free(task.duration)
    });
    let deadline = whole.time_allowed().map(|allowed| Instant(allowed.0));
    let timing = Timing::new(Logic { deadline, ..Logic::undated(tasks, whole.links.map(link)) });
    let mut mirror =
        Instance { timing: Arc::new(timing), objective: instance.objective.for_early_dates(), ..instance.clone() };
    for resource in mirror.resources.iter_mut() {
        resource.depots.clear();
        if let Some(mobility) = &mut resource.mobility {
            mobility.metric = mobility.metric.reversed();
        }
    }
    mirror
}
