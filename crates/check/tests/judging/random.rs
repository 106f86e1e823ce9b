//! The solver and the check agree on random projects, although they share no code.

use elbowroom_check::{Broken, check};
use model::*;
use proptest::prelude::*;
use serde_json::{Value, json};
use test_random::{dice, seeded};
use test_support::{opened, searched, solved};

/// Removes what could rule out every schedule: pins, and fixed dates that need a workspace or a travelling crew.
fn without_pins(mut file: Value) -> Value {
    let resources = file["resources"].as_array().unwrap().iter();
    let staying: Vec<Value> = resources.filter(|crew| crew["speed"].is_null()).map(|crew| crew["id"].clone()).collect();
    for task in file["tasks"].as_array_mut().unwrap() {
        let task = task.as_object_mut().unwrap();
        task.retain(|name, _| name != "pinned" && name != "frozen");
        if task.contains_key("constraints") {
            task.retain(|name, _| name != "workspace" && name != "fill");
            let needs = task["needs"].as_array_mut().unwrap();
            needs.retain(|need| need["workspace"].is_null() && staying.contains(&need["resource"]));
        }
    }
    // In an undated project, a fixed finish could ask for a start before the first period.
    if file["start"].is_null() {
        for constraints in
            file["tasks"].as_array_mut().unwrap().iter_mut().filter_map(|task| task.get_mut("constraints"))
        {
            for constraint in constraints.as_array_mut().unwrap() {
                constraint["date"] = json!(constraint["date"].as_i64().unwrap().max(7));
            }
        }
    }
    file
}

fn one_tick_sooner(project: &Project, schedule: &Schedule, id: TaskId) -> Schedule {
    let task = &project.tasks[id];
    let clocks = Clocks::new(project);
    let clock = if task.work_left() == WorkTime::ZERO { &Clock::ALWAYS } else { clocks.of(task.calendar) };
    let start = clock.after(schedule.spans[id].start, -WorkTime::TICK);
    let mut moved = schedule.clone();
    moved.spans[id] = Span { start, finish: clock.after(start, task.work_left()) };
    moved
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_solvers_schedules_are_valid(mut dice in dice(), is_dated: bool) {
        let file = without_pins(dice.planners_project(is_dated));
        let document = opened(file.clone());
        for schedule in [solved(&document, "lft"), solved(&document, "mdr"), searched(&document, 40)] {
            let violations = check(&document.project, &document.geometry, &schedule).unwrap();
            prop_assert!(violations.is_empty(), "{violations:?} in {file}");
        }
    }

    /// With no crews and no space, the solver starts each task at the first tick that the rules on dates allow.
    #[test]
    fn a_task_that_starts_one_tick_sooner_is_refused(mut dice in dice(), is_dated: bool) {
        let mut file = without_pins(dice.planners_project(is_dated));
        file["congestion"] = json!("off");
        for task in file["tasks"].as_array_mut().unwrap() {
            task["needs"] = json!([]);
        }
        let document = opened(file.clone());
        let project = &document.project;
        let schedule = solved(&document, "lft");
        for task in project.tasks.ids() {
            let violations = check(project, &document.geometry, &one_tick_sooner(project, &schedule, task)).unwrap();
            let is_refused = violations.iter().any(|violation| violation.rule != Broken::Figure);
            prop_assert!(is_refused, "{} in {file}", project.tasks[task].id);
        }
    }
}
