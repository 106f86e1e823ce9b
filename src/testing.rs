//! Helpers for the unit tests.

use crate::formats::Document;
use crate::model::Schedule;
use crate::solver::{Problem, Solver};
use proptest::test_runner::{Config, RngSeed};

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2014), failure_persistence: None, ..Config::default() }
}

pub fn opened(file: serde_json::Value) -> Document {
    crate::open::open(file.to_string().as_bytes(), &Default::default(), &Default::default()).unwrap()
}

/// One pass, which must satisfy the checker.
pub fn solved(Document { project, geometry, .. }: &Document, rule: &str) -> Schedule {
    let work = crate::planning::Work::new(project).unwrap();
    let problem = Problem::new(work.to_solve(), geometry).unwrap();
    let mut solver = Solver::new(&problem);
    solver.attempt(&rule.parse().unwrap());
    let schedule = work.lift(solver.best().unwrap().1);
    let violations = work.check(geometry, &schedule).unwrap();
    assert!(violations.is_empty(), "{violations:?}");
    schedule
}
