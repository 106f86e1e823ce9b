//! Helpers for the unit tests.

#[path = "../tests/support/random.rs"]
pub mod random;

pub use random::seeded;

use crate::budget::Budget;
use crate::formats::Document;
use crate::model::Schedule;
use crate::solver::{Problem, Solver};

pub fn opened(file: serde_json::Value) -> Document {
    crate::open::open(file.to_string().as_bytes(), &Default::default(), &Default::default()).unwrap()
}

/// One pass, which must satisfy the checker.
pub fn solved(Document { project, geometry, .. }: &Document, rule: &str) -> Schedule {
    let work = crate::planning::Work::new(project).unwrap();
    let problem = Problem::new(work.to_solve(), geometry).unwrap();
    let mut solver = Solver::new(&problem);
    solver.attempt(&rule.parse().unwrap());
    let schedule = work.lift(solver.result().unwrap());
    let violations = work.check(geometry, &schedule).unwrap();
    assert!(violations.is_empty(), "{violations:?}");
    schedule
}

/// `None` if its pins rule a schedule out. The project must be plain.
pub fn tried(file: serde_json::Value, rule: &str) -> Option<(Document, Schedule)> {
    let document = crate::open::open(file.to_string().as_bytes(), &Default::default(), &Default::default()).ok()?;
    let problem = Problem::new(&document.project, &document.geometry).ok()?;
    let mut solver = Solver::new(&problem);
    solver.attempt(&rule.parse().unwrap());
    let schedule = solver.result().ok()?;
    drop(solver);
    drop(problem);
    Some((document, schedule))
}

pub fn searched(document: &Document, passes: u64) -> Schedule {
    let budget = Budget { passes: Some(passes), time: None, began: std::time::Instant::now(), seed: 1, threads: 1 };
    budget.search(document, |_, _| {}).unwrap()
}
