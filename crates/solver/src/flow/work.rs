//! The tasks and links of a problem, arranged for the dispatcher.

use crate::levels::{Levels, exactly_addable};
use crate::link_step::Step;
use crate::problem::{Demand, Problem, StopId};
use model::*;

/// A task's part in a plan.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// It holds nothing and follows nothing that does, so it is always at its early dates.
    Before,
    Core,
    /// It holds nothing and leads to nothing that does, as a handover does. It ties no territories together.
    After,
}

#[derive(Clone, Copy)]
pub struct TaskFacts {
    pub role: Role,
    /// The start that its links and dates allow at best, or its pin.
    pub early: WorkTime,
    /// Its place in an order that respects the links.
    pub rank: u32,
    /// The links into it from tasks that are not [`Role::Before`].
    pub predecessors: u32,
    /// Whether it has to wait for its turn, since it needs units or room.
    pub competes: bool,
    pub has_target: bool,
    pub is_pinned: bool,
}

/// Units that are free for the plan's teams from some time on.
#[derive(Clone, Copy)]
pub struct Group {
    pub stop: StopId,
    pub units: u32,
    pub since: Instant,
}

pub struct Work {
    pub tasks: IdVec<TaskId, TaskFacts>,
    pub followers: Grouped<TaskId, (TaskId, Step)>,
    /// Each task's demands, but for those that `kept_moves` supply.
    pub demands: Grouped<TaskId, Demand>,
    pub levels: Levels,
    /// The moves to the pins that come before all of a crew's other work, as frozen tasks do. No plan changes them.
    pub kept_moves: Vec<Move>,
    /// Where the units of each travelling resource are after those moves.
    pub sources: IdVec<ResourceId, Vec<Group>>,
}

impl Work {
    pub fn new(problem: &Problem, valid: &Schedule) -> Option<Self> {
        let timing = &*problem.timing;
        let levels = Levels::new(problem)?;
        let kept_until = problem.first_free_starts();
        let is_kept = |task: TaskId, resource: ResourceId| {
            timing.tasks[task].pinned.is_some() && valid.spans[task].start <= kept_until[resource]
        };
        let demands_of = |task: TaskId| {
            let all = problem.task_data[task].demands.iter();
            let open = all.filter(move |demand| demand.stop.get().is_none() || !is_kept(task, demand.resource));
            open.map(|demand| Demand { units: exactly_addable(demand.units), ..*demand })
        };
        let demands: Grouped<TaskId, Demand> = timing.tasks.ids().map(demands_of).collect();
        let competes = |task: TaskId| {
            !demands[task].is_empty() || !levels.tests[task].is_empty() || !levels.loads[task].is_empty()
        };
        let roles = roles(problem, |task| competes(task) || !problem.task_data[task].demands.is_empty());
        if demands.item_count() == 0 {
            return None;
        }
        let mut tasks = timing
            .tasks
            .ids()
            .map(|task| TaskFacts {
                role: roles[task],
                early: problem.job(task).first_start_from(problem.critical_path.early[task].start),
                rank: 0,
                predecessors: timing.links_into(task).filter(|link| roles[link.from] != Role::Before).count() as u32,
                competes: competes(task),
                has_target: timing.tasks[task].target().is_some(),
                is_pinned: timing.tasks[task].pinned.is_some(),
            })
            .collect::<IdVec<TaskId, _>>();
        for (rank, &task) in (0..).zip(&timing.network.order) {
            tasks[task].rank = rank;
        }
        let followers = timing.links.entries().map(|(id, link)| (link.from, (link.to, Step::new(problem, id))));
        let kept_moves: Vec<Move> = valid.moves.iter().filter(|leg| is_kept(leg.to, leg.resource)).copied().collect();
        Some(Self {
            followers: Grouped::new(tasks.len(), followers),
            sources: sources(problem, valid, &kept_moves, is_kept),
            tasks,
            demands,
            levels,
            kept_moves,
        })
    }
}

fn roles(problem: &Problem, holds: impl Fn(TaskId) -> bool) -> IdVec<TaskId, Role> {
    let timing = &*problem.timing;
    let mut roles = timing.tasks.map(|_| Role::Core);
    for &task in &timing.network.order {
        if !holds(task) && timing.links_into(task).all(|link| roles[link.from] == Role::Before) {
            roles[task] = Role::Before;
        }
    }
    for &task in timing.network.order.iter().rev() {
        if roles[task] == Role::Core
            && !holds(task)
            && timing.links_from(task).all(|link| roles[link.to] == Role::After)
        {
            roles[task] = Role::After;
        }
    }
    roles
}

fn sources(
    problem: &Problem,
    valid: &Schedule,
    kept_moves: &[Move],
    is_kept: impl Fn(TaskId, ResourceId) -> bool,
) -> IdVec<ResourceId, Vec<Group>> {
    let mut gone = rustc_hash::FxHashMap::<_, u32>::default();
    for leg in kept_moves {
        *gone.entry((leg.resource, leg.from, leg.from_workspace)).or_default() += leg.units;
    }
    let of_resource = |resource: ResourceId| {
        let stops = problem.fleets[resource].iter().flat_map(|fleet| fleet.stops.entries());
        let groups = stops.filter_map(|(id, stop)| {
            let since = match stop.task.get() {
                Some(task) if is_kept(task, resource) => valid.spans[task].finish,
                Some(_) => return None,
                None => problem.timing.timescale.origin(),
            };
            let units = stop.units - gone.get(&(resource, stop.task.get(), stop.workspace.get())).unwrap_or(&0);
            (units > 0).then(|| Group { stop: id, units, since: problem.ledger_instant(since) })
        });
        groups.collect()
    };
    problem.resources.ids().map(of_resource).collect()
}
