//! A makespan that no valid schedule can beat.

use crate::Problem;
use model::*;

/// Up to here, sets of tasks that cannot run together are also looked for across resources and links.
const MOST_TASKS_FOR_CLIQUES: usize = 128;
/// Tails tried for each resource or workspace.
const TAILS_TRIED: usize = 16;

/// A task's part of something that can be at most full: what must come before it, its share times its duration, and what must follow.
#[derive(Clone, Copy)]
struct Work {
    head: i64,
    amount: f64,
    tail: i64,
}

pub fn least_makespan(problem: &Problem) -> WorkTime {
    let (project, timing) = (problem.project, &problem.timing);
    let by_links = timing.makespan(&problem.critical_path.early);
    let (tails, origin) = (tails(problem), project.timescale.origin());
    let work = |task: TaskId, share: f64| Work {
        head: timing.clocks.of(None).between(origin, problem.critical_path.early[task].start).0,
        amount: share * project.tasks[task].duration.0 as f64,
        tail: tails[task],
    };
    let (holders, count) = holders(problem);
    let mut least = by_links.0;
    for holders in (0..count).map(|limit| &holders[ResourceId::new(limit)]).filter(|holders| holders.len() > 1) {
        least = least.max(by_energy(holders.iter().map(|&(task, share)| work(task, share)).collect()));
        // At most `together` of those that each hold more than 1 / (together + 1) run at once.
        for together in [1.0, 2.0, 3.0] {
            let counted =
                holders.iter().map(|&(task, share)| work(task, ((share * (together + 1.0)).ceil() - 1.0) / together));
            least = least.max(by_energy(counted.filter(|work| work.amount > 0.0).collect()));
        }
    }
    if project.tasks.len() <= MOST_TASKS_FOR_CLIQUES {
        for clique in cliques(problem, &holders, count) {
            least = least.max(by_energy(clique.into_iter().map(|task| work(task, 1.0)).collect()));
        }
    }
    WorkTime(least).max(on_other_calendars(problem))
}

/// The work that a resource has on one other calendar takes that calendar's time.
fn on_other_calendars(problem: &Problem) -> WorkTime {
    let (project, timing) = (problem.project, &problem.timing);
    let mut works = std::collections::BTreeMap::<_, Vec<Work>>::new();
    for (task, card) in problem.cards.entries().filter(|&(task, _)| !is_counted(project, task)) {
        let job = timing.job(task);
        let head = job.first_start_from(problem.critical_path.early[task].start).0;
        for demand in &card.demands {
            let share = demand.units / (project.resources[demand.resource].capacity + 2.0 * TOLERANCE);
            works.entry((job.calendar, demand.resource)).or_default().push(Work {
                head,
                amount: share * job.duration.0 as f64,
                tail: 0,
            });
        }
    }
    let finish = |((calendar, _), works): ((Option<CalendarId>, _), _)| {
        Span::at(timing.clocks.of(calendar).finish_at(WorkTime(by_energy(works))).min(project.timescale.horizon()))
    };
    timing.makespan(&works.into_iter().map(finish).collect::<Vec<_>>())
}

/// Work on another calendar may be done in time that the makespan does not count, so it is bounded apart.
fn is_counted(project: &Project, task: TaskId) -> bool {
    let task = &project.tasks[task];
    task.is_milestone() || task.calendar.or(project.calendar) == project.calendar
}

/// Whether a link holds in the project's working time, and with what lag.
fn sure_lag(project: &Project, link: &Link) -> Option<i64> {
    if !is_counted(project, link.from) || !is_counted(project, link.to) {
        None
    } else if link.calendar.or(project.calendar) == project.calendar {
        Some(link.lag.0)
    } else {
        (link.lag.0 >= 0).then_some(0)
    }
}

/// The least working time from each task's finish to the project's.
fn tails(problem: &Problem) -> IdVec<TaskId, i64> {
    let (project, network) = (problem.project, &problem.timing.network);
    let mut tails = IdVec::filled(project.tasks.len(), 0);
    for link in network.order.iter().rev().flat_map(|&task| &network.outgoing[task]).map(|&link| &project.links[link]) {
        let Some(lag) = sure_lag(project, link) else { continue };
        let own = if link.kind.leaves_finish() { 0 } else { project.tasks[link.from].duration.0 };
        let next = if link.kind.enters_finish() { 0 } else { project.tasks[link.to].duration.0 };
        tails[link.from] = tails[link.from].max(lag + next + tails[link.to] - own);
    }
    tails
}

/// For each resource, and then each workspace: the tasks that hold it, and their shares. The rules' tolerance is taken off those.
fn holders(problem: &Problem) -> (Grouped<ResourceId, (TaskId, f64)>, usize) {
    let project = problem.project;
    let shares = problem.cards.entries().filter(|&(task, _)| is_counted(project, task)).flat_map(|(task, card)| {
        let crews = card.demands.iter().map(move |demand| {
            (demand.resource, (task, demand.units / (project.resources[demand.resource].capacity + 2.0 * TOLERANCE)))
        });
        let places = card.places.iter().enumerate().filter_map(move |(nth, &(workspace, density))| {
            let share = match project.congestion {
                _ if card.places[..nth].iter().any(|earlier| earlier.0 == workspace) => return None,
                Congestion::Strict => density,
                Congestion::Exclusive => 1.0,
                Congestion::Averaged | Congestion::Off => return None,
            };
            Some((
                ResourceId::new(project.resources.len() + workspace.index()),
                (task, share / (1.0 + 2.0 * TOLERANCE)),
            ))
        });
        crews.chain(places).filter(|(_, (_, share))| *share > 0.0)
    });
    let count = project.resources.len() + project.workspaces.len();
    (Grouped::new(count, shares), count)
}

/// All the work that starts no sooner than some head, and is followed by at least some tail, must fit between the two.
fn by_energy(mut works: Vec<Work>) -> i64 {
    let mut tails: Vec<i64> = works.iter().map(|work| work.tail).collect();
    tails.sort_unstable();
    tails.dedup();
    works.sort_by_key(|work| -work.head);
    let with_tail = |&tail: &i64| {
        let lengths = works.iter().filter(|work| work.tail >= tail).scan(0.0, |amount, work| {
            *amount += work.amount;
            Some(work.head + (*amount * (1.0 - 1e-9)).ceil() as i64 + tail)
        });
        lengths.max()
    };
    tails.iter().step_by(tails.len().div_ceil(TAILS_TRIED).max(1)).filter_map(with_tail).max().unwrap_or(0)
}

/// Sets of which no two tasks can run together, grown greedily from each task, longest first.
fn cliques(problem: &Problem, holders: &Grouped<ResourceId, (TaskId, f64)>, count: usize) -> Vec<Vec<TaskId>> {
    let (project, network) = (problem.project, &problem.timing.network);
    let mut apart = IdVec::<TaskId, u128>::filled(project.tasks.len(), 0);
    for link in network.order.iter().rev().flat_map(|&task| &network.outgoing[task]).map(|&link| &project.links[link]) {
        if link.kind == LinkKind::FinishStart && sure_lag(project, link).is_some_and(|lag| lag >= 0) {
            apart[link.from] |= apart[link.to] | 1 << link.to.index();
        }
    }
    for holders in (0..count).map(|limit| &holders[ResourceId::new(limit)]) {
        for &(task, share) in holders {
            holders
                .iter()
                .filter(|other| other.0 != task && share + other.1 > 1.0)
                .for_each(|other| apart[task] |= 1 << other.0.index());
        }
    }
    let is_apart = |a: TaskId, b: TaskId| (apart[a] >> b.index() | apart[b] >> a.index()) & 1 == 1;
    let mut by_length: Vec<TaskId> =
        project.tasks.ids().filter(|&task| !project.tasks[task].is_milestone() && is_counted(project, task)).collect();
    by_length.sort_by_key(|&task| -project.tasks[task].duration);
    let grown = |&seed: &TaskId| {
        by_length.iter().fold(vec![seed], |mut clique, &task| {
            if clique.iter().all(|&member| is_apart(member, task)) {
                clique.push(task);
            }
            clique
        })
    };
    by_length.iter().map(grown).collect()
}
