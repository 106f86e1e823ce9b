//! The search: its budget, its repeatability, its bound and its quality.

use crate::support::random::{Dice, many_dice};
use crate::support::*;
use elbowroom::{Project, Search};
use serde_json::{Value, json};
use std::time::Duration;

/// Projects whose tasks each want several of four scarce resources, as PSPLIB's do.
fn tight_projects(count: usize, tasks: i64, travels: bool) -> Vec<Value> {
    let project = |mut dice: Dice| {
        let room = |id: i64| json!({"id": id, "shape": {"box": {"min": [id % 4 * 5, id / 4 * 5, 0], "max": [id % 4 * 5 + 5, id / 4 * 5 + 5, 3]}}});
        let mut task = |id: i64| {
            let needs: Value =
                (0..4).map(|resource| json!({"resource": resource, "units": dice.roll(-2..=8).max(0)})).collect();
            json!({"id": id, "duration": dice.roll(1..=10), "workspace": dice.roll(0..=11), "needs": needs})
        };
        let all: Value = (0..tasks).map(&mut task).collect();
        json!({
            "workspaces": (0..12).map(room).collect::<Value>(),
            "resources": (0..4).map(|id| json!({"id": id, "capacity": 18, "speed": travels.then_some(8)})).collect::<Value>(),
            "links": (10..tasks).map(|to| json!({"from": dice.roll((to - 60).max(0)..=to - 1), "to": to})).collect::<Value>(),
            "tasks": all,
        })
    };
    many_dice(count).map(project).collect()
}

/// Returns whether the project has a schedule. Only its pins may keep it from having one.
fn search_beats_rules(project: &Project, budget: u64, threads: usize) -> bool {
    let by_rules = match try_solve(project, "") {
        Ok(schedule) => schedule,
        Err(refusal) => {
            assert!(blames_pins(&refusal), "{refusal}");
            return false;
        }
    };
    let found = search(project, budget, 7, threads);
    assert!(score(&found) <= score(&by_rules));
    assert!(found["schedules_tried"].as_u64().unwrap() <= budget);
    true
}

#[test]
fn it_keeps_every_rule_and_its_bound_and_is_never_worse_than_the_priority_rules() {
    let mut searched = 0;
    for (nth, mut dice) in many_dice(400).enumerate() {
        let project = read(&dice.project(nth % 2 == 0, true));
        searched += usize::from(search_beats_rules(&project, 250, 1 + nth / 2 % 2));
    }
    assert!(searched >= 350, "only {searched} of 400 have a schedule");
}

#[test]
fn so_it_does_on_projects_that_are_large_enough_for_windows() {
    for (nth, mut dice) in many_dice(24).enumerate() {
        let mut file = dice.project_of(610..=700, nth % 2 == 0, false);
        let unpinned = solve(&file, "lft");
        for task in (0..600).step_by(150) {
            file["tasks"][task]["pinned"] = unpinned["tasks"][task]["start"].clone();
        }
        assert!(search_beats_rules(&read(&file), 120, 1), "project {nth} has no schedule");
    }
}

#[test]
fn work_in_an_unlimited_workspace_claims_no_space_in_any_part_of_the_search() {
    for tasks in [60, 700] {
        let mut empty = tight_projects(1, tasks, false).remove(0);
        for workspace in empty["workspaces"].as_array_mut().unwrap() {
            workspace["unlimited"] = json!(true);
        }
        let mut filled = empty.clone();
        for task in filled["tasks"].as_array_mut().unwrap() {
            task["fill"] = json!(1);
        }
        assert_eq!(search(&read(&filled), 200, 1, 1), search(&read(&empty), 200, 1, 1), "{tasks} tasks");
    }
}

#[test]
fn its_progress_only_rises_and_ends_at_the_schedule_that_it_returns() {
    let project = read(&tight_projects(1, 60, false)[0]);
    let mut told = Vec::new();
    let found = project.search(&Search::new().schedules(1000).threads(2), |progress| told.push(progress)).unwrap();
    assert!(told.len() > 2, "{told:?}");
    assert!(
        told.is_sorted_by(|a, b| {
            a.spent < b.spent && a.schedules_tried <= b.schedules_tried && a.makespan >= b.makespan
        }),
        "{told:?}"
    );
    let last = told.last().unwrap();
    assert_eq!((last.spent, last.schedules_tried, last.makespan), (1.0, 1000, found.makespan()));
}

#[test]
fn a_time_limit_alone_ends_it_with_a_valid_schedule() {
    let project = read(&tight_projects(1, 60, false)[0]);
    let tried = [0, 500].map(|milliseconds| {
        let search = Search::new().time_limit(Duration::from_millis(milliseconds));
        let found = project.search(&search, |_| {}).unwrap().to_json();
        assert_eq!(project.check(&found).unwrap(), [""; 0]);
        serde_json::from_slice::<Value>(&found).unwrap()["schedules_tried"].as_u64().unwrap()
    });
    assert!(tried[0] == 1 && tried[1] > 1, "{tried:?}");
}

#[test]
fn a_project_with_no_schedule_is_refused() {
    let task = |id| json!({"id": id, "duration": 2, "pinned": 0, "needs": [{"resource": "crane"}]});
    let project = read(&json!({"resources": [{"id": "crane", "capacity": 1}], "tasks": [task("a"), task("b")]}));
    let refusal = project.search(&Search::new().schedules(100), |_| {}).err().unwrap().to_string();
    assert!(blames_pins(&refusal), "{refusal}");
}

#[test]
fn a_seed_a_thread_count_and_a_budget_give_one_schedule() {
    for (tasks, travels, budget) in [(60, false, 600), (60, true, 600), (700, true, 150)] {
        let project = read(&tight_projects(1, tasks, travels)[0]);
        for threads in [1, 3] {
            let first = search(&project, budget, 5, threads);
            assert_eq!(first, search(&project, budget, 5, threads));
            assert_ne!(first["tasks"], search(&project, budget, 6, threads)["tasks"]);
        }
    }
}

#[test]
fn the_budget_is_spent_and_never_passed() {
    for tasks in [60, 700] {
        let project = read(&tight_projects(1, tasks, false)[0]);
        for (budget, threads) in [(1, 1), (6, 2), (7, 4), (21, 1), (22, 1), (101, 1), (1001, 3)] {
            assert_eq!(search(&project, budget, 1, threads)["schedules_tried"], budget);
        }
    }
}

#[test]
fn work_on_another_calendar_is_left_out_of_the_bound_and_the_rest_still_counts() {
    let task =
        |id, calendar| json!({"id": id, "duration": "1d", "calendar": calendar, "needs": [{"resource": "crane"}]});
    let week = |hours| json!({"mon": [hours], "tue": [hours], "wed": [hours]});
    let project = read(&json!({
        "start": "2027-03-01T08:00",
        "calendar": "days",
        "calendars": [{"id": "days", "week": week("08:00-16:00")}, {"id": "evenings", "week": week("16:00-24:00")}],
        "resources": [{"id": "crane", "capacity": 1}],
        "tasks": [task("a", "days"), task("b", "days"), task("c", "evenings")],
    }));
    let found = search(&project, 500, 1, 1);
    assert_eq!([&found["makespan"], &found["lower_bound"]], [960; 2]);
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
    for (count, tasks, travels, budget, most_length, most_distance) in
        [(8, 60, false, 5000, 561, 0.0), (8, 60, true, 1000, 712, 39_500.0), (1, 1500, false, 2000, 1712, 0.0)]
    {
        let projects = tight_projects(count, tasks, travels).into_iter();
        let scores = projects.map(|project| score(&search(&read(&project), budget, 1, 1)));
        let (length, distance) =
            scores.fold((0, 0.0), |sums, (_, length, distance)| (sums.0 + length, sums.1 + distance));
        assert!(length <= most_length && distance <= most_distance, "{length}, {distance}");
    }
}

#[test]
fn on_a_large_site_it_cuts_the_walking_of_the_best_rule() {
    let room = |id: i64| {
        let [x, y] = [id % 30 * 6, id / 30 * 6];
        json!({"id": id, "shape": {"box": {"min": [x, y, 0], "max": [x + 6, y + 6, 3]}}})
    };
    let task = |id: i64| {
        let needs = json!([{"resource": "crew", "units": 2 + id * id % 7 % 3}]);
        json!({"id": id, "duration": 900 * (1 + id % 3), "workspace": id * 7 % 900, "needs": needs})
    };
    let project = read(&json!({
        "workspaces": (0..900).map(room).collect::<Value>(),
        "resources": [{"id": "crew", "capacity": 120, "speed": 5}],
        "tasks": (0..900).map(task).collect::<Value>(),
    }));
    let (by_rules, found) = (score(&try_solve(&project, "").unwrap()), score(&search(&project, 200, 1, 1)));
    assert!(found.1 <= by_rules.1 && found.2 < 0.9 * by_rules.2, "{found:?} against {by_rules:?}");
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
