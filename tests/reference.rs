//! Tests on the reference folder: public benchmark sets, a second checker and a generator of sites,
//! which are not ours to ship. `scripts/test` runs these if the folder is there; see `docs/architecture.md`.

mod support;

use elbowroom::Project;
use proptest::strategy::{Strategy, ValueTree};
use serde_json::Value;
use std::collections::HashMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use support::*;

fn reference(path: &str) -> PathBuf {
    Path::new(&std::env::var("ELBOWROOM_REFERENCE").unwrap_or("../shared".into())).join(path)
}

fn files_in(folder: &str, count: usize) -> Vec<PathBuf> {
    let mut files: Vec<PathBuf> =
        std::fs::read_dir(reference(folder)).unwrap().map(|entry| entry.unwrap().path()).collect();
    files.sort();
    assert_eq!(files.len(), count, "{folder}");
    files
}

fn open(path: &Path) -> Project {
    Project::read(&std::fs::read(path).unwrap()).unwrap_or_else(|refusal| panic!("{}: {refusal}", path.display()))
}

/// Has `verify.py` judge pairs of a project, or its path, and a schedule, all in one process.
fn assert_verified(pairs: impl Iterator<Item = (Value, Value)>) {
    const DRIVER: &str = "
import json, sys, verify
for line in sys.stdin:
    project, schedule = json.loads(line)
    faults, _ = verify.verify(verify.read_project(project) if isinstance(project, str) else project, schedule)
    if faults:
        sys.exit(f'{faults[:3]} in {json.dumps(project)[:9000]}')
";
    let mut python = Command::new("python3");
    let mut python =
        python.args(["-B", "-c", DRIVER]).env("PYTHONPATH", reference("tools")).stdin(Stdio::piped()).spawn().unwrap();
    let input = python.stdin.as_mut().unwrap();
    let sent = pairs
        .take_while(|(project, schedule)| input.write_all(format!("[{project},{schedule}]\n").as_bytes()).is_ok())
        .count();
    assert!(python.wait().unwrap().success() && sent > 0);
}

#[test]
#[ignore = "needs the reference folder"]
fn one_pass_of_each_classic_rule_matches_the_measured_table() {
    let bounds = std::fs::read_to_string(reference("data/psplib/bounds.csv")).unwrap();
    let bounds: HashMap<&str, Vec<&str>> =
        bounds.lines().map(|line| line.split(',').collect()).map(|row: Vec<_>| (row[0], row)).collect();
    // Percent over the optimum for j30, and over the critical path for j120.
    for (set, count, baseline, table) in [
        ("j30", 480, 3, [4.92, 5.58, 6.56, 9.49, 10.31, 11.72]),
        ("j120", 600, 1, [46.74, 48.11, 50.32, 58.95, 65.28, 66.50]),
    ] {
        let files = files_in(&format!("data/psplib/{set}"), count);
        let projects: Vec<_> =
            files.iter().map(|path| (open(path), &bounds[path.file_stem().unwrap().to_str().unwrap()])).collect();
        for (rule, expected) in ["lst", "lft", "mts", "mslk", "grpw", "wrup"].into_iter().zip(table) {
            let excess = projects.iter().map(|(project, bounds)| {
                let schedule = try_solve(project, rule).unwrap();
                assert_eq!(schedule["lower_bound"].to_string(), bounds[1], "{}", bounds[0]);
                100.0 * (schedule["makespan"].as_f64().unwrap() / bounds[baseline].parse::<f64>().unwrap() - 1.0)
            });
            let mean = excess.sum::<f64>() / count as f64;
            println!("{set} {rule}: {mean:.2} (table: {expected:.2})");
            assert!((mean - expected).abs() <= 0.3, "{set} {rule}: {mean:.2}");
        }
    }
}

#[test]
#[ignore = "needs the reference folder"]
fn the_second_checker_accepts_every_psplib_and_transfer_file() {
    let sets = [
        ("psplib/j30", 480),
        ("psplib/j60", 480),
        ("psplib/j120", 600),
        ("transfer/j30", 96),
        ("transfer/j60", 96),
        ("transfer/j120", 120),
    ];
    let files = sets
        .into_iter()
        .flat_map(|(set, count)| files_in(&format!("data/{set}"), count))
        .chain([reference("data/psplib/RG300_1.rcp")]);
    assert_verified(files.flat_map(|path| {
        let project = open(&path);
        ["", "mdr"].map(|rule| (path.to_str().into(), try_solve(&project, rule).unwrap()))
    }));
}

#[test]
#[ignore = "needs the reference folder"]
fn the_second_checker_accepts_generated_sites_of_all_three_kinds() {
    let small = (1..=10).flat_map(|seed| [14, 60, 300].map(|tasks| ("small", tasks, seed)));
    assert_verified([("campus", 3000, 1), ("rooms", 3000, 1)].into_iter().chain(small).flat_map(
        |(kind, tasks, seed)| {
            let mut generate = Command::new("python3");
            let output = generate
                .arg(reference("tools/generate.py"))
                .args([kind.into(), tasks.to_string(), seed.to_string()])
                .output()
                .unwrap();
            let site: Value = serde_json::from_slice(&output.stdout).unwrap();
            let modes = [
                serde_json::json!({"congestion": "exclusive"}),
                serde_json::json!({"congestion": "averaged"}),
                serde_json::json!({"congestion": "off", "travel": "instant"}),
            ];
            let runs =
                RULES.map(|rule| (site.clone(), rule)).into_iter().chain(modes.map(|mode| (with(&site, mode), "mdr")));
            runs.map(|(site, rule)| (site.clone(), solve(&site, rule))).collect::<Vec<_>>()
        },
    ));
}

#[test]
#[ignore = "needs the reference folder"]
fn the_second_checker_accepts_the_cases_and_random_projects() {
    let mut runner = proptest::test_runner::TestRunner::new(random::seeded(1));
    let random =
        (0..600).map(|count| random::dice().new_tree(&mut runner).unwrap().current().project(count % 6 == 0, true));
    let cases = ["www/examples/hotel.json", "www/examples/five-workers.json", "tests/cases/every-field.json"].map(file);
    let projects = cases.into_iter().chain(random).zip(RULES.into_iter().cycle());
    assert_verified(
        projects
            .filter_map(|(project, rule)| try_solve(&read(&project), rule).ok().map(|schedule| (project, schedule))),
    );
}
