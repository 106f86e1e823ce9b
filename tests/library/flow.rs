//! Crews that flow, the user's objective, whole days, deadlines and pins.

use crate::support::random::{Dice, many_dice};
use crate::support::*;
use serde_json::{Value, json};

const TRADES: [&str; 4] = ["frame", "plumb", "board", "paint"];
const PER_FLOOR: usize = 6;

struct Tower {
    /// The same tower with the obvious order as links: each gang goes up its own part of the building.
    obvious: Value,
    /// Its rows are in no useful order.
    shuffled: Value,
}

fn tower(flats: usize, gangs: usize, is_varied: bool, dice: &mut Dice) -> Tower {
    let id = |flat: usize, trade: &str| format!("{trade} {flat}");
    let workspace = |flat: usize| {
        let (floor, door) = (flat / PER_FLOOR, flat % PER_FLOOR);
        let x = 8 * if floor % 2 == 0 { door } else { PER_FLOOR - 1 - door };
        json!({"id": flat, "shape": {"box": {"min": [x, 0, 3 * floor], "max": [x + 8, 8, 3 * floor + 3]}}})
    };
    let (mut tasks, mut links, mut order) = (Vec::new(), Vec::new(), Vec::new());
    for flat in 0..flats {
        for trade in TRADES {
            let hours = if is_varied { dice.pick(&[4, 8, 8, 12]) } else { 8 };
            let needs = json!([{"resource": trade, "units": 2}]);
            tasks.push(json!({"id": id(flat, trade), "duration": 60 * hours, "workspace": flat, "needs": needs}));
            if flat % (flats / gangs) > 0 {
                order.push(json!({"from": id(flat - 1, trade), "to": id(flat, trade)}));
            }
        }
        links.extend(TRADES.windows(2).map(|pair| json!({"from": id(flat, pair[0]), "to": id(flat, pair[1])})));
    }
    let crew = |trade| json!({"id": trade, "capacity": 2 * gangs, "unit_volume": 60, "speed": 25, "setup": "15m"});
    let mut workspaces = Vec::from_iter((0..flats).map(workspace));
    let site = json!({
        "start": "2027-03-01T08:00",
        "distance": {"by": "manhattan", "scale": [1, 1, 10]},
        "resources": TRADES.map(crew),
    });
    order.extend(links.clone());
    let obvious = with(&site, json!({"workspaces": workspaces, "tasks": tasks, "links": order}));
    for rows in [&mut workspaces, &mut tasks, &mut links] {
        rows.sort_by_cached_key(|_| dice.roll(0..=1 << 30));
    }
    Tower { obvious, shuffled: with(&site, json!({"workspaces": workspaces, "tasks": tasks, "links": links})) }
}

fn any_tower(flats: usize, gangs: usize, is_varied: bool) -> Tower {
    tower(flats, gangs, is_varied, &mut many_dice(1).next().unwrap())
}

fn searched(file: &Value, schedules: u64) -> Value {
    search(&read(file), schedules, 1, 1)
}

fn last_finish(schedule: &Value) -> &str {
    list(&schedule["tasks"]).iter().filter_map(|task| task["finish"].as_str()).max().unwrap()
}

fn date_of(schedule: &Value, id: &Value, end: &str) -> Value {
    list(&schedule["tasks"]).iter().find(|task| task["id"] == *id).unwrap()[end].clone()
}

fn idle(schedule: &Value) -> f64 {
    schedule["idle"].as_f64().unwrap()
}

#[test]
fn a_tower_in_shuffled_rows_gets_a_plan_as_good_as_the_obvious_one() {
    for (flats, gangs) in [(24, 1), (60, 3), (200, 4)] {
        let tower = any_tower(flats, gangs, false);
        let (_, length, walked) = score(&solve(&tower.obvious, ""));
        let (_, found_length, found_walked) = score(&searched(&tower.shuffled, 150));
        assert!(found_length <= length && found_walked <= walked, "{flats} flats: {found_length}, {found_walked} m");
    }
}

#[test]
fn by_the_obvious_plans_date_the_objective_buys_short_walks_or_little_waiting() {
    let tower = any_tower(60, 2, true);
    let obvious = solve(&tower.obvious, "");
    let by = |second| {
        let aim = json!({"deadline": last_finish(&obvious), "objective": ["lateness", second]});
        searched(&with(&tower.shuffled, aim), 3000)
    };
    let (lateness, _, walked) = score(&by("distance"));
    assert!(lateness == 0 && walked <= 1.05 * score(&obvious).2, "{lateness} late, {walked} m");
    let steady = by("idle");
    assert!(
        steady["lateness"] == 0 && idle(&steady) <= idle(&obvious) / 2.0,
        "{} of {}",
        idle(&steady),
        idle(&obvious)
    );
}

#[test]
fn every_handover_that_the_obvious_plan_meets_is_met() {
    let mut tower = any_tower(72, 1, true);
    let obvious = solve(&tower.obvious, "");
    for task in tower.shuffled["tasks"].as_array_mut().unwrap() {
        let flat = task["workspace"].as_u64().unwrap() as usize;
        let last_of_floor = json!(format!("paint {}", flat / PER_FLOOR * PER_FLOOR + PER_FLOOR - 1));
        task["deadline"] = date_of(&obvious, &last_of_floor, "finish");
    }
    assert_eq!(searched(&tower.shuffled, 300)["lateness"], 0);
}

#[test]
fn every_rule_sees_a_deadline_that_lies_after_the_unlevelled_finish() {
    let task =
        |id, deadline| json!({"id": id, "duration": "5d", "needs": [{"resource": "painter"}], "deadline": deadline});
    let file = json!({
        "start": "2027-03-01T08:00",
        "resources": [{"id": "painter", "capacity": 1}],
        "tasks": [task("summer", "2027-06-30"), task("spring", "2027-03-08")],
    });
    for rule in RULES {
        assert_eq!(starts(&file, rule), json!(["2027-03-08T08:00", "2027-03-01T08:00"]), "{rule}");
    }
}

#[test]
fn time_past_the_projects_deadline_is_lateness() {
    let file = json!({"deadline": 4, "tasks": [{"id": "a", "duration": 7, "deadline": 6}]});
    assert_eq!(solve(&file, "")["lateness"], 3 + 1);
}

#[test]
fn unpinned_work_reroutes_the_units_of_pins() {
    let room = |id, x: u32| json!({"id": id, "shape": {"box": {"min": [x, 0, 0], "max": [x + 6, 6, 3]}}});
    let task = |id, duration, pinned| json!({"id": id, "duration": duration, "workspace": id, "needs": [{"resource": "tilers"}], "pinned": pinned});
    // One tiler must do both pinned rooms, so that the other is free for the third.
    let file = json!({
        "start": "2027-03-01T08:00",
        "workspaces": [room("a", 0), room("b", 6), room("c", 12)],
        "resources": [{"id": "tilers", "capacity": 2, "speed": 20}],
        "tasks": [
            task("a", "1d", json!("2027-03-01T08:00")),
            task("b", "5d", json!("2027-03-03T08:00")),
            task("c", "5d", Value::Null),
            {"id": "handover", "duration": 0, "pinned": "2027-03-08T08:00"},
        ],
        "links": [{"from": "c", "to": "handover"}],
    });
    for schedule in [solve(&file, ""), solve(&file, "lft"), searched(&file, 20)] {
        assert_eq!(schedule["tasks"][2]["start"], "2027-03-01T08:00");
    }
}

#[test]
fn a_tower_with_tasks_pinned_at_a_valid_schedules_dates_has_a_schedule_nearly_as_short() {
    for (nth, mut dice) in many_dice(6).enumerate() {
        let mut tower = tower(48, 2, false, &mut dice);
        let valid = solve(&tower.obvious, "");
        let percent = [5, 20, 60][nth % 3];
        for task in tower.shuffled["tasks"].as_array_mut().unwrap() {
            if dice.roll(1..=100) <= percent {
                task["pinned"] = date_of(&valid, &task["id"], "start");
            }
        }
        let length = score(&searched(&tower.shuffled, 3000)).1;
        assert!(length as f64 <= 1.03 * score(&valid).1 as f64, "{percent}% pinned: {length} for {}", score(&valid).1);
    }
}

#[test]
fn the_gaps_between_close_pins_are_filled_as_tightly_as_the_search_had_filled_them() {
    for mut dice in many_dice(3) {
        let mut tower = tower(24, 2, true, &mut dice).shuffled;
        let valid = searched(&tower, 3000);
        for task in tower["tasks"].as_array_mut().unwrap() {
            if dice.roll(1..=100) <= 60 {
                task["pinned"] = date_of(&valid, &task["id"], "start");
            }
        }
        let length = score(&searched(&tower, 20_000)).1;
        assert!(length as f64 <= 1.03 * score(&valid).1 as f64, "{length} for {}", score(&valid).1);
    }
}

#[test]
fn with_pins_at_a_valid_schedules_dates_the_search_keeps_every_rule_of_any_project() {
    let mut solved = 0;
    for (nth, mut dice) in many_dice(150).enumerate() {
        let mut file = dice.project(nth % 2 == 0, false);
        let Ok(valid) = try_solve(&read(&file), "") else { continue };
        for task in file["tasks"].as_array_mut().unwrap() {
            if dice.roll(1..=100) <= 45 {
                task["pinned"] = date_of(&valid, &task["id"], "start");
            }
        }
        if let Ok(by_rules) = try_solve(&read(&file), "") {
            assert!(score(&searched(&file, 400)) <= score(&by_rules), "project {nth}");
            solved += 1;
        }
    }
    assert!(solved > 100, "only {solved} were solved");
}

/// The slow trade leaves gaps in the work of the quick one, unless that is held back.
fn slow_then_quick() -> Value {
    let task = |id, duration, crew| json!({"id": id, "duration": duration, "needs": [{"resource": crew, "units": 2}]});
    json!({
        "resources": [{"id": "slow", "capacity": 2}, {"id": "quick", "capacity": 2}],
        "tasks": [task("a", 5, "slow"), task("b", 5, "slow"), task("c", 1, "quick"), task("d", 1, "quick")],
        "links": [{"from": "a", "to": "b"}, {"from": "a", "to": "c"}, {"from": "b", "to": "d"}],
    })
}

#[test]
fn work_is_held_back_only_if_the_objective_counts_waiting() {
    let early = searched(&slow_then_quick(), 200);
    assert_eq!((column(&early["tasks"], "start"), idle(&early)), (json!([0, 5, 5, 10]), 8.0));
    assert_eq!(early["peak"].as_f64(), Some(4.0));
    let steady = searched(&with(&slow_then_quick(), json!({"objective": ["makespan", "idle"]})), 200);
    assert_eq!((column(&steady["tasks"], "start"), idle(&steady)), (json!([0, 5, 9, 10]), 0.0));
}

#[test]
fn under_steady_crews_every_floor_is_begun_after_the_one_two_below() {
    let steady = json!({"objective": ["lateness", "makespan", "idle", "distance"], "tolerance": 3});
    for (seed, mut dice) in many_dice(3).enumerate() {
        let file = with(&tower(240, 1, true, &mut dice).shuffled, steady.clone());
        let schedule = search(&read(&file), 1500, seed as u64, 1);
        let start = |flat: usize| date_of(&schedule, &json!(format!("frame {flat}")), "start").to_string();
        let floors = (0..240 / PER_FLOOR).map(|floor| (0..PER_FLOOR).map(|door| start(floor * PER_FLOOR + door)).min());
        let floors = Vec::from_iter(floors);
        assert!(floors.windows(3).all(|three| three[0] < three[2]), "seed {seed}: {floors:?}");
    }
}

#[test]
fn crews_that_only_mind_waiting_still_go_up_the_building_on_the_whole() {
    // In a low tower, a scattered schedule can be shorter than any tour by more than the tolerance.
    for (seed, mut dice) in many_dice(4).enumerate() {
        let file =
            with(&tower(240, 1, true, &mut dice).shuffled, json!({"objective": ["makespan", "idle"], "tolerance": 3}));
        let schedule = search(&read(&file), 600, seed as u64, 1);
        let [low, high] = ["frame 40", "frame 200"].map(|id| date_of(&schedule, &json!(id), "start").to_string());
        assert!(low < high, "seed {seed}");
    }
}

#[test]
fn steady_crews_start_their_half_days_at_the_start_of_a_shift() {
    let steady = json!({"objective": ["makespan", "idle"], "tolerance": 3, "travel_allowance": "1h"});
    let schedule = searched(&with(&any_tower(60, 2, true).shuffled, steady), 1000);
    assert!(list(&schedule["tasks"]).iter().any(|task| task["held_back"] == true));
    for task in list(&schedule["tasks"]) {
        assert!(["08:00", "13:00"].contains(&&task["start"].as_str().unwrap()[11..]), "{task}");
    }
}

#[test]
fn any_objective_gives_a_valid_schedule_within_its_tolerance() {
    let objectives = [json!(["idle"]), json!(["peak", "idle"]), json!(["distance"]), json!(["makespan", "idle"])];
    let mut held_back = 0;
    for (nth, mut dice) in many_dice(240).enumerate() {
        let file = if nth % 3 == 0 { dice.planners_project(nth % 2 == 0) } else { dice.project(nth % 2 == 0, true) };
        let tolerance = dice.pick(&[0, 3, 20]);
        let project = read(&with(&file, json!({"objective": dice.pick(&objectives), "tolerance": tolerance})));
        let Ok(by_rules) = try_solve(&project, "") else { continue };
        let found = search(&project, 200, 3, 1 + nth % 2);
        held_back += usize::from(list(&found["tasks"]).iter().any(|task| task["held_back"] == true));
        let objective: Value = serde_json::from_slice::<Value>(&project.to_json()).unwrap()["objective"].clone();
        match objective[0].as_str().unwrap() {
            "makespan" => assert!(100 * score(&found).1 <= (100 + tolerance) * score(&by_rules).1, "project {nth}"),
            "distance" => assert!(score(&found).2 <= score(&by_rules).2 + 1e-6, "project {nth}"),
            first => assert!(found[first].as_f64() <= by_rules[first].as_f64(), "project {nth}"),
        }
    }
    assert!(held_back > 20, "only {held_back} schedules hold work back");
}

#[test]
fn the_hotel_takes_whole_days_and_each_crew_changes_floor_once() {
    let hotel = file("www/examples/hotel.json");
    let schedule = searched(&hotel, 300);
    assert_eq!(schedule["makespan"], 100 * 480);
    let floor_of = |id: &Value| {
        let task = list(&hotel["tasks"]).iter().find(|task| task["id"] == *id)?;
        let workspace = list(&hotel["workspaces"]).iter().find(|workspace| workspace["id"] == task["workspace"])?;
        workspace["shape"]["box"]["min"][2].as_f64()
    };
    for task in list(&schedule["tasks"]).iter().filter(|task| task["start"] != task["finish"]) {
        assert!(task["start"].as_str().unwrap().ends_with("T08:00"), "{task}");
    }
    for crew in list(&hotel["resources"]) {
        let moves = list(&schedule["moves"]).iter().filter(|leg| leg["resource"] == crew["id"]);
        let floors = moves.filter_map(|leg| floor_of(&leg["from"]).zip(floor_of(&leg["to"])));
        assert_eq!(floors.filter(|(from, to)| from != to).count(), 1, "{crew}");
    }
}

#[test]
fn a_short_move_takes_no_time_and_a_task_may_wait_for_a_shift_or_a_day() {
    let task = |id| json!({"id": id, "duration": "2h", "workspace": id, "needs": [{"resource": "crew"}]});
    let file = json!({
        "start": "2027-03-01T08:00",
        "workspaces": [{"id": "x"}, {"id": "y"}],
        "distance": {"by": "table", "workspaces": ["x", "y"], "rows": [[0, 30], [30, 0]]},
        "resources": [{"id": "crew", "capacity": 1, "speed": 1}],
        "tasks": [task("x"), task("y")],
    });
    for (changes, start) in [
        (json!({"travel_allowance": "29m"}), "2027-03-01T10:30"),
        (json!({"travel_allowance": "30m"}), "2027-03-01T10:00"),
        (json!({"starts": "shift"}), "2027-03-01T13:00"),
        (json!({"starts": "day"}), "2027-03-02T08:00"),
    ] {
        let schedule = solve(&with(&file, changes), "lft");
        assert_eq!((&schedule["tasks"][1]["start"], score(&schedule).2), (&json!(start), 30.0));
    }
    let too_soon = solve(&file, "lft").to_string();
    assert_eq!(read(&with(&file, json!({"starts": "day"}))).check(too_soon.as_bytes()).unwrap().len(), 1);
}
