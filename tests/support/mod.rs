//! What the groups of tests share. Every schedule that they make goes through the checker here.

#![allow(dead_code, reason = "each group of tests uses only some of these")]

#[cfg(feature = "cli")]
pub mod command;
pub use test_random as random;
pub mod reference;

use elbowroom::Project;
use serde_json::Value;
use std::path::Path;

pub const RULES: [&str; 7] = ["mdr", "lft", "lst", "mslk", "mts", "grpw", "wrup"];

pub fn file(path: &str) -> Value {
    serde_json::from_slice(&std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()).unwrap()
}

pub fn read(file: &Value) -> Project {
    Project::read(file.to_string().as_bytes()).unwrap_or_else(|refusal| panic!("{refusal}"))
}

/// The schedule file by a chain of rules, or by the best rule for `""`; or the refusal's text.
pub fn try_solve(project: &Project, rule: &str) -> Result<Value, String> {
    let chain = (!rule.is_empty()).then(|| rule.parse().unwrap());
    let schedule = project.solve(chain.as_ref()).map_err(|refusal| refusal.to_string())?.to_json();
    assert_eq!(project.check(&schedule).unwrap(), [""; 0], "by {rule}");
    Ok(serde_json::from_slice(&schedule).unwrap())
}

pub fn search(project: &Project, schedules: u64, seed: u64, threads: usize) -> Value {
    let schedule = elbowroom::private::search(project, Some(schedules), None, seed, threads).unwrap();
    assert_eq!(project.check(&schedule).unwrap(), [""; 0]);
    serde_json::from_slice(&schedule).unwrap()
}

/// Lateness, makespan and distance, which compare as the objective does.
pub fn score(schedule: &Value) -> (i64, i64, f64) {
    let walked =
        list(&schedule["moves"]).iter().map(|leg| leg["units"].as_f64().unwrap() * leg["distance"].as_f64().unwrap());
    (schedule["lateness"].as_i64().unwrap(), schedule["makespan"].as_i64().unwrap(), walked.sum())
}

pub fn solve(file: &Value, rule: &str) -> Value {
    try_solve(&read(file), rule).unwrap_or_else(|refusal| panic!("{refusal}"))
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// One field of each item of a list.
pub fn column(items: &Value, field: &str) -> Value {
    list(items).iter().map(|item| item[field].clone()).collect()
}

pub fn starts(file: &Value, rule: &str) -> Value {
    column(&solve(file, rule)["tasks"], "start")
}

/// A copy with some top-level fields replaced.
pub fn with(file: &Value, changes: Value) -> Value {
    let mut file = file.clone();
    changes.as_object().unwrap().iter().for_each(|(name, value)| file[name] = value.clone());
    file
}

#[track_caller]
pub fn assert_mentions(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in:\n{text}");
    }
}
