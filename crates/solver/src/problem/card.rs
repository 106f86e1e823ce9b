//! What placing a task needs to know about it.

use super::fleet::StopId;
use instance::Instance;
use model::*;
use smallvec::SmallVec;

/// A hair under the model's tolerance, so that a sum taken in another order passes too.
pub const SLACK: f64 = TOLERANCE * 0.999;

/// The workspaces that a task works in, and how much of each it takes up.
pub type Places = SmallVec<[(WorkspaceId, f64); 1]>;

/// A need that holds something.
#[derive(Clone, Copy)]
pub struct Demand {
    pub resource: ResourceId,
    pub units: f64,
    /// The task's stop on the resource's round, if the resource travels.
    pub stop: Maybe<StopId>,
}

impl Demand {
    /// Its share of all the resource's units.
    pub fn share(&self, instance: &Instance) -> f64 {
        self.units / instance.resources[self.resource].capacity.max(self.units)
    }
}

/// A pass over a large project waits mostly for memory, so all that it asks of a task is one cache line.
#[repr(align(64))]
pub struct Card {
    pub(super) duration: WorkTime,
    pub(super) calendar: Option<CalendarId>,
    pub demands: SmallVec<[Demand; 1]>,
    pub places: Places,
}

impl Card {
    /// The task's stop for each resource that travels.
    pub fn stops(&self) -> impl Iterator<Item = (ResourceId, StopId)> + Clone {
        self.demands.iter().filter_map(|demand| Some((demand.resource, demand.stop.get()?)))
    }
}
