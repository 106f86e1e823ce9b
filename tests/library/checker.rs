//! A breach of each rule, planted in a valid schedule, is caught and nothing else is.

use crate::support::*;
use serde_json::{Value, json};

fn project() -> Value {
    let room = |id, from: i64, to: i64| json!({"id": id, "shape": {"box": {"min": [from, 0, 0], "max": [to, 4, 3]}}});
    json!({
        "workspaces": [room("yard", -10, -6), room("hall", 0, 40), room("cupboard", 0, 4), room("shed", 50, 54)],
        "resources": [
            {"id": "crane", "capacity": 1},
            {"id": "crew", "capacity": 3, "speed": [10, 5], "depots": [{"workspace": "yard", "units": 3}]},
        ],
        "tasks": [
            {"id": "lift 1", "duration": 2, "needs": [{"resource": "crane"}]},
            {"id": "lift 2", "duration": 2, "needs": [{"resource": "crane"}]},
            {"id": "stock", "duration": 2, "workspace": "hall", "fill": 0.5},
            {"id": "shelves", "duration": 2, "workspace": "cupboard", "fill": 0.6},
            {"id": "screed", "duration": 2, "workspace": "shed", "tags": ["wet"]},
            {"id": "sweep", "duration": 2, "workspace": "shed"},
            {"id": "fit", "duration": 2, "workspace": "cupboard", "needs": [{"resource": "crew", "units": 2}]},
            {"id": "snag", "duration": 2, "workspace": "shed", "needs": [{"resource": "crew", "units": 2}]},
            {"id": "held", "duration": 2, "not_before": 5, "deadline": 6},
            {"id": "pin", "duration": 2, "pinned": 9},
            {"id": "next", "duration": 2},
            {"id": "end", "duration": 1},
        ],
        "links": [{"from": "pin", "to": "next", "lag": 1}],
        "incompatible": [["wet", "*"]],
    })
}

fn schedule() -> Value {
    let dates = |(task, start): (&Value, i64)| json!({"id": task["id"], "start": start, "finish": start + task["duration"].as_i64().unwrap()});
    json!({
        "makespan": 40,
        "lateness": 1,
        "tasks": list(&project()["tasks"]).iter().zip([0, 2, 0, 2, 0, 2, 6, 18, 5, 9, 12, 39]).map(dates).collect::<Value>(),
        "moves": [
            {"resource": "crew", "units": 2, "from": null, "from_workspace": "yard", "to": "fit"},
            {"resource": "crew", "units": 2, "from": "fit", "to": "snag", "distance": 50, "time": 10},
        ],
    })
}

fn breaches(project: &Value, schedule: &Value) -> Vec<String> {
    read(project).check(schedule.to_string().as_bytes()).unwrap()
}

fn planted(plant: impl FnOnce(&mut Value)) -> Vec<String> {
    let mut schedule = schedule();
    plant(&mut schedule);
    breaches(&project(), &schedule)
}

fn shift(schedule: &mut Value, id: &str, by: i64) {
    let task = schedule["tasks"].as_array_mut().unwrap().iter_mut().find(|task| task["id"] == id).unwrap();
    for end in ["start", "finish"] {
        task[end] = json!(task[end].as_i64().unwrap() + by);
    }
}

#[test]
fn the_untouched_schedule_is_valid() {
    assert_eq!(planted(|_| {}), [""; 0]);
}

#[test]
fn a_task_moved_by_one_period_breaks_its_rule() {
    for (id, by, expected) in [
        ("lift 1", -1, r#"release: "lift 1" starts at period -1, but may not before period 0"#),
        ("lift 2", -1, r#"capacity: at period 1, "lift 1" and "lift 2" hold 2 of "crane", whose capacity is 1"#),
        ("shelves", -1, r#"congestion: at period 1, "cupboard" is 110% full with "stock" and "shelves""#),
        ("stock", 3, r#"congestion: at period 3, "cupboard" is 110% full with "stock" and "shelves""#),
        ("sweep", -1, r#"incompatible: "screed" and "sweep" share "shed" from period 1 to period 2"#),
        (
            "snag",
            -1,
            r#"travel: the move of 2 "crew" from "fit" to "snag" arrives at period 18, 1 period after the start"#,
        ),
        ("pin", -1, r#"pin: "pin" starts at period 8, but is pinned at period 9"#),
        ("next", -1, r#"link: "next" is 1 period too early for its FS link from "pin""#),
        ("held", 1, "figure: the lateness is stated as 1, but the tasks give 2"),
        ("end", 1, "figure: the makespan is stated as 40, but the tasks give 41"),
    ] {
        assert_eq!(planted(|schedule| shift(schedule, id, by)), [expected]);
    }
    assert_mentions(&planted(|schedule| shift(schedule, "held", -1))[0], &["release: \"held\"", "period 5"]);
}

#[test]
fn each_kind_of_link_is_judged_by_its_own_ends() {
    for (kind, most_lag) in [("FS", 1), ("SS", 3), ("FF", 3), ("SF", 5)] {
        let found = [most_lag, most_lag + 1].map(|lag| {
            let links = json!([{"from": "pin", "to": "next", "type": kind, "lag": lag}]);
            breaches(&with(&project(), json!({"links": links})), &schedule()).len()
        });
        assert_eq!(found, [0, 1], "{kind}");
    }
}

#[test]
fn a_wrong_value_is_caught() {
    for (pointer, value, expected) in [
        ("/tasks/0/finish", json!(1), "duration: \"lift 1\" finishes at period 1, but its duration ends at period 2"),
        ("/moves/0/units", json!(1), "route: \"fit\" gets 1 of its 2 \"crew\""),
        ("/moves/0/units", json!(0), "has no units"),
        ("/moves/1/units", json!(3), "brings the units taken from there to 3 of 2"),
        ("/moves/0/from_workspace", json!("shed"), "does not go from a holder"),
        ("/moves/1/from", json!("sweep"), "does not go from a holder"),
        ("/moves/1/from", json!("snag"), "does not go from a holder"),
        ("/moves/1/distance", json!(49), "is stated as 49 m, but is 50 m"),
        ("/moves/1/time", json!(5), "is stated to take 5 periods, but takes 10 periods"),
    ] {
        assert_mentions(&planted(|schedule| *schedule.pointer_mut(pointer).unwrap() = value).join("\n"), &[expected]);
    }
    assert_mentions(&planted(|schedule| schedule["lower_bound"] = json!(41))[0], &["lower bound"]);
}

#[test]
fn a_group_may_not_be_listed_as_two_to_move_faster() {
    let single = json!({"resource": "crew", "units": 1, "from": "fit", "to": "snag"});
    let found = planted(|schedule| schedule["moves"] = json!([schedule["moves"][0], single, single]));
    assert_eq!(found, [r#"route: the move of 1 "crew" from "fit" to "snag" is listed twice"#]);
}

#[test]
fn the_modes_change_what_is_a_breach() {
    let mut schedule = schedule();
    shift(&mut schedule, "stock", 6);
    assert_eq!(breaches(&project(), &schedule), [""; 0]);
    assert_mentions(
        &breaches(&with(&project(), json!({"congestion": "exclusive"})), &schedule)[0],
        &["exclusive:", "\"stock\"", "\"fit\""],
    );

    for id in ["shelves", "sweep"] {
        shift(&mut schedule, id, -1);
    }
    shift(&mut schedule, "snag", -10);
    let relaxed = with(&project(), json!({"congestion": "off", "travel": "instant"}));
    assert_eq!(breaches(&relaxed, &schedule), [""; 0]);
    shift(&mut schedule, "snag", -1);
    assert_mentions(&breaches(&relaxed, &schedule).join("\n"), &["travel:"]);
}

#[test]
fn a_start_in_the_lunch_break_is_caught() {
    let project = json!({"start": "2027-03-01T08:00", "tasks": [{"id": "a", "duration": "1h"}]});
    let schedule =
        json!({"makespan": 300, "tasks": [{"id": "a", "start": "2027-03-01T12:30", "finish": "2027-03-01T14:00"}]});
    assert_eq!(
        breaches(&project, &schedule),
        [r#"calendar: "a" starts at 2027-03-01T12:30, outside its working time"#]
    );
}

#[test]
fn a_schedule_of_other_tasks_is_refused() {
    let mut schedule = schedule();
    schedule["tasks"][0]["id"] = json!("stranger");
    schedule["tasks"][1]["id"] = json!("stock");
    let refusal = read(&project()).check(schedule.to_string().as_bytes()).unwrap_err().to_string();
    assert_mentions(&refusal, &["unknown task \"stranger\"", "listed twice", "no dates for \"lift 1\" and \"lift 2\""]);
}
