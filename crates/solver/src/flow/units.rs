//! The units of each team while the dispatcher runs: how many are free, and where they are.

use super::teams::TeamId;
use super::work::Group;
use crate::problem::{Fleet, Stop};
use model::*;

/// A task's units are chosen from this many groups, those that came free last.
const GROUPS_COMPARED: usize = 32;
/// It is more than any walk, and marks units that a pin still holds.
const STILL_BUSY: f64 = 1e12;

#[derive(Default)]
pub struct TeamUnits {
    /// The units that the team may still put to work. It may have more in its groups than it is allowed to use at once.
    pub free: f64,
    pub groups: Vec<Group>,
    /// The gangs that are at work, each with its finish. Only a team with patience lists them.
    pub at_work: Vec<Group>,
    /// The other teams that have a task which waits for this one's units.
    pub waiters: Vec<TeamId>,
    pub is_awake: bool,
    pub bookings: Bookings,
}

impl TeamUnits {
    /// The place in `groups` of the best one for a stop, and what it costs in metres. Units that are nowhere yet could
    /// appear anywhere, but only once, so they count as `cost_of_calling`.
    #[inline]
    pub fn nearest(&self, fleet: &Fleet, here: &Stop, now: Instant, cost_of_calling: f64) -> Option<(usize, f64)> {
        let mut best = None;
        for (at, group) in self.groups.iter().enumerate().rev().take(GROUPS_COMPARED) {
            let from = &fleet.stops[group.stop];
            let cost = match from.workspace.get() {
                _ if group.since > now => STILL_BUSY + (group.since.0 - now.0) as f64,
                None if from.task.get().is_none() => cost_of_calling,
                _ => fleet.distance(from, here),
            };
            if best.is_none_or(|(_, least)| cost < least) {
                best = Some((at, cost));
            }
        }
        best
    }

    /// The mean walk of the nearest free units to a stop whose task has been ready since `ready`. It is `None` if the
    /// task had better wait for a gang that is still at work.
    #[inline]
    pub fn walk_unless_waiting(&self, fleet: &Fleet, here: &Stop, ready: Instant, patience: f64) -> Option<f64> {
        let groups = &self.groups[self.groups.len().saturating_sub(GROUPS_COMPARED)..];
        let mut distances = [f64::INFINITY; GROUPS_COMPARED];
        for (distance, group) in distances.iter_mut().zip(groups) {
            *distance = fleet.distance(&fleet.stops[group.stop], here);
        }
        let (mut metres, mut could_start, mut missing) = (0.0, ready, here.units);
        while missing > 0
            && let Some(at) = (0..groups.len()).min_by(|&a, &b| distances[a].total_cmp(&distances[b]))
            && distances[at].is_finite()
        {
            // Units have to leave their depot at some time, so that walk cannot be saved.
            if fleet.stops[groups[at].stop].task.get().is_none() {
                return Some(0.0);
            }
            let taken = groups[at].units.min(missing);
            metres += distances[at] * f64::from(taken) / f64::from(here.units);
            could_start = could_start.max(groups[at].since);
            (missing, distances[at]) = (missing - taken, f64::INFINITY);
        }
        let is_worth_the_wait = |gang: &Group| {
            let wait = (gang.since.0 - could_start.0) as f64;
            wait < patience * metres && wait < patience * (metres - fleet.distance(&fleet.stops[gang.stop], here))
        };
        (!self.at_work.iter().any(is_worth_the_wait)).then_some(metres)
    }

    /// Takes up to `most` units out of a group.
    #[inline]
    pub fn take(&mut self, at: usize, most: u32) -> Group {
        let taken = Group { units: self.groups[at].units.min(most), ..self.groups[at] };
        self.groups[at].units -= taken.units;
        if self.groups[at].units == 0 {
            self.groups.remove(at);
        }
        taken
    }
}
