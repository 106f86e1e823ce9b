//! What placing a task needs to know about it.

use super::fleet::StopId;
use instance::Instance;
use model::*;
use smallvec::SmallVec;

/// The solver's tolerance is slightly under the model's, so that a sum taken in another order passes the check too.
pub const SLACK: f64 = TOLERANCE * 0.999;

/// The workspaces that a task works in, and how much of each it takes up.
pub type Places = SmallVec<[(WorkspaceId, f64); 1]>;

/// A task's need for more than zero units of a resource.
#[derive(Clone, Copy)]
pub struct Demand {
    pub resource: ResourceId,
    pub units: f64,
    /// The task's stop in the resource's fleet, if the resource travels.
    pub stop: Maybe<StopId>,
}

impl Demand {
    /// The demand's share of all the resource's units.
    pub fn share(&self, instance: &Instance) -> f64 {
        self.units / instance.resources[self.resource].capacity.max(self.units)
    }
}

/// What a pass reads about one task. A pass over a large project waits mostly for memory, so this fills just one cache
/// line.
#[repr(align(64))]
pub struct TaskData {
    pub(super) duration: WorkTime,
    pub(super) calendar: Option<CalendarId>,
    pub demands: SmallVec<[Demand; 1]>,
    pub places: Places,
}

impl TaskData {
    /// The task's stop for each resource that travels.
    pub fn stops(&self) -> impl Iterator<Item = (ResourceId, StopId)> + Clone {
        self.demands.iter().filter_map(|demand| Some((demand.resource, demand.stop.get()?)))
    }
}

/// The greatest common divisor, by which demands or durations can be counted in larger steps.
pub fn common_divisor(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { common_divisor(b, a % b) }
}
