//! A schedule as the page needs it: checked, explained, and with the crews' ways worked out.

pub use super::task_analysis::TaskAnalysis;
use crate::update_facts::UpdateFacts;
use analysis::{Trouble, troubles};
use bytemuck::{Pod, Zeroable};
use check::{Clash, Violation};
use engine::Engine;
use geometry::Geometry;
use instance::Timing;
use model::*;
use planning::{Dates, Usage, overloads, plain_timing, usage};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

ids!(PathId, StayId);

/// The figures in the summary strip.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct PlanFigures {
    /// The start of the project, or of its first task if it was imported with a start long before that.
    pub start: Instant,
    pub finish: Instant,
    /// This counts from the project's start, and `length` from [`Self::start`].
    pub makespan: WorkTime,
    pub length: WorkTime,
    pub late_tasks: usize,
    pub lateness: WorkTime,
    /// How far the last finish is past the project's own deadline.
    pub past_deadline: WorkTime,
    /// The crews' waiting, as units times ticks, if the objective counts it.
    pub idle: Option<f64>,
    /// By how much the search could have finished sooner, but for the objective's tolerance.
    pub time_given_up: Option<WorkTime>,
    /// The length of all moves, as units times metres.
    pub distance: f64,
    pub clashes: usize,
    pub overloaded_crews: usize,
    /// How many tasks do not finish when they do in the baseline.
    pub moved_tasks: usize,
    /// Whether the project has been edited since, and has no schedule now.
    pub is_out_of_date: bool,
    pub broken_rules: usize,
    /// The first few broken rules, in words.
    pub breaches: Vec<String>,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct MoveFacts {
    /// When its units are at work where they come from; empty for a depot.
    pub source: Span,
    /// Crews are shown leaving as late as they can.
    pub under_way: Span,
    pub time: WorkTime,
    pub distance: f32,
    pub units: u32,
    pub resource: ResourceId,
    pub path: Maybe<PathId>,
    pub from: Maybe<TaskId>,
    pub to: TaskId,
    pub from_workspace: Maybe<WorkspaceId>,
    pub to_workspace: Maybe<WorkspaceId>,
}

/// Units that no move takes away: they work from `work.start`, and are there `until` then.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Stay {
    pub work: Span,
    pub until: Instant,
    pub units: f64,
    pub resource: ResourceId,
    pub workspace: WorkspaceId,
}

/// What the checker found.
#[derive(Default)]
pub struct Verdict {
    pub violations: Vec<Violation>,
    pub clashes: Vec<Clash>,
}

impl Verdict {
    /// Unlevelled dates are not expected to keep the rules, so only their clashes are told.
    pub fn new(
        project: &Project,
        geometry: &Geometry,
        schedule: &Schedule,
        is_unlevelled: bool,
    ) -> Result<Self, Fault> {
        let violations = check::check(project, geometry, schedule)?;
        let clashes = check::clashes(project, geometry, schedule, &violations)?;
        Ok(Self { violations: if is_unlevelled { Vec::new() } else { violations }, clashes })
    }
}

#[derive(Default, Serialize, Deserialize)]
pub struct Plan {
    pub figures: PlanFigures,
    pub spans: IdVec<TaskId, Span>,
    pub summary_spans: IdVec<SummaryId, Span>,
    pub capacities: IdVec<ResourceId, f64>,
    pub analyses: IdVec<TaskId, TaskAnalysis>,
    /// This is 1 for each link that drives its successor. It is empty if the schedule is out of date.
    pub driving: IdVec<LinkId, u8>,
    /// The first few tasks that are in the way of a task that waits for a crew or a space.
    pub obstacles: Grouped<TaskId, TaskId>,
    #[serde(with = "packed")]
    pub troubles: Vec<Trouble>,
    pub moves: IdVec<MoveId, MoveFacts>,
    /// The moves to and from each task.
    pub moves_of: Grouped<TaskId, MoveId>,
    pub paths: Grouped<PathId, [f32; 3]>,
    pub stays: IdVec<StayId, Stay>,
    pub usage: Grouped<ResourceId, Usage>,
    pub peaks: IdVec<ResourceId, f64>,
    pub update: Option<UpdateFacts>,
}

impl Plan {
    /// `unlevelled` is given if the schedule has those dates, and the float is then theirs.
    pub fn new(
        engine: &Engine,
        schedule: &Schedule,
        Verdict { violations, clashes }: &Verdict,
        unlevelled: Option<&Dates>,
    ) -> Self {
        let project = engine.project();
        let analysis = engine.explain(schedule, unlevelled);
        let plan = Self::of_dates(project, engine.timing(), Some(engine), schedule);
        Self {
            figures: PlanFigures {
                clashes: clashes.len(),
                broken_rules: violations.len(),
                breaches: violations.iter().take(50).map(Violation::to_string).collect(),
                ..plan.figures
            },
            analyses: project.tasks.ids().map(|task| TaskAnalysis::new(&analysis, task)).collect(),
            driving: analysis.driving.map(|&drives| drives.into()),
            obstacles: analysis.whys.iter().map(|why| why.others.iter().copied()).collect(),
            troubles: troubles(project, &schedule.spans, &plan.usage, clashes),
            ..plan
        }
    }

    pub fn path_of(&self, leg: &MoveFacts) -> &[[f32; 3]] {
        leg.path.get().map_or(&[], |path| &self.paths[path])
    }

    /// The plan of dates that are out of date. The project may have any fault.
    pub fn out_of_date(project: &Project, schedule: &Schedule) -> Self {
        let plan = Self::of_dates(project, &plain_timing(project), None, schedule);
        Self {
            figures: PlanFigures { is_out_of_date: true, overloaded_crews: 0, ..plan.figures },
            analyses: schedule.spans.map(|&span| TaskAnalysis::unknown(span)),
            obstacles: schedule.spans.iter().map(|_| None).collect(),
            ..plan
        }
    }

    /// All that follows from the dates alone. `timing` is that of the work that is left.
    fn of_dates(project: &Project, timing: &Timing, engine: Option<&Engine>, schedule: &Schedule) -> Self {
        let whole_span = |task: TaskId| project.tasks[task].whole_span(schedule.spans[task]);
        let has_moved = |(id, task): &(TaskId, &Task)| {
            task.planning.baseline.is_some_and(|baseline| {
                timing.clocks.of(task.calendar).between(baseline.span.finish, schedule.spans[*id].finish)
                    != WorkTime::ZERO
            })
        };
        let first_start =
            if project.is_plain() { None } else { project.tasks.ids().map(|task| whole_span(task).start).min() };
        let start = first_start.unwrap_or(project.timescale.origin());
        let finish = schedule.spans.iter().map(|span| span.finish).max().unwrap_or(project.timescale.origin());
        let lateness = schedule.spans.entries().map(|(task, span)| timing.lateness_by_deadline(task, span.finish));
        let ends = schedule
            .moves
            .entries()
            .flat_map(|(id, leg)| leg.from.into_iter().chain([leg.to]).map(move |task| (task, id)));
        let (moves, paths) = describe_moves(project, timing, engine, schedule);
        let usage = usage(project, |task| Some(schedule.spans[task]));
        Self {
            figures: PlanFigures {
                start,
                finish,
                length: timing.clocks.of(None).between(start, finish).max(WorkTime::ZERO),
                makespan: timing.clocks.of(None).between(project.timescale.origin(), finish).max(WorkTime::ZERO),
                late_tasks: lateness.clone().filter(|&late| late > WorkTime::ZERO).count(),
                lateness: lateness.fold(WorkTime::ZERO, |sum, late| sum + late),
                past_deadline: timing.project_lateness(timing.makespan(&schedule.spans)),
                idle: schedule.idle.filter(|_| project.objective().holds_work_back()),
                time_given_up: schedule.shortest_found.map(|shortest| schedule.makespan - shortest),
                distance: schedule.figures().distance,
                overloaded_crews: overloads(project, timing.clocks.of(None), &usage).len(),
                moved_tasks: project.tasks.entries().filter(has_moved).count(),
                ..PlanFigures::default()
            },
            spans: schedule.spans.clone(),
            summary_spans: project.rolled_up(|task| Some(whole_span(task))).map(|span| span.unwrap_or_default()),
            capacities: project.resources.map(|resource| resource.capacity),
            moves,
            moves_of: Grouped::new(project.tasks.len(), ends),
            paths,
            stays: stays(project, schedule),
            peaks: project.resources.ids().map(|crew| Usage::peak(&usage[crew])).collect(),
            usage,
            update: UpdateFacts::of(project, timing.clocks.of(None), schedule),
            ..Self::default()
        }
    }
}

/// Without an engine, the moves have no paths.
fn describe_moves(
    project: &Project,
    timing: &Timing,
    engine: Option<&Engine>,
    schedule: &Schedule,
) -> (IdVec<MoveId, MoveFacts>, Grouped<PathId, [f32; 3]>) {
    // A curve may pass a million cells between two rooms.
    const STEPS_IN_ALL: usize = 1 << 20;
    let origin = project.site_bounds().min;
    let most_steps = (STEPS_IN_ALL / schedule.moves.len().max(1)).clamp(4, 256);
    let mut paths = Grouped::default();
    let mut known = FxHashMap::default();
    let moves = schedule.moves.map(|leg| {
        let place_of = |task: TaskId| {
            let task = &project.tasks[task];
            task.needs.iter().find(|need| need.resource == leg.resource).and_then(|need| task.workspace_of(need))
        };
        let from = leg.from.map_or(leg.from_workspace, place_of);
        let to = place_of(leg.to);
        let metric = engine.and_then(|engine| engine.metric_of(leg.resource));
        let path = from.zip(to).filter(|(from, to)| from != to).zip(metric).map(|((from, to), metric)| {
            let measure = project.resources[leg.resource].distance.as_ref().map(|_| leg.resource);
            *known.entry((measure, from, to)).or_insert_with(|| {
                let points = metric.path(from, to, most_steps);
                paths.push_group(points.into_iter().map(|point| minus(point, origin).map(|metres| metres as f32)))
            })
        });
        let time = leg.time.unwrap_or_default().clamp(WorkTime::ZERO, WorkTime::ENDLESS);
        let arrival = schedule.spans[leg.to].start;
        MoveFacts {
            source: leg.from.map_or(Span { start: Instant::DAWN, finish: Instant::DAWN }, |task| schedule.spans[task]),
            under_way: Span { start: timing.job(leg.to).clock.after(arrival, -time), finish: arrival },
            time,
            distance: leg.distance.unwrap_or(0.0) as f32,
            units: leg.units,
            resource: leg.resource,
            path: path.into(),
            from: leg.from.into(),
            to: leg.to,
            from_workspace: from.into(),
            to_workspace: to.into(),
        }
    });
    (moves, paths)
}

fn stays(project: &Project, schedule: &Schedule) -> IdVec<StayId, Stay> {
    let mut gone = FxHashMap::<_, f64>::default();
    for leg in schedule.moves.iter() {
        *gone.entry((leg.resource, leg.from.ok_or(leg.from_workspace))).or_default() += f64::from(leg.units);
    }
    let mut stays = Vec::new();
    let mut stay = |resource: ResourceId, holder, workspace, units: f64, work: Span| {
        let gone = gone.entry((resource, holder)).or_default();
        let taken = units.min(*gone);
        *gone -= taken;
        // Unlevelled dates have no moves, and say nothing of where a crew goes next.
        let until = if project.resources[resource].travels() && !schedule.moves.is_empty() {
            Instant::NEVER
        } else {
            work.finish
        };
        if units > taken {
            stays.push(Stay { work, until, units: units - taken, resource, workspace });
        }
    };
    for (id, depots) in project.whereabouts().entries() {
        for depot in depots {
            stay(
                id,
                Err(Some(depot.workspace)),
                depot.workspace,
                depot.units,
                Span { start: Instant::DAWN, finish: Instant::DAWN },
            );
        }
    }
    for (id, task) in project.tasks.entries().take(schedule.spans.len()) {
        for (need, workspace) in project.booked(task).filter_map(|need| Some((need, task.workspace_of(need)?))) {
            stay(need.resource, Ok(id), workspace, need.units, schedule.spans[id]);
        }
    }
    stays.into()
}
