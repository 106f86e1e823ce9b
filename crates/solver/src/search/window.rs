//! A stretch of a schedule, cut out as a small undated project in which nothing travels.
//!
//! A task that reaches out of the stretch may only draw back into it. So later work can gain what the
//! small project gains, unless dates, calendars, travel or the longest tasks stand in the way.

use super::context::{SearchContext, ticks};
use super::individual::Individual;
use geometry::{Geometry, Overlap};
use model::*;
use rustc_hash::FxHashMap;
use std::ops::Range;

pub struct Window {
    /// In the order of the small project, which has a milestone after them at either end.
    tasks: Vec<TaskId>,
    /// Those that run right through it. They stay; their units are not to be had, and their space is ignored.
    bystanders: Vec<TaskId>,
    pub stretch: Range<u32>,
    /// From the first start to the last finish.
    reach: Range<u32>,
    /// Ticks in a period of the small project. Whole days make it short enough for the SIMD pass.
    grain: u32,
}

fn common_divisor(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { common_divisor(b, a % b) }
}

impl Window {
    /// From `from` on, as far as `fresh` more tasks start.
    pub fn new(draft: &Individual, from: u32, fresh: usize) -> Self {
        let mut later: Vec<u32> = draft.starts.iter().copied().filter(|&start| start > from).collect();
        let to = if fresh < later.len() { *later.select_nth_unstable(fresh).1 } else { draft.length() };
        let is_inside = |&task: &TaskId| draft.starts[task] < to && draft.finishes[task] > from;
        let runs_through = |&task: &TaskId| draft.starts[task] < from && draft.finishes[task] > to;
        let (bystanders, tasks): (Vec<_>, Vec<_>) = draft.starts.ids().filter(is_inside).partition(runs_through);
        let reach = tasks
            .iter()
            .fold(from..to, |reach, &task| reach.start.min(draft.starts[task])..reach.end.max(draft.finishes[task]));
        let durations = tasks.iter().map(|&task| draft.finishes[task] - draft.starts[task]);
        Self { grain: durations.fold(0, common_divisor).max(1), tasks, bystanders, stretch: from..to, reach }
    }

    fn periods(&self, ticks: i64) -> WorkTime {
        WorkTime((ticks + i64::from(self.grain / 2)).div_euclid(self.grain.into()))
    }

    /// Each task's start as it is, in the small project's time.
    pub fn spans(&self, draft: &Individual) -> IdVec<TaskId, Span> {
        let instant = |time: u32| Instant(self.periods((time - self.reach.start).into()).0);
        let times = self.tasks.iter().map(|&task| [draft.starts[task], draft.finishes[task]]);
        let times = times.chain([[self.reach.start; 2], [self.reach.end; 2]]);
        times.map(|[start, finish]| Span { start: instant(start), finish: instant(finish) }).collect()
    }

    pub fn cut_out(&self, context: &SearchContext, draft: &Individual) -> (Project, Geometry) {
        let (problem, whole) = (context.forward, context.forward.project);
        let (mut resources, mut workspaces) = (Renumbering::default(), Renumbering::default());
        let mut place = |id: Option<WorkspaceId>| id.filter(|_| problem.layout.is_some()).map(|id| workspaces.add(id));
        let task = |&id: &TaskId| {
            let task = &whole.tasks[id];
            let need = |need: &Need| Need {
                resource: resources.add(need.resource),
                workspace: place(need.workspace),
                ..*need
            };
            Task {
                duration: self.periods((draft.finishes[id] - draft.starts[id]).into()),
                needs: task.held().iter().map(need).collect(),
                workspace: place(task.workspace.filter(|_| !task.is_milestone())),
                fill: task.fill,
                tags: task.tags.clone(),
                ..Task::default()
            }
        };
        let tasks: IdVec<TaskId, Task> =
            self.tasks.iter().map(task).chain([Task::default(), Task::default()]).collect();
        let mut crews = resources.old.map(|&id| {
            let Resource { capacity, unit_volume, unit_area, .. } = whole.resources[id];
            Resource { capacity, unit_volume, unit_area, ..Resource::default() }
        });
        for need in self.bystanders.iter().flat_map(|&task| whole.tasks[task].held()) {
            resources.new.get(&need.resource).into_iter().for_each(|&id| crews[id].capacity -= need.units);
        }
        // Earlier windows may have moved a task under a bystander that holds its units.
        for need in tasks.iter().flat_map(|task| &task.needs) {
            crews[need.resource].capacity = crews[need.resource].capacity.max(need.units);
        }
        let workspace = |&id: &WorkspaceId| Workspace {
            volume: Some(whole.workspaces[id].room()),
            floor_area: whole.workspaces[id].floor_area,
            ..Workspace::default()
        };
        let mut project = Project {
            congestion: whole.congestion,
            workspaces: workspaces.old.iter().map(workspace).collect(),
            resources: crews,
            tasks,
            links: self.links(context, draft),
            tags: whole.tags.clone(),
            incompatible: whole.incompatible.clone(),
            ..Project::default()
        };
        let mut overlaps = Vec::new();
        for (a, &old) in workspaces.old.entries() {
            overlaps.extend(problem.layout.iter().flat_map(|layout| layout.neighbours.of(old)).filter_map(|other| {
                let b = *workspaces.new.get(&other.workspace).filter(|&&b| a < b)?;
                Some(Overlap { a, b, volume: other.covered * project.workspaces[b].room() })
            }));
        }
        let geometry = Geometry::as_measured(&mut project, Vec::new(), overlaps);
        (project, geometry)
    }

    /// Those among the tasks; and for each task, its least time from the first milestone and to the last.
    fn links(&self, context: &SearchContext, draft: &Individual) -> IdVec<LinkId, Link> {
        let (problem, whole) = (context.forward, context.forward.project);
        let [first, last] = [0, 1].map(|nth| TaskId::new(self.tasks.len() + nth));
        let inside = |task: TaskId| self.tasks.binary_search(&task).ok().map(TaskId::new);
        // Under other calendars a lag may take less of the project's time than it says.
        let float = |link: &Link| {
            let leaves = if link.kind.leaves_finish() { &draft.finishes } else { &draft.starts }[link.from];
            let enters = if link.kind.enters_finish() { &draft.finishes } else { &draft.starts }[link.to];
            i64::from(enters) - i64::from(leaves) - link.lag.0
        };
        let mut links = IdVec::default();
        for (id, &task) in (0..).map(TaskId::new).zip(&self.tasks) {
            let (start, finish) = (i64::from(draft.starts[task]), i64::from(draft.finishes[task]));
            let Task { not_before, pinned, deadline, .. } = whole.tasks[task];
            let date = |date: Option<Instant>| date.map(|date| i64::from(ticks(problem, date)));
            let mut earliest = date(pinned.or(not_before)).unwrap_or(0).max(self.stretch.start.into());
            let mut latest = date(deadline).unwrap_or(i64::MAX).min(self.stretch.end.into());
            for link in problem.timing.network.incoming[task].iter().map(|&link| &whole.links[link]) {
                match inside(link.from) {
                    Some(from) => {
                        let lag = self.periods(link.lag.0 + float(link).min(0));
                        links.push(Link { from, to: id, kind: link.kind, lag, ..Link::default() });
                    }
                    None => earliest = earliest.max(start - float(link)),
                }
            }
            let outgoing = problem.timing.network.outgoing[task].iter().map(|&link| &whole.links[link]);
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
    pub fn paste(&self, found: &Individual, draft: &mut Individual) {
        let time = |periods: u32| i64::from(self.reach.start) + i64::from(periods) * i64::from(self.grain);
        let shift = time(found.length()) - i64::from(self.reach.end);
        let fitted = |time: i64| time.clamp(0, u32::MAX.into()) as u32;
        for (start, finish) in draft.starts.iter_mut().zip(draft.finishes.iter_mut()) {
            if *start >= self.stretch.end {
                (*start, *finish) = (fitted(i64::from(*start) + shift), fitted(i64::from(*finish) + shift));
            }
        }
        for (id, &task) in found.starts.ids().zip(&self.tasks) {
            (draft.starts[task], draft.finishes[task]) =
                (fitted(time(found.starts[id])), fitted(time(found.finishes[id])));
        }
        draft.score.makespan = WorkTime(draft.finishes.iter().copied().max().unwrap_or(0).into());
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
