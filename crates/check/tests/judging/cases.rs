//! One small case for each rule. The dates are worked out by hand, and no solver takes part.

use elbowroom_check::{Broken, Violation, check, clashes};
use model::*;
use serde_json::{Value, json};
use test_support::opened;

const VALID: [&str; 0] = [];

/// A schedule in which the remaining work of each task starts at the given tick.
fn schedule_at(project: &Project, starts: &[i64]) -> Schedule {
    assert_eq!(starts.len(), project.tasks.len());
    let span = |(task, &start): (&Task, &i64)| {
        let is_as_given = task.planning.is_done() || task.planning.role.stretches();
        let length = if is_as_given { task.duration } else { task.work_left() };
        Span { start: Instant(start), finish: Instant(start + length.0) }
    };
    let spans: IdVec<TaskId, Span> = project.tasks.iter().zip(starts).map(span).collect();
    let makespan = WorkTime(spans.iter().map(|span| span.finish.0).max().unwrap());
    Schedule { spans, makespan, ..Schedule::default() }
}

fn breaches_of(file: &Value, starts: &[i64], change: impl FnOnce(&mut Schedule)) -> Vec<String> {
    let document = opened(file.clone());
    let mut schedule = schedule_at(&document.project, starts);
    change(&mut schedule);
    check(&document.project, &document.geometry, &schedule).unwrap().iter().map(Violation::to_string).collect()
}

fn breaches(file: &Value, starts: &[i64]) -> Vec<String> {
    breaches_of(file, starts, |_| {})
}

/// The schedule is valid, and starting its last task one period sooner gives exactly this breach.
#[track_caller]
fn assert_last_is_tight(file: &Value, starts: &[i64], expected: &str) {
    assert_eq!(breaches(file, starts), VALID);
    let mut sooner = starts.to_vec();
    *sooner.last_mut().unwrap() -= 1;
    assert_eq!(breaches(file, &sooner), [expected]);
}

/// As [`assert_last_is_tight`], for a last task "z" that a date holds back.
#[track_caller]
fn assert_released(file: &Value, starts: &[i64]) {
    let start = starts.last().unwrap();
    let expected = format!(r#"release: "z" starts at period {}, but may not before period {start}"#, start - 1);
    assert_last_is_tight(file, starts, &expected);
}

#[track_caller]
fn assert_lateness(file: &Value, starts: &[i64], lateness: i64) {
    let stated = |lateness| breaches_of(file, starts, |schedule| schedule.lateness = Some(WorkTime(lateness)));
    assert_eq!(stated(lateness), VALID);
    assert_eq!(stated(99), [format!("figure: the lateness is stated as 99, but the tasks give {lateness}")]);
}

fn with_conventions(file: &Value, conventions: Value) -> Value {
    let mut file = file.clone();
    file["conventions"] = conventions;
    file
}

fn constrained(kind: &str, date: i64, is_mandatory: bool) -> Value {
    let constraints = json!([{"type": kind, "date": date, "mandatory": is_mandatory}]);
    json!({"id": "z", "duration": 2, "constraints": constraints})
}

/// The task "z" follows a task that takes 8 periods.
fn after_long_task(task: Value) -> Value {
    json!({"tasks": [{"id": "a", "duration": 8}, task], "links": [{"from": "a", "to": "z"}]})
}

#[test]
fn the_dates_of_a_summary_hold_for_every_task_under_it() {
    let file = json!({
        "summaries": [{"id": "top", "not_before": 4, "deadline": 5}, {"id": "inner", "parent": "top", "deadline": 9}],
        "tasks": [{"id": "z", "duration": 3, "parent": "inner"}],
    });
    assert_released(&file, &[4]);
    assert_lateness(&file, &[4], 2);
}

#[test]
fn a_link_into_a_summary_holds_back_every_task_under_it() {
    let file = json!({
        "summaries": [{"id": "top"}, {"id": "inner", "parent": "top"}],
        "tasks": [{"id": "a", "duration": 3}, {"id": "z", "duration": 1, "parent": "inner"}],
        "links": [{"from": "a", "to": "top", "lag": 2}],
    });
    let expected = r#"link: "z" is 1 period too early for its FS link from "start of summary top""#;
    assert_last_is_tight(&file, &[0, 5], expected);
}

#[test]
fn a_link_from_a_summary_counts_from_its_rolled_up_dates() {
    let file = |kind| {
        json!({
            "summaries": [{"id": "top"}, {"id": "inner", "parent": "top"}],
            "tasks": [
                {"id": "a", "duration": 3, "parent": "top"},
                {"id": "b", "duration": 9, "parent": "inner"},
                {"id": "z", "duration": 1},
            ],
            "links": [{"from": "top", "to": "z", "type": kind, "lag": 1}],
        })
    };
    let expected = r#"link: "z" is 1 period too early for its FS link from "finish of summary top""#;
    assert_last_is_tight(&file("FS"), &[4, 2, 12], expected);
    let expected = r#"link: "z" is 1 period too early for its SS link from "first start of summary top""#;
    assert_last_is_tight(&file("SS"), &[4, 2, 3], expected);
    assert_last_is_tight(&file("SS"), &[2, 4, 3], expected);
}

#[test]
fn a_cycle_through_a_summary_is_a_fault() {
    let document = opened(json!({
        "summaries": [{"id": "top"}],
        "tasks": [{"id": "a", "duration": 1, "parent": "top"}, {"id": "b", "duration": 1}],
        "links": [{"from": "top", "to": "b"}, {"from": "b", "to": "a"}],
    }));
    let fault = check(&document.project, &document.geometry, &schedule_at(&document.project, &[0, 1])).unwrap_err();
    assert_eq!(fault.code, Code::Cycle);
}

#[test]
fn constraints_hold_a_task_back_or_give_it_a_deadline() {
    let file = |kind| json!({"tasks": [constrained(kind, 6, false)]});
    for (kind, first_start) in [("start-on-or-after", 6), ("start-on", 6), ("finish-on-or-after", 4), ("finish-on", 4)]
    {
        assert_released(&file(kind), &[first_start]);
    }
    for (kind, lateness) in [("start-on-or-before", 3), ("start-on", 3), ("finish-on-or-before", 5), ("finish-on", 5)] {
        assert_lateness(&file(kind), &[9], lateness);
    }
}

#[test]
fn mandatory_and_manual_dates_override_links_unless_they_may_move() {
    for kind in ["start-on", "manual"] {
        let file = after_long_task(constrained(kind, 3, true));
        assert_eq!(breaches(&file, &[0, 3]), VALID);
        assert_eq!(breaches(&file, &[0, 8]), [r#"pin: "z" starts at period 8, but is pinned at period 3"#]);

        let file = with_conventions(&file, json!({"fixed_dates": "move"}));
        assert_last_is_tight(&file, &[0, 8], r#"link: "z" is 1 period too early for its FS link from "a""#);
        assert_lateness(&file, &[0, 8], 5);
    }
}

#[test]
fn a_mandatory_limit_fixes_a_task_only_if_the_links_would_pass_it() {
    let passed = after_long_task(constrained("start-on-or-before", 5, true));
    assert_last_is_tight(&passed, &[0, 5], r#"pin: "z" starts at period 4, but is pinned at period 5"#);
    let met = after_long_task(constrained("start-on-or-before", 9, true));
    assert_eq!(breaches(&met, &[4, 9]), [r#"link: "z" is 3 periods too early for its FS link from "a""#]);
    assert_lateness(&met, &[4, 12], 3);
}

#[test]
fn fixed_dates_may_overload_a_crew_but_other_work_keeps_out_of_their_way() {
    let needs = json!([{"resource": "crane"}]);
    let manual = |id| json!({"id": id, "duration": 2, "needs": needs, "constraints": [{"type": "manual", "date": 0}]});
    let file = json!({
        "resources": [{"id": "crane", "capacity": 1}],
        "tasks": [manual("a"), manual("b"), {"id": "z", "duration": 2, "needs": needs}],
    });
    let expected = r#"capacity: at period 1, "a", "b" and "z" hold 3 of "crane", whose capacity is 1"#;
    assert_last_is_tight(&file, &[0, 0, 2], expected);
}

#[test]
fn a_task_that_is_as_late_as_possible_uses_up_the_float_that_its_tool_gives_it() {
    let file = json!({
        "tasks": [
            {"id": "long", "duration": 20},
            {"id": "next", "duration": 2, "not_before": 10},
            {"id": "z", "duration": 3, "as_late_as_possible": true},
        ],
        "links": [{"from": "z", "to": "next"}],
    });
    assert_released(&file, &[0, 18, 7]);
    assert_released(&with_conventions(&file, json!({"tool": "ms-project"})), &[0, 18, 15]);
}

#[test]
fn finished_work_stays_where_it_was_and_holds_nothing() {
    let task = |id| json!({"id": id, "duration": 3, "workspace": "room", "fill": 1, "needs": [{"resource": "crane"}]});
    let mut file = json!({
        "workspaces": [{"id": "room"}],
        "resources": [{"id": "crane", "capacity": 1}],
        "tasks": [task("a"), task("z")],
    });
    file["tasks"][1]["progress"] = json!({"start": 2, "finish": 5});
    assert_last_is_tight(&file, &[2, 2], r#"progress: "z" is finished, and ran from period 2 to period 5"#);
}

#[test]
fn a_task_under_way_has_its_remaining_work_to_do_from_the_data_date_or_its_resume_date() {
    let mut file = json!({"data_date": 4, "tasks": [constrained("start-on-or-after", 20, false)]});
    file["tasks"][0]["progress"] = json!({"start": 1, "remaining": 5});
    assert_released(&file, &[4]);
    let cut_short = breaches_of(&file, &[4], |schedule| schedule.spans[TaskId::new(0)].start = Instant(7));
    assert_eq!(cut_short, [r#"duration: "z" finishes at period 9, but its duration ends at period 12"#]);
    file["tasks"][0]["progress"]["resume"] = json!(6);
    assert_released(&file, &[6]);
    file["tasks"][0]["constraints"][0]["type"] = json!("finish-on-or-after");
    assert_released(&file, &[15]);
}

#[test]
fn ms_projects_data_date_holds_work_back_only_once_there_is_progress() {
    let mut file = json!({"data_date": 4, "tasks": [{"id": "a", "duration": 1}, {"id": "z", "duration": 1}]});
    assert_released(&file, &[4, 4]);
    file["conventions"] = json!({"tool": "ms-project"});
    assert_eq!(breaches(&file, &[0, 0]), VALID);
    file["tasks"][0]["progress"] = json!({"start": 0, "finish": 1});
    assert_released(&file, &[0, 4]);
}

#[test]
fn a_lag_counts_from_an_actual_date() {
    let file = json!({
        "tasks": [{"id": "a", "duration": 2, "progress": {"start": 1, "finish": 3}}, {"id": "z", "duration": 1}],
        "links": [{"from": "a", "to": "z", "lag": 4}],
    });
    assert_released(&file, &[1, 7]);
}

#[test]
fn in_p6_the_rest_of_a_lag_follows_the_remaining_work_unless_it_counts_from_the_actual_start() {
    let file = json!({
        "data_date": 4,
        "tasks": [{"id": "a", "duration": 9, "progress": {"start": 1, "remaining": 5}}, {"id": "z", "duration": 1}],
        "links": [{"from": "a", "to": "z", "type": "SS", "lag": 5}],
    });
    assert_last_is_tight(&file, &[10, 12], r#"link: "z" is 1 period too early for its SS link from "a""#);
    assert_released(&with_conventions(&file, json!({"lag_from_actual_start": true})), &[10, 6]);
}

#[test]
fn work_out_of_sequence_follows_the_projects_convention() {
    let convention = |file: &Value, word| with_conventions(file, json!({"out_of_sequence": word}));
    let mut under_way = after_long_task(json!({"id": "z", "duration": 2, "progress": {"start": 0, "remaining": 1}}));
    under_way["data_date"] = json!(2);
    for word in ["retained", "actual-dates"] {
        let expected = r#"link: "z" is 1 period too early for its FS link from "a""#;
        assert_last_is_tight(&convention(&under_way, word), &[2, 10], expected);
    }
    assert_released(&convention(&under_way, "override"), &[2, 2]);

    let finished = json!({
        "data_date": 2,
        "tasks": [
            {"id": "a", "duration": 8},
            {"id": "b", "duration": 1, "progress": {"start": 0, "finish": 1}},
            {"id": "z", "duration": 1},
        ],
        "links": [{"from": "a", "to": "b"}, {"from": "b", "to": "z"}],
    });
    assert_last_is_tight(&finished, &[2, 0, 10], r#"link: "z" is 1 period too early for its FS link from "b""#);
    for word in ["actual-dates", "override"] {
        assert_released(&convention(&finished, word), &[2, 0, 2]);
    }
}

#[test]
fn only_pinned_work_starts_before_a_freeze_ends() {
    let progress = json!({"start": 0, "remaining": 1});
    let file = json!({
        "frozen_until": 6,
        "tasks": [
            {"id": "a", "duration": 3, "pinned": 4, "frozen": true, "progress": progress},
            {"id": "z", "duration": 1},
        ],
    });
    assert_released(&file, &[4, 6]);
    assert_eq!(breaches(&file, &[5, 6]), [r#"pin: "a" starts at period 5, but is pinned at period 4"#]);
}

#[test]
fn materials_are_not_held_and_take_no_room() {
    let task = |id| json!({"id": id, "duration": 2, "workspace": "room", "needs": [{"resource": "sand", "units": 1}]});
    let mut file = json!({
        "workspaces": [{"id": "room", "volume": 10}],
        "resources": [{"id": "sand", "kind": "material", "capacity": 1, "unit_volume": 8}],
        "tasks": [task("a"), task("b")],
    });
    assert_eq!(breaches(&file, &[0, 0]), VALID);
    file["resources"][0]["kind"] = json!("equipment");
    assert_eq!(breaches(&file, &[0, 0]).len(), 2);
}

#[test]
fn links_pass_through_an_inactive_task_in_no_time() {
    let file = json!({
        "tasks": [{"id": "a", "duration": 3}, {"id": "z", "duration": 5, "kind": "inactive"}],
        "links": [{"from": "a", "to": "z", "lag": 4}],
    });
    assert_last_is_tight(&file, &[0, 3], r#"link: "z" is 1 period too early for its FS link from "a""#);
}

#[test]
fn a_level_of_effort_and_an_overview_stretch_over_other_tasks_and_delay_none() {
    let file = |kind| {
        json!({
            "tasks": [{"id": "a", "duration": 3}, {"id": "b", "duration": 2}, {"id": "z", "duration": 7, "kind": kind}],
            "links": [{"from": "a", "to": "z", "type": "SS"}, {"from": "z", "to": "b", "type": "FF"}],
        })
    };
    for kind in ["level-of-effort", "overview"] {
        let expected = r#"duration: "z" stretches between other tasks, and so runs from period 1 to period 8"#;
        assert_last_is_tight(&file(kind), &[1, 6, 1], expected);
    }
}

/// The rules that a milestone breaks if it lies so many minutes after the project's start on a Monday at 08:00.
fn rules_broken_by_milestone(tool: &str, mut task: Value, minutes: i64) -> Vec<Broken> {
    task["id"] = json!("z");
    task["duration"] = json!(0);
    let document = opened(json!({"start": "2027-03-01T08:00", "conventions": {"tool": tool}, "tasks": [task]}));
    let schedule = schedule_at(&document.project, &[document.project.timescale.origin().0 + minutes]);
    let violations = check(&document.project, &document.geometry, &schedule).unwrap();
    violations.iter().map(|violation| violation.rule).filter(|&rule| rule != Broken::Figure).collect()
}

#[test]
fn only_a_start_milestone_waits_for_working_time() {
    let noon = 4 * 60;
    assert_eq!(rules_broken_by_milestone("p6", json!({"kind": "start-milestone"}), noon), [Broken::Calendar]);
    assert_eq!(rules_broken_by_milestone("p6", json!({"kind": "start-milestone"}), noon + 60), []);
    assert_eq!(rules_broken_by_milestone("p6", json!({"kind": "finish-milestone"}), noon), []);
}

#[test]
fn only_in_ms_project_may_a_tasks_own_date_lie_before_the_projects_start() {
    let task = json!({"not_before": "2027-03-01T07:00"});
    assert_eq!(rules_broken_by_milestone("ms-project", task.clone(), -60), []);
    assert_eq!(rules_broken_by_milestone("ms-project", task.clone(), -61), [Broken::Release]);
    assert_eq!(rules_broken_by_milestone("p6", task, -60), [Broken::Release]);
}

#[test]
fn where_space_is_ignored_the_clashes_are_those_of_the_remaining_work() {
    let task = |id| json!({"id": id, "duration": 3, "workspace": "room", "fill": 0.6});
    let mut file = json!({"congestion": "off", "workspaces": [{"id": "room"}], "tasks": (["a", "b", "c"].map(task))});
    file["tasks"][0]["progress"] = json!({"start": 0, "finish": 3});
    let document = opened(file);
    let schedule = schedule_at(&document.project, &[0, 0, 2]);
    let found = clashes(&document.project, &document.geometry, &schedule, &[]).unwrap();
    let found: Vec<_> = found.into_iter().map(|clash| (clash.at, clash.tasks)).collect();
    assert_eq!(found, [(Instant(2), vec![TaskId::new(1), TaskId::new(2)])]);
}

/// Comparing each task under one summary with each under the other would take 2.5 billion steps.
#[test]
fn a_link_between_two_large_and_deep_summaries_is_checked() {
    const HALF: usize = 50_000;
    let mut project = Project::default();
    let mut tops = Vec::new();
    for half in 0..2 {
        let mut parent = None;
        tops.push(Node::Summary(SummaryId::new(project.summaries.len())));
        for level in 0..limits::NESTING {
            parent =
                Some(project.summaries.push(Summary { id: format!("{half}.{level}"), parent, ..Summary::default() }));
        }
        for nth in 0..HALF {
            let planning = Planning { parent, ..Planning::default() }.into();
            project.tasks.push(Task {
                id: format!("{half}-{nth}"),
                duration: WorkTime(1),
                planning,
                ..Task::default()
            });
        }
    }
    let link =
        SummaryLink { from: tops[0], to: tops[1], kind: LinkKind::FinishStart, lag: WorkTime(0), calendar: None };
    project.summary_links.push(link);
    let mut starts = [vec![0; HALF], vec![1; HALF]].concat();
    starts[HALF + 7] = 0;
    let violations = check(&project, &Default::default(), &schedule_at(&project, &starts)).unwrap();
    let found: Vec<String> = violations.iter().map(Violation::to_string).collect();
    assert_eq!(found, [r#"link: "1-7" is 1 period too early for its FS link from "start of summary 1.0""#]);
}
