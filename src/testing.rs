//! Helpers for the unit tests.

use crate::model::{Project, Schedule};
use crate::solver::{Problem, Solver};
use proptest::test_runner::{Config, RngSeed};

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2014), failure_persistence: None, ..Config::default() }
}

pub fn project(file: serde_json::Value) -> Project {
    crate::open::open(file.to_string().as_bytes(), Default::default()).unwrap().project
}

/// One pass, which must satisfy the checker.
pub fn solved(project: &Project, rule: &str) -> Schedule {
    let problem = Problem::new(project).unwrap();
    let mut solver = Solver::new(&problem);
    solver.attempt(&rule.parse().unwrap());
    let (_, schedule) = solver.best().unwrap();
    let violations = crate::check::check(project, &schedule).unwrap();
    assert!(violations.is_empty(), "{violations:?}");
    schedule
}
