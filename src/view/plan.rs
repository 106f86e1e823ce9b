//! A schedule as the page needs it: checked, explained, and with the crews' ways worked out.

use crate::analysis::{Analysis, Cause, Reason};
use crate::check::Violation;
use crate::geometry::Neighbours;
use crate::model::*;
use crate::solver::Problem;
use bytemuck::{Pod, Zeroable};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

ids!(PathId, StayId);

/// What the summary strip tells.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Figures {
    pub finish: Instant,
    pub makespan: WorkTime,
    pub late_tasks: usize,
    pub lateness: WorkTime,
    /// Units times metres.
    pub distance: f64,
    pub clashes: usize,
    pub broken_rules: usize,
    /// The first few, in words.
    pub breaches: Vec<String>,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Standing {
    pub float: WorkTime,
    pub late_finish: Instant,
    pub wait: WorkTime,
    /// A [`Reason`]: its kind, its task, its other subject, and padding.
    reason: [u32; 4],
}

impl Standing {
    pub fn is_critical(&self) -> bool {
        self.float <= WorkTime::ZERO
    }

    fn pack(reason: Reason) -> [u32; 4] {
        let (kind, task, subject) = match reason {
            Reason::ProjectStart => (0, 0, 0),
            Reason::Pin => (1, 0, 0),
            Reason::NotBefore => (2, 0, 0),
            Reason::FirstMove(leg) => (3, 0, leg.index()),
            Reason::After(task, Cause::Link(link)) => (4, task.index(), link.index()),
            Reason::After(task, Cause::Move(leg)) => (5, task.index(), leg.index()),
            Reason::After(task, Cause::Crew(crew)) => (6, task.index(), crew.index()),
            Reason::After(task, Cause::Space(place)) => (7, task.index(), place.index()),
            Reason::Unknown => (8, 0, 0),
        };
        [kind, task as u32, subject as u32, 0]
    }

    pub fn reason(&self) -> Reason {
        let [kind, task, subject, _] = self.reason.map(|number| number as usize);
        match kind {
            0 => Reason::ProjectStart,
            1 => Reason::Pin,
            2 => Reason::NotBefore,
            3 => Reason::FirstMove(Id::new(subject)),
            4 => Reason::After(Id::new(task), Cause::Link(Id::new(subject))),
            5 => Reason::After(Id::new(task), Cause::Move(Id::new(subject))),
            6 => Reason::After(Id::new(task), Cause::Crew(Id::new(subject))),
            7 => Reason::After(Id::new(task), Cause::Space(Id::new(subject))),
            _ => Reason::Unknown,
        }
    }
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

/// The units of a resource in use from an instant on.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Usage {
    pub from: Instant,
    pub units: f64,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Plan {
    pub figures: Figures,
    pub spans: IdVec<TaskId, Span>,
    pub standings: IdVec<TaskId, Standing>,
    pub moves: IdVec<MoveId, MoveFacts>,
    /// In and out.
    pub moves_of: Grouped<TaskId, MoveId>,
    pub paths: Grouped<PathId, [f32; 3]>,
    pub stays: IdVec<StayId, Stay>,
    pub usage: Grouped<ResourceId, Usage>,
    pub peaks: IdVec<ResourceId, f64>,
}

impl Plan {
    pub fn new(
        problem: &Problem,
        neighbours: &Neighbours,
        schedule: &Schedule,
        violations: &[Violation],
        clashes: usize,
    ) -> Self {
        let (project, timing) = (problem.project, &problem.timing);
        let analysis = Analysis::new(timing, neighbours, schedule);
        let standing = |task: TaskId| Standing {
            float: analysis.total_float[task],
            late_finish: analysis.late_finish[task],
            wait: analysis.waits[task],
            reason: Standing::pack(analysis.reasons[task]),
        };
        let lateness = schedule.spans.entries().map(|(task, span)| timing.lateness(task, span.finish));
        let ends = schedule
            .moves
            .entries()
            .flat_map(|(id, leg)| leg.from.into_iter().chain([leg.to]).map(move |task| (task, id)));
        let ((moves, paths), usage) = (describe_moves(problem, schedule), usage(project, schedule));
        Self {
            figures: Figures {
                finish: timing.project_finish(&schedule.spans),
                makespan: timing.makespan(&schedule.spans),
                late_tasks: lateness.clone().filter(|&late| late > WorkTime::ZERO).count(),
                lateness: lateness.fold(WorkTime::ZERO, |sum, late| sum + late),
                distance: schedule.score().distance,
                clashes,
                broken_rules: violations.len(),
                breaches: violations.iter().take(50).map(Violation::to_string).collect(),
            },
            spans: schedule.spans.clone(),
            standings: project.tasks.ids().map(standing).collect(),
            moves,
            moves_of: Grouped::new(project.tasks.len(), ends),
            paths,
            stays: stays(project, schedule),
            peaks: project
                .resources
                .ids()
                .map(|crew| usage[crew].iter().map(|step| step.units).fold(0.0, f64::max))
                .collect(),
            usage,
        }
    }
}

fn describe_moves(problem: &Problem, schedule: &Schedule) -> (IdVec<MoveId, MoveFacts>, Grouped<PathId, [f32; 3]>) {
    // A curve may pass a million cells between two rooms.
    const STEPS_IN_ALL: usize = 1 << 20;
    let (project, origin) = (problem.project, problem.project.site_bounds().min);
    let most_steps = (STEPS_IN_ALL / schedule.moves.len().max(1)).clamp(4, 256);
    let (mut paths, mut known) = (Grouped::default(), FxHashMap::default());
    let moves = schedule.moves.map(|leg| {
        let place_of = |task: TaskId| {
            let task = &project.tasks[task];
            task.needs.iter().find(|need| need.resource == leg.resource).and_then(|need| task.workspace_of(need))
        };
        let (from, to) = (leg.from.map_or(leg.from_workspace, place_of), place_of(leg.to));
        let path = from.zip(to).filter(|(from, to)| from != to).map(|(from, to)| {
            let measure = project.resources[leg.resource].distance.as_ref().map(|_| leg.resource);
            *known.entry((measure, from, to)).or_insert_with(|| {
                let points = problem.metrics.of(leg.resource).path(from, to, most_steps);
                paths.push_group(points.into_iter().map(|point| minus(point, origin).map(|metres| metres as f32)))
            })
        });
        let (time, arrival) =
            (leg.time.unwrap_or_default().clamp(WorkTime::ZERO, WorkTime::ENDLESS), schedule.spans[leg.to].start);
        MoveFacts {
            source: leg.from.map_or(Span { start: Instant::DAWN, finish: Instant::DAWN }, |task| schedule.spans[task]),
            under_way: Span { start: problem.timing.job(leg.to).clock.after(arrival, -time), finish: arrival },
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
        let until = if project.resources[resource].travels() { Instant::NEVER } else { work.finish };
        stays.extend((units > taken).then_some(Stay { work, until, units: units - taken, resource, workspace }));
    };
    for (id, resource) in project.resources.entries() {
        for depot in &resource.depots {
            stay(
                id,
                Err(Some(depot.workspace)),
                depot.workspace,
                depot.units,
                Span { start: Instant::DAWN, finish: Instant::DAWN },
            );
        }
    }
    for (id, task) in project.tasks.entries() {
        for (need, workspace) in task.held().iter().filter_map(|need| Some((need, task.workspace_of(need)?))) {
            stay(need.resource, Ok(id), workspace, need.units, schedule.spans[id]);
        }
    }
    stays.into()
}

fn usage(project: &Project, schedule: &Schedule) -> Grouped<ResourceId, Usage> {
    let mut changes = IdVec::<ResourceId, Vec<(Instant, f64)>>::filled(project.resources.len(), Vec::new());
    for (task, span) in project.tasks.iter().zip(schedule.spans.iter()) {
        task.held()
            .iter()
            .for_each(|need| changes[need.resource].extend([(span.start, need.units), (span.finish, -need.units)]));
    }
    (changes.iter_mut())
        .map(|changes| {
            changes.sort_by_key(|&(instant, _)| instant);
            changes.chunk_by(|a, b| a.0 == b.0).scan(0.0, |units, together| {
                *units += together.iter().map(|change| change.1).sum::<f64>();
                Some(Usage { from: together[0].0, units: (*units * 1e6).round().max(0.0) / 1e6 })
            })
        })
        .collect()
}
