//! A stretch of a schedule, cut out as a small undated project in which nothing travels.
//!
//! A task that reaches out of the stretch may only draw back into it. So later work can gain what the
//! small project gains, unless dates, calendars, travel or the longest tasks stand in the way.

use super::individual::Individual;
use crate::problem::{Problem, common_divisor};
use instance::{Feature, Instance, Logic, Requirement, SpaceRules, Supply, TaskTimes, Timing};
use model::*;
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::sync::Arc;

/// Space and dates are carried into a window. Travel, calendars and openings are not, but that only lessens the gain,
/// since a whole pass follows.
pub const SUPPORTS: &[Feature] = &[
    Feature::Calendars,
    Feature::NotBefore,
    Feature::Pins,
    Feature::Deadlines,
    Feature::Openings,
    Feature::Depots,
    Feature::Travel,
    Feature::Space,
];

pub struct TimeWindow {
    /// The tasks in the order of the small project, which has a milestone after them at either end.
    tasks: Vec<TaskId>,
    /// The tasks that run right through the window. They stay where they are and keep their units, but their space is
    /// ignored.
    spanning: Vec<TaskId>,
    pub stretch: Range<u32>,
    /// The time from the first start to the last finish of the window's tasks.
    reach: Range<u32>,
    /// The ticks in one period of the small project. Periods of whole days make it short enough for the SIMD pass.
    period_ticks: u32,
}

impl TimeWindow {
    /// Makes the window that begins at `from`, and is long enough for `fresh` more tasks to start in it.
    pub fn new(schedule: &Individual, from: u32, fresh: usize) -> Self {
        let mut later: Vec<u32> = schedule.starts.iter().copied().filter(|&start| start > from).collect();
        let to = if fresh < later.len() { *later.select_nth_unstable(fresh).1 } else { schedule.length() };
        let is_inside = |&task: &TaskId| schedule.starts[task] < to && schedule.finishes[task] > from;
        let runs_through = |&task: &TaskId| schedule.starts[task] < from && schedule.finishes[task] > to;
        let (spanning, tasks): (Vec<_>, Vec<_>) = schedule.starts.ids().filter(is_inside).partition(runs_through);
        let reach = tasks.iter().fold(from..to, |reach, &task| {
            reach.start.min(schedule.starts[task])..reach.end.max(schedule.finishes[task])
        });
        let durations = tasks.iter().map(|&task| schedule.finishes[task] - schedule.starts[task]);
        Self { period_ticks: durations.fold(0, common_divisor).max(1), tasks, spanning, stretch: from..to, reach }
    }

    fn periods(&self, ticks: i64) -> WorkTime {
        WorkTime((ticks + i64::from(self.period_ticks / 2)).div_euclid(self.period_ticks.into()))
    }

    /// The current span of each task, in the small project's time.
    pub fn spans(&self, schedule: &Individual) -> IdVec<TaskId, Span> {
        let instant = |time: u32| Instant(self.periods((time - self.reach.start).into()).0);
        let times = self.tasks.iter().map(|&task| [schedule.starts[task], schedule.finishes[task]]);
        let times = times.chain([[self.reach.start; 2], [self.reach.end; 2]]);
        times.map(|[start, finish]| Span { start: instant(start), finish: instant(finish) }).collect()
    }

    pub fn cut_out(&self, whole: &Problem, schedule: &Individual) -> Instance {
        let times =
            |&task: &TaskId| TaskTimes::free(self.periods((schedule.finishes[task] - schedule.starts[task]).into()));
        let tasks: IdVec<TaskId, _> =
            self.tasks.iter().map(times).chain([TaskTimes::free(WorkTime::ZERO); 2]).collect();
        // Work that lies wholly outside the project's working time is a milestone here, and so holds nothing.
        let holders: Vec<Option<TaskId>> = tasks
            .entries()
            .map(|(id, task)| if task.is_milestone() { None } else { Some(self.tasks[id.index()]) })
            .collect();

        let mut resources = Renumbering::default();
        for need in self.tasks.iter().flat_map(|&task| &whole.needs[task]) {
            resources.add(need.resource);
        }
        let supply =
            |&old: &ResourceId| Supply { capacity: whole.resources[old].capacity, depots: Vec::new(), mobility: None };
        let mut supplies = resources.old.map(supply);
        for need in self.spanning.iter().flat_map(|&task| &whole.needs[task]) {
            if let Some(&new) = resources.new.get(&need.resource) {
                supplies[new].capacity -= need.units;
            }
        }
        // Earlier windows may have moved a task to a time when a spanning task holds its units, so the capacity is
        // raised to fit it.
        for need in self.tasks.iter().flat_map(|&task| &whole.needs[task]) {
            let capacity = &mut supplies[resources.new[&need.resource]].capacity;
            *capacity = capacity.max(need.units);
        }
        let renumbered = |need: &Requirement| Requirement {
            resource: resources.new[&need.resource],
            units: need.units,
            workspace: None,
        };
        let timing = Timing::new(Logic::undated(tasks, self.links(whole, schedule)));
        let needs =
            holders.iter().map(|task| task.iter().flat_map(|&task| &whole.needs[task]).map(renumbered)).collect();
        // A rule that is left out here is not among `SUPPORTS`, so an instance that has it is never cut into windows.
        Instance {
            space: whole.layout.as_ref().and(whole.space.as_ref()).map(|space| cut_out_space(space, &holders)),
            ..Instance::basic(Objective::default(), timing, supplies, needs)
        }
    }

    /// Lists the links among the window's tasks. Each task is also linked from the first milestone and to the last,
    /// with lags that stand for its dates and its links to outside tasks.
    fn links(&self, problem: &Problem, schedule: &Individual) -> IdVec<LinkId, Link> {
        let whole = &*problem.timing;
        let [first, last] = [0, 1].map(|nth| TaskId::new(self.tasks.len() + nth));
        let inside = |task: TaskId| self.tasks.binary_search(&task).ok().map(TaskId::new);
        // Under other calendars a lag may take less of the project's time than it says.
        let float = |link: &Link| {
            let leaves = if link.kind.leaves_finish() { &schedule.finishes } else { &schedule.starts }[link.from];
            let enters = if link.kind.enters_finish() { &schedule.finishes } else { &schedule.starts }[link.to];
            i64::from(enters) - i64::from(leaves) - link.lag.0
        };
        let mut links = IdVec::default();
        for (id, &task) in (0..).map(TaskId::new).zip(&self.tasks) {
            let (start, finish) = (i64::from(schedule.starts[task]), i64::from(schedule.finishes[task]));
            let times = whole.tasks[task];
            let date = |date: Option<Instant>| date.map(|date| i64::from(problem.ticks(date)));
            let mut earliest = date(times.pinned.or(times.not_before)).unwrap_or(0).max(self.stretch.start.into());
            let mut latest = date(times.target()).unwrap_or(i64::MAX).min(self.stretch.end.into());
            for link in whole.links_into(task) {
                match inside(link.from) {
                    Some(from) => {
                        let lag = self.periods(link.lag.0 + float(link).min(0));
                        links.push(Link { from, to: id, kind: link.kind, lag, ..Link::default() });
                    }
                    None => earliest = earliest.max(start - float(link)),
                }
            }
            let outgoing = whole.links_from(task);
            latest = outgoing
                .filter(|link| inside(link.to).is_none())
                .map(|link| finish + float(link))
                .fold(latest, i64::min);
            let head = self.periods(earliest.min(start) - i64::from(self.reach.start));
            let tail = self.periods(i64::from(self.reach.end) - latest.max(finish));
            links.push(Link { from: first, to: id, lag: head, ..Link::default() });
            links.push(Link { from: id, to: last, lag: tail, ..Link::default() });
        }
        links
    }

    /// Puts a schedule of the small project in the stretch's place, and moves the later work up to it.
    pub fn paste(&self, found: &Individual, schedule: &mut Individual) {
        let time = |periods: u32| i64::from(self.reach.start) + i64::from(periods) * i64::from(self.period_ticks);
        let shift = time(found.length()) - i64::from(self.reach.end);
        let fitted = |time: i64| time.clamp(0, u32::MAX.into()) as u32;
        for (start, finish) in schedule.starts.iter_mut().zip(schedule.finishes.iter_mut()) {
            if *start >= self.stretch.end {
                (*start, *finish) = (fitted(i64::from(*start) + shift), fitted(i64::from(*finish) + shift));
            }
        }
        for (id, &task) in found.starts.ids().zip(&self.tasks) {
            schedule.starts[task] = fitted(time(found.starts[id]));
            schedule.finishes[task] = fitted(time(found.finishes[id]));
        }
        schedule.figures.makespan = WorkTime(schedule.finishes.iter().copied().max().unwrap_or(0).into());
    }
}

/// `holders` has the whole project's task for each of the window's, unless that holds nothing.
fn cut_out_space(whole: &SpaceRules, holders: &[Option<TaskId>]) -> SpaceRules {
    let mut workspaces = Renumbering::default();
    let mut places = Grouped::default();
    for task in holders {
        let old = task.iter().flat_map(|&task| &whole.places[task]);
        places.push_group(old.map(|&(place, share)| (workspaces.add(place), share)));
    }
    let neighbours =
        whole.neighbours.among(workspaces.old.iter().copied().map(Some), |old| workspaces.new.get(&old).copied());
    SpaceRules {
        congestion: whole.congestion,
        volumes: workspaces.old.map(|&old| whole.volumes[old]),
        neighbours: Arc::new(neighbours),
        places,
        tags: holders.iter().map(|task| task.iter().flat_map(|&task| &whole.tags[task]).copied()).collect(),
        tag_count: whole.tag_count,
        incompatible: whole.incompatible.clone(),
    }
}

/// Numbers the items of the whole project that the small one uses.
#[derive(Default)]
struct Renumbering<I> {
    old: IdVec<I, I>,
    new: FxHashMap<I, I>,
}

impl<I: Id + Eq + std::hash::Hash> Renumbering<I> {
    fn add(&mut self, old: I) -> I {
        *self.new.entry(old).or_insert_with(|| self.old.push(old))
    }
}
