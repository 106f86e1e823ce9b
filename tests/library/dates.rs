//! Calendars, links, dates and pins. 1 March 2027 is a Monday.

use crate::support::*;
use serde_json::{Value, json};

fn dated(tasks: Value, links: Value) -> Value {
    let all_day: Value = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
        .map(|day| (day, json!(["00:00-24:00"])))
        .into_iter()
        .collect();
    json!({"start": "2027-03-01T08:00", "calendars": [{"id": "always", "week": all_day}], "tasks": tasks, "links": links})
}

#[test]
fn a_week_ends_on_friday_evening_and_a_milestone_sits_right_there() {
    let tasks = json!([{"id": "a", "duration": "5d"}, {"id": "m", "duration": 0}, {"id": "b", "duration": "4h"}]);
    let schedule = solve(&dated(tasks, json!([{"from": "a", "to": "m"}, {"from": "m", "to": "b"}])), "lft");
    assert_eq!(
        column(&schedule["tasks"], "start"),
        json!(["2027-03-01T08:00", "2027-03-05T17:00", "2027-03-08T08:00"])
    );
    assert_eq!(
        column(&schedule["tasks"], "finish"),
        json!(["2027-03-05T17:00", "2027-03-05T17:00", "2027-03-08T12:00"])
    );
    assert_eq!(schedule["makespan"], 5 * 480 + 240);
}

#[test]
fn each_kind_of_link_takes_lags_of_either_sign() {
    for (kind, without_lag) in [("FS", 15), ("SS", 10), ("FF", 12), ("SF", 7)] {
        for lag in [-2, 0, 4] {
            let project = json!({
                "tasks": [{"id": "a", "duration": 5, "not_before": 10}, {"id": "b", "duration": 3}],
                "links": [{"from": "a", "to": "b", "type": kind, "lag": lag}],
            });
            assert_eq!(starts(&project, "lft"), json!([10, without_lag + lag]), "{kind} {lag}");
        }
    }
}

#[test]
fn concrete_cures_over_the_weekend_if_the_link_says_so() {
    let tasks = json!([{"id": "pour", "duration": "5d"}, {"id": "strip", "duration": "1d"}]);
    for (calendar, start) in [(json!("always"), "2027-03-08T08:00"), (Value::Null, "2027-03-16T08:00")] {
        let links = json!([{"from": "pour", "to": "strip", "lag": "48h", "calendar": calendar}]);
        assert_eq!(starts(&dated(tasks.clone(), links), "lft")[1], start);
    }
}

#[test]
fn durations_round_to_the_minute_with_halves_away_from_zero() {
    for (duration, minutes) in
        [(json!("0.5m"), 1), (json!("2.5m"), 3), (json!("1.025h"), 62), (json!("1.5d"), 675), (json!(90.4), 90)]
    {
        let project =
            with(&dated(json!([{"id": "a", "duration": duration}]), json!([])), json!({"hours_per_day": 7.5}));
        assert_eq!(solve(&project, "lft")["makespan"], minutes);
    }
}

#[test]
fn a_pin_on_a_sunday_starts_on_monday_but_a_pinned_milestone_stays() {
    let pinned = |id, duration| json!({"id": id, "duration": duration, "pinned": "2027-03-07T10:00"});
    assert_eq!(
        starts(&dated(json!([pinned("a", "1d"), pinned("m", "0d")]), json!([])), "lft"),
        json!(["2027-03-08T08:00", "2027-03-07T10:00"])
    );
}

#[test]
fn a_milestone_can_be_pinned_to_the_first_day() {
    assert_eq!(
        starts(&dated(json!([{"id": "m", "duration": 0, "pinned": "2027-03-01"}]), json!([])), "lft"),
        json!(["2027-03-01T08:00"])
    );
}

#[test]
fn lateness_is_working_time_and_outranks_the_makespan() {
    let late = dated(json!([{"id": "a", "duration": "6d", "deadline": "2027-03-05T16:00"}]), json!([]));
    assert_eq!(solve(&late, "lft")["lateness"], 60 + 480);

    let needs = json!([{"resource": "crane"}]);
    let project = json!({
        "resources": [{"id": "crane", "capacity": 1}],
        "tasks": [{"id": "a", "duration": 2, "needs": needs}, {"id": "b", "duration": 9}, {"id": "due", "duration": 1, "deadline": 1, "needs": needs}],
        "links": [{"from": "a", "to": "b"}],
    });
    let (best, shortest) = (solve(&project, ""), solve(&project, "mts"));
    assert_eq!([&best["lateness"], &best["makespan"], &shortest["lateness"], &shortest["makespan"]], [0, 12, 2, 11]);
}

#[test]
fn a_pin_keeps_its_crew_and_its_predecessor_is_hurried_past_the_rule() {
    let task = |id, duration| json!({"id": id, "duration": duration, "needs": [{"resource": "crane"}]});
    let project = json!({
        "resources": [{"id": "crane", "capacity": 1}],
        "tasks": [task("long", 5), task("before", 2), with(&task("pin", 1), json!({"pinned": 5}))],
        "links": [{"from": "before", "to": "pin"}],
    });
    let schedule = solve(&project, "grpw");
    assert_eq!(column(&schedule["tasks"], "start"), json!([6, 0, 5]));
    assert_eq!(schedule["schedules_tried"], 2);
}
