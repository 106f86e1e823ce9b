//! Supplies a pinned task after the greedy choices for earlier pins have taken the units that it needs.
//!
//! This is a search for augmenting paths: the task takes units that were bound for another pin, that pin takes others,
//! and so on until some task takes spare ones.

use super::crew::{Crew, StopRequest, Visit};
use super::index::LegId;
use crate::problem::{StopId, Walking};
use model::*;
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

/// `source` sends units to `to`, and no longer along the leg `instead`.
#[derive(Clone, Copy)]
struct Swap {
    source: StopId,
    to: StopId,
    instead: LegId,
}

impl Crew<'_> {
    /// Books the stop at `start`, and returns whether all its units were found.
    pub fn supply_by_rerouting(&mut self, request: StopRequest, start: WorkTime) -> bool {
        let Some(budget) = self.reroute_budget.checked_sub(self.visits.len()) else { return false };
        self.reroute_budget = budget;
        self.visits[request.stop] = Visit { span: request.job.span(start), spare: 0, inbound: None };
        let mut outbound = FxHashMap::<StopId, Vec<(LegId, StopId)>>::default();
        let wanted = self.fleet.stops[request.stop].units;
        while self.visits[request.stop].spare < wanted {
            outbound.clear();
            for to in self.visits.ids() {
                self.legs_to(to).for_each(|(id, leg)| outbound.entry(leg.from).or_default().push((id, to)));
            }
            let Some(found) = self.augment(request.stop, wanted - self.visits[request.stop].spare, &outbound) else {
                break;
            };
            self.visits[request.stop].spare += found;
        }
        self.refresh_spare(request.stop);
        self.visits[request.stop].spare == wanted
    }

    /// Brings up to `missing` more units to `goal`, and says how many.
    fn augment(
        &mut self,
        goal: StopId,
        missing: u32,
        outbound: &FxHashMap<StopId, Vec<(LegId, StopId)>>,
    ) -> Option<u32> {
        let mut sources: Vec<StopId> =
            self.visits.ids().filter(|stop| self.visits[*stop].spare > 0 || outbound.contains_key(stop)).collect();
        let mut left_short = FxHashMap::<StopId, Swap>::default();
        let mut short = VecDeque::from([goal]);
        while let Some(to) = short.pop_front() {
            self.reroute_budget = self.reroute_budget.checked_sub(sources.len())?;
            let reachable: Vec<StopId> =
                sources.extract_if(.., |&mut source| self.always_arrives(source, to)).collect();
            for source in reachable {
                if self.visits[source].spare > 0 {
                    let swaps: Vec<(StopId, Swap)> =
                        std::iter::successors(left_short.get(&to).map(|&swap| (to, swap)), |(_, swap)| {
                            Some((swap.to, *left_short.get(&swap.to)?))
                        })
                        .collect();
                    return Some(self.apply(source, to, &swaps, missing));
                }
                for &(instead, deprived) in outbound.get(&source).into_iter().flatten() {
                    if deprived != goal && !left_short.contains_key(&deprived) && self.always_arrives(source, deprived)
                    {
                        left_short.insert(deprived, Swap { source, to, instead });
                        short.push_back(deprived);
                    }
                }
            }
        }
        None
    }

    fn apply(&mut self, source: StopId, to: StopId, swaps: &[(StopId, Swap)], missing: u32) -> u32 {
        let units = swaps
            .iter()
            .map(|(_, swap)| self.legs[swap.instead].units)
            .fold(missing.min(self.visits[source].spare), u32::min);
        self.visits[source].spare -= units;
        self.refresh_spare(source);
        self.add_to_leg(source, to, units, self.distance(source, to));
        for &(deprived, swap) in swaps {
            self.take_from_leg(swap.instead, deprived, units);
            self.add_to_leg(swap.source, swap.to, units, self.distance(swap.source, swap.to));
        }
        swaps.iter().map(|(_, swap)| swap.to).chain([to]).for_each(|stop| self.refresh_gaps(stop));
        units
    }

    /// Whether a group of any size gets from one placed stop to another in time.
    fn always_arrives(&self, from: StopId, to: StopId) -> bool {
        let group = self.fleet.stops[from].units.min(self.fleet.stops[to].units);
        self.visits[from].span.finish <= self.visits[to].span.start
            && self.fleet.trip(from, to, self.distance(from, to), Walking::Timed).most_time(group)
                <= self.time_between(from, to)
    }
}
