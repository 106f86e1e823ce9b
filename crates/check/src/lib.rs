//! Judges any schedule from the project alone. Uses `model` and `geometry`, and never `solver`:
//! it is written from the rules, so that a fault in the solver cannot hide in both.

mod capacity;
mod dates;
mod moves;
mod space;

pub use dates::check_figures;

use geometry::Geometry;
use model::*;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Broken {
    Duration,
    Calendar,
    Release,
    Pin,
    /// Finished work has been moved.
    Progress,
    Link,
    Capacity,
    Congestion,
    Exclusive,
    Incompatible,
    Route,
    Travel,
    /// A figure that the schedule states about itself.
    Figure,
}

/// One breach of one rule. The message names its tasks and its size.
#[derive(Clone, Debug)]
pub struct Violation {
    pub rule: Broken,
    pub message: String,
    /// For a breach of the rules on space.
    pub clash: Option<Clash>,
}

#[derive(Clone, Debug)]
pub struct Clash {
    pub at: Instant,
    pub workspace: WorkspaceId,
    pub tasks: Vec<TaskId>,
    /// How full the workspace is; `None` for work that must be kept apart.
    pub load: Option<f64>,
}

impl fmt::Display for Violation {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}: {}", format!("{:?}", self.rule).to_lowercase(), self.message)
    }
}

/// Every breach; none if the schedule is valid.
pub fn check(project: &Project, geometry: &Geometry, schedule: &Schedule) -> Result<Vec<Violation>, Fault> {
    let mut judge = Judge::new(project, schedule);
    judge.check_tasks();
    judge.check_links();
    judge.check_capacity();
    judge.check_space(geometry, project.congestion)?;
    judge.check_moves();
    judge.check_figures();
    Ok(judge.violations)
}

/// The breaches of the rules on space among a schedule's `violations`; or, where the project
/// ignores space, those that `strict` would find.
pub fn clashes(
    project: &Project,
    geometry: &Geometry,
    schedule: &Schedule,
    violations: &[Violation],
) -> Result<Vec<Clash>, Fault> {
    let mut judge = Judge::new(project, schedule);
    if project.congestion == Congestion::Off {
        judge.check_space(geometry, Congestion::Strict)?;
    }
    Ok(violations.iter().chain(&judge.violations).filter_map(|violation| violation.clash.clone()).collect())
}

struct Judge<'a> {
    project: &'a Project,
    schedule: &'a Schedule,
    clocks: Clocks,
    violations: Vec<Violation>,
}

impl<'a> Judge<'a> {
    fn new(project: &'a Project, schedule: &'a Schedule) -> Self {
        Self { project, schedule, clocks: Clocks::new(project), violations: Vec::new() }
    }

    fn report(&mut self, rule: Broken, message: String) {
        self.violations.push(Violation { rule, message, clash: None });
    }

    fn clock(&self, task: TaskId) -> &Clock {
        self.clocks.of(self.project.tasks[task].calendar)
    }

    fn name(&self, task: TaskId) -> String {
        quoted(&self.project.tasks[task].id)
    }

    fn when(&self, instant: Instant) -> String {
        self.project.timescale.instant_in_words(instant)
    }

    /// Exact, unlike the rounded days of a summary.
    fn amount(&self, work: WorkTime) -> String {
        let unit = if self.project.timescale.is_dated() { "minute" } else { "period" };
        format!("{} {unit}{}", work.0, if work == WorkTime::TICK { "" } else { "s" })
    }
}

/// A task starts or stops adding `amount` to some total.
#[derive(Clone, Copy)]
struct Change<T> {
    at: Instant,
    starts: bool,
    task: TaskId,
    amount: T,
}

impl<T: Copy> Change<T> {
    fn over(span: Span, task: TaskId, amount: T) -> impl Iterator<Item = Self> + Clone {
        let ends = [(span.start, true), (span.finish, false)].map(|(at, starts)| Self { at, starts, task, amount });
        ends.into_iter().filter(move |_| span.start < span.finish)
    }

    /// Groups changes by instant, in order, with those that stop first.
    fn by_instant(changes: &mut [Self]) -> impl Iterator<Item = &[Self]> {
        changes.sort_unstable_by_key(|change| (change.at, change.starts, change.task));
        changes.chunk_by(|a, b| a.at == b.at)
    }
}
