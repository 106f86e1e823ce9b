//! The rule on capacity: running tasks hold no more units than a resource has.

use super::ledger::{Blocker, Probe};
use super::roster::tick_at;
use super::skyline::Skyline;
use crate::problem::{Demand, SLACK};
use instance::{Instance, Job, Limit};
use model::*;

/// The units of one resource that are in use.
pub struct Pool {
    capacity: f64,
    in_use: Skyline,
}

impl Pool {
    pub fn all(instance: &Instance) -> IdVec<ResourceId, Self> {
        instance.resources.map(|resource| Self { capacity: resource.capacity, in_use: Skyline::default() })
    }

    /// The most units that others may hold while the demand is met.
    fn limit(&self, demand: &Demand) -> f64 {
        self.capacity + SLACK - demand.units
    }

    pub fn earliest(&mut self, demand: &Demand, job: Job, from: WorkTime) -> WorkTime {
        self.in_use.earliest_fit(job, from, self.limit(demand))
    }

    pub fn take(&mut self, demand: &Demand, span: Span) {
        self.in_use.raise(span, demand.units);
    }

    pub fn release(&mut self, demand: &Demand, span: Span) {
        self.in_use.lower(span, demand.units);
    }

    pub fn clear(&mut self) {
        self.in_use.clear();
    }

    pub fn blocker(&self, demand: &Demand, probe: Probe) -> Option<Blocker> {
        let short = self.in_use.excess(probe.window, self.limit(demand).max(0.0))?;
        let holders = probe.rosters.of_crew(demand.resource, tick_at(short.start));
        Some(Blocker {
            limit: Limit::Resource(demand.resource),
            amount: Some(holders.clone().map(|holder| holder.amount).sum()),
            others: holders.map(|holder| holder.task).collect(),
        })
    }
}
