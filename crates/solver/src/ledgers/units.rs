//! The ledger of resources: a task starts only when it can have all of its units.

use super::capacity::Pool;
use super::crews::{Crew, StopRequest};
use super::ledger::{Blocker, Ledger, Probe, Slot};
use crate::problem::{Demand, Problem, StopId, Walking};
use instance::Job;
use model::*;
use std::ops::Range;

/// Says what decides the routes of the units that travel.
#[derive(Clone, Copy, PartialEq)]
pub enum Routing {
    /// The ledgers find the routes.
    Planned,
    /// The caller keeps routes that it has, so the ledgers leave those resources alone.
    Kept,
    /// There are no routes, and only capacity counts.
    Ignored,
}

/// Which of a travelling resource's units a task takes.
#[derive(Clone, Copy, PartialEq)]
pub enum UnitChoice {
    Nearest,
    /// The task takes the units that would wait least for it, which leaves the earlier ones to other tasks.
    LeastWait,
    /// The task takes any units that can be there by its pin, even if other pins must then be supplied differently.
    InTimeForPin,
}

pub struct Units<'a> {
    problem: &'a Problem,
    routing: Routing,
    pools: IdVec<ResourceId, Pool>,
    /// This is empty unless the routes are planned here.
    pub crews: IdVec<ResourceId, Option<Crew<'a>>>,
    /// How the task being booked chooses its units.
    pub choice: UnitChoice,
    /// The pinned tasks that a crew could not reach in time.
    pub unsupplied: Vec<(TaskId, ResourceId)>,
    selected: TaskId,
}

/// What decides when the units of one demand are free.
enum UnitSource<'u, 'a> {
    Pool(&'u mut Pool),
    Crew(&'u mut Crew<'a>, StopId),
    Caller,
}

impl<'a> Units<'a> {
    pub fn new(problem: &'a Problem, routing: Routing) -> Self {
        let mut crews = IdVec::default();
        if routing == Routing::Planned {
            crews = problem.fleets.entries().map(|(id, fleet)| Some(Crew::new(problem, id, fleet.as_ref()?))).collect();
        }
        let choice = UnitChoice::Nearest;
        let selected = TaskId::default();
        Self { problem, routing, pools: Pool::all(problem), crews, choice, unsupplied: Vec::new(), selected }
    }

    #[inline]
    fn unit_source(&mut self, demand: &Demand) -> UnitSource<'_, 'a> {
        if let Some(stop) = demand.stop.get() {
            if self.routing == Routing::Kept {
                return UnitSource::Caller;
            }
            if self.routing == Routing::Planned
                && self.problem.travel == Travel::Timed
                && let Some(crew) = &mut self.crews[demand.resource]
            {
                return UnitSource::Crew(crew, stop);
            }
        }
        UnitSource::Pool(&mut self.pools[demand.resource])
    }

    /// The first start from `start` on at which a task can have all its units. `by_crew` answers for the units that
    /// travel. The search gives up at `before`.
    #[inline]
    pub fn earliest_by(
        &mut self,
        task: TaskId,
        job: Job<'a>,
        Range { mut start, end: before }: Range<WorkTime>,
        by_crew: impl Fn(&mut Crew<'a>, StopRequest<'a>, WorkTime) -> WorkTime,
    ) -> WorkTime {
        let demands = &self.problem.task_data[task].demands;
        let mut agreed = 0;
        for demand in demands.iter().cycle() {
            let allowed = match self.unit_source(demand) {
                UnitSource::Pool(pool) => pool.earliest(demand, job, start),
                UnitSource::Crew(crew, stop) => {
                    by_crew(crew, StopRequest { stop, job, walking: Walking::Timed }, start)
                }
                UnitSource::Caller => start,
            };
            agreed = if allowed == start { agreed + 1 } else { 1 };
            start = allowed;
            if agreed == demands.len() || start >= before {
                break;
            }
        }
        start
    }

    /// Where travel takes no time, routes cannot delay anything, so they are planned once the dates are known. Tasks
    /// must come in the order of time, and each takes the nearest free units.
    pub fn route_afterwards(&mut self, task: TaskId, start: WorkTime) {
        for (resource, stop) in self.problem.task_data[task].stops() {
            if let Some(crew) = &mut self.crews[resource] {
                let request = StopRequest { stop, job: self.problem.ledger_job(task), walking: Walking::Instant };
                let supplied = crew.earliest(request, start);
                debug_assert_eq!(supplied, start, "capacity was kept, so the units are free");
                crew.supply(request, supplied);
            }
        }
    }

    pub fn moves(&self) -> IdVec<MoveId, Move> {
        let mut moves = Vec::new();
        for (resource, stop) in self.problem.task_data.iter().flat_map(|data| data.stops()) {
            if let Some(crew) = &self.crews[resource] {
                moves.extend(crew.moves_to(stop));
            }
        }
        moves.into()
    }

    /// Makes the crews record what they need to release their routes later.
    pub fn start_recording(&mut self) {
        self.crews.iter_mut().flatten().for_each(Crew::start_recording);
    }
}

impl<'a> Ledger<'a> for Units<'a> {
    #[inline]
    fn select(&mut self, task: TaskId) {
        self.selected = task;
    }

    #[inline]
    fn earliest(&mut self, job: Job<'a>, from: WorkTime) -> WorkTime {
        self.earliest_by(self.selected, job, from..WorkTime::MAX, Crew::earliest)
    }

    #[inline]
    fn take(&mut self, Slot { job, start, span }: Slot<'a>) {
        let task = self.selected;
        let choice = self.choice;
        for demand in &self.problem.task_data[task].demands {
            match self.unit_source(demand) {
                UnitSource::Pool(pool) => pool.take(demand, span),
                UnitSource::Crew(crew, stop) => {
                    let request = StopRequest { stop, job, walking: Walking::Timed };
                    match choice {
                        UnitChoice::Nearest => crew.supply(request, start),
                        UnitChoice::LeastWait => crew.supply_with_least_wait(request, start),
                        UnitChoice::InTimeForPin if crew.earliest(request, start) == start => {
                            crew.supply(request, start)
                        }
                        UnitChoice::InTimeForPin => {
                            if !crew.supply_by_rerouting(request, start) {
                                self.unsupplied.push((task, demand.resource));
                            }
                        }
                    }
                }
                UnitSource::Caller => {}
            }
        }
    }

    fn release(&mut self, slot: Slot<'a>) {
        for demand in &self.problem.task_data[self.selected].demands {
            match self.unit_source(demand) {
                UnitSource::Pool(pool) => pool.release(demand, slot.span),
                UnitSource::Crew(crew, stop) => crew.release(stop),
                UnitSource::Caller => {}
            }
        }
    }

    fn clear(&mut self) {
        self.pools.iter_mut().for_each(Pool::clear);
        self.crews.iter_mut().flatten().for_each(Crew::clear);
        self.unsupplied.clear();
    }

    /// This looks at capacity alone. A wait for travel is explained by the move that ends it.
    fn blocker(&self, probe: Probe) -> Option<Blocker> {
        let demands = &self.problem.task_data[self.selected].demands;
        let mut as_listed = self.problem.needs[self.selected].iter();
        as_listed.find_map(|need| {
            let demand = demands.iter().find(|demand| demand.resource == need.resource)?;
            self.pools[need.resource].blocker(demand, probe)
        })
    }
}
