//! The order of the visits in each lane. A change can be kept or undone.

use super::graph::{Graph, VisitId};
use crate::problem::StopId;
use model::*;
use std::collections::BTreeMap;

#[derive(Clone, Copy)]
pub struct Place {
    /// This is `None` while the visit is in no lane.
    pub lane: Maybe<VisitId>,
    pub previous: Maybe<VisitId>,
    pub next: Maybe<VisitId>,
    /// The time of the move from the previous visit.
    pub trip: WorkTime,
}

pub struct Lanes {
    pub places: IdVec<VisitId, Place>,
    /// For each lane, the visit at which the last look along it ended. The next is likely to end near it.
    last_seen: IdVec<VisitId, VisitId>,
    undo: Vec<(VisitId, Place)>,
    is_changed: IdVec<VisitId, bool>,
    /// The time of moves that the change has added.
    pub added_trips: WorkTime,
}

impl Lanes {
    /// Lanes with only their depots.
    pub fn new(graph: &Graph) -> Self {
        let place = |visit: VisitId| Place {
            lane: graph.visits[visit].task.get().is_none().then_some(visit).into(),
            previous: None.into(),
            next: None.into(),
            trip: WorkTime::ZERO,
        };
        Self {
            places: graph.visits.ids().map(place).collect(),
            last_seen: graph.lanes_of.items().iter().copied().collect(),
            undo: Vec::new(),
            is_changed: graph.visits.map(|_| false),
            added_trips: WorkTime::ZERO,
        }
    }

    #[inline]
    fn change(&mut self, visit: VisitId) -> &mut Place {
        if !std::mem::replace(&mut self.is_changed[visit], true) {
            self.undo.push((visit, self.places[visit]));
        }
        &mut self.places[visit]
    }

    #[inline]
    fn join(&mut self, graph: &Graph, from: VisitId, to: Option<VisitId>) {
        self.change(from).next = to.into();
        let Some(to) = to else { return };
        let trip = graph.trip(from, to);
        let place = self.change(to);
        let added = trip - place.trip;
        (place.previous, place.trip) = (Some(from).into(), trip);
        self.added_trips += added;
    }

    pub fn remove(&mut self, graph: &Graph, visit: VisitId) {
        let Place { previous, next, .. } = self.places[visit];
        self.change(visit).lane = None.into();
        if let Some(previous) = previous.get() {
            self.join(graph, previous, next.get());
        }
    }

    pub fn insert(&mut self, graph: &Graph, visit: VisitId, after: VisitId) {
        let Place { lane, next, .. } = self.places[after];
        self.change(visit).lane = lane;
        self.join(graph, after, Some(visit));
        self.join(graph, visit, next.get());
    }

    /// Swaps all that follows two visits in different lanes.
    pub fn cross(&mut self, graph: &Graph, [one, other]: [VisitId; 2]) {
        let [after_one, after_other] = [one, other].map(|visit| self.places[visit].next.get());
        self.join(graph, one, after_other);
        self.join(graph, other, after_one);
        for mut at in [one, other] {
            let lane = self.places[at].lane;
            while let Some(next) = self.places[at].next.get() {
                self.change(next).lane = lane;
                at = next;
            }
        }
    }

    /// The last visit in a lane for which `is_before` holds, or else its depot.
    #[inline]
    pub fn last_before(&mut self, lane: VisitId, is_before: impl Fn(VisitId) -> bool) -> VisitId {
        let seen = self.last_seen[lane];
        let mut at = if self.places[seen].lane.get() == Some(lane) { seen } else { lane };
        while let Some(previous) = self.places[at].previous.get().filter(|_| !is_before(at)) {
            at = previous;
        }
        while let Some(next) = self.places[at].next.get().filter(|&next| is_before(next)) {
            at = next;
        }
        self.last_seen[lane] = at;
        at
    }

    /// The visits to which the change has given another predecessor.
    pub fn changed(&self) -> impl Iterator<Item = VisitId> {
        let differs = |(visit, before): &&(VisitId, Place)| before.previous != self.places[*visit].previous;
        self.undo.iter().filter(differs).map(|entry| entry.0)
    }

    pub fn keep(&mut self) {
        self.undo.drain(..).for_each(|(visit, _)| self.is_changed[visit] = false);
        self.added_trips = WorkTime::ZERO;
    }

    pub fn undo(&mut self) {
        while let Some((visit, place)) = self.undo.pop() {
            self.places[visit] = place;
            self.is_changed[visit] = false;
        }
        self.added_trips = WorkTime::ZERO;
    }

    pub fn moves(&self, graph: &Graph) -> IdVec<MoveId, Move> {
        let problem = graph.problem;
        let mut units = BTreeMap::<_, u32>::new();
        for (id, visit) in graph.visits.entries() {
            let from = self.places[id].previous.get().and_then(|previous| graph.visits[previous].stop.get());
            if let Some((from, to)) = from.zip(visit.stop.get()) {
                *units.entry((visit.task.get(), visit.resource, [from, to])).or_default() +=
                    graph.units_per_lane[visit.resource];
            }
        }
        let describe = |((_, resource, ends), units): ((_, ResourceId, [_; 2]), u32)| {
            let fleet = problem.fleets[resource].as_ref()?;
            let ends = ends.map(|stop: StopId| &fleet.stops[stop]);
            fleet.move_of(resource, ends, units, fleet.distance(ends[0], ends[1]), problem.travel)
        };
        units.into_iter().filter_map(describe).collect()
    }
}
