use elbowroom_engine::Study;
use model::*;
use serde_json::{Value, json};
use test_support::{opened, solved};

fn gains(file: Value) -> Vec<(String, i64)> {
    let document = opened(file);
    let shown = solved(&document, "lft");
    let (mut study, alone) = Study::new(&document.project, &document.geometry, &shown).unwrap();
    assert_eq!(alone.sooner, WorkTime::ZERO);
    std::iter::from_fn(|| study.try_next()).map(|gain| (gain.title, gain.sooner.0)).collect()
}

#[test]
fn a_crew_that_works_in_threes_gains_only_from_three_more() {
    let task =
        |id| json!({"id": id, "duration": 6, "workspace": "hall", "needs": [{"resource": "Painters", "units": 3}]});
    let crew = json!({"id": "Painters", "capacity": 3, "speed": 1, "depots": [{"workspace": "hall", "units": 3}]});
    let found = gains(json!({"workspaces": [{"id": "hall"}], "resources": [crew], "tasks": [task("a"), task("b")]}));
    assert_eq!(found, [("One more in Painters".into(), 0), ("3 more in Painters".into(), 6)]);
}

#[test]
fn each_space_costs_the_days_that_go_with_its_limit() {
    let task = |id, duration, place| json!({"id": id, "duration": duration, "workspace": place, "fill": 1});
    let tasks = [task("a", 5, "hall"), task("b", 5, "hall"), task("c", 4, "loft"), task("d", 4, "loft")];
    let found = gains(json!({"workspaces": [{"id": "hall"}, {"id": "loft"}, {"id": "shed"}], "tasks": tasks}));
    assert_eq!(found, [("Unlimited room in hall".into(), 2), ("Unlimited room in loft".into(), 0)]);
}
