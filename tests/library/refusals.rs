//! Bad input is refused with its item, its cause and a remedy.

use crate::support::*;
use elbowroom::Project;
use serde_json::{Value, json};

fn refusal_of(bytes: &[u8]) -> String {
    Project::read(bytes).map_err(|refusal| refusal.to_string()).and_then(|project| try_solve(&project, "")).unwrap_err()
}

fn refusal(file: Value) -> String {
    refusal_of(file.to_string().as_bytes())
}

fn cube(id: &str, side: i64) -> Value {
    json!({"id": id, "shape": {"box": {"min": [0, 0, 0], "max": [side, side, side]}}})
}

#[test]
fn all_faults_come_at_once_and_none_brings_false_ones() {
    let task = |id| json!({"id": id, "duration": "1d"});
    let link = |from, to| json!({"from": from, "to": to});
    let text = refusal(json!({
        "start": "2027-03-01T08:00",
        "calendars": [{"id": "never", "week": {}}],
        "workspaces": [cube("flat", 0), cube("booth", 2), {"id": "island"}],
        "resources": [{"id": "crew", "capacity": 2, "unit_volume": 5, "speed": 1}],
        "tasks": [
            task("a"), task("b"), task("c"), task("a"),
            {"id": "typo", "duration": "1d", "deadlin": "2027-04-01T08:00", "workspace": "boot", "calendar": "never"},
            {"id": "greedy", "duration": "1d", "workspace": "flat", "needs": [{"resource": "crew", "units": 3}]},
            {"id": "bulky", "duration": "1d", "workspace": "booth", "needs": [{"resource": "crew", "units": 2}]},
            {"id": "remote", "duration": "1d", "workspace": "island", "needs": [{"resource": "crew"}]},
            {"id": "early", "duration": "1d", "pinned": "2027-02-01T08:00"},
        ],
        "links": [link("a", "c"), link("c", "b"), link("b", "a"), link("a", "nowhere")],
    }));
    let expected = [
        r#"Location "flat": its box has no volume"#,
        r#"Task "a": an earlier task has the same id. Give each its own id."#,
        r#"Task "typo": "deadlin" is not a known field. Did you mean "deadline"?"#,
        r#"unknown location "boot". Add that location, or correct the id: did you mean "booth"?"#,
        r#"Link 4 ("a" → "nowhere"): "to" names the unknown task "nowhere""#,
        r#"Calendar "never": it has no working time"#,
        r#"Task "greedy": it needs 3 of "crew", whose capacity is only 2. Raise the capacity"#,
        r#"its links form a cycle: "a" → "c" → "b" → "a""#,
        r#"Task "bulky": it alone fills its location "booth" to 125%"#,
        r#"Location "island": the crew "crew" cannot reach it"#,
        r#"Task "early": it is pinned at 2027-02-01T08:00, but the project's start holds it"#,
    ];
    assert_mentions(&text, &expected);
    assert_eq!(text.lines().count(), expected.len(), "{text}");
}

#[test]
fn each_cycle_is_listed_without_the_tasks_that_merely_follow_it() {
    let links =
        [("a", "b"), ("b", "a"), ("b", "c"), ("c", "d"), ("d", "d")].map(|(from, to)| json!({"from": from, "to": to}));
    let text =
        refusal(json!({"tasks": (["a", "b", "c", "d"].map(|id| json!({"id": id, "duration": 1}))), "links": links}));
    assert_mentions(&text, &[r#""a" → "b" → "a""#, r#""d" → "d""#]);
    assert!(!text.contains("\"c\""), "{text}");
}

#[test]
fn pins_that_contradict_each_other_name_both_tasks() {
    let pinned = |id, at, more| with(&json!({"id": id, "duration": 4, "pinned": at}), more);
    let base = json!({"workspaces": [{"id": "hall"}], "resources": [{"id": "crane", "capacity": 1}]});
    for (more, links, cause) in [
        (json!({"needs": [{"resource": "crane"}]}), json!([]), "more than the 1 of \"crane\""),
        (json!({"workspace": "hall", "fill": 0.6}), json!([]), "cannot share the space of \"hall\""),
        (json!({}), json!([{"from": "first", "to": "second"}]), "holds it until period 4"),
    ] {
        let text = refusal(with(
            &base,
            json!({"tasks": [pinned("first", 0, more.clone()), pinned("second", 3, more)], "links": links}),
        ));
        assert_mentions(&text, &["Task \"second\"", "\"first\"", cause]);
    }
}

#[test]
fn a_workspace_off_the_table_or_the_route_cannot_be_reached() {
    let route = json!({"by": "route", "passages": [{"between": ["a", "b"], "length": 1}, {"between": ["c", "d"], "length": 1}]});
    let table = json!({"by": "table", "workspaces": ["a", "b"], "rows": [[0, 1], [1, 0]]});
    for (distance, remedy) in [(route, "Add a passage"), (table, "Add it to the distance table")] {
        let text = refusal(json!({
            "distance": distance,
            "workspaces": (["a", "b", "c", "d"].map(|id| json!({"id": id}))),
            "resources": [{"id": "crew", "capacity": 1, "speed": 1}],
            "tasks": (["a", "b", "c"].map(|id| json!({"id": id, "duration": 1, "workspace": id, "needs": [{"resource": "crew"}]}))),
        }));
        assert_mentions(&text, &["Location \"c\"", "\"crew\" cannot reach it from \"a\"", remedy]);
    }
}

#[test]
fn a_wrong_value_is_named_with_what_to_give() {
    for (pointer, value, expected) in [
        ("/version", json!(2), "version 2 of the format"),
        ("/format", json!("elbowroom-schedule"), "Open a project file"),
        ("/start", json!("01/03/2027"), "such as \"2027-03-01T08:00\""),
        ("/start", json!("2027-03-01T08:00Z"), "no zone"),
        ("/start", json!("2027-02-30T08:00"), "\"start\" has \"2027-02-30T08:00\""),
        ("/start", json!(null), "it has calendars, but no \"start\""),
        ("/congestion", json!("average"), "one of: strict, averaged, exclusive, off"),
        ("/distance/by", json!("path"), "table, curve, route"),
        ("/distance", json!({"by": "curve", "order": "peano", "cell": [1, 1, 1]}), "one of: row, snake, morton"),
        ("/distance", json!({"by": "curve", "order": "u", "cell": [1, 0, 1]}), "\"cell\" has 0"),
        ("/distance", json!({"by": "curve", "order": "u", "cell": [1, 1e-20, 1]}), "Make the \"cell\" larger"),
        (
            "/distance",
            json!({"by": "curve", "order": "u", "cell": [1, 1, 1], "orientation": "+x+x+z"}),
            "once and with a sign",
        ),
        ("/calendars/0/week/tue/0", json!("22:00-06:00"), "a night shift is two"),
        ("/calendars/0/week/mon/1", json!("11:00-15:00"), "the shifts of \"mon\" overlap"),
        ("/workspaces/0/shape", json!({"torus": {}}), "Location \"café\": \"torus\" is not a known field"),
        ("/resources/0/capacity", json!(5), "its depots hold 4 units, but its capacity is 5"),
        ("/resources/0/speed/1", json!(0), "Give a number above 0"),
        ("/resources/1/distance/rows/1", json!([1]), "2 distances in row 2"),
        ("/resources/2/distance/passages/1/length", json!(null), "\"yard\" has no position"),
        ("/resources/0/capacity", json!("4"), "without quotes"),
        ("/tasks/0/duration", json!("-1d"), "Give a time that is 0 or more"),
        ("/tasks/0/duration", json!("1,5d"), "such as \"2d\""),
        ("/tasks/0/needs/1/units", json!(1.5), "travels in whole units"),
        ("/tasks/0/needs/1/resource", json!("lift"), "which it already lists"),
        ("/tasks/0/duration", json!("1e9d"), "such as \"2d\""),
        ("/tasks/1/duration", json!("999999d"), "limit of 200 years"),
        ("/tasks/2/duration", json!("40000d"), "Task \"paint\": it would finish past the horizon's limit of 200 years"),
        ("/tasks/2/not_before", json!("2300-01-01T08:00"), "limit of 200 years"),
    ] {
        let mut project = file("tests/cases/every-field.json");
        *project.pointer_mut(pointer).unwrap() = value;
        assert_mentions(&refusal(project), &[expected]);
    }
}

#[test]
fn the_horizon_holds_for_waits_as_well_as_for_durations() {
    let task = |id| json!({"id": id, "duration": 1i64 << 30, "needs": [{"resource": "crane"}]});
    let two = json!({"resources": [{"id": "crane", "capacity": 1}], "tasks": [task("a"), task("b")]});
    assert_eq!(solve(&two, "lft")["makespan"], 1i64 << 31);
    assert_mentions(
        &refusal(with(&two, json!({"tasks": [task("a"), task("b"), task("c")]}))),
        &["Task \"c\"", "2^31 periods"],
    );
}

#[test]
fn each_limit_is_named() {
    for (list, count, limit) in
        [("tasks", 1_000_001, "1,000,000"), ("workspaces", 200_001, "200,000"), ("links", 5_000_001, "5,000,000")]
    {
        let text = format!(r#"{{"format": "elbowroom-project", "{list}": [{}0]}}"#, "0,".repeat(count - 1));
        let items = list.replace("workspaces", "locations");
        assert_mentions(&refusal_of(text.as_bytes()), &[&format!("more {items} than the limit of {limit}")]);
    }
    assert_mentions(&refusal_of("[".repeat(100_000).as_bytes()), &["limit of 64"]);
    assert_mentions(&refusal_of(&vec![0; (256 << 20) + 1]), &["limit of 256 MiB"]);
    assert_mentions(&refusal_of(b"2000000000 4"), &["limit of 1,000,000"]);
}

#[test]
fn what_is_no_project_is_told_apart() {
    for (bytes, expected) in [
        (&b""[..], "it is empty"),
        (b"// Site A\n{\"format\": \"elbowroom-project\"}", "no comments"),
        (b"%PDF-1.7 \xff\xfe", "not one that Elbowroom reads"),
        (b"{\"tasks\": [{\"id\": \"a\"", "cut short"),
        (b"{\"tasks\": [\n{\"id\": \"a\"},\n]}", "line 3"),
        (b"{\"name\": \"package\"}", "no \"format\" and no \"tasks\""),
        (b"{\"tasks\": [], \"tasks\": []}", "\"tasks\" is there twice"),
    ] {
        assert_mentions(&refusal_of(bytes), &[expected]);
    }
}

#[test]
fn one_slip_gives_one_fault_and_no_false_conflict_of_pins() {
    let project = json!({
        "start": "2020-03-02T08:00",
        "tasks": [{"id": "a", "duration": "5d"}, {"id": "b", "duration": "1d", "pinned": "2020-03-03T08:00"}],
        "links": [{"from": "a", "to": "b", "type": "SS"}],
    });
    assert_eq!(solve(&project, "lft")["makespan"], 5 * 480);
    for (right, wrong) in [("start", "strat"), ("2020-03-02T08:00", "2 March"), ("SS", "S-S")] {
        let text = refusal_of(project.to_string().replace(right, wrong).as_bytes());
        assert!(text.contains(wrong) && text.lines().count() == 1, "{text}");
    }
}

/// The tests of damaged files rely on `is_helpful`, so it must be able to say no.
#[test]
fn a_fault_with_no_item_no_cause_or_no_remedy_does_not_count_as_helpful() {
    assert!(is_helpful("The file: it is empty. Export it again."));
    for refusal in ["", ": it is empty. Export it again.", "The file: . Export it again.", "The file: it is empty. ."] {
        assert!(!is_helpful(refusal), "{refusal}");
    }
}
