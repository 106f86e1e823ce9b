//! Helpers for the unit tests.

use engine::Engine;
use formats::Document;
use model::Schedule;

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
    let engine = Engine::new(project, geometry).unwrap();
    let schedule = engine.solve_by_rules(&[rule.parse().unwrap()]).unwrap();
    let violations = engine.check(&schedule).unwrap();
    assert!(violations.is_empty(), "{violations:?}");
    schedule
}

/// Why a project has no schedule.
pub fn faults_of(Document { project, geometry, .. }: &Document) -> model::Faults {
    model::validate(project).or(()).and_then(|()| Engine::new(project, geometry).map(drop)).unwrap_err()
}

/// `None` if its pins rule a schedule out. Any other refusal fails the test.
pub fn tried(file: serde_json::Value, rule: &str) -> Option<(Document, Schedule)> {
    let solve = || {
        let document = open(file.to_string().as_bytes())?;
        let schedule = Engine::new(&document.project, &document.geometry)?.solve_by_rules(&[rule.parse().unwrap()])?;
        Ok((document, schedule))
    };
    let is_of_pins =
        |faults: &model::Faults| faults.has(model::Code::PinConflict) || faults.has(model::Code::PinsUnmet);
    solve().inspect_err(|faults| assert!(is_of_pins(faults), "{faults}")).ok()
}

pub fn searched(Document { project, geometry, .. }: &Document, passes: u64) -> Schedule {
    let search =
        threads::Search { passes: Some(passes), time: None, began: std::time::Instant::now(), seed: 1, threads: 1 };
    search.run(&Engine::new(project, geometry).unwrap(), &mut |_| Ok(())).unwrap()
}
