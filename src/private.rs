#[cfg(feature = "cli")]
pub use crate::cli::run as run_command_line;

use edit::sheet::{Field, SheetEdit, Table};
use edit::{Direction, History, Version, reschedule};
use engine::Engine;
use geometry::Geometry;
use model::{Day, Faults, Id, Schedule, TaskId, Workspace};
use planning::Lowering;
use solver::{Dense, Problem, Ranking, Rule, Solver};
use std::time::{Duration, Instant};

/// What `inspect` reports, for tests and benchmarks that run without the command line.
pub struct Measurements {
    pub volumes: Vec<f64>,
    /// Workspaces by their positions.
    pub overlaps: Vec<([usize; 2], f64)>,
}

pub fn measure(crate::Project(document): &crate::Project) -> Result<Measurements, String> {
    let overlaps =
        document.geometry.overlaps(&document.project, |_| true, &mut |_, _| {}).map_err(|fault| fault.to_string())?;
    Ok(Measurements {
        volumes: document.project.workspaces.iter().map(Workspace::room).collect(),
        overlaps: overlaps.iter().map(|overlap| ([overlap.a.index(), overlap.b.index()], overlap.volume)).collect(),
    })
}

/// The schedule file from a search of at most so many passes or seconds, as `solve` makes it.
pub fn search(
    project: &crate::Project,
    passes: Option<u64>,
    seconds: Option<f64>,
    seed: u64,
    threads: usize,
) -> Result<Vec<u8>, String> {
    let search =
        threads::Search { passes, time: seconds.map(Duration::from_secs_f64), began: Instant::now(), seed, threads };
    let schedule = searched(project, search).map_err(|faults| faults.to_string())?;
    Ok(formats::write_schedule(&project.0.project, &schedule))
}

fn searched(crate::Project(document): &crate::Project, search: threads::Search) -> Result<Schedule, Faults> {
    search.run(&Engine::new(&document.project, &document.geometry)?, &mut |_| Ok(()))
}

fn compiled(project: &model::Project, geometry: &Geometry) -> Option<Problem> {
    solver::compile(Lowering::new(project).ok()?.instance(geometry).ok()?).ok()
}

/// How many tasks get a proposal of a place.
pub fn propose_places(project: &crate::Project) -> usize {
    edit::places::groups(&project.0.project)
        .iter()
        .filter(|group| group.workspace.is_some())
        .map(|group| group.tasks.len())
        .sum()
}

/// The SIMD pass over one fixed order of tasks, for `benches/`.
pub struct SimdPass {
    dense: Dense,
    order: Vec<TaskId>,
}

impl SimdPass {
    /// `None` if the project does not take the SIMD path.
    pub fn new(project: &crate::Project, chain: &crate::Chain) -> Option<Self> {
        let problem = compiled(&project.0.project, &project.0.geometry)?;
        Some(Self { dense: Dense::new(&problem)?, order: Ranking::new(&problem, chain, None).activity_list(&problem) })
    }

    pub fn order(&self) -> Vec<usize> {
        self.order.iter().map(|task| task.index()).collect()
    }

    /// Each task's start.
    pub fn run(&mut self) -> &[i32] {
        self.dense.decode(&self.order)
    }
}

/// A project under edit, with its schedule and its history, for `benches/`.
pub struct Editor {
    now: Version<()>,
    geometry: Geometry,
    history: History<()>,
}

/// To the task with this position.
#[derive(Clone, Copy, Debug)]
pub enum Change {
    Rename(usize),
    Lengthen(usize),
    /// A week later.
    Pin(usize),
    Delete(usize),
}

/// What a change took. The pass, by `lft`, is over the same project.
pub struct Cost {
    pub repair: Duration,
    pub pass: Duration,
    pub moved_tasks: usize,
}

impl Editor {
    pub fn new(project: crate::Project) -> Option<Self> {
        let search = threads::Search { passes: Some(30), time: None, began: Instant::now(), seed: 1, threads: 1 };
        let schedule = searched(&project, search).ok()?;
        Some(Self {
            now: Version { project: project.0.project, schedule, extra: () },
            geometry: project.0.geometry,
            history: History::default(),
        })
    }

    pub fn task_count(&self) -> usize {
        self.now.project.tasks.len()
    }

    /// Makes the change, and undoes it. `watch` is called before and after its step is recorded. `None` if it leaves no schedule.
    pub fn try_out(&mut self, change: Change, mut watch: impl FnMut()) -> Option<Cost> {
        let (Version { project, schedule, .. }, timescale) = (&self.now, self.now.project.timescale);
        let (Change::Rename(task) | Change::Lengthen(task) | Change::Pin(task) | Change::Delete(task)) = change;
        let (own, start) = (project.tasks.get(task)?, schedule.spans.get(task)?.start);
        let typed = |field, text| SheetEdit::typed(Table::Tasks, &own.id, field, text);
        let edit = match change {
            Change::Rename(_) => typed(Field::Name, "Renamed".into()),
            Change::Lengthen(_) => typed(Field::Duration, format!("{}m", own.duration.0 + 960)),
            Change::Pin(_) => typed(Field::Start, timescale.instant_text(Day(start.day().0 + 7).midnight())),
            Change::Delete(_) => SheetEdit::Delete(Table::Tasks, vec![own.id.clone()]),
        };
        let edited = edit.applied(project, &self.geometry, schedule).ok()?;
        let engine = Engine::new(&edited.project, &edited.geometry).ok()?;
        let problem = compiled(&edited.project, &edited.geometry)?;

        let began = Instant::now();
        let prior = reschedule::carried(project, schedule, &edited.project);
        let (found, repair) = (engine.repair(&prior).ok()?, began.elapsed());
        let (mut solver, began) = (Solver::new(&problem), Instant::now());
        solver.attempt(&Rule::Lft.into());
        let pass = began.elapsed();

        let moved_tasks = found.spans.iter().zip(prior.spans.iter()).filter(|(is, was)| Some(**is) != **was).count();
        let after = Version { project: edited.project.clone(), schedule: found, extra: () };
        self.history.forget_redo();
        watch();
        self.history.record(&self.now, &after, String::new());
        watch();
        self.now = self.history.go(Direction::Undo, &after)?;
        Some(Cost { repair, pass, moved_tasks })
    }
}
