//! The library's public face. It is small on purpose: files in, files out.

use engine::open::{Overrides, open};
use formats::{self, Choices, Document};
use model::Faults;
use planning::Work;
use serde::{Deserialize, Serialize};
use solver::{Chain, Problem, Solver};
use std::fmt;

/// A project that has been read without fault.
#[derive(Debug)]
pub struct Project(pub(crate) Document);

/// A schedule of the project that it borrows.
#[derive(Debug)]
pub struct Schedule<'p> {
    project: &'p model::Project,
    schedule: model::Schedule,
}

/// Why input was refused. It displays one fault a line, each with its item, cause and remedy.
#[derive(Debug)]
pub struct Refusal(Faults);

/// How crowding of workspaces limits the schedule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Congestion {
    /// Tasks share a workspace while it is at most full.
    #[default]
    Strict,
    /// Two tasks never run together in overlapping workspaces.
    Exclusive,
    /// Space is ignored.
    Off,
    /// As `Strict`, but another task loads a task's workspace only by the share of its time that they have in common.
    Averaged,
}

/// Whether crews' moves take time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Travel {
    /// A task waits until its crew has arrived.
    #[default]
    Timed,
    /// Moves are planned, but take no time.
    Instant,
}

impl Project {
    /// Reads a file in any of the formats, which are told apart by their content. Of several projects, it takes the largest.
    pub fn read(bytes: &[u8]) -> Result<Self, Refusal> {
        open(bytes, &Choices::default(), &Overrides::default(), ifc::read).map(Self).map_err(Refusal)
    }

    /// What was assumed or left out in reading.
    pub fn warnings(&self) -> &[String] {
        &self.0.warnings
    }

    pub fn set_congestion(&mut self, congestion: Congestion) {
        self.0.project.congestion = match congestion {
            Congestion::Strict => model::Congestion::Strict,
            Congestion::Exclusive => model::Congestion::Exclusive,
            Congestion::Off => model::Congestion::Off,
            Congestion::Averaged => model::Congestion::Averaged,
        };
    }

    pub fn set_travel(&mut self, travel: Travel) {
        self.0.project.travel = match travel {
            Travel::Timed => model::Travel::Timed,
            Travel::Instant => model::Travel::Instant,
        };
    }

    /// The project file.
    pub fn to_json(&self) -> Vec<u8> {
        formats::write_project_with(&self.0.project, self.0.schedule.as_ref(), &self.0.scenarios)
    }

    /// One pass by `rule`, or with none, the best of all the rules.
    pub fn solve(&self, rule: Option<&Chain>) -> Result<Schedule<'_>, Refusal> {
        let project = &self.0.project;
        let work = Work::new(project).map_err(Refusal)?;
        let problem = Problem::new(work.to_solve(), &self.0.geometry).map_err(Refusal)?;
        let mut solver = Solver::new(&problem);
        for chain in solver.contenders(rule) {
            solver.attempt(&chain);
        }
        solver.result().map(|schedule| Schedule { project, schedule: work.lift(schedule) }).map_err(Refusal)
    }

    /// The rules that a schedule file breaks, one sentence each.
    pub fn check(&self, schedule_file: &[u8]) -> Result<Vec<String>, Refusal> {
        let schedule = formats::read_schedule(schedule_file, &self.0.project).map_err(Refusal)?;
        let violations = Work::new(&self.0.project)
            .map_err(Refusal)?
            .check(&self.0.geometry, &schedule)
            .map_err(|fault| Refusal(fault.into()))?;
        Ok(violations.iter().map(ToString::to_string).collect())
    }
}

impl Schedule<'_> {
    /// In working minutes, or in periods if the project is undated.
    pub fn makespan(&self) -> i64 {
        self.schedule.makespan.0
    }

    /// The schedule file.
    pub fn to_json(&self) -> Vec<u8> {
        formats::write_schedule(self.project, &self.schedule)
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(out)
    }
}

impl std::error::Error for Refusal {}
