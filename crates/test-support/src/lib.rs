//! Helpers for the unit tests.

use engine::budget::Budget;
use formats::Document;
use model::Schedule;
use solver::{Problem, Solver};

pub fn open(bytes: &[u8]) -> Result<Document, model::Faults> {
    engine::open::open(bytes, &Default::default(), &Default::default(), |_, _, _| panic!("these tests read no model"))
}

pub fn opened_example(example: examples::Example) -> Document {
    engine::open::complete(example.read().unwrap(), &Default::default(), &Default::default(), &mut |_, _| {}).unwrap()
}

pub fn opened(file: serde_json::Value) -> Document {
    open(file.to_string().as_bytes()).unwrap()
}

/// One pass, which must satisfy the checker.
pub fn solved(Document { project, geometry, .. }: &Document, rule: &str) -> Schedule {
    let work = planning::Work::new(project).unwrap();
    let problem = Problem::new(work.to_solve(), geometry).unwrap();
    let mut solver = Solver::new(&problem);
    solver.attempt(&rule.parse().unwrap());
    let schedule = work.lift(solver.result().unwrap());
    let violations = work.check(geometry, &schedule).unwrap();
    assert!(violations.is_empty(), "{violations:?}");
    schedule
}

/// Why a project has no schedule.
pub fn faults_of(Document { project, geometry, .. }: &Document) -> model::Faults {
    model::validate(project).or(()).and_then(|()| Problem::new(project, geometry).map(drop)).unwrap_err()
}

/// `None` if its pins rule a schedule out. The project must be plain.
pub fn tried(file: serde_json::Value, rule: &str) -> Option<(Document, Schedule)> {
    let document = open(file.to_string().as_bytes()).ok()?;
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
