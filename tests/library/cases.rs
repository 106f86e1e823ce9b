//! The paper's projects, and others whose answers are known.

use crate::support::*;
use serde_json::{Value, json};

const DAY: i64 = 480;

fn hotel() -> Value {
    file("www/examples/hotel.json")
}

fn floor_changes(schedule: &Value, crew: &str) -> usize {
    let hotel = hotel();
    let named = |items: &Value, id: &Value| list(items).iter().find(|item| item["id"] == *id).unwrap().clone();
    let floor = |workspace: &Value| named(&hotel["workspaces"], workspace)["shape"]["box"]["min"][2].clone();
    let moves = list(&schedule["moves"]).iter().filter(|leg| leg["resource"] == crew);
    moves.filter(|leg| floor(&leg["from_workspace"]) != floor(&named(&hotel["tasks"], &leg["to"])["workspace"])).count()
}

#[test]
fn mdr_ends_the_hotel_within_day_101_and_each_crew_changes_floor_once() {
    let schedule = solve(&hotel(), "mdr");
    assert!(schedule["makespan"].as_i64().unwrap() <= 101 * DAY);
    assert_eq!(["fitters", "electricians"].map(|crew| floor_changes(&schedule, crew)), [1, 1]);
}

#[test]
fn lft_sends_the_crews_up_and_down_the_hotel() {
    let schedule = solve(&hotel(), "lft");
    assert_eq!(["fitters", "electricians"].map(|crew| floor_changes(&schedule, crew)), [5, 3]);
}

#[test]
fn with_exclusive_rooms_the_hotel_takes_ten_days_more() {
    for rule in RULES {
        let schedule = solve(&with(&hotel(), json!({"congestion": "exclusive"})), rule);
        assert!(schedule["makespan"].as_i64().unwrap() >= 110 * DAY, "{rule}");
    }
}

#[test]
fn the_five_workers_split_up_and_gather_again() {
    let schedule = solve(&file("www/examples/five-workers.json"), "mdr");
    assert_eq!(column(&schedule["tasks"], "start"), json!([0, 6, 12, 18]));
    let to_last: Value = list(&schedule["moves"]).iter().filter(|leg| leg["to"] == "A4").cloned().collect();
    assert_eq!([column(&to_last, "from_workspace"), column(&to_last, "units")], [json!(["W2", "W3"]), json!([1, 3])]);
}

#[test]
fn the_hall_waits_for_the_cupboard_whichever_is_placed_first() {
    let crowding = file("tests/cases/crowding.json");
    let reversed = with(&crowding, json!({"tasks": [crowding["tasks"][1], crowding["tasks"][0]]}));
    for (project, starts_when_strict) in [(crowding, json!([0, 10])), (reversed, json!([0, 4]))] {
        assert_eq!(starts(&project, "lft"), starts_when_strict);
        for (congestion, makespan) in [("strict", 14), ("exclusive", 14), ("averaged", 10), ("off", 10)] {
            assert_eq!(solve(&with(&project, json!({"congestion": congestion})), "lft")["makespan"], makespan);
        }
    }
}

#[test]
fn huge_numbers_cost_no_time_or_memory() {
    let needs = json!([{"resource": "pool", "units": 1e9}, {"resource": "crew", "units": 1e9}]);
    let task = |id| json!({"id": id, "duration": 1_000_000_000, "workspace": "w", "fill": 0.6, "needs": needs});
    let project = json!({
        "workspaces": [{"id": "w"}],
        "resources": [{"id": "pool", "capacity": 1e9}, {"id": "crew", "capacity": 1e9, "speed": 1}],
        "tasks": [task("a"), task("b")],
    });
    assert_eq!(solve(&project, "")["makespan"], 2_000_000_000);
}

#[test]
fn the_search_keeps_the_hotel_within_its_days_and_each_crew_to_one_floor_change() {
    for seed in 1..=3 {
        let schedule = search(&read(&hotel()), 40_000, seed, 2);
        assert!(schedule["makespan"].as_i64().unwrap() <= 101 * DAY);
        assert_eq!(["fitters", "electricians"].map(|crew| floor_changes(&schedule, crew)), [1, 1], "seed {seed}");
    }
    let exclusive = search(&read(&with(&hotel(), json!({"congestion": "exclusive"}))), 2000, 1, 1);
    assert!(exclusive["makespan"].as_i64().unwrap() <= 111 * DAY);
}
