//! The ledger of capacity, for resources whose units need no time to get anywhere.

use crate::problem::{Demand, SLACK};
use crate::skyline::Skyline;
use instance::Job;
use model::*;

pub struct Pools(IdVec<ResourceId, (f64, Skyline)>);

impl Pools {
    pub fn new(project: &Project) -> Self {
        Self(project.resources.map(|resource| (resource.capacity, Skyline::default())))
    }

    pub fn clear(&mut self) {
        self.0.iter_mut().for_each(|(_, in_use)| in_use.clear());
    }

    pub fn earliest(&mut self, demand: &Demand, job: Job, from: WorkTime) -> WorkTime {
        let (capacity, in_use) = &mut self.0[demand.resource];
        in_use.earliest_fit(job, from, *capacity + SLACK - demand.units)
    }

    pub fn take(&mut self, demand: &Demand, span: Span) {
        self.0[demand.resource].1.raise(span, demand.units);
    }
}
