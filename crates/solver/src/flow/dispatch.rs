//! Plays a plan forward in time. Whenever a team has units free, it starts the first of its tasks that is ready and
//! has room. Time never runs back, so no ledger is needed, and a run is several times faster than a pass.

use super::FlowModel;
use super::cost::Outcome;
use super::parts::{Part, Parts};
use super::plan::Plan;
use super::queue::Queues;
use super::teams::TeamId;
use super::units::TeamUnits;
use super::work::{Group, Role};
use crate::levels::{ALWAYS, LevelId};
use crate::problem::{Demand, Fleet, Problem, SLACK, Stop, StopId};
use model::*;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A team looks at this many of its ready tasks at a time.
const CANDIDATES: usize = 8;
/// One with patience looks at about one for each of its gangs, up to this many.
const MOST_CANDIDATES: usize = 64;
/// Units that are not on site yet are called if the nearest others are further than this many usual steps.
const STEPS_WORTH_CALLING: f64 = 1.5;
/// The bits of an event: the task is lowest, then whether it becomes ready or finishes, and then the time.
const TASK_BITS: u32 = 24;
const BECOMES_READY: u64 = 1 << TASK_BITS;
const TIME_SHIFT: u32 = TASK_BITS + 1;

/// What a run decided, in the order of its decisions.
#[derive(Default)]
pub struct Record {
    pub starts: Vec<(TaskId, WorkTime)>,
    pub moves: Vec<Move>,
}

pub struct Dispatcher<'a> {
    problem: &'a Problem,
    model: &'a FlowModel,
    queues: Queues,
    teams: IdVec<TeamId, TeamUnits>,
    levels: IdVec<LevelId, f64>,
    /// For each level, the teams that have a task which waits for it to fall.
    waiters: IdVec<LevelId, Vec<TeamId>>,
    /// For each task, the first start that its predecessors so far allow, and how many are still to start.
    ready: IdVec<TaskId, (WorkTime, u32)>,
    events: BinaryHeap<Reverse<u64>>,
    eligible: Vec<TaskId>,
    awake: Vec<TeamId>,
    origin: Instant,
    pub record: Option<Record>,
}

impl<'a> Dispatcher<'a> {
    pub fn new(problem: &'a Problem, model: &'a FlowModel) -> Self {
        let mut levels = IdVec::filled(model.work.levels.count, 0.0);
        levels[LevelId::new(ALWAYS)] = 1.0;
        Self {
            problem,
            model,
            queues: Queues::new(model),
            teams: IdVec::default(),
            waiters: levels.map(|_| Vec::new()),
            levels,
            ready: model.work.tasks.map(|_| (WorkTime::ZERO, 0)),
            events: BinaryHeap::new(),
            eligible: Vec::new(),
            awake: Vec::new(),
            origin: problem.ledger_instant(problem.timing.timescale.origin()),
            record: None,
        }
    }

    pub fn run(&mut self, plan: &Plan, parts: &Parts, part: &Part) -> Outcome {
        let (problem, model) = (self.problem, self.model);
        self.queues.line_up(problem, model, plan, parts, part);
        while self.teams.len() < plan.teams.all.len() {
            self.teams.push(TeamUnits::default());
        }
        for &team in &part.teams {
            self.teams[team].free = plan.teams.all[team].units + SLACK;
            self.teams[team].groups.clone_from(&parts.sources[team]);
        }
        for &task in part.tasks.iter().chain(&part.after) {
            let facts = &model.work.tasks[task];
            self.ready[task] = (facts.early, facts.predecessors);
            if facts.predecessors == 0 {
                self.eligible.push(task);
            }
        }
        let now = self.origin;
        let measures_staffing = problem.objective.holds_work_back();
        let mut run = Run {
            state: self,
            problem,
            model,
            plan,
            parts,
            now,
            measures_staffing,
            last_finishes: [Instant::DAWN; 2],
            last_task: None,
            outcome: Outcome::default(),
        };
        run.play(part);
        run.outcome
    }
}

struct Run<'r, 'a> {
    state: &'r mut Dispatcher<'a>,
    problem: &'a Problem,
    model: &'a FlowModel,
    plan: &'r Plan,
    parts: &'r Parts,
    /// On the ledgers' time line.
    now: Instant,
    measures_staffing: bool,
    /// That of the tasks which compete, on the ledgers' time line, and that of the others, on the project's.
    last_finishes: [Instant; 2],
    /// The competing task that finishes last, and its start.
    last_task: Option<(TaskId, WorkTime)>,
    outcome: Outcome,
}

impl<'a> Run<'_, 'a> {
    fn play(&mut self, part: &Part) {
        loop {
            self.admit_eligible();
            self.serve_teams();
            let Some(&Reverse(next)) = self.state.events.peek() else { break };
            self.now = self.now.max(Instant(self.state.origin.0 + (next >> TIME_SHIFT) as i64));
            while let Some(&Reverse(event)) = self.state.events.peek()
                && event >> TIME_SHIFT == next >> TIME_SHIFT
            {
                self.state.events.pop();
                let task = TaskId::new((event % BECOMES_READY) as usize);
                if event & BECOMES_READY == 0 { self.finish(task) } else { self.mark_ready(task) }
            }
        }
        for &task in &part.after {
            self.start_at_once(task);
        }
        let finish = self.last_task.map_or(Instant::DAWN, |(task, start)| self.problem.job(task).span(start).finish);
        self.outcome.figures.makespan = self.problem.timing.makespan(&[Span::at(finish.max(self.last_finishes[1]))]);
        if self.measures_staffing {
            for &team in &part.teams {
                let Staffing { peak, idle } = self.state.teams[team].bookings.drain(self.problem.ledger_working_time());
                self.outcome.figures.peak += peak;
                self.outcome.figures.idle += idle;
            }
        }
    }

    /// A time far past any horizon is cut short, so that it fits.
    #[inline]
    fn expect(&mut self, time: Instant, kind: u64, task: TaskId) {
        let ticks = (time.0 - self.state.origin.0).clamp(0, 1 << (63 - TIME_SHIFT)) as u64;
        self.state.events.push(Reverse(ticks << TIME_SHIFT | kind | task.index() as u64));
    }

    /// Deals with the tasks whose predecessors have all started.
    #[inline]
    fn admit_eligible(&mut self) {
        while let Some(task) = self.state.eligible.pop() {
            if !self.model.work.tasks[task].competes {
                self.start_at_once(task);
                continue;
            }
            let ready = self.problem.timing.next_opening(task, self.state.ready[task].0);
            let arrives = self.plan.teams.all[self.parts.team_of[task]].arrives;
            let time = self.problem.ledger_job(task).clock.start_at(ready).max(arrives);
            if time > self.now { self.expect(time, BECOMES_READY, task) } else { self.mark_ready(task) }
        }
    }

    fn start_at_once(&mut self, task: TaskId) {
        let start = self.problem.timing.next_opening(task, self.state.ready[task].0);
        self.last_finishes[1] = self.last_finishes[1].max(self.problem.job(task).span(start).finish);
        self.note_start(task, start);
    }

    #[inline]
    fn mark_ready(&mut self, task: TaskId) {
        let team = self.parts.team_of[task];
        self.state.queues.of[team].mark_ready(self.state.queues.places[task]);
        self.wake(team);
    }

    #[inline]
    fn wake(&mut self, team: TeamId) {
        if self.state.queues.of[team].has_ready() && !std::mem::replace(&mut self.state.teams[team].is_awake, true) {
            self.state.awake.push(team);
        }
    }

    #[inline]
    fn team_for(&self, task: TaskId, demand: &Demand) -> TeamId {
        self.plan.teams.serving(Some(demand.resource), self.parts.territory_of[task])
    }

    fn finish(&mut self, task: TaskId) {
        let work = &self.model.work;
        for demand in &work.demands[task] {
            let team = self.team_for(task, demand);
            let state = &mut self.state.teams[team];
            state.free += demand.units;
            if let Some(stop) = demand.stop.get() {
                state.at_work.retain(|group| group.stop != stop);
                state.groups.push(Group { stop, units: demand.units as u32, since: self.now });
            }
            while let Some(waiter) = self.state.teams[team].waiters.pop() {
                self.wake(waiter);
            }
            self.wake(team);
        }
        for &(level, amount) in &work.levels.loads[task] {
            self.state.levels[level] -= amount;
            while let Some(waiter) = self.state.waiters[level].pop() {
                self.wake(waiter);
            }
        }
    }

    /// The team whose task has the earliest turn goes first, in case they compete for the same room or plant.
    #[inline]
    fn serve_teams(&mut self) {
        let Dispatcher { awake, queues, .. } = &mut *self.state;
        if awake.len() > 1 {
            awake.sort_by_cached_key(|&team| Reverse(queues.of[team].first_ready_turn()));
        }
        while let Some(team) = self.state.awake.pop() {
            while self.start_next(team) {
                self.admit_eligible();
            }
            self.state.teams[team].is_awake = false;
        }
    }

    /// Says whether the team has started a task.
    #[inline]
    fn start_next(&mut self, team: TeamId) -> bool {
        let settings = &self.plan.teams.all[team];
        let queue = &self.state.queues.of[team];
        if !queue.has_ready() || self.state.teams[team].free < settings.least_demand {
            return false;
        }
        let place = if settings.patience > 0.0 { self.choose_with_patience(team) } else { self.choose(team) };
        let Some(place) = place else { return false };
        self.state.queues.of[team].mark_started(place);
        self.start(self.state.queues.of[team].tasks[place as usize]);
        true
    }

    /// The place in the team's queue of the first task that fits.
    #[inline]
    fn choose(&mut self, team: TeamId) -> Option<u32> {
        let settings = &self.plan.teams.all[team];
        let mut places = [0; CANDIDATES];
        let count = self.state.queues.of[team].ready_within(settings.reach, &mut places);
        if count > 1 && settings.pull > 0.0 {
            self.prefer_near(team, &mut places[..count]);
        }
        places[..count].iter().copied().find(|&place| self.fits(self.state.queues.of[team].tasks[place as usize], team))
    }

    /// Like [`Self::choose`], but it weighs the walk of the very units that each task would get, and lets tasks wait.
    fn choose_with_patience(&mut self, team: TeamId) -> Option<u32> {
        let settings = &self.plan.teams.all[team];
        let mut places = [0; MOST_CANDIDATES];
        let wanted = (2 * settings.gangs() as usize / 3).clamp(CANDIDATES, MOST_CANDIDATES);
        let count = self.state.queues.of[team].ready_within(settings.reach, &mut places[..wanted]);
        let patience = settings.patience_at(self.state.origin, self.now);
        let mut best = (f64::INFINITY, None);
        for &place in &places[..count] {
            if f64::from(place) >= best.0 {
                break;
            }
            let (task, units) = (self.state.queues.of[team].tasks[place as usize], &self.state.teams[team]);
            let walk = match self.own_stop(team, task) {
                Some((_, stop)) if f64::from(stop.units) > units.free => None,
                Some((fleet, stop)) => {
                    let ready = self.problem.ledger_job(task).clock.start_at(self.state.ready[task].0);
                    units.walk_unless_waiting(fleet, stop, ready, patience)
                }
                None => Some(0.0),
            };
            let score = walk.map_or(f64::INFINITY, |walk| f64::from(place) + f64::from(settings.pull) * walk);
            if score < best.0 && self.fits(task, team) {
                best = (score, Some(place));
            }
        }
        best.1
    }

    /// Where a task needs its team's units, if they travel.
    #[inline]
    fn own_stop(&self, team: TeamId, task: TaskId) -> Option<(&'a Fleet, &'a Stop)> {
        let resource = self.plan.teams.all[team].resource?;
        let fleet = self.problem.fleets[resource].as_ref()?;
        let own = self.model.work.demands[task].iter().find(|demand| demand.resource == resource)?;
        Some((fleet, &fleet.stops[own.stop.get()?]))
    }

    /// Weighs each task's place in the queue against its distance from the units that came free last.
    fn prefer_near(&self, team: TeamId, places: &mut [u32]) {
        let settings = &self.plan.teams.all[team];
        let Some(group) = self.state.teams[team].groups.last() else { return };
        let mut scores = [(0.0, 0); CANDIDATES];
        for (score, &place) in scores.iter_mut().zip(places.iter()) {
            let task = self.state.queues.of[team].tasks[place as usize];
            let distance =
                self.own_stop(team, task).map_or(0.0, |(fleet, stop)| fleet.distance(&fleet.stops[group.stop], stop));
            *score = (place as f32 + settings.pull * distance as f32, place);
        }
        scores[..places.len()].sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        places.iter_mut().zip(scores).for_each(|(place, score)| *place = score.1);
    }

    /// If the task does not fit, its team is woken once that may have changed.
    #[inline]
    fn fits(&mut self, task: TaskId, own_team: TeamId) -> bool {
        let work = &self.model.work;
        let add = |waiters: &mut Vec<TeamId>| {
            if waiters.last() != Some(&own_team) {
                waiters.push(own_team);
            }
        };
        for demand in &work.demands[task] {
            let team = self.team_for(task, demand);
            if self.state.teams[team].free < demand.units {
                if team != own_team {
                    add(&mut self.state.teams[team].waiters);
                }
                return false;
            }
        }
        let failed = work.levels.failed_test(task, &self.state.levels);
        if let Some(test) = failed {
            add(&mut self.state.waiters[test.level]);
        }
        failed.is_none()
    }

    /// The task holds its units and its room from now on, though it starts only when the units have arrived.
    fn start(&mut self, task: TaskId) {
        let (problem, work) = (self.problem, &self.model.work);
        let job = problem.ledger_job(task);
        let mut start = self.state.ready[task].0.max(job.first_start_from(self.now));
        for demand in &work.demands[task] {
            let team = self.team_for(task, demand);
            self.state.teams[team].free -= demand.units;
            if let Some((stop, fleet)) = demand.stop.get().zip(problem.fleets[demand.resource].as_ref()) {
                start = self.fetch_units(team, demand.resource, fleet, stop, job.clock, start);
            }
        }
        let start = problem.timing.next_opening(task, start);
        let span = job.span(start);
        for demand in &work.demands[task] {
            let team = self.team_for(task, demand);
            let units = &mut self.state.teams[team];
            if self.measures_staffing {
                units.bookings.add(span, demand.units);
            }
            if let Some(stop) = demand.stop.get().filter(|_| self.plan.teams.all[team].patience > 0.0) {
                units.at_work.push(Group { stop, units: demand.units as u32, since: span.finish });
            }
        }
        for &(level, amount) in &work.levels.loads[task] {
            self.state.levels[level] += amount;
        }
        self.expect(span.finish, 0, task);
        if span.finish > self.last_finishes[0] {
            self.last_finishes[0] = span.finish;
            self.last_task = Some((task, start));
        }
        self.note_start(task, start);
    }

    /// Takes the nearest of a team's free units, and returns the first start from `start` on by which they are there.
    #[inline]
    fn fetch_units(
        &mut self,
        team: TeamId,
        resource: ResourceId,
        fleet: &Fleet,
        to: StopId,
        clock: &Clock,
        mut start: WorkTime,
    ) -> WorkTime {
        let travel = self.problem.travel;
        let units = &mut self.state.teams[team];
        let here = &fleet.stops[to];
        let mut missing = here.units;
        while missing > 0
            && let Some((at, _)) =
                units.nearest(fleet, here, self.now, STEPS_WORTH_CALLING * self.model.site.usual_step)
        {
            let group = units.take(at, missing);
            let from = &fleet.stops[group.stop];
            let distance = fleet.distance(from, here);
            start = start
                .max(clock.worked(group.since) + fleet.trip_between(from, here, distance, travel).time(group.units));
            self.outcome.figures.distance += distance * f64::from(group.units);
            if let Some(record) = &mut self.state.record {
                record.moves.extend(fleet.move_of(resource, [from, here], group.units, distance, travel));
            }
            missing -= group.units;
        }
        start
    }

    #[inline]
    fn note_start(&mut self, task: TaskId, mut start: WorkTime) {
        let (timing, work) = (&*self.problem.timing, &self.model.work);
        let facts = &work.tasks[task];
        if facts.is_pinned {
            self.outcome.past_pins += timing.float(task, facts.early, start);
            start = facts.early;
        }
        if facts.has_target {
            self.outcome.figures.lateness += timing.lateness(task, self.problem.job(task).span(start).finish);
        }
        if let Some(record) = &mut self.state.record
            && facts.role == Role::Core
        {
            record.starts.push((task, start));
        }
        for &(next, step) in &work.followers[task] {
            let allowed = step.after(self.problem, start);
            let (ready, waiting) = &mut self.state.ready[next];
            *ready = allowed.max(*ready);
            *waiting -= 1;
            if *waiting == 0 && work.tasks[next].role == Role::Core {
                self.state.eligible.push(next);
            }
        }
    }
}
