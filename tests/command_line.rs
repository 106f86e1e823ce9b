//! The `elbowroom` command, run as a user runs it.

use crate::support::command::*;
use crate::support::*;
use serde_json::json;

const HOTEL: &str = "www/examples/hotel.json";

#[test]
fn solve_prints_a_summary_and_check_accepts_its_schedule_in_its_own_mode_only() {
    assert_mentions(
        &run(&["solve", HOTEL]).out,
        &["Hotel refit", "2027-07-16", "100 days", "seed", "no rule is broken"],
    );
    let schedule = scratch("hotel.schedule.json", printed(&["solve", HOTEL, "--json"]));
    assert_eq!(run(&["check", HOTEL, &schedule]).code, 0);
    let classic = run(&["check", HOTEL, &schedule, "--congestion", "exclusive"]);
    assert_eq!(classic.code, 1);
    assert_mentions(&classic.out, &["exclusive: ", "\"rewire-building\""]);
}

#[test]
fn a_rule_ignores_seed_and_threads_and_a_search_keeps_to_its_budget() {
    let solve = |options: &[&str]| printed(&[&["solve", HOTEL, "--json"], options].concat());
    assert_eq!(solve(&["--rule", "mdr,mslk", "--seed", "7", "--threads", "4"]), solve(&["--rule", "mdr,mslk"]));
    let tried = [&["--schedules", "500"][..], &["--schedules", "3"], &["--time-limit", "0"], &["--rule", "lst"]]
        .map(|options| solve(options)["schedules_tried"].clone());
    assert!((494..=500).contains(&tried[0].as_u64().unwrap()));
    assert_eq!(tried[1..], [3, 1, 1]);
}

#[test]
fn a_drawn_seed_is_reported_and_gives_the_same_schedule_again() {
    let solve = |options: &[&str]| {
        printed(&[&["solve", HOTEL, "--json", "--schedules", "400", "--threads", "2"], options].concat())
    };
    let drawn = solve(&[]);
    assert_ne!(drawn["seed"], solve(&[])["seed"]);
    assert_eq!(drawn, solve(&["--seed", &drawn["seed"].to_string()]));
}

#[test]
fn the_command_and_the_library_find_the_same_schedule_with_the_same_seed() {
    let by_command = printed(&["solve", HOTEL, "--json", "--schedules", "400", "--threads", "2", "--seed", "7"]);
    assert_eq!(by_command, search(&read(&file(HOTEL)), 400, 7, 2));
}

#[test]
fn a_scheduled_project_holds_the_settings_that_it_was_solved_with() {
    let out = scratch("scheduled.json", "old");
    assert_eq!(run(&["solve", HOTEL, "--travel", "instant", "-o", &out]).code, 0);
    assert_eq!([&file(&out)["travel"], &file(&out)["schedule"]["makespan"]], [&json!("instant"), &json!(48_000)]);
    assert_eq!(run(&["check", &out, &out]).code, 0);
}

#[test]
fn cpm_ignores_crews_and_counts_float_in_working_time() {
    let task = |id, duration| json!({"id": id, "duration": duration, "needs": [{"resource": "crane"}]});
    let project = json!({
        "start": "2027-03-01T08:00",
        "resources": [{"id": "crane", "capacity": 1}],
        "tasks": [task("a", "5d"), task("b", "2d"), task("c", "1d"), task("m", "0d"), with(&task("due", "2d"), json!({"deadline": "2027-03-01T17:00"}))],
        "links": [{"from": "a", "to": "m"}, {"from": "m", "to": "c"}, {"from": "b", "to": "c", "lag": "1d"}],
    });
    let tasks = &printed(&["cpm", &scratch("cpm.json", project), "--json"])["tasks"];
    assert_eq!(column(tasks, "total_float"), json!([0, 960, 0, 0, -480]));
    let b = json!({
        "id": "b", "early_start": "2027-03-01T08:00", "early_finish": "2027-03-02T17:00",
        "late_start": "2027-03-03T08:00", "late_finish": "2027-03-04T17:00", "total_float": 960,
    });
    assert_eq!([&tasks[1], &tasks[3]["late_finish"]], [&b, &json!("2027-03-05T17:00")]);
}

#[test]
fn inspect_lists_volumes_and_overlaps() {
    let expected = json!({
        "tasks": 2,
        "workspaces": [
            {"id": "hall", "name": "hall", "volume": 600, "min": [0, 0, 0], "max": [20, 10, 3]},
            {"id": "cupboard", "name": "cupboard", "volume": 60, "min": [0, 0, 0], "max": [4, 5, 3]},
        ],
        "overlaps": [{"a": "hall", "b": "cupboard", "volume": 60}],
        "warnings": [],
    });
    assert_eq!(printed(&["inspect", "tests/cases/crowding.json", "--json"]), expected);
}

#[test]
fn convert_goes_by_content_and_a_failure_leaves_the_output_alone() {
    let (disguised, out) =
        (scratch("patterson.json", include_str!("cases/three-jobs.rcp")), scratch("converted.json", ""));
    assert_eq!(run(&["convert", &disguised, &out]).code, 0);
    assert_eq!(run(&["convert", &scratch("broken.json", "{"), &out]).code, 2);
    assert_eq!(solve(&file(&out), "lft")["makespan"], 7);
    assert_mentions(&run(&["convert", HOTEL, "hotel.docx"]).err, &["hotel.docx", "End the name in .json"]);
}

#[test]
fn a_planners_file_or_a_read_only_one_is_replaced_only_by_force() {
    const LIST: &str = "Name,Duration,Notes\nDig,2d,Mind the cable\n";
    let list = scratch("own.csv", LIST);
    let by_another_name = list.replace("own.csv", "./own.csv");
    let benchmark = scratch("own-benchmark.json", include_str!("cases/three-jobs.rcp"));
    let locked = scratch(&format!("locked-{}.json", std::process::id()), "kept");
    let mut permissions = std::fs::metadata(&locked).unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(&locked, permissions).unwrap();
    for (arguments, out) in [
        (&["solve", &list, "--rule", "lft", "-o"][..], &by_another_name),
        (&["convert", &list], &list),
        (&["convert", &benchmark], &benchmark),
        (&["solve", HOTEL, "--rule", "lft", "-o"], &locked),
    ] {
        scratch("own.csv", LIST);
        let before = std::fs::read(out).unwrap();
        let refused = run(&[arguments, &[out]].concat());
        assert_mentions(&refused.err, &["--force"]);
        assert_eq!((refused.code, &std::fs::read(out).unwrap()), (2, &before), "{arguments:?}");
        assert_eq!(run(&[arguments, &[out, "--force"]].concat()).code, 0);
        assert_ne!(std::fs::read(out).unwrap(), before);
    }
    assert_eq!(run(&["solve", &benchmark, "--rule", "lft", "-o", &benchmark]).code, 0, "it is a project file now");
}

#[test]
fn an_output_that_cannot_be_written_is_refused_before_the_project_is_even_read() {
    let outcome = run(&["solve", "missing.json", "-o", "no/such/folder/plan.json"]);
    assert_eq!(outcome.code, 2);
    assert_mentions(&outcome.err, &["no/such/folder/plan.json", "its folder exists"]);
}

/// Linux shows in `/proc` when a process has begun to catch a signal.
#[test]
#[cfg(target_os = "linux")]
fn ctrl_c_ends_a_search_with_the_best_schedule_so_far() {
    use nix::sys::signal::{Signal, kill};
    let out = scratch("stopped.json", "");
    let mut search = std::process::Command::new(env!("CARGO_BIN_EXE_elbowroom"));
    search.args(["solve", HOTEL, "--objective", "distance", "--schedules", "1000000000000", "-o", &out]);
    let search = search.stdout(std::process::Stdio::null()).stderr(std::process::Stdio::piped()).spawn().unwrap();
    let catches_ctrl_c = || {
        let status = std::fs::read_to_string(format!("/proc/{}/status", search.id())).unwrap();
        let caught = status.lines().find_map(|line| line.strip_prefix("SigCgt:")).unwrap();
        assert!(!status.contains("zombie"), "the command ended by itself");
        u64::from_str_radix(caught.trim(), 16).unwrap() >> (Signal::SIGINT as u32 - 1) & 1 == 1
    };
    while !catches_ctrl_c() {
        std::thread::yield_now();
    }
    kill(nix::unistd::Pid::from_raw(search.id() as i32), Signal::SIGINT).unwrap();
    let outcome = search.wait_with_output().unwrap();
    assert_eq!(outcome.status.code(), Some(0));
    assert_mentions(&String::from_utf8(outcome.stderr).unwrap(), &["the best schedule so far"]);
    assert_eq!(run(&["check", &out, &out]).code, 0);
}

#[test]
fn refusals_exit_2_and_print_nothing_on_standard_output() {
    let huge = scratch("huge.json", "");
    std::fs::File::create(&huge).unwrap().set_len(300 << 20).unwrap();
    for (arguments, expected) in [
        (&["solve", "missing.json"][..], "\"missing.json\": it cannot be read"),
        (&["solve", HOTEL, "--rule", "mdr,fast"], "\"fast\" is not a rule"),
        (&["solve", HOTEL, "--congestion", "loose"], "strict, averaged, exclusive, off"),
        (&["check", HOTEL, HOTEL], "Give a schedule file"),
        (&["inspect", &huge], "256 MiB"),
    ] {
        let outcome = run(arguments);
        assert_eq!((outcome.code, &*outcome.out), (2, ""), "{arguments:?}");
        assert_mentions(&outcome.err, &[expected]);
    }
}

#[test]
fn pins_that_no_pass_can_keep_exit_3_without_calling_the_project_impossible() {
    let task = |id| json!({"id": id, "duration": 3, "needs": [{"resource": "crane"}]});
    let project = json!({
        "resources": [{"id": "crane", "capacity": 1}],
        "tasks": [task("a"), task("b"), {"id": "opening", "duration": 1, "pinned": 4}],
        "links": [{"from": "a", "to": "opening"}, {"from": "b", "to": "opening"}],
    });
    let outcome = run(&["solve", &scratch("pins.json", project)]);
    assert_eq!(outcome.code, 3);
    assert_mentions(&outcome.err, &["Task \"opening\"", "one may exist", "2 periods late"]);
}

#[test]
fn the_project_in_the_help_solves() {
    let help = run(&["--help"]).out;
    let sample = &help[help.find('{').unwrap()..=help.rfind('}').unwrap()];
    assert_eq!(solve(&serde_json::from_str(sample).unwrap(), "")["makespan"], 3 * 480 + 240);
}

#[test]
fn explain_follows_a_wait_back_to_the_start_in_the_schedule_that_is_asked_for() {
    let five = "www/examples/five-workers.json";
    let by_rule = run(&["explain", five, "a4", "--rule", "mdr"]).out;
    let lines: Vec<&str> = by_rule.lines().collect();
    assert_eq!(lines[0], "A4 starts period 18");
    assert_mentions(lines[1], &["Waits 18 periods for", "× worker from A3 in", "travel"]);
    assert_mentions(&by_rule, &["A1 starts period 0\n  Starts with the project.", "rule mdr"]);

    let schedule = scratch("five.schedule.json", printed(&["solve", five, "--rule", "mdr", "--json"]));
    assert_eq!(run(&["explain", five, "A4", "--schedule", &schedule]).out.lines().nth(1), Some(lines[1]));
    assert_mentions(&run(&["explain", five, "A4", "--unlevelled"]).out, &["A4 starts period 0"]);
}

#[test]
fn explain_names_the_tasks_that_might_be_meant() {
    let outcome = run(&["explain", HOTEL, "room 10"]);
    assert_eq!(outcome.code, 2);
    assert_mentions(&outcome.err, &["\"room 10\"", "no such task", "104"]);
}

#[test]
fn scenarios_and_a_freeze_outlast_a_conversion_and_a_faulty_scenario_locks_nothing() {
    let project = json!({
        "frozen_until": 4, "workspaces": [{"id": "hall", "unlimited": true}],
        "tasks": [{"id": "a", "duration": 2, "pinned": 1, "frozen": true}, {"id": "b", "duration": 2}],
    });
    let mut kept = project.clone();
    kept["scenarios"] =
        json!([{"name": "Plan B", "project": project}, {"name": "Broken", "project": {"tasks": [{"id": "a"}]}}]);
    let (source, out) = (scratch("scenarios.json", kept), scratch("scenarios-again.json", ""));
    assert_mentions(&run(&["convert", &source, &out]).err, &["The scenario \"Broken\" was left out", "duration"]);
    let scenarios = &file(&out)["scenarios"];
    assert_eq!(scenarios.as_array().unwrap().len(), 1);
    for field in ["tasks", "workspaces", "frozen_until"] {
        assert_eq!([&scenarios[0]["project"][field], &file(&out)[field]], [&project[field]; 2]);
    }
    assert_eq!(printed(&["solve", &out, "--json", "--rule", "lft"])["tasks"][1]["start"], 4);
}
