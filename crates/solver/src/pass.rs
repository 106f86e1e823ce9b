//! One pass of the serial scheme over the whole model.

use crate::crews::{Ask, Crew, StopId};
use crate::mdr;
use crate::pins::MissedPin;
use crate::pools::Pools;
use crate::problem::Demand;
use crate::space::Space;
use crate::{Problem, Ranking};
use model::*;
use std::ops::Range;

/// Why a pass gave no schedule.
pub enum Failure {
    PastHorizon(TaskId),
    LatePredecessors(Vec<MissedPin>),
    /// Pinned tasks that their crews could not reach in time.
    LateCrews(Vec<(TaskId, ResourceId)>),
}

impl Failure {
    pub fn faults(&self, problem: &Problem) -> Faults {
        let (project, mut faults) = (problem.project, Faults::default());
        let mut unmet = |task: TaskId, how: String, remedy: &str| {
            let pin = project.timescale.instant_in_words(project.tasks[task].pinned.unwrap_or_default());
            let cause = format!("no schedule was found that keeps its pin at {pin}, though one may exist; {how}");
            faults.add(Code::PinsUnmet, project.task_item(task), cause, remedy);
        };
        match self {
            Self::PastHorizon(task) => return problem.timing.past_horizon(*task).into(),
            Self::LatePredecessors(missed) => missed.iter().for_each(|pin| {
                let before = project.task_list(pin.late_predecessors.iter().copied());
                let late = project.timescale.work_in_words(problem.timing.float(pin.task, pin.at, pin.at + pin.by));
                unmet(
                    pin.task,
                    format!("its links from {before} left it {late} late"),
                    "Move the pin later, remove it, or add capacity",
                );
            }),
            Self::LateCrews(unfed) => unfed.iter().for_each(|&(task, resource)| {
                let holds =
                    |other: &TaskId| problem.cards[*other].demands.iter().any(|demand| demand.resource == resource);
                let earlier =
                    problem.pins.iter().map(|pin| pin.0).take_while(|&other| other != task).filter(holds).last();
                let source = earlier
                    .map_or("their depots".into(), |other| format!("the pinned task {}", project.task_list([other])));
                let how = format!(
                    "its {} could not get there in time from {source}",
                    quoted(&project.resources[resource].id)
                );
                unmet(task, how, "Leave time for the move before the pin, or remove the pin");
            }),
        }
        faults
    }
}

pub struct Pass<'a> {
    pub problem: &'a Problem<'a>,
    pub crews: IdVec<ResourceId, Option<Crew<'a>>>,
    pub spans: IdVec<TaskId, Span>,
    pools: Pools,
    space: Option<Space<'a>>,
    starts: IdVec<TaskId, WorkTime>,
    horizon: Instant,
    /// Of the task in hand.
    takes_least_wait: bool,
}

impl<'a> Pass<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Self {
        let project = problem.project;
        Self {
            problem,
            crews: problem.fleets.entries().map(|(id, fleet)| Some(Crew::new(problem, id, fleet.as_ref()?))).collect(),
            spans: IdVec::filled(project.tasks.len(), Span::default()),
            pools: Pools::new(project),
            space: problem.layout.as_ref().map(|layout| Space::new(project, layout)),
            starts: IdVec::filled(project.tasks.len(), WorkTime::ZERO),
            horizon: project.timescale.horizon(),
            takes_least_wait: false,
        }
    }

    pub fn run(&mut self, ranking: &Ranking) -> Result<Schedule, Failure> {
        let Some(ties) = &ranking.ties else { return self.run_in_order(&ranking.activity_list(self.problem), &[]) };
        self.begin()?;
        mdr::place_all(self, ranking, ties)?;
        self.end()
    }

    /// The order must respect the links; pinned tasks in it are passed over. Tasks that are `least_wait`
    /// take the units that would wait least for them, and the others take the nearest.
    pub fn run_in_order(&mut self, order: &[TaskId], least_wait: &[bool]) -> Result<Schedule, Failure> {
        self.begin()?;
        let timing = &self.problem.timing;
        for &task in order.iter().filter(|&&task| timing.pin(task).is_none()) {
            self.takes_least_wait = least_wait.get(task.index()) == Some(&true);
            self.place(task, timing.ready(task, &self.spans))?;
        }
        self.end()
    }

    fn begin(&mut self) -> Result<(), Failure> {
        self.pools.clear();
        self.space.iter_mut().for_each(Space::clear);
        self.crews.iter_mut().flatten().for_each(Crew::clear);
        self.takes_least_wait = false;
        self.reserve_pins()
    }

    fn end(&mut self) -> Result<Schedule, Failure> {
        let problem = self.problem;
        let missed: Vec<_> = problem
            .pins
            .iter()
            .filter_map(|&(task, at)| MissedPin::find(&problem.timing, task, at, &self.spans))
            .collect();
        if !missed.is_empty() {
            return Err(Failure::LatePredecessors(missed));
        }
        if problem.project.travel == Travel::Instant {
            self.route_afterwards();
        }
        Ok(problem.schedule(self.spans.clone(), self.moves()))
    }

    /// Places a task at the earliest start from `ready` on that keeps every rule.
    #[inline(never)]
    pub fn place(&mut self, task: TaskId, ready: WorkTime) -> Result<WorkTime, Failure> {
        let job = self.problem.ledger_job(task);
        self.space.iter_mut().for_each(|space| space.consider(task, &self.problem.cards[task].places));
        let mut start = self.space.as_mut().map_or(ready, |space| space.earliest(job, ready));
        loop {
            let staffed = self.earliest_with_units(task, start..WorkTime::MAX, Crew::earliest);
            let has_room =
                self.space.as_mut().filter(|_| staffed > start).map_or(staffed, |space| space.earliest(job, staffed));
            start = has_room;
            if has_room == staffed {
                break;
            }
        }
        let takes_least_wait = self.takes_least_wait;
        self.book(task, start, |crew, ask| {
            if takes_least_wait { crew.feed_with_least_wait(ask, start) } else { crew.feed(ask, start) }
        });
        if self.spans[task].finish > self.horizon { Err(Failure::PastHorizon(task)) } else { Ok(start) }
    }

    /// The first start from `start` on at which the task can have all its units, space aside.
    /// `by_crew` answers for the units that travel. The search gives up at `before`.
    pub fn earliest_with_units(
        &mut self,
        task: TaskId,
        Range { mut start, end: before }: Range<WorkTime>,
        by_crew: impl Fn(&mut Crew<'a>, Ask<'a>, WorkTime) -> WorkTime,
    ) -> WorkTime {
        let (job, demands) = (self.problem.ledger_job(task), &self.problem.cards[task].demands);
        let mut agreed = 0;
        for demand in demands.iter().cycle() {
            let allowed = match self.timed_crew(demand) {
                Some((crew, stop)) => by_crew(crew, Ask { stop, job, travel: Travel::Timed }, start),
                None => self.pools.earliest(demand, job, start),
            };
            agreed = if allowed == start { agreed + 1 } else { 1 };
            start = allowed;
            if agreed == demands.len() || start >= before {
                break;
            }
        }
        start
    }

    /// The crew ledger of a demand, if it is the one that decides when the units are there.
    fn timed_crew(&mut self, demand: &Demand) -> Option<(&mut Crew<'a>, StopId)> {
        self.crews[demand.resource]
            .as_mut()
            .zip(demand.stop.get())
            .filter(|_| self.problem.project.travel == Travel::Timed)
    }

    /// Enters the task that `space` has in hand into every ledger.
    fn book(&mut self, task: TaskId, start: WorkTime, mut feed: impl FnMut(&mut Crew<'a>, Ask<'a>)) {
        let (problem, job) = (self.problem, self.problem.ledger_job(task));
        let span = job.span(start);
        for demand in &problem.cards[task].demands {
            match self.timed_crew(demand) {
                Some((crew, stop)) => feed(crew, Ask { stop, job, travel: Travel::Timed }),
                None => self.pools.take(demand, span),
            }
        }
        self.space.iter_mut().for_each(|space| space.take(job, span));
        (self.starts[task], self.spans[task]) = (start, problem.job(task).span(start));
    }

    fn reserve_pins(&mut self) -> Result<(), Failure> {
        let mut unfed = Vec::new();
        for &(task, start) in &self.problem.pins {
            self.space.iter_mut().for_each(|space| space.consider(task, &self.problem.cards[task].places));
            self.book(task, start, |crew, ask| {
                if crew.earliest(ask, start) == start {
                    crew.feed(ask, start);
                } else if !crew.feed_by_rerouting(ask, start) {
                    unfed.push((task, crew.resource));
                }
            });
        }
        if unfed.is_empty() { Ok(()) } else { Err(Failure::LateCrews(unfed)) }
    }

    /// When travel takes no time, routes cannot delay anything, so they are planned once the
    /// dates are known: in the order of time, each need takes the nearest free units.
    fn route_afterwards(&mut self) {
        let mut tasks: Vec<TaskId> = self.spans.ids().collect();
        tasks.sort_by_key(|&task| self.spans[task].start);
        for task in tasks {
            for demand in &self.problem.cards[task].demands {
                if let Some((crew, stop)) = self.crews[demand.resource].as_mut().zip(demand.stop.get()) {
                    let ask = Ask { stop, job: self.problem.ledger_job(task), travel: Travel::Instant };
                    let start = crew.earliest(ask, self.starts[task]);
                    debug_assert_eq!(start, self.starts[task], "capacity was kept, so the units are free");
                    crew.feed(ask, start);
                }
            }
        }
    }

    fn moves(&self) -> IdVec<MoveId, Move> {
        let mut moves = Vec::new();
        for demand in self.spans.ids().flat_map(|task| &self.problem.cards[task].demands) {
            if let Some((crew, stop)) = self.crews[demand.resource].as_ref().zip(demand.stop.get()) {
                moves.extend(crew.moves_to(stop));
            }
        }
        moves.into()
    }
}
