//! A makespan that no valid schedule can beat.

use crate::problem::Problem;
use instance::Timing;
use model::*;

/// Up to here, sets of tasks that cannot run together are also looked for across resources and links.
const MOST_TASKS_FOR_CLIQUES: usize = 128;
/// At most this many different tails are tried for each resource or workspace.
const TAILS_TRIED: usize = 16;

/// A task's use of a resource or workspace. `head` is the time that must pass before it, `amount` is its share times
/// its duration, and `tail` is the time that must follow it.
#[derive(Clone, Copy)]
struct Workload {
    head: i64,
    amount: f64,
    tail: i64,
}

/// A makespan that no schedule can beat. It is worked out on the first call. A rule that it does not know only makes it
/// weaker, never wrong.
pub fn lower_bound(problem: &Problem) -> WorkTime {
    *problem.lower_bound.get_or_init(|| least_makespan(problem))
}

fn least_makespan(problem: &Problem) -> WorkTime {
    let timing = &*problem.timing;
    let by_links = timing.makespan(&problem.critical_path.early);
    let tails = tails(problem);
    let origin = timing.timescale.origin();
    let work = |task: TaskId, share: f64| Workload {
        head: timing.clocks.of(None).between(origin, problem.critical_path.early[task].start).0,
        amount: share * timing.tasks[task].duration.0 as f64,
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
    if timing.tasks.len() <= MOST_TASKS_FOR_CLIQUES {
        for clique in cliques(problem, &holders, count) {
            least = least.max(by_energy(clique.into_iter().map(|task| work(task, 1.0)).collect()));
        }
    }
    WorkTime(least).max(on_other_calendars(problem))
}

/// A bound from the work on other calendars than the project's. A resource's work on one of them takes that calendar's
/// time.
fn on_other_calendars(problem: &Problem) -> WorkTime {
    let timing = &*problem.timing;
    let mut works = std::collections::BTreeMap::<_, Vec<Workload>>::new();
    for (task, data) in problem.task_data.entries().filter(|&(task, _)| !is_counted(timing, task)) {
        let job = timing.job(task);
        let head = job.first_start_from(problem.critical_path.early[task].start).0;
        for demand in &data.demands {
            let share = demand.units / (problem.resources[demand.resource].capacity + 2.0 * TOLERANCE);
            works.entry((job.calendar, demand.resource)).or_default().push(Workload {
                head,
                amount: share * job.duration.0 as f64,
                tail: 0,
            });
        }
    }
    let finish = |((calendar, _), works): ((Option<CalendarId>, _), _)| {
        Span::at(timing.clocks.of(calendar).finish_at(WorkTime(by_energy(works))).min(timing.timescale.horizon()))
    };
    timing.makespan(&works.into_iter().map(finish).collect::<Vec<_>>())
}

/// Whether the task works on the project's calendar. Other work may be done in time that the makespan does not count,
/// so it is bounded separately.
fn is_counted(timing: &Timing, task: TaskId) -> bool {
    let task = &timing.tasks[task];
    task.is_milestone() || task.calendar.or(timing.calendar) == timing.calendar
}

/// The least lag of a link in the project's working time, or `None` if other calendars leave that unknown.
fn sure_lag(timing: &Timing, link: &Link) -> Option<i64> {
    if !is_counted(timing, link.from) || !is_counted(timing, link.to) {
        None
    } else if link.calendar.or(timing.calendar) == timing.calendar {
        Some(link.lag.0)
    } else {
        (link.lag.0 >= 0).then_some(0)
    }
}

/// The least working time from each task's finish to the project's.
fn tails(problem: &Problem) -> IdVec<TaskId, i64> {
    let timing = &*problem.timing;
    let network = &problem.timing.network;
    let mut tails = IdVec::filled(timing.tasks.len(), 0);
    for link in network.order.iter().rev().flat_map(|&task| &network.outgoing[task]).map(|&link| &timing.links[link]) {
        let Some(lag) = sure_lag(timing, link) else { continue };
        let own = if link.kind.leaves_finish() { 0 } else { timing.tasks[link.from].duration.0 };
        let next = if link.kind.enters_finish() { 0 } else { timing.tasks[link.to].duration.0 };
        tails[link.from] = tails[link.from].max(lag + next + tails[link.to] - own);
    }
    tails
}

/// Lists the tasks that hold each resource and then each workspace, with their shares less the rules' tolerance. Also
/// returns the number of lists.
fn holders(problem: &Problem) -> (Grouped<ResourceId, (TaskId, f64)>, usize) {
    let timing = &*problem.timing;
    let congestion = problem.space.as_ref().map_or(Congestion::Off, |space| space.congestion);
    let shares = problem.task_data.entries().filter(|&(task, _)| is_counted(timing, task)).flat_map(|(task, data)| {
        let crews = data.demands.iter().map(move |demand| {
            (demand.resource, (task, demand.units / (problem.resources[demand.resource].capacity + 2.0 * TOLERANCE)))
        });
        let places = data.places.iter().enumerate().filter_map(move |(nth, &(workspace, density))| {
            let share = match congestion {
                _ if data.places[..nth].iter().any(|earlier| earlier.0 == workspace) => return None,
                Congestion::Strict => density,
                Congestion::Exclusive => 1.0,
                Congestion::Averaged | Congestion::Off => return None,
            };
            Some((
                ResourceId::new(problem.resources.len() + workspace.index()),
                (task, share / (1.0 + 2.0 * TOLERANCE)),
            ))
        });
        crews.chain(places).filter(|(_, (_, share))| *share > 0.0)
    });
    let count = problem.resources.len() + problem.space.as_ref().map_or(0, |space| space.volumes.len());
    (Grouped::new(count, shares), count)
}

/// The energetic bound: all the work that starts no sooner than some head, and is followed by at least some tail, must
/// fit between the two.
fn by_energy(mut works: Vec<Workload>) -> i64 {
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

/// Finds sets in which no two tasks can run together. One is grown greedily from each task, by adding the longest tasks
/// first.
fn cliques(problem: &Problem, holders: &Grouped<ResourceId, (TaskId, f64)>, count: usize) -> Vec<Vec<TaskId>> {
    let timing = &*problem.timing;
    let network = &problem.timing.network;
    let mut apart = IdVec::<TaskId, u128>::filled(timing.tasks.len(), 0);
    for link in network.order.iter().rev().flat_map(|&task| &network.outgoing[task]).map(|&link| &timing.links[link]) {
        if link.kind == LinkKind::FinishStart && sure_lag(timing, link).is_some_and(|lag| lag >= 0) {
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
        timing.tasks.ids().filter(|&task| !timing.tasks[task].is_milestone() && is_counted(timing, task)).collect();
    by_length.sort_by_key(|&task| -timing.tasks[task].duration);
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
