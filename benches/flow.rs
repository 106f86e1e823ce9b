//! The search on towers and real sites, on one thread, beside a planner's obvious plan. `verify.py` judges every
//! schedule of a generated site.
//!
//! Usage: `cargo bench --bench flow -- PART...`, of `towers`, `handovers`, `pins` and `steady`.

#[expect(dead_code, reason = "this benchmark reads no benchmark set")]
#[path = "../tests/support/reference.rs"]
mod reference;

use elbowroom::{Project, Search};
use reference::*;
use serde_json::{Value, json};
use std::collections::HashMap;
use std::process::Command;
use std::time::Duration;
use test_random::many_dice;

const TOWERS: [&str; 3] = ["240 trades=4 gangs=3", "1600 gangs=4", "9600 gangs=10 per_floor=30"];
const VARIED_TOWERS: [&str; 2] = ["400 vary=1", "1600 vary=1"];
const PINNED_SITES: [&str; 3] = ["takt 240 trades=4 gangs=3", "takt 400 gangs=2 vary=1", "base 400"];

fn site(arguments: &str) -> Value {
    made_by("sites.py", arguments)
}

fn read(file: &Value) -> Project {
    Project::read(file.to_string().as_bytes()).unwrap()
}

/// Two seconds up to 500 tasks, and ten above. It is `None` if no schedule was found.
fn searched(file: &Value) -> Option<Value> {
    let seconds = if tasks(file).len() <= 500 { 2 } else { 10 };
    let search = Search::new().time_limit(Duration::from_secs(seconds)).seed(1).threads(1);
    serde_json::from_slice(&read(file).search(&search, |_| {}).ok()?.to_json()).ok()
}

fn verified(file: &Value) -> Option<Value> {
    let schedule = searched(file)?;
    assert_verified([(file.clone(), schedule.clone())].into_iter());
    Some(schedule)
}

fn by_rules(file: &Value) -> Value {
    serde_json::from_slice(&read(file).solve(None).unwrap().to_json()).unwrap()
}

fn tasks(file: &Value) -> &[Value] {
    file["tasks"].as_array().unwrap()
}

fn figure(schedule: &Value, name: &str) -> f64 {
    schedule[name].as_f64().unwrap()
}

fn kilometres(schedule: &Value) -> f64 {
    let moves = schedule["moves"].as_array().unwrap();
    moves.iter().map(|leg| figure(leg, "units") * figure(leg, "distance")).sum::<f64>() / 1000.0
}

/// A project as it is, and with its rows shuffled.
fn in_both_orders(file: Value) -> [(&'static str, Value); 2] {
    let mut dice = many_dice(1).next().unwrap();
    let mut shuffled = file.clone();
    for rows in ["workspaces", "resources", "tasks", "links"] {
        shuffled[rows].as_array_mut().unwrap().sort_by_cached_key(|_| dice.roll(0..=1 << 40));
    }
    [("in order", file), ("shuffled", shuffled)]
}

fn beside_the_obvious_plan(name: &str, file: Value, obvious: &Value, targets: &str) {
    for (order, file) in in_both_orders(file) {
        let found = verified(&file).unwrap();
        let length = figure(&found, "makespan") / figure(obvious, "makespan");
        let (walked, late) = (kilometres(&found), &found["lateness"]);
        let walking = walked / kilometres(obvious);
        let idle = [&found, obvious].map(|schedule| figure(schedule, "idle"));
        println!(
            "{name}, {order}: length ×{length:.4}, {walked:.1} km ×{walking:.3}, idle {} for {}, lateness {late} ({targets})",
            idle[0], idle[1]
        );
    }
}

fn towers() {
    let obvious = |tower| by_rules(&site(&format!("takt {tower} ordered=1")));
    for tower in TOWERS {
        let targets = "target: length ×1, walking ×1.1";
        beside_the_obvious_plan(&format!("takt {tower}"), site(&format!("takt {tower}")), &obvious(tower), targets);
    }
    for tower in VARIED_TOWERS {
        let obvious = obvious(tower);
        for (second, targets) in
            [("distance", "target: on time, walking ×1.05"), ("idle", "target: on time, half the idle")]
        {
            let mut file = site(&format!("takt {tower}"));
            file["deadline"] = json!(tasks(&obvious).iter().filter_map(|task| task["finish"].as_str()).max());
            file["objective"] = json!(["lateness", second]);
            beside_the_obvious_plan(&format!("takt {tower} by lateness,{second}"), file, &obvious, targets);
        }
    }
}

fn handovers() {
    for name in ["handovers_top_first 1600", "handovers 400 vary=1"] {
        for (order, file) in in_both_orders(site(name)) {
            println!("{name}, {order}: lateness {} (target 0)", verified(&file).unwrap()["lateness"]);
        }
    }
}

/// Pins 5%, 10% and so on up to 60% of the tasks, at the dates of a schedule by the rules and of one by the search.
fn pins() {
    for name in PINNED_SITES {
        let [_, (_, file)] = in_both_orders(site(name));
        for (source, valid) in [("the rules", by_rules(&file)), ("the search", searched(&file).unwrap())] {
            let starts: HashMap<_, _> = tasks(&valid).iter().map(|task| (&task["id"], &task["start"])).collect();
            let mut excesses = Vec::new();
            for (percent, mut dice) in (5..=60).step_by(5).zip(many_dice(12)) {
                let mut pinned = file.clone();
                for task in pinned["tasks"].as_array_mut().unwrap() {
                    if dice.roll(1..=100) <= percent {
                        task["pinned"] = starts[&task["id"]].clone();
                    }
                }
                let length = verified(&pinned).map(|found| figure(&found, "makespan"));
                excesses.extend(length.map(|length| 100.0 * (length / figure(&valid, "makespan") - 1.0)));
            }
            let near = excesses.iter().filter(|&&excess| excess <= 3.0).count();
            let worst = excesses.iter().copied().fold(f64::NEG_INFINITY, f64::max);
            println!(
                "{name}, pinned from {source}: {} of 12 solved, {near} within 3%, the worst {worst:.1}% longer (target 19 in 20 within 3%)",
                excesses.len()
            );
        }
    }
}

fn placed_hotel() -> Value {
    let placed = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("placed-hotel.json");
    let mut convert = Command::new(env!("CARGO_BIN_EXE_elbowroom"));
    convert.arg("convert").arg(reference("data/xer/hotel-4236.xer")).arg(&placed);
    assert!(convert.args(["--auto-place", "--crew-presets"]).output().unwrap().status.success());
    serde_json::from_slice(&std::fs::read(placed).unwrap()).unwrap()
}

fn steady() {
    let solvers: [fn(&Value) -> Option<Value>; 2] = [verified, searched];
    let sites = [("campus 10000", generated("campus", 10_000, 1)), ("hotel-4236", placed_hotel())];
    for ((name, mut file), solve) in sites.into_iter().zip(solvers) {
        let print = |goal: &str, file: &Value| {
            let found = solve(file).unwrap();
            println!(
                "{name}, {goal}: makespan {}, idle {}, {:.0} km",
                found["makespan"],
                found["idle"],
                kilometres(&found)
            );
        };
        print("earliest finish", &file);
        file["objective"] = json!(["lateness", "makespan", "idle", "distance"]);
        file["tolerance"] = json!(3);
        print("steady crews", &file);
        file["objective"] = json!(["lateness", "makespan", "distance"]);
        print("least walking within 3%", &file);
    }
}

fn main() {
    for part in std::env::args().skip(1).filter(|argument| !argument.starts_with('-')) {
        match part.as_str() {
            "towers" => towers(),
            "handovers" => handovers(),
            "pins" => pins(),
            "steady" => steady(),
            _ => panic!("{part} is not a part. Name any of: towers, handovers, pins, steady."),
        }
    }
}
