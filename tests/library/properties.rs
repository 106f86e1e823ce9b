//! Seeded random projects, judged by the checker and against plain methods.

use crate::support::random::{Dice, dice, seeded};
use crate::support::*;
use proptest::prelude::*;
use serde_json::{Value, json};

fn any_rule(dice: &mut Dice) -> String {
    format!("{},{}", dice.pick(&RULES), dice.pick(&RULES))
}

fn score(schedule: &Value) -> [i64; 2] {
    ["lateness", "makespan"].map(|figure| schedule[figure].as_i64().unwrap())
}

/// The project with every task pinned where a schedule has it.
fn pinned_as(project: &Value, schedule: &Value) -> Value {
    let pin = |(task, dates): (&Value, &Value)| with(task, json!({"pinned": dates["start"]}));
    with(
        project,
        json!({"tasks": list(&project["tasks"]).iter().zip(list(&schedule["tasks"])).map(pin).collect::<Value>()}),
    )
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn every_rule_gives_a_valid_schedule_and_the_best_is_kept(mut dice in dice(), is_dated: bool) {
        let project = read(&dice.project(is_dated, false));
        let schedules = RULES.map(|rule| try_solve(&project, rule).unwrap());
        prop_assert_eq!(Some(score(&try_solve(&project, "").unwrap())), schedules.iter().map(score).min());
        prop_assert!(try_solve(&project, &any_rule(&mut dice)).is_ok());
    }

    #[test]
    fn with_pins_the_schedule_is_valid_or_the_pins_are_named(mut dice in dice(), is_dated: bool) {
        if let Err(refusal) = try_solve(&read(&dice.project(is_dated, true)), &any_rule(&mut dice)) {
            prop_assert!(refusal.lines().all(|line| line.starts_with("Task \"") && line.contains(" pin")), "{refusal}");
        }
    }

    #[test]
    fn a_schedule_pinned_in_place_is_found_again(mut dice in dice(), is_dated: bool) {
        let mut project = dice.project(is_dated, false);
        // Rerouting is exact for one speed; with speeds by group size it may miss a way.
        for resource in project["resources"].as_array_mut().unwrap() {
            resource["speed"].as_array_mut().into_iter().for_each(|speeds| speeds.truncate(1));
        }
        let schedule = solve(&project, &any_rule(&mut dice));
        prop_assert_eq!(&solve(&pinned_as(&project, &schedule), "mdr")["tasks"], &schedule["tasks"]);
    }

    #[test]
    fn without_travel_no_task_could_start_a_period_sooner(mut dice in dice()) {
        let mut file = dice.project(false, false);
        file["resources"].as_array_mut().unwrap().iter_mut().for_each(|resource| resource["speed"] = Value::Null);
        let (project, schedule) = (read(&file), solve(&file, &any_rule(&mut dice)));
        for task in 0..list(&file["tasks"]).len() {
            let mut sooner = schedule.clone();
            for end in ["start", "finish"] {
                sooner["tasks"][task][end] = json!(schedule["tasks"][task][end].as_i64().unwrap() - 1);
            }
            let broken = project.check(sooner.to_string().as_bytes()).unwrap();
            prop_assert!(broken.iter().any(|line| !line.starts_with("figure")), "task {task} of {file}");
        }
    }

    #[test]
    fn the_simd_pass_and_the_general_pass_agree(mut dice in dice(), stretch in 1..30i64) {
        let mut project = with(&dice.project(false, false), json!({"congestion": "off"}));
        let mut resources: Vec<Value> = (0..6).rev().map(|id| json!({"id": format!("r{id}"), "capacity": dice.roll(3..=5)})).collect();
        for task in project["tasks"].as_array_mut().unwrap() {
            task["duration"] = json!(task["duration"].as_i64().unwrap() * dice.roll(1..=stretch));
        }
        let (rule, simd) = (any_rule(&mut dice), with(&project, json!({"resources": resources})));
        // Half a unit does not fit in a byte.
        resources.push(json!({"id": "unused", "capacity": 0.5}));
        prop_assert_eq!(solve(&simd, &rule), solve(&with(&project, json!({"resources": resources})), &rule));
    }

    #[test]
    fn a_project_is_the_same_after_it_is_written_and_read(mut dice in dice(), is_dated: bool) {
        let project = read(&dice.project(is_dated, true));
        let again = elbowroom::Project::read(&project.to_json()).unwrap();
        prop_assert_eq!(again.to_json(), project.to_json());
        prop_assert_eq!(try_solve(&again, "mdr"), try_solve(&project, "mdr"));
    }

    #[test]
    fn no_value_in_any_field_causes_a_panic(mut dice in dice(), is_dated: bool) {
        let odd = json!([null, true, -1, 0, 0.5, 1e-300, 1e9, 2147483648i64, 1e300, "", "0", "w0", "9999-12-31T23:59", "0001-01-01T00:00", "70000d", [], {}]);
        for _ in 0..12 {
            let mut project = dice.project(is_dated, true);
            for _ in 0..dice.roll(1..=3) {
                *somewhere_in(&mut project, &mut dice) = dice.pick(list(&odd));
            }
            let outcome = elbowroom::Project::read(project.to_string().as_bytes()).map_err(|refusal| refusal.to_string());
            let refusal = outcome.and_then(|project| try_solve(&project, "mdr")).err();
            prop_assert!(refusal.is_none_or(|text| text.contains(": ")));
        }
    }
}

fn somewhere_in<'a>(value: &'a mut Value, dice: &mut Dice) -> &'a mut Value {
    let size = value.as_array().map(Vec::len).or(value.as_object().map(|fields| fields.len())).unwrap_or(0);
    if size == 0 || dice.one_in(12) {
        return value;
    }
    let position = dice.roll(0..=size as i64 - 1) as usize;
    match value {
        Value::Object(fields) => somewhere_in(fields.values_mut().nth(position).unwrap(), dice),
        list => somewhere_in(&mut list[position], dice),
    }
}

#[test]
fn most_random_projects_with_pins_can_be_solved() {
    use proptest::strategy::ValueTree;
    let mut runner = proptest::test_runner::TestRunner::new(seeded(1));
    let projects = (0..300).map(|count| dice().new_tree(&mut runner).unwrap().current().project(count % 2 == 0, true));
    let pinned: Vec<Value> =
        projects.filter(|project| list(&project["tasks"]).iter().any(|task| task["pinned"] != Value::Null)).collect();
    let solved = pinned.iter().filter(|project| try_solve(&read(project), "mdr").is_ok()).count();
    assert!(solved > 80 && solved * 2 > pinned.len(), "{solved} of {}", pinned.len());
}
