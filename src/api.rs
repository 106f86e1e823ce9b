//! The library's public face. It is small on purpose: files in, files out.

use engine::open::{Overrides, open};
use engine::{Chain, Engine, Event};
use formats::{self, Choices, Document};
use model::Faults;
use serde::{Deserialize, Serialize};
use std::fmt;
use std::time::{Duration, Instant};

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

/// The budget and the seed of a search. It ends when either limit is reached; with neither, it takes two seconds.
///
/// With a count of schedules and no time limit, the same seed and number of threads give the same result on any machine.
#[derive(Clone, Debug)]
pub struct Search {
    schedules: Option<u64>,
    time_limit: Option<Duration>,
    seed: u64,
    threads: usize,
}

impl Default for Search {
    fn default() -> Self {
        Self { schedules: None, time_limit: None, seed: 0, threads: 1 }
    }
}

impl Search {
    /// One thread, and the seed 0.
    pub fn new() -> Self {
        Self::default()
    }

    /// How many schedules to try, over all threads.
    pub fn schedules(self, count: u64) -> Self {
        Self { schedules: Some(count), ..self }
    }

    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// A count outside 1 to 1024 is taken as the nearer of those.
    pub fn threads(self, count: usize) -> Self {
        Self { threads: count.clamp(1, 1024), ..self }
    }
}

/// How a search stands.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The share of the budget that is used, from 0 to 1.
    pub spent: f64,
    /// That of the best schedule so far, as [`Schedule::makespan`] gives it.
    pub makespan: i64,
    pub schedules_tried: u64,
}

impl Project {
    /// Reads a file in any of the formats, which are told apart by their content. Of several projects, it takes the
    /// largest.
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
        formats::write_project_with(&self.0.project, self.0.attachments())
    }

    /// One pass by `rule`, or with none, the best of all the rules.
    pub fn solve(&self, rule: Option<&Chain>) -> Result<Schedule<'_>, Refusal> {
        let chains = Vec::from_iter(rule.cloned());
        let schedule = self.engine()?.solve_by_rules(&chains).map_err(Refusal)?;
        Ok(Schedule { project: &self.0.project, schedule })
    }

    /// The best of all the rules, improved for as long as the budget lasts. `progress` is called after each round.
    /// In a project with pins, it starts from the saved schedule if that is valid.
    ///
    /// It needs threads and a clock, which `wasm32-unknown-unknown` does not have.
    ///
    /// ```
    /// let file = br#"{"resources": [{"id": "crane", "capacity": 1}],
    ///                 "tasks": [{"id": "steel", "duration": 3, "needs": [{"resource": "crane"}]},
    ///                           {"id": "panels", "duration": 2, "needs": [{"resource": "crane"}]}]}"#;
    /// let project = elbowroom::Project::read(file)?;
    /// let search = elbowroom::Search::new().schedules(500).seed(7);
    /// let schedule = project.search(&search, |progress| println!("{} so far", progress.makespan))?;
    /// assert_eq!(schedule.makespan(), 5);
    /// # Ok::<(), elbowroom::Refusal>(())
    /// ```
    pub fn search(&self, search: &Search, mut progress: impl FnMut(Progress)) -> Result<Schedule<'_>, Refusal> {
        let &Search { schedules, time_limit, seed, threads } = search;
        let search = threads::Search { passes: schedules, time: time_limit, began: Instant::now(), seed, threads };
        let schedule =
            search.run_from(&self.engine()?, self.0.schedule.clone(), true, Default::default(), &mut |event| {
                if let Event::Round { status, .. } = event {
                    progress(Progress {
                        spent: status.spent,
                        makespan: status.makespan.0,
                        schedules_tried: status.passes,
                    });
                }
                Ok(())
            });
        Ok(Schedule { project: &self.0.project, schedule: schedule.map_err(Refusal)? })
    }

    fn engine(&self) -> Result<Engine<'_>, Refusal> {
        Engine::new(&self.0.project, &self.0.geometry).map_err(Refusal)
    }

    /// The rules that a schedule file breaks, one sentence each.
    pub fn check(&self, schedule_file: &[u8]) -> Result<Vec<String>, Refusal> {
        let schedule = formats::read_schedule(schedule_file, &self.0.project).map_err(Refusal)?;
        let violations = engine::check(&self.0.project, &self.0.geometry, &schedule).map_err(Refusal)?;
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
