//! The instance with time running backward, for passes from the finish.

use instance::{Feature, Instance, Logic, TaskTimes, Timing};
use model::*;
use std::sync::Arc;

/// With only these features, a schedule of the mirror image is a schedule of the instance, read backward. With any
/// other, a backward pass only suggests an order to the next forward one.
pub const EXACT_FOR: &[Feature] = &[Feature::Travel, Feature::Space];

/// Reverses time in an instance. Calendars, dates and depots have no mirror image and are left out. All else is carried
/// over as it is.
pub fn mirrored(instance: &Instance) -> Instance {
    let link = |link: &Link| {
        let kind = match link.kind {
            LinkKind::StartStart => LinkKind::FinishFinish,
            LinkKind::FinishFinish => LinkKind::StartStart,
            kind => kind,
        };
        Link { from: link.to, to: link.from, kind, lag: link.lag, calendar: None, percent: None }
    };
    let tasks = instance.timing.tasks.map(|task| TaskTimes::free(task.duration));
    let timing = Timing::new(Logic::undated(tasks, instance.timing.links.map(link)));
    let mut mirror = Instance { timing: Arc::new(timing), ..instance.clone() };
    for resource in mirror.resources.iter_mut() {
        resource.depots.clear();
        if let Some(mobility) = &mut resource.mobility {
            mobility.metric = mobility.metric.reversed();
        }
    }
    mirror
}
