//! Seeded random projects, judged by the checker and against plain methods.

use crate::support::random::{Dice, dice, many_dice, seeded};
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
        prop_assert_eq!(try_solve(&project, &any_rule(&mut dice)).err(), None);
    }

    #[test]
    fn with_pins_the_schedule_is_valid_or_the_pins_are_named(mut dice in dice(), is_dated: bool) {
        if let Err(refusal) = try_solve(&read(&dice.project(is_dated, true)), &any_rule(&mut dice)) {
            prop_assert!(blames_pins(&refusal), "{refusal}");
        }
    }

    #[test]
    fn a_schedule_pinned_in_place_is_found_again(mut dice in dice(), is_dated: bool) {
        let mut project = dice.project(is_dated, false);
        // Rerouting is exact for one speed; with speeds by group size it may miss a way.
        for resource in project["resources"].as_array_mut().unwrap() {
            if let Some(speeds) = resource["speed"].as_array_mut() {
                speeds.truncate(1);
            }
        }
        let schedule = solve(&project, &any_rule(&mut dice));
        prop_assert_eq!(&solve(&pinned_as(&project, &schedule), "mdr")["tasks"], &schedule["tasks"]);
    }

    #[test]
    fn without_travel_no_task_could_start_a_period_sooner(mut dice in dice()) {
        let mut file = dice.project(false, false);
        for resource in file["resources"].as_array_mut().unwrap() {
            resource["speed"] = Value::Null;
        }
        let project = read(&file);
        let schedule = solve(&file, &any_rule(&mut dice));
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
        let rule = any_rule(&mut dice);
        let simd = with(&project, json!({"resources": resources}));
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

    /// No field of these projects takes `true`.
    #[test]
    fn a_value_of_the_wrong_type_is_refused_and_named(mut dice in dice(), is_dated: bool) {
        let mut project = dice.project(is_dated, false);
        let field = dice.pick(&["workspaces", "resources", "tasks"]);
        *somewhere_in(&mut project[field], &mut dice) = json!(true);
        let refusal = elbowroom::Project::read(project.to_string().as_bytes()).unwrap_err().to_string();
        prop_assert!(is_helpful(&refusal) && refusal.contains("true"), "{refusal}");
    }
}

#[test]
fn with_any_value_in_any_field_a_project_is_solved_or_refused_with_a_remedy() {
    let odd = json!([
        null,
        true,
        -1,
        0,
        0.5,
        1e-300,
        1e9,
        2147483648i64,
        1e300,
        "",
        "0",
        "w0",
        "9999-12-31T23:59",
        "0001-01-01T00:00",
        "70000d",
        [],
        {}
    ]);
    let mut solved = 0;
    for (nth, mut dice) in many_dice(7200).enumerate() {
        let mut project = dice.project(nth % 2 == 0, true);
        for _ in 0..dice.roll(1..=3) {
            *somewhere_in(&mut project, &mut dice) = dice.pick(list(&odd));
        }
        let outcome = elbowroom::Project::read(project.to_string().as_bytes()).map_err(|refusal| refusal.to_string());
        match outcome.and_then(|project| try_solve(&project, "mdr")) {
            Ok(_) => solved += 1,
            Err(refusal) => assert!(is_helpful(&refusal), "{refusal} for {project}"),
        }
    }
    assert!((200..3600).contains(&solved), "{solved} were solved, so the odd values test too little");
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
    let projects = many_dice(300).enumerate().map(|(nth, mut dice)| dice.project(nth % 2 == 0, true));
    let pinned: Vec<Value> =
        projects.filter(|project| list(&project["tasks"]).iter().any(|task| task["pinned"] != Value::Null)).collect();
    let solved = pinned.iter().filter(|project| try_solve(&read(project), "mdr").is_ok()).count();
    assert!(solved > 80 && solved * 2 > pinned.len(), "{solved} of {}", pinned.len());
}
