//! The search: its budget, its repeatability, its bound and its quality.

use crate::support::random::{Dice, dice, seeded};
use crate::support::*;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use serde_json::{Value, json};

fn score(schedule: &Value) -> (i64, i64, f64) {
    let walked =
        list(&schedule["moves"]).iter().map(|leg| leg["units"].as_f64().unwrap() * leg["distance"].as_f64().unwrap());
    (schedule["lateness"].as_i64().unwrap(), schedule["makespan"].as_i64().unwrap(), walked.sum())
}

/// Projects of sixty tasks that each want several of four scarce resources, as PSPLIB's do.
fn tight_projects(count: usize, travels: bool) -> Vec<Value> {
    let mut runner = proptest::test_runner::TestRunner::new(seeded(1));
    let project = |mut dice: Dice| {
        let room = |id: i64| json!({"id": id, "shape": {"box": {"min": [id % 4 * 5, id / 4 * 5, 0], "max": [id % 4 * 5 + 5, id / 4 * 5 + 5, 3]}}});
        let mut task = |id: i64| {
            let needs: Value =
                (0..4).map(|resource| json!({"resource": resource, "units": dice.roll(-2..=8).max(0)})).collect();
            json!({"id": id, "duration": dice.roll(1..=10), "workspace": dice.roll(0..=11), "needs": needs})
        };
        let tasks: Value = (0..60).map(&mut task).collect();
        json!({
            "workspaces": (0..12).map(room).collect::<Value>(),
            "resources": (0..4).map(|id| json!({"id": id, "capacity": 18, "speed": travels.then_some(8)})).collect::<Value>(),
            "links": (10..60).map(|to| json!({"from": dice.roll(0..=to - 1), "to": to})).collect::<Value>(),
            "tasks": tasks,
        })
    };
    (0..count).map(|_| dice().new_tree(&mut runner).unwrap().current()).map(project).collect()
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn it_keeps_every_rule_and_its_bound_and_is_never_worse_than_the_priority_rules(mut dice in dice(), is_dated: bool, threads in 1..=2usize) {
        let project = read(&dice.project(is_dated, true));
        if let Ok(by_rules) = try_solve(&project, "") {
            let found = search(&project, 250, 7, threads);
            prop_assert!(score(&found) <= score(&by_rules));
            prop_assert!(found["schedules_tried"].as_u64().unwrap() <= 250);
        }
    }
}

#[test]
fn a_seed_a_thread_count_and_a_budget_give_one_schedule() {
    for travels in [false, true] {
        let project = read(&tight_projects(1, travels)[0]);
        for threads in [1, 3] {
            let first = search(&project, 600, 5, threads);
            assert_eq!(first, search(&project, 600, 5, threads));
            assert_ne!(first["tasks"], search(&project, 600, 6, threads)["tasks"]);
        }
    }
}

#[test]
fn the_budget_is_spent_and_never_passed() {
    let project = read(&tight_projects(1, false)[0]);
    for (budget, threads) in [(1, 1), (6, 2), (7, 4), (101, 1), (1001, 3)] {
        assert_eq!(search(&project, budget, 1, threads)["schedules_tried"], budget);
    }
}

#[test]
fn it_stops_once_nothing_can_be_shorter() {
    let task = |id, duration, units, place| json!({"id": id, "duration": duration, "workspace": place, "fill": 0.4, "needs": [{"resource": "crew", "units": units}]});
    let project = |capacity: i64, congestion, tasks: Value| json!({"congestion": congestion, "workspaces": [{"id": "x"}, {"id": "y"}], "resources": [{"id": "crew", "capacity": capacity}], "tasks": tasks});
    for (project, shortest) in [
        (
            project(
                2,
                "off",
                json!([
                    task("a", 3, 1, "x"),
                    task("b", 3, 1, "x"),
                    task("c", 2, 1, "x"),
                    task("d", 2, 1, "x"),
                    task("e", 2, 1, "x")
                ]),
            ),
            6,
        ),
        (project(5, "off", json!([task("a", 4, 3, "x"), task("b", 5, 3, "x"), task("c", 1, 1, "x")])), 9),
        (project(9, "strict", (0..4).map(|id| task(["a", "b", "c", "d"][id], 10, 1, "x")).collect()), 20),
        (project(9, "exclusive", json!([task("a", 4, 1, "x"), task("b", 5, 1, "x"), task("c", 7, 1, "y")])), 9),
    ] {
        let found = search(&read(&project), 1_000_000, 1, 2);
        assert_eq!([&found["makespan"], &found["lower_bound"]], [shortest; 2]);
        assert!(found["schedules_tried"].as_u64().unwrap() < 20_000);
    }
}

/// The limits are a little over what the search reaches. Lower them when it gets better.
#[test]
fn its_quality_at_a_fixed_seed_and_budget_has_not_fallen() {
    for (travels, budget, most_length, most_distance) in [(false, 5000, 563, 0.0), (true, 1000, 722, 41_000.0)] {
        let scores =
            tight_projects(8, travels).into_iter().map(|project| score(&search(&read(&project), budget, 1, 1)));
        let (length, distance) =
            scores.fold((0, 0.0), |sums, (_, length, distance)| (sums.0 + length, sums.1 + distance));
        assert!(length <= most_length && distance <= most_distance, "{length}, {distance}");
    }
}

#[test]
fn the_passes_that_repair_a_missed_pin_stay_within_the_budget() {
    let needs = json!([{"resource": "crew"}]);
    let project = read(&json!({
        "resources": [{"id": "crew", "capacity": 1}],
        "tasks": [
            {"id": "long", "duration": 5, "needs": needs},
            {"id": "short", "duration": 1, "needs": needs},
            {"id": "pin", "duration": 0, "pinned": 1},
        ],
        "links": [{"from": "short", "to": "pin"}],
    }));
    for budget in 1..12 {
        assert!(search(&project, budget, 1, 1)["schedules_tried"].as_u64().unwrap() <= budget, "{budget}");
    }
}
