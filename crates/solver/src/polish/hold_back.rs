//! Holds work back so that crews wait least, while every unit keeps its tasks and their order.
//!
//! A unit is on site from its first task's start to its last one's finish. The sum of those times is linear in the
//! tasks' delays, and each link, move and hand-over of room limits the difference of two delays. That linear programme
//! is the dual of a flow of least cost.

use super::min_cost_flow::{Arc, MinCostFlow, NodeId};
use crate::problem::{Problem, SLACK};
use crate::schemes::settled;
use model::*;

/// A task is kept behind this many of those that left one of its workspaces last.
const LAST_LEAVERS: usize = 6;
const ABOUT_AS_MANY: f64 = 1.1;

/// The limits on the tasks' delays, and what each tick of a task's delay saves.
struct Programme<'a> {
    problem: &'a Problem,
    schedule: &'a Schedule,
    starts: IdVec<TaskId, WorkTime>,
    /// An arc lets its first task be delayed by `cost` more than its second. The last node is never delayed.
    arcs: Vec<Arc>,
    savings: IdVec<NodeId, f64>,
    /// Whether each resource's routes use no more units than are ever at work at once. Only then do they tell how long
    /// its units are on site.
    follows_routes: IdVec<ResourceId, bool>,
}

/// It uses this `share` of the time by which the objective lets the schedule get longer. Returns `None` if the
/// time is up first, or the delays break a rule that they were worked out without.
pub fn held_back(
    problem: &Problem,
    schedule: &Schedule,
    objective: Objective,
    share: f64,
    has_time: &impl Fn() -> bool,
) -> Option<Schedule> {
    let timing = &*problem.timing;
    let starts = schedule.spans.entries().map(|(task, span)| problem.job(task).first_start_from(span.start)).collect();
    let savings = IdVec::filled(timing.tasks.len() + 1, 0.0);
    let mut programme = Programme {
        problem,
        schedule,
        starts,
        arcs: Vec::new(),
        savings,
        follows_routes: follows_routes(problem, schedule),
    };
    timing.links.iter().for_each(|link| programme.keep(link));
    programme.keep_moves();
    programme.keep_hand_overs();
    programme.keep_room();
    programme.keep_dates(objective, share);

    let Programme { arcs, savings, starts, follows_routes, .. } = programme;
    let is_first: Vec<bool> = savings.iter().map(|&saving| saving > 0.0).collect();
    let advances = MinCostFlow::solve(savings, &arcs, has_time)?.distances_from(NodeId::new(timing.tasks.len()));
    let span = |task: TaskId| {
        let delay = WorkTime(-advances[node(task)].round() as i64);
        let (job, clock) = (problem.job(task), timing.clocks.of(None));
        let wanted = job.first_start_from(clock.start_at(clock.worked(schedule.spans[task].start) + delay));
        job.span(if delay == WorkTime::ZERO { starts[task] } else { timing.last_opening(task, wanted) })
    };
    // The ledgers keep the other crews within their capacities, but not within the units that they use now.
    let is_held = |&task: &TaskId| {
        is_first[task.index()] || problem.task_data[task].demands.iter().any(|demand| !follows_routes[demand.resource])
    };
    let spans = starts.ids().map(span).collect();
    settled(problem, &Schedule { spans, held_back: starts.ids().filter(is_held).collect(), ..schedule.clone() })
}

fn follows_routes(problem: &Problem, schedule: &Schedule) -> IdVec<ResourceId, bool> {
    let mut called = problem.resources.map(|_| 0.0);
    let mut bookings = problem.resources.map(|_| Bookings::default());
    for leg in schedule.moves.iter() {
        bookings[leg.resource].add(schedule.spans[leg.to], leg.units.into());
        called[leg.resource] += if leg.from.is_none() { f64::from(leg.units) } else { 0.0 };
    }
    let each = bookings.iter_mut().zip(called.iter());
    each.map(|(bookings, &called)| called > 0.0 && called <= bookings.drain(&Clock::ALWAYS).peak * ABOUT_AS_MANY)
        .collect()
}

fn node(task: TaskId) -> NodeId {
    NodeId::new(task.index())
}

impl Programme<'_> {
    /// The project's working time from a task's start to another of its positions.
    fn ticks_to(&self, task: TaskId, position: WorkTime) -> f64 {
        let start = self.problem.job(task).clock.start_at(position);
        self.problem.timing.clocks.of(None).between(self.schedule.spans[task].start, start).0 as f64
    }

    fn keep(&mut self, link: &Link) {
        let timing = &self.problem.timing;
        let latest = timing.last_opening(link.from, timing.last_start_by_link(link, self.starts[link.to]));
        self.arcs.push(Arc {
            from: node(link.from),
            to: node(link.to),
            cost: self.ticks_to(link.from, latest).max(0.0),
        });
    }

    fn keep_order(&mut self, from: TaskId, to: TaskId) {
        self.keep(&Link { from, to, ..Link::default() });
    }

    /// Every task is at first taken to be both the first and the last of its units. Each hand-over corrects that.
    fn hand_over(&mut self, from: TaskId, units: f64, to: TaskId) {
        self.savings[node(from)] += units;
        self.savings[node(to)] -= units;
    }

    fn keep_moves(&mut self) {
        let timing = &self.problem.timing;
        for leg in self.schedule.moves.iter() {
            let lag = leg.time.unwrap_or_default();
            if let Some(from) = leg.from {
                self.keep(&Link { from, to: leg.to, lag, calendar: timing.tasks[leg.to].calendar, ..Link::default() });
                if self.follows_routes[leg.resource] {
                    self.hand_over(from, leg.units.into(), leg.to);
                }
            } else {
                self.keep_from(leg.to, self.problem.job(leg.to).first_start_from(timing.timescale.origin()) + lag);
            }
        }
    }

    /// Where routes do not say so, each task is taken to get the units that came free last. That uses the fewest.
    fn keep_hand_overs(&mut self) {
        let spans = &self.schedule.spans;
        let mut changes = Vec::new();
        for (task, data) in self.problem.task_data.entries() {
            for demand in data.demands.iter().filter(|demand| !self.follows_routes[demand.resource]) {
                changes.push((spans[task].start, true, task, demand));
                changes.push((spans[task].finish, false, task, demand));
            }
        }
        changes.sort_by_key(|change| (change.0, change.1));
        let mut free = self.problem.resources.map(|_| Vec::<(TaskId, f64)>::new());
        for (_, is_start, task, demand) in changes {
            let free = &mut free[demand.resource];
            if !is_start {
                free.push((task, demand.units));
                continue;
            }
            let mut missing = demand.units;
            while missing > TOLERANCE
                && let Some((holder, units)) = free.last_mut()
            {
                let taken = missing.min(*units);
                self.keep_order(*holder, task);
                self.hand_over(*holder, taken, task);
                missing -= taken;
                *units -= taken;
                free.pop_if(|(_, units)| *units <= TOLERANCE);
            }
        }
    }

    /// Keeps the order of two tasks that could not share a workspace. Three that are too many together are left to the
    /// ledgers.
    fn keep_room(&mut self) {
        let (Some(layout), Some(rules)) = (&self.problem.layout, &self.problem.space) else { return };
        let spans = &self.schedule.spans;
        let mut by_start: Vec<TaskId> = spans.ids().collect();
        by_start.sort_by_key(|&task| spans[task].start);
        let tags_of = |task: TaskId| rules.tags[task].iter().copied().chain([layout.any]);
        let mut visitors = rules.volumes.map(|_| Vec::new());
        let mut claims = Vec::new();
        for task in by_start {
            layout.claims(&self.problem.task_data[task].places, &mut claims);
            for claim in &claims {
                let have_left = visitors[claim.workspace].iter().rev().take(4 * LAST_LEAVERS);
                let have_left = have_left.filter(|(other, _, _)| spans[*other].finish <= spans[task].start);
                for &(other, load, is_own) in have_left.take(LAST_LEAVERS) {
                    let is_opposed =
                        || tags_of(task).any(|tag| tags_of(other).any(|theirs| layout.opposed[tag].contains(&theirs)));
                    if (is_own || claim.is_own) && (load + claim.load > 1.0 + SLACK || is_opposed()) {
                        self.keep_order(other, task);
                    }
                }
                visitors[claim.workspace].push((task, claim.load, claim.is_own));
            }
        }
    }

    fn keep_from(&mut self, task: TaskId, first: WorkTime) {
        let fixed = NodeId::new(self.starts.len());
        self.arcs.push(Arc { from: fixed, to: node(task), cost: (-self.ticks_to(task, first)).max(0.0) });
    }

    /// Keeps releases and pins, and lets no figure that counts before the waiting get worse.
    fn keep_dates(&mut self, objective: Objective, share: f64) {
        let timing = &*self.problem.timing;
        let comes_first =
            |wanted| objective.criteria().take_while(|&other| other != Criterion::Idle).any(|other| other == wanted);
        let keeps_deadlines = comes_first(Criterion::Lateness);
        let limits = [
            comes_first(Criterion::Makespan).then_some(objective.longest_tied()),
            timing.time_allowed().filter(|_| keeps_deadlines),
        ];
        let longest = limits.into_iter().flatten().min().map(|limit| {
            let (spare, step) = ((limit - self.schedule.makespan).0.max(0) as f64 * share, self.problem.round_time.0);
            self.schedule.makespan + WorkTime(spare as i64 / step * step)
        });
        let finish = longest.map_or(timing.timescale.horizon(), |longest| self.problem.finish_within(longest));
        let fixed = NodeId::new(self.starts.len());
        for task in self.starts.ids() {
            let pin = timing.pin(task);
            self.keep_from(task, pin.unwrap_or_else(|| timing.release(task)));
            let last = if keeps_deadlines || pin.is_some() {
                timing.due(task, finish)
            } else {
                self.problem.job(task).last_start_to_finish_by(finish)
            };
            let cost = self.ticks_to(task, timing.last_opening(task, last)).max(0.0);
            self.arcs.push(Arc { from: node(task), to: fixed, cost });
        }
    }
}
