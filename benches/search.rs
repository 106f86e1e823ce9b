//! The search on whole sets, on one thread, beside the published figures. `verify.py` judges every schedule.
//!
//! Usage: `cargo bench --bench search -- PART...`, of `counted`, `timed`, `sites` and `peer`. The last needs
//! `PEER_PYTHON`, a Python with OR-Tools.

#[path = "../tests/support/reference.rs"]
mod reference;

use elbowroom::Project;
use reference::*;
use serde_json::Value;
use std::path::PathBuf;
use std::process::Command;

#[derive(Clone, Copy, Debug)]
enum Budget {
    Schedules(u64),
    Seconds(f64),
}

/// A folder, the number of its files, the column to compare with, the budget, and what to print beside the result.
type Run = (&'static str, usize, &'static str, Budget, &'static str);

const COUNTED: [Run; 7] = [
    ("psplib/j30", 480, "upper", Budget::Schedules(5000), "target 0.03, aim 0.00; published 0.01"),
    ("psplib/j60", 480, "critical_path", Budget::Schedules(5000), "target 10.93; aim and published 10.53"),
    ("psplib/j120", 600, "critical_path", Budget::Schedules(5000), "target 32.5; aim and published 31.51"),
    ("psplib/j120", 600, "critical_path", Budget::Schedules(50_000), "target 31.0; aim and published 30.45"),
    ("transfer/j30", 96, "lb0", Budget::Schedules(5000), "target 31.7, aim 30.3; published 32.32"),
    ("transfer/j60", 96, "lb0", Budget::Schedules(5000), "target and published 32.61, aim 30.5"),
    ("transfer/j120", 120, "lb0", Budget::Schedules(5000), "target and published 81.97, aim 78"),
];
const TIMED: Run =
    ("psplib/j120", 600, "critical_path", Budget::Seconds(1.0), "target 30.8, aim 30.0; OptalCP in 600 s 30.00");

fn search(project: &Project, budget: Budget, threads: usize) -> Value {
    let (schedules, seconds) = match budget {
        Budget::Schedules(count) => (Some(count), None),
        Budget::Seconds(seconds) => (None, Some(seconds)),
    };
    serde_json::from_slice(&elbowroom::private::search(project, schedules, seconds, 1, threads).unwrap()).unwrap()
}

fn figure(schedule: &Value, name: &str) -> f64 {
    schedule[name].as_f64().unwrap()
}

fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len();
    values.sum::<f64>() / count as f64
}

/// Searches each file on one thread, with as many files at a time as there are cores.
fn each_file(files: &[PathBuf], budget: Budget) -> Vec<Value> {
    let (next, found) =
        (std::sync::Mutex::new(files.iter().enumerate()), std::sync::Mutex::new(vec![Value::Null; files.len()]));
    let work = || {
        for (position, file) in std::iter::from_fn(|| next.lock().unwrap().next()) {
            let schedule = search(&open(file), budget, 1);
            found.lock().unwrap()[position] = schedule;
        }
    };
    std::thread::scope(|scope| {
        (0..std::thread::available_parallelism().map_or(1, usize::from)).for_each(|_| _ = scope.spawn(work))
    });
    let found = found.into_inner().unwrap();
    assert_verified(files.iter().zip(&found).map(|(file, schedule)| (file.to_str().into(), schedule.clone())));
    found
}

fn whole_set((set, count, baseline, budget, beside): Run) {
    let files = files_in(&format!("data/{set}"), count);
    let bounds = table(&format!("data/{}/bounds.csv", set.split('/').next().unwrap()));
    let excess = files.iter().zip(each_file(&files, budget)).map(|(file, schedule)| {
        let row = bounds.iter().find(|row| *row["instance"] == *file.file_stem().unwrap()).unwrap();
        let best: f64 = row.get("upper").unwrap_or_else(|| &row["best_seen"]).parse().unwrap();
        assert!(figure(&schedule, "lower_bound") <= best, "{}", file.display());
        100.0 * (figure(&schedule, "makespan") / row[baseline].parse::<f64>().unwrap() - 1.0)
    });
    println!("{set}, {budget:?}: {:.3}% over {baseline} ({beside})", mean(excess));
}

fn gain_in_ten_seconds(name: &str, project: &Project) -> Value {
    let [by_rules, found] = [Budget::Schedules(7), Budget::Seconds(10.0)].map(|budget| search(project, budget, 1));
    let walked = |schedule: &Value| {
        let moves = schedule["moves"].as_array().unwrap();
        moves.iter().map(|leg| figure(leg, "units") * figure(leg, "distance")).sum::<f64>()
    };
    let [length, distance, gap] = [
        1.0 - figure(&found, "makespan") / figure(&by_rules, "makespan"),
        1.0 - walked(&found) / walked(&by_rules),
        figure(&found, "makespan") / figure(&found, "lower_bound") - 1.0,
    ]
    .map(|share| 100.0 * share);
    println!(
        "{name} 10000, ten seconds: {length:.2}% shorter and {distance:.1}% less walking than the best rule; {gap:.1}% over the bound"
    );
    found
}

fn sites() {
    let read = |site: &Value| Project::read(site.to_string().as_bytes()).unwrap();
    let mut over_optima = Vec::new();
    let mut solved = Vec::new();
    for row in table("cases/small-sites.csv") {
        let site = generated("small", row["tasks"].parse().unwrap(), row["seed"].parse().unwrap());
        let schedule = search(&read(&site), Budget::Seconds(1.0), 1);
        match row["upper"].parse::<f64>() {
            Ok(optimum) if row["lower"] == row["upper"] => {
                over_optima.push(100.0 * (figure(&schedule, "makespan") / optimum - 1.0))
            }
            peer => {
                println!("small {} {}: {} (CP-SAT: {:?})", row["tasks"], row["seed"], schedule["makespan"], peer.ok())
            }
        }
        solved.push((site, schedule));
    }
    println!(
        "small sites, a second each: {:.2}% over the proven optima (target 0.5, aim 0)",
        mean(over_optima.into_iter())
    );

    for kind in ["campus", "rooms"] {
        let site = generated(kind, 10_000, 1);
        let found = gain_in_ten_seconds(kind, &read(&site));
        solved.push((site, found));
    }
    assert_verified(solved.into_iter());

    let project = open(&reference("data/psplib/j120/j12031_1.sm"));
    let rates = (0..3).map(|_| {
        [1, 2].map(|threads| figure(&search(&project, Budget::Seconds(2.0), threads), "schedules_tried") / 2.0)
    });
    let [one, two] = rates.fold([0.0; 2], |sums, rates| [sums[0] + rates[0] / 3.0, sums[1] + rates[1] / 3.0]);
    println!("Schedules a second: {one:.0} on one thread, {two:.0} on two: ×{:.2} (target 1.8, aim 2)", two / one);
}

fn peer() {
    let lengths = files_in("data/psplib/j120", 600).into_iter().step_by(20).map(|file| {
        let mut exact = Command::new(std::env::var("PEER_PYTHON").unwrap_or("python3".into()));
        let output = exact.arg("-B").arg(reference("tools/exact.py")).arg(&file).args(["10", "2"]).output().unwrap();
        let theirs = serde_json::from_slice(&output.stdout)
            .unwrap_or_else(|_| panic!("{}", String::from_utf8_lossy(&output.stderr)));
        [search(&open(&file), Budget::Seconds(1.0), 1), theirs].map(|schedule| figure(&schedule, "makespan"))
    });
    let lengths: Vec<[f64; 2]> = lengths.collect();
    let [ours, theirs] = [0, 1].map(|side| mean(lengths.iter().map(|pair| pair[side])));
    let [shorter, longer] = [(0, 1), (1, 0)].map(|(a, b)| lengths.iter().filter(|pair| pair[a] < pair[b]).count());
    println!(
        "30 files of j120: {ours:.2} in a second, CP-SAT {theirs:.2} in ten on two workers; {shorter} shorter, {longer} longer"
    );
}

fn main() {
    for part in std::env::args().skip(1).filter(|argument| !argument.starts_with('-')) {
        match part.as_str() {
            "counted" => COUNTED.into_iter().for_each(whole_set),
            "timed" => whole_set(TIMED),
            "sites" => sites(),
            "peer" => peer(),
            _ => panic!("{part} is not a part. Name any of: counted, timed, sites, peer."),
        }
    }
}
