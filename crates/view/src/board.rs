//! A project and one of its schedules, as every view reads them.

use crate::{Outline, Plan, Track};
use model::*;
use planning::Usage;
use std::sync::{Arc, OnceLock};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Selection {
    #[default]
    Nothing,
    Task(TaskId),
    Summary(SummaryId),
    Crew(ResourceId),
    /// A calendar, or `None` for the usual week.
    Calendar(Option<CalendarId>),
    Workspace(WorkspaceId),
    /// Two different workspaces.
    Pair(WorkspaceId, WorkspaceId),
}

impl Selection {
    pub fn of(first: Option<WorkspaceId>, second: Option<WorkspaceId>) -> Self {
        match (first, second) {
            (Some(first), Some(second)) if first != second => Self::Pair(first, second),
            _ => first.or(second).map_or(Self::Nothing, Self::Workspace),
        }
    }

    /// The same items in the project that an edit gave, if they are still there.
    pub fn carried(self, before: &Outline, after: &Outline) -> Self {
        let [first, second] =
            self.workspaces().map(|workspace| after.workspace_by_id(before.workspace_ids.of(workspace?)));
        match self {
            Self::Task(task) => {
                let renamed = if before.tasks.len() == after.tasks.len() { Some(task) } else { None };
                after.task_by_id(before.task_ids.of(task), task).or(renamed).map_or(Self::Nothing, Self::Task)
            }
            Self::Summary(summary) => {
                after.summary_by_id(before.tracking.summary_ids.of(summary)).map_or(Self::Nothing, Self::Summary)
            }
            Self::Crew(crew) => after.crew_by_id(before.crew_ids.of(crew)).map_or(Self::Nothing, Self::Crew),
            _ => Self::of(first, second),
        }
    }

    pub fn workspaces(self) -> [Option<WorkspaceId>; 2] {
        match self {
            Self::Workspace(workspace) => [Some(workspace), None],
            Self::Pair(first, second) => [Some(first), Some(second)],
            _ => [None; 2],
        }
    }
}

/// Views place the time cursor between ticks, so that motion is smooth: a *moment* is an instant as `f64`.
pub struct Board {
    pub outline: Arc<Outline>,
    pub plan: Plan,
    pub clock: Clock,
    usage_over_nights: OnceLock<Grouped<ResourceId, Usage>>,
}

impl Default for Board {
    fn default() -> Self {
        Self::new(Arc::default(), Plan::default())
    }
}

impl Board {
    pub fn new(outline: Arc<Outline>, plan: Plan) -> Self {
        Self {
            clock: outline.calendar.as_ref().map_or(Clock::ALWAYS, Clock::new),
            outline,
            plan,
            usage_over_nights: OnceLock::new(),
        }
    }

    /// The crews' usage, with the units still counted over a night or a weekend between two of their tasks.
    pub(crate) fn usage_over_nights(&self) -> &Grouped<ResourceId, Usage> {
        let filled = |crew| {
            let mut steps = self.plan.usage[crew].to_vec();
            for step in 2..steps.len() {
                let held = steps[step - 2].units.min(steps[step].units);
                let Usage { from, units } = &mut steps[step - 1];
                if *units < held && self.clock.between(*from, self.plan.usage[crew][step].from) == WorkTime::ZERO {
                    *units = held;
                }
            }
            steps
        };
        self.usage_over_nights.get_or_init(|| self.plan.peaks.ids().map(filled).collect())
    }

    /// Where the time cursor starts: at the data date, if there is progress.
    pub fn present(&self) -> f64 {
        let tracking = &self.outline.tracking;
        let (first, last) = self.extent();
        let data_date = tracking.progress_date();
        data_date.map_or(first, |date| self.clock.next_working(date).0 as f64).clamp(first, last)
    }

    /// The first and the last moment of the schedule.
    pub fn extent(&self) -> (f64, f64) {
        let own = Span { start: self.plan.figures.start, finish: self.plan.figures.finish };
        let all = self.outline.tracking.baseline.map_or(own, |baseline| baseline.union(own));
        (all.start.0 as f64, all.finish.max(all.start.next()).0 as f64)
    }

    /// A task's span, from its actual start if it has one.
    pub fn whole_span(&self, task: TaskId) -> Span {
        self.outline.tracking.whole_span(task, self.plan.spans[task])
    }

    /// How much later a task finishes than in the baseline.
    pub fn slip(&self, task: TaskId) -> Option<WorkTime> {
        Some(self.clock.between(self.outline.tracking.of(task)?.baseline()?.finish, self.plan.spans[task].finish))
    }

    /// The busiest crew, and the share of its capacity that is used from the data date, or the start, until the finish.
    pub fn busiest_crew(&self) -> Option<(ResourceId, f64)> {
        let figures = &self.plan.figures;
        let tracking = &self.outline.tracking;
        let first = tracking.progress_date().unwrap_or(figures.start);
        let length = self.clock.between(first, figures.finish).0.max(1) as f64;
        let share = |crew: ResourceId| {
            let work = |pair: &[Usage]| pair[0].units * self.clock.between(pair[0].from, pair[1].from).0 as f64;
            self.plan.usage[crew].windows(2).map(work).sum::<f64>()
                / (self.plan.capacities[crew].max(TOLERANCE) * length)
        };
        self.outline.crews.iter().map(|&crew| (crew, share(crew))).max_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// The project clock's reading at a moment.
    pub fn worked(&self, moment: f64) -> f64 {
        let instant = Instant(moment.floor() as i64);
        let [before, after] = [instant, instant.next()].map(|instant| self.clock.worked(instant).0 as f64);
        before + (after - before) * (moment - moment.floor())
    }

    /// The moment that lies `work` ticks of working time from another, within the schedule.
    pub fn advanced(&self, moment: f64, work: f64) -> f64 {
        let goal = self.worked(moment) + work;
        let (first, last) = self.extent();
        (self.clock.start_at(WorkTime(goal.floor() as i64)).0 as f64 + (goal - goal.floor())).clamp(first, last)
    }

    /// Working ticks in a second of playback at normal speed: a typical task takes about a second,
    /// unless the whole would then be over too soon or take too long.
    pub fn playback_rate(&self) -> f64 {
        let sample = self.outline.tasks.iter().step_by(self.outline.tasks.len() / 100 + 1);
        let typical = sample.clone().map(|task| task.duration.0 as f64).sum::<f64>() / sample.count().max(1) as f64;
        let whole = self.plan.figures.length.0.max(1) as f64;
        (typical / 1.5).clamp(whole / 180.0, whole / 12.0)
    }

    /// Whether the selection is this task, one of its crews, or a workspace that it works in.
    pub fn is_lit(&self, task: TaskId, selection: Selection) -> bool {
        match selection {
            Selection::Task(selected) => task == selected,
            Selection::Crew(crew) => self.outline.needs[task].iter().any(|need| need.resource == crew),
            _ => selection.workspaces().into_iter().flatten().any(|workspace| self.outline.works_in(task, workspace)),
        }
    }

    pub fn running_at(&self, moment: f64) -> impl Iterator<Item = TaskId> {
        let instant = Instant(moment.floor() as i64);
        let is_in = move |span: Span| span.start <= instant && instant < span.finish;
        let was_worked = move |task| self.outline.tracking.of(task).and_then(Track::worked).is_some_and(is_in);
        self.plan.spans.entries().filter(move |&(task, &span)| is_in(span) || was_worked(task)).map(|(task, _)| task)
    }

    /// How full each workspace is; `None` for those in which nobody works.
    pub fn loads_at(&self, moment: f64) -> IdVec<WorkspaceId, Option<f32>> {
        let outline = &self.outline;
        let uses: Vec<_> = self.running_at(moment).flat_map(|task| &outline.uses[task]).collect();
        let mut loads = IdVec::filled(outline.boxes.len(), None);
        for usage in &uses {
            loads[usage.workspace] = Some(0.0);
        }
        for usage in uses {
            for other in &outline.neighbours[usage.workspace] {
                if let Some(load) = &mut loads[other.workspace] {
                    *load += usage.share * other.share;
                }
            }
        }
        loads
    }
}

#[cfg(test)]
impl Board {
    pub fn solved(document: &formats::Document, rule: &str) -> Self {
        let project = &document.project;
        let geometry = &document.geometry;
        let schedule = test_support::solved(document, rule);
        let engine = engine::Engine::new(project, geometry).unwrap();
        let plan = Plan::new(&engine, &schedule, &Default::default(), None);
        let outline = Outline::new(project, geometry, &mut |_, _| {}).unwrap();
        // They pass through serde, as they do when they come from the worker.
        let (outline, plan) = serde_json::from_slice(&serde_json::to_vec(&(outline, plan)).unwrap()).unwrap();
        Self::new(Arc::new(outline), plan)
    }

    pub fn example(example: examples::Example) -> Self {
        Self::solved(&test_support::opened_example(example), "mdr")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use examples::Example;

    #[test]
    fn playback_skips_nights_and_stops_at_the_end() {
        let board = Board::example(Example::Hotel);
        let (first, last) = board.extent();
        assert_eq!(board.advanced(first, 480.5), first + 1440.5);
        assert_eq!(board.advanced(first, 1e9), last);
    }

    #[test]
    fn only_a_workspace_in_use_has_a_load() {
        let loads = Board::example(Example::FiveWorkers).loads_at(7.0);
        assert_eq!(*loads, [None, Some(4.0 * 20.0 / 192.0), None, None]);
    }
}
