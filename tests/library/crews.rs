//! Capacity, distances and travel.

use crate::support::*;
use serde_json::{Value, json};

/// Workspaces named by their place along a line, one metre a period apart.
fn street(crew: Value, tasks: Value) -> Value {
    let place = |x: i64| json!({"id": x.to_string(), "shape": {"box": {"min": [x, 0, 0], "max": [x + 1, 1, 1]}}});
    let crew = with(&json!({"id": "crew", "capacity": 1, "speed": 1}), crew);
    json!({"workspaces": (0..=20).map(place).collect::<Value>(), "resources": [crew], "tasks": tasks})
}

fn job(id: &str, place: i64, duration: i64, units: i64) -> Value {
    json!({"id": id, "duration": duration, "workspace": place.to_string(), "needs": [{"resource": "crew", "units": units}]})
}

fn depots(places: &[i64]) -> Value {
    let depots: Value = places.iter().map(|place| json!({"workspace": place.to_string(), "units": 1})).collect();
    json!({"capacity": places.len(), "depots": depots})
}

#[test]
fn the_first_trip_is_free_only_without_depots() {
    assert_eq!(starts(&street(json!({}), json!([job("a", 7, 1, 1)])), "mdr"), json!([0]));
    assert_eq!(starts(&street(depots(&[0]), json!([job("a", 7, 1, 1)])), "mdr"), json!([7]));
}

#[test]
fn set_up_counts_between_workspaces_but_not_within_one() {
    let tasks = json!([job("a", 0, 2, 1), job("b", 0, 2, 1), job("c", 3, 2, 1)]);
    assert_eq!(starts(&street(json!({"setup": 4, "speed": 2}), tasks), "lft"), json!([0, 2, 4 + 4 + 2]));
}

#[test]
fn a_large_group_moves_at_the_last_speed_in_the_list() {
    for (units, arrival) in [(1, 2), (2, 4), (3, 12), (4, 12)] {
        let crew = json!({"capacity": 4, "speed": [6, 3, 1], "depots": [{"workspace": "0", "units": 4}]});
        assert_eq!(starts(&street(crew, json!([job("a", 12, 1, units)])), "lft"), json!([arrival]));
    }
}

#[test]
fn two_small_groups_beat_one_slow_one() {
    let crew = json!({"capacity": 4, "speed": [6, 1], "depots": [{"workspace": "0", "units": 2}, {"workspace": "18", "units": 2}]});
    let schedule = solve(&street(crew, json!([job("a", 12, 1, 2)])), "lft");
    assert_eq!([&schedule["tasks"][0]["start"], &column(&schedule["moves"], "units")], [&json!(2), &json!([1, 1])]);
}

#[test]
fn a_task_slips_into_the_gap_before_a_pin_only_if_the_crew_gets_back_in_time() {
    for (pin, start) in [(10, 3), (9, 9 + 1 + 3)] {
        let tasks = json!([with(&job("pinned", 0, 1, 1), json!({"pinned": pin})), job("other", 3, 4, 1)]);
        assert_eq!(starts(&street(depots(&[0]), tasks), "mdr"), json!([pin, start]));
    }
}

#[test]
fn of_the_units_that_arrive_in_time_the_nearest_go() {
    let tasks = json!([with(&job("a", 10, 1, 2), json!({"not_before": 50}))]);
    let mut distances =
        list(&column(&solve(&street(depots(&[0, 8, 13, 20]), tasks), "lft")["moves"], "distance")).to_vec();
    distances.sort_by_key(Value::as_i64);
    assert_eq!(distances, [2, 3]);
}

#[test]
fn an_earlier_pin_gives_up_the_nearest_unit_to_one_that_has_no_other() {
    let pinned = |id, place| with(&job(id, place, 5, 1), json!({"pinned": 6}));
    let schedule = solve(&street(depots(&[5, 14]), json!([pinned("middle", 9), pinned("end", 0)])), "mdr");
    assert_eq!(column(&schedule["moves"], "from_workspace"), json!(["14", "5"]));
}

#[test]
fn instant_travel_takes_no_time_but_still_goes_the_short_way() {
    let tasks = json!([job("a", 1, 2, 1), job("b", 19, 2, 1), job("c", 18, 2, 1), job("d", 2, 2, 1)]);
    let schedule = solve(&with(&street(depots(&[0, 20]), tasks), json!({"travel": "instant"})), "mdr");
    assert_eq!(column(&schedule["tasks"], "start"), json!([0, 0, 2, 2]));
    assert_eq!(
        [column(&schedule["moves"], "distance"), column(&schedule["moves"], "time")],
        [json!([1, 1, 1, 1]), json!([0, 0, 0, 0])]
    );
}

#[test]
fn each_measure_gives_its_own_distance() {
    let passages = json!([{"between": ["a", "door"]}, {"between": ["door", "b"], "length": 2}, {"between": ["a", "b"], "length": 50}]);
    for (distance, metres) in [
        (json!({"by": "manhattan"}), 19),
        (json!({"by": "euclidean"}), 13),
        (json!({"by": "chebyshev"}), 12),
        (json!({"by": "manhattan", "anchor": "corner", "scale": [1, 1, 10]}), 2 + 3 + 110),
        (json!({"by": "table", "workspaces": ["b", "a"], "rows": [[0, 5], [8, 0]]}), 8),
        (json!({"by": "route", "junctions": [{"id": "door", "at": [4, 5, 1]}], "passages": passages}), 5 + 2),
    ] {
        let project = json!({
            "distance": distance,
            "workspaces": [
                {"id": "a", "shape": {"box": {"min": [0, 0, 0], "max": [2, 2, 2]}}},
                {"id": "b", "shape": {"box": {"min": [2, 3, 11], "max": [6, 7, 15]}}},
            ],
            "resources": [{"id": "crew", "capacity": 1, "speed": 1, "depots": [{"workspace": "a", "units": 1}]}],
            "tasks": [{"id": "t", "duration": 1, "workspace": "b", "needs": [{"resource": "crew"}]}],
        });
        assert_eq!(starts(&project, "lft"), json!([metres]), "{distance}");
    }
}

#[test]
fn a_resource_that_stays_put_can_be_shared_in_fractions() {
    let task = |id| json!({"id": id, "duration": 1, "needs": [{"resource": "foreman", "units": 0.1}]});
    let project = json!({"resources": [{"id": "foreman", "capacity": 0.3}], "tasks": (["a", "b", "c", "d"].map(task))});
    assert_eq!(starts(&project, "lft"), json!([0, 0, 0, 1]));
}

#[test]
fn with_thousands_of_tasks_eligible_mdr_still_keeps_crews_near() {
    let room = |n: i64| json!({"id": n.to_string(), "shape": {"box": {"min": [n % 50 * 5, n / 50 * 5, 0], "max": [n % 50 * 5 + 5, n / 50 * 5 + 5, 3]}}});
    let project = json!({
        "workspaces": (0..2000).map(room).collect::<Value>(),
        "resources": [{"id": "crew", "capacity": 8, "speed": 1}],
        "tasks": (0..2000).map(|n| job(&n.to_string(), n * 773 % 2000, 300 + n % 3 * 100, 2)).collect::<Value>(),
    });
    let walked =
        |rule| list(&solve(&project, rule)["moves"]).iter().map(|leg| leg["distance"].as_f64().unwrap()).sum::<f64>();
    assert!(walked("mdr") * 5.0 < walked("lft"), "{} against {}", walked("mdr"), walked("lft"));
}

/// Thousands of tasks for one small crew, scattered along the street.
fn long_street(count: i64, units: i64) -> Vec<Value> {
    (0..count).map(|n| job(&n.to_string(), n * n % 21, 1 + n * 7 % 13, 1 + n % units)).collect()
}

#[test]
fn on_a_large_project_a_distant_pin_does_not_idle_the_crew() {
    let (crew, mut tasks) = (json!({"capacity": 4}), long_street(3000, 3));
    let alone = solve(&street(crew.clone(), tasks.clone().into()), "lft")["makespan"].as_i64().unwrap();
    tasks.push(with(&job("handover", 20, 1, 4), json!({"pinned": 2 * alone})));
    for rule in ["lft", "mdr"] {
        assert_eq!(solve(&street(crew.clone(), tasks.clone().into()), rule)["makespan"], 2 * alone + 1, "{rule}");
    }
}

#[test]
fn on_a_large_project_work_fits_between_a_thousand_pins() {
    let mut tasks = long_street(4000, 1);
    for (task, count) in tasks.iter_mut().skip(3).step_by(4).zip(1..) {
        task["pinned"] = json!(count * 200);
    }
    let links = (0..4000).filter(|n| n % 4 != 3).map(|n| json!({"from": n.to_string(), "to": (n + 1).to_string()}));
    let project = with(&street(json!({}), tasks.into()), json!({"links": links.collect::<Value>()}));
    for rule in ["lft", "mdr"] {
        assert!(solve(&project, rule)["makespan"].as_i64().unwrap() < 1001 * 200, "{rule}");
    }
}

#[test]
fn a_walk_along_a_curve_is_as_long_as_the_curve_between_the_two_cells() {
    let room = |id, x: i64, y: i64| json!({"id": id, "shape": {"box": {"min": [x, y, 0], "max": [x + 4, y + 3, 3]}}});
    let walk = |order, orientation, cell: Value| {
        let project = json!({
            "workspaces": [room("from", 0, 0), room("to", 0, 3), room("far", 8, 3)],
            "resources": [{"id": "crew", "capacity": 1, "speed": 1e9, "depots": [{"workspace": "from", "units": 1}],
                           "distance": {"by": "curve", "order": order, "orientation": orientation, "cell": cell}}],
            "tasks": [{"id": "job", "duration": 1, "workspace": "to", "needs": [{"resource": "crew"}]}],
        });
        solve(&project, "mdr")["moves"][0]["distance"].as_f64().unwrap()
    };
    let rooms = || json!([4, 3, 3]);
    assert_eq!(walk("snake", "+x+y+z", rooms()), 8.0 + 3.0 + 8.0);
    assert_eq!([walk("snake", "-x+y+z", rooms()), walk("snake", "+y+x+z", rooms())], [3.0; 2]);
    assert_eq!(walk("row", "+x+y+z", rooms()), 8.0 + 73f64.sqrt());
    assert_eq!(walk("hilbert", "+x+y+z", json!([100, 100, 100])), 0.0);
    // 2 × 10²⁰ cells.
    assert!((walk("snake", "+x+y+z", json!([1e-6, 1e-6, 1e-6])) / 3.6e7 - 1.0).abs() < 1e-6);
}
