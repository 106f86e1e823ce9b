//! Which task each rule takes first.

use crate::support::*;
use serde_json::{Value, json};

/// The first of the tasks that need the one crane. Each has a duration, a share of another
/// resource, and chains of successors given by their durations.
fn first(rule: &str, rivals: &[(i64, i64, &[&[i64]])]) -> usize {
    let (mut tasks, mut later, mut links) = (Vec::new(), Vec::new(), Vec::new());
    for (rival, (duration, units, chains)) in rivals.iter().enumerate() {
        let needs = json!([{"resource": "crane"}, {"resource": "crew", "units": units}]);
        tasks.push(json!({"id": rival.to_string(), "duration": duration, "needs": needs}));
        for chain in *chains {
            let mut before = rival.to_string();
            for duration in *chain {
                let id = format!("later {}", later.len());
                later.push(json!({"id": id, "duration": duration}));
                links.push(json!({"from": std::mem::replace(&mut before, id.clone()), "to": id}));
            }
        }
    }
    let resources = json!([{"id": "crane", "capacity": 1}, {"id": "crew", "capacity": 10}]);
    let project = json!({"resources": resources, "tasks": ([tasks, later].concat()), "links": links});
    list(&starts(&project, rule)).iter().position(|start| start == 0).unwrap()
}

#[test]
fn each_rule_prefers_its_own_task() {
    let rivals: [(i64, i64, &[&[i64]]); 6] = [
        (1, 1, &[&[1, 30]]),
        (15, 1, &[&[1, 20]]),
        (1, 1, &[&[1, 1, 1, 1, 1]]),
        (1, 1, &[&[14], &[14]]),
        (1, 1, &[&[1], &[1], &[1]]),
        (1, 2, &[&[1], &[1], &[1]]),
    ];
    assert_eq!(["lft", "lst", "mslk", "mts", "grpw", "wrup"].map(|rule| first(rule, &rivals)), [0, 1, 1, 2, 3, 5]);
}

#[test]
fn a_chain_breaks_ties_and_the_last_goes_to_the_task_listed_first() {
    let rivals: [(i64, i64, &[&[i64]]); 3] = [(1, 1, &[]), (2, 1, &[]), (1, 5, &[])];
    assert_eq!(
        ["lft", "lft,grpw", "lft,wrup,grpw", "mdr", "mdr,mslk"].map(|rule| first(rule, &rivals)),
        [0, 1, 2, 0, 1]
    );
}

#[test]
fn mdr_weighs_the_delay_against_the_duration_among_the_ties_of_earlier_rules() {
    let task = |id, duration, deadline| json!({"id": id, "duration": duration, "deadline": deadline, "workspace": id, "needs": [{"resource": "crew"}]});
    let project = json!({
        "workspaces": [{"id": "yard"}, {"id": "far"}, {"id": "near"}, {"id": "long"}],
        "distance": {"by": "table", "workspaces": ["yard", "far", "near", "long"], "rows": ([[0, 9, 2, 4]; 4])},
        "resources": [{"id": "crew", "capacity": 1, "speed": 1, "depots": [{"workspace": "yard", "units": 1}]}],
        "tasks": [task("far", 4, 5), task("near", 4, 5), task("long", 10, 99)],
    });
    let first = |rule| {
        list(&solve(&project, rule)["moves"]).iter().find(|leg| leg["from"] == Value::Null).unwrap()["to"].clone()
    };
    assert_eq!(["lft", "lft,mdr", "mdr"].map(first), ["far", "near", "long"]);
}
