//! Congestion, fill and incompatible work.

use crate::support::*;
use serde_json::{Value, json};

fn room(id: &str, from: i64, to: i64) -> Value {
    json!({"id": id, "shape": {"box": {"min": [from, 0, 0], "max": [to, 4, 3]}}})
}

fn filling(id: &str, workspace: &str, fill: f64) -> Value {
    json!({"id": id, "duration": 5, "workspace": workspace, "fill": fill})
}

#[test]
fn rooms_that_share_only_a_wall_never_clash() {
    let project = json!({
        "congestion": "exclusive",
        "workspaces": [room("a", 0, 4), room("b", 4, 8), room("c", 7, 12)],
        "tasks": [filling("1", "a", 1.0), filling("2", "b", 0.0), filling("3", "c", 0.0)],
    });
    assert_eq!(starts(&project, "lft"), json!([0, 0, 5]));
}

#[test]
fn a_workspace_may_be_exactly_full() {
    let tasks: Value = (0..11).map(|id| filling(&id.to_string(), "zone", 0.1)).collect();
    assert_eq!(
        starts(&json!({"workspaces": [{"id": "zone"}], "tasks": tasks}), "lft"),
        json!([0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 5])
    );
}

#[test]
fn the_overlap_of_two_halls_may_be_overfull_while_nobody_works_there() {
    let project = json!({
        "workspaces": [room("west", 0, 21), room("east", 20, 41), room("door", 20, 21)],
        "tasks": [filling("1", "west", 0.7), filling("2", "east", 0.7), filling("3", "door", 0.0)],
    });
    assert_eq!(starts(&project, "lft"), json!([0, 0, 5]));
}

#[test]
fn crews_crowd_a_shapeless_zone_only_if_it_has_a_volume() {
    let task = |id| json!({"id": id, "duration": 5, "workspace": "zone", "needs": [{"resource": "crew", "units": 3}]});
    for (volume, second_start) in [(json!(100), 5), (Value::Null, 0)] {
        let project = json!({
            "workspaces": [{"id": "zone", "volume": volume}],
            "resources": [{"id": "crew", "capacity": 9, "unit_volume": 20}],
            "tasks": [task("a"), task("b")],
        });
        assert_eq!(starts(&project, "lft"), json!([0, second_start]));
    }
}

#[test]
fn incompatible_work_is_kept_apart_unless_space_is_ignored() {
    let tagged = |id, tag| json!({"id": id, "duration": 5, "workspace": "a", "tags": [tag]});
    let project = json!({
        "workspaces": [room("a", 0, 4)],
        "tasks": [tagged("weld", "hot"), tagged("cut", "hot"), tagged("glue", "fumes"), tagged("screed", "wet")],
        "incompatible": [["fumes", "hot"], ["wet", "*"]],
    });
    assert_eq!(starts(&project, "lft"), json!([0, 0, 5, 10]));
    assert_eq!(starts(&with(&project, json!({"congestion": "off"})), "lft"), json!([0, 0, 0, 0]));
}

#[test]
fn under_averaging_a_task_starts_once_little_enough_is_left_of_the_other() {
    let task = |id, duration| json!({"id": id, "duration": duration, "workspace": "zone", "fill": 0.8});
    let project = |first: i64, second: i64| json!({"congestion": "averaged", "workspaces": [{"id": "zone"}], "tasks": [task("a", first), task("b", second)]});
    // A quarter of the shorter task may be shared, whichever that is.
    assert_eq!(starts(&project(100, 40), "lft"), json!([0, 90]));
    assert_eq!(starts(&project(40, 100), "lft"), json!([0, 30]));
    assert_eq!(starts(&project(1_000_000_000, 400_000_000), "lft"), json!([0, 899_999_501]));
}

#[test]
fn only_averaging_heeds_presence() {
    let task =
        |id| json!({"id": id, "duration": 8, "workspace": "zone", "needs": [{"resource": "crew", "presence": 0.5}]});
    let project = |volume: i64, congestion| {
        json!({
            "congestion": congestion,
            "workspaces": [{"id": "zone", "volume": volume}],
            "resources": [{"id": "crew", "capacity": 2, "unit_volume": 20}],
            "tasks": [task("a"), task("b")],
        })
    };
    assert_eq!(starts(&project(20, "strict"), "lft"), json!([0, 8]));
    assert_eq!(starts(&project(20, "averaged"), "lft"), json!([0, 0]));
    assert_eq!(starts(&project(10, "averaged"), "lft"), json!([0, 8]));
    assert_mentions(&try_solve(&read(&project(10, "strict")), "lft").unwrap_err(), &["alone fills", "200%"]);
}

#[test]
fn the_checker_catches_an_average_that_is_one_period_too_high() {
    let task = |id, duration| json!({"id": id, "duration": duration, "workspace": "zone", "fill": 0.8});
    let project = read(
        &json!({"congestion": "averaged", "workspaces": [{"id": "zone"}], "tasks": [task("a", 100), task("b", 40)]}),
    );
    let tasks = json!([{"id": "a", "start": 0, "finish": 100}, {"id": "b", "start": 89, "finish": 129}]);
    let breaches = project.check(json!({"makespan": 129, "tasks": tasks}).to_string().as_bytes()).unwrap();
    assert_eq!(breaches, [r#"congestion: at period 89, "zone" is 102% full with "a" and "b", on average over "b""#]);
}
