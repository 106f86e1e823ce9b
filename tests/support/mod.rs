//! What the groups of tests share. Every schedule that they make goes through the checker here.

pub mod command;
pub mod mpp;
pub use test_random as random;
pub mod reference;
pub mod shed;

use elbowroom::{Project, Search};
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
    let chain = if rule.is_empty() { None } else { Some(rule.parse().unwrap()) };
    let schedule = project.solve(chain.as_ref()).map_err(|refusal| refusal.to_string())?.to_json();
    assert_eq!(project.check(&schedule).unwrap(), [""; 0], "by {rule}");
    Ok(serde_json::from_slice(&schedule).unwrap())
}

pub fn search(project: &Project, schedules: u64, seed: u64, threads: usize) -> Value {
    let search = Search::new().schedules(schedules).seed(seed).threads(threads);
    let schedule = project.search(&search, |_| {}).unwrap_or_else(|refusal| panic!("{refusal}")).to_json();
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
    for (name, value) in changes.as_object().unwrap().iter() {
        file[name] = value.clone();
    }
    file
}

#[track_caller]
pub fn assert_mentions(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in:\n{text}");
    }
}

/// Whether a refusal has at least one fault, and each names an item, gives a cause, and ends in a sentence of advice.
pub fn is_helpful(refusal: &str) -> bool {
    let is_complete = |fault: &str| {
        let Some((item, rest)) = fault.split_once(": ") else { return false };
        let parts_cause_from_remedy = |(at, _): (usize, &str)| {
            let remedy = &rest[at + 2..];
            at > 0 && remedy.starts_with(char::is_uppercase) && remedy.contains(' ')
        };
        let ends_once = rest.ends_with(['.', '?']) && !rest.ends_with("..") && !rest.ends_with(" .");
        item.starts_with(char::is_uppercase) && rest.match_indices(". ").any(parts_cause_from_remedy) && ends_once
    };
    let mut faults = refusal.lines().filter(|line| !line.ends_with(" more faults.")).peekable();
    faults.peek().is_some() && faults.all(is_complete)
}

/// Whether every fault of a refusal is about the pin of a task.
pub fn blames_pins(refusal: &str) -> bool {
    is_helpful(refusal) && refusal.lines().all(|line| line.starts_with("Task \"") && line.contains(" pin"))
}

/// What became of a file that was damaged at random.
#[derive(Clone, Copy, PartialEq)]
pub enum Fate {
    Unread,
    Unsolved,
    Solved,
}

/// Reads, solves and saves a damaged file. Any refusal must help, and the saved project must read back as it was written.
pub fn try_damaged(file: &[u8]) -> Fate {
    let project = match Project::read(file) {
        Ok(project) => project,
        Err(refusal) => {
            assert!(is_helpful(&refusal.to_string()), "{refusal}");
            return Fate::Unread;
        }
    };
    let written = project.to_json();
    let saved = Project::read(&written).unwrap_or_else(|refusal| panic!("{refusal}"));
    assert!(saved.to_json() == written, "the project file reads back differently");
    let Err(refusal) = try_solve(&project, "lft") else { return Fate::Solved };
    assert!(is_helpful(&refusal), "{refusal}");
    Fate::Unsolved
}

/// Damage tests little unless some files are refused, and most of the rest get as far as a schedule.
#[track_caller]
pub fn assert_varied(fates: &[Fate]) {
    let [unread, unsolved, solved] =
        [Fate::Unread, Fate::Unsolved, Fate::Solved].map(|fate| fates.iter().filter(|&&other| other == fate).count());
    assert!(unread > 0 && solved > unsolved, "{unread} unread, {unsolved} unsolved and {solved} solved");
}
