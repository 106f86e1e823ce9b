//! Files that their own tool schedules are levelled, whatever is odd about them.

use super::files::*;

/// Two activities of two days that each need a unit of one resource.
fn rivals(limit: &str, [first, second]: [&str; 2], more: &[&str]) -> File {
    let rows = [
        "RSRC rsrc_id=5 rsrc_short_name=Crane",
        &format!("RSRCRATE rsrc_id=5 max_qty_per_hr={limit}"),
        &format!("TASK task_id=1 target_drtn_hr_cnt=16 {first}"),
        &format!("TASK task_id=2 target_drtn_hr_cnt=16 {second}"),
        "TASKRSRC task_id=1 rsrc_id=5 target_qty_per_hr=1",
        "TASKRSRC task_id=2 rsrc_id=5 target_qty_per_hr=1",
    ];
    xer(&[&rows, more].concat())
}

fn days(file: &File) -> i64 {
    file.levelled().json()["schedule"]["makespan"].as_i64().unwrap() / 480
}

const FREE: [&str; 2] = ["guid=a", "guid=b"];

#[test]
fn a_missing_limit_is_none_a_low_one_is_raised_and_the_user_can_give_another() {
    assert_eq!(["", "0", "0.5", "1", "2"].map(|limit| days(&rivals(limit, FREE, &[]))), [2, 2, 4, 4, 2]);
    assert_mentions(&rivals("", FREE, &[]).warnings(), &["no limit", "--limit", "\"Crane\""]);
    assert_mentions(&rivals("0.5", FREE, &[]).warnings(), &["Crane: 0.5 to 1"]);
    assert_eq!(days(&rivals("", FREE, &[]).with(&["--limit", "crane=1"])), 4);
    assert_mentions(&rivals("", FREE, &[]).with(&["--limit", "Hoist=1"]).refusal(), &["\"Hoist\"", "\"Crane\""]);
    assert_eq!(
        item(&rivals("0.5", FREE, &[]).converted("pmxml").project()["resources"], "Crane")["stated_capacity"],
        0.5
    );
}

#[test]
fn nothing_waits_for_a_material_and_a_resource_listed_twice_is_needed_twice() {
    let material =
        File::of(rivals("1", FREE, &[]).text().replace("rsrc_short_name\n%R\t5\tCrane", "rsrc_type\n%R\t5\tRT_Mat"));
    assert_eq!(days(&material), 2);
    assert_eq!(days(&rivals("2", FREE, &["TASKRSRC task_id=2 rsrc_id=5 target_qty_per_hr=1"])), 4);
}

#[test]
fn the_files_dates_stay_as_a_baseline_with_their_overloads() {
    let levelled = File::of(TOWER).levelled();
    assert_eq!(
        item(&levelled.json()["tasks"], "A120")["baseline"]["dates"],
        json!(["2027-03-10T08:00", "2027-03-12T17:00"])
    );
    assert_eq!(
        levelled.report()["overloads"],
        json!([{"resource": "PL", "limit": 2, "peak": 4, "first": "2027-03-10T08:00", "length": 480}])
    );
}

#[test]
fn finished_work_never_moves_and_the_checker_sees_it_if_it_does() {
    let levelled = File::of(TOWER).levelled();
    assert_eq!(levelled.scheduled("A100"), "03-01T08:00 03-03T17:00");
    let schedule = levelled.json()["schedule"].take();
    assert_eq!(
        *item(&schedule["tasks"], "A110"),
        json!({"id": "A110", "start": "2027-03-04T08:00", "resume": "2027-03-08T08:00", "finish": "2027-03-08T17:00"})
    );
    for (old, new, breach) in [
        ("2027-03-03T17:00", "2027-03-04T17:00", "progress: \"A100\" is finished"),
        ("\"resume\":\"2027-03-08T08:00\"", "\"resume\":\"2027-03-05T08:00\"", "release: \"A110\""),
        (
            "\"A310\",\"start\":\"2027-03-11T08:00\"",
            "\"A310\",\"start\":\"2027-03-12T08:00\"",
            "duration: \"A310\" stretches",
        ),
    ] {
        let verdict = File::of(TOWER).run("check", &[&File::of(edited(&schedule.to_string(), &[[old, new]])).path]);
        assert_eq!(verdict.code, 1, "{}", verdict.err);
        assert_mentions(&verdict.out, &[breach]);
    }
}

#[test]
fn work_under_way_goes_first_and_is_levelled_where_it_overlaps() {
    let started = "status_code=TK_Active act_start_date=2027-02-26_08:00 remain_drtn_hr_cnt=8";
    let urgent = ["TASK task_id=3 target_drtn_hr_cnt=80", "TASKPRED task_id=3 pred_task_id=1"];
    assert_eq!(rivals("1", ["guid=a", started], &urgent).levelled().scheduled("2"), "02-26T08:00 03-01T17:00");
    assert_eq!(days(&rivals("1", [started; 2], &[])), 2);
}

#[test]
fn mandatory_dates_stay_although_they_break_a_link_and_a_limit_unless_they_may_move() {
    let fixed = ["01", "02"].map(|day| format!("cstr_type=CS_MANDSTART cstr_date=2027-03-{day}_08:00"));
    let more = [
        "TASKPRED task_id=2 pred_task_id=1",
        "TASK task_id=3 target_drtn_hr_cnt=8",
        "TASKRSRC task_id=3 rsrc_id=5 target_qty_per_hr=1",
    ];
    let file = rivals("1", [&fixed[0], &fixed[1]], &more);
    assert_mentions(&file.warnings(), &["break the links into these tasks", "overload these resources"]);
    let kept = file.levelled();
    assert_eq!(
        ["1", "2", "3"].map(|id| kept.scheduled(id)),
        ["03-01T08:00 03-02T17:00", "03-02T08:00 03-03T17:00", "03-04T08:00 03-04T17:00"]
    );
    assert_eq!(file.with(&["--fixed-dates", "move"]).levelled().scheduled("2"), "03-03T08:00 03-04T17:00");
}

#[test]
fn what_leads_to_a_mandatory_date_is_done_in_time_for_it_if_it_can_be() {
    let more = [
        "TASK task_id=3 target_drtn_hr_cnt=8 cstr_type=CS_MANDSTART cstr_date=2027-03-03_08:00",
        "TASKPRED task_id=3 pred_task_id=2",
        "TASK task_id=4 target_drtn_hr_cnt=80",
        "TASKPRED task_id=4 pred_task_id=1",
    ];
    assert_eq!(rivals("1", FREE, &more).levelled().scheduled("2"), "03-01T08:00 03-02T17:00");
}

#[test]
fn the_lower_bound_counts_a_crews_work_on_another_calendar() {
    let schedule = rivals("1", ["clndr_id=11"; 2], &[]).levelled().json()["schedule"].take();
    assert_eq!([&schedule["lower_bound"], &schedule["makespan"]], [4 * 480; 2]);
}

#[test]
fn the_summary_gives_the_unlevelled_finish_and_names_limits_that_look_like_defaults() {
    let summary = |tasks: usize, options: &[&str]| {
        let rows: String = (0..tasks).map(|nth| format!("<Task><UID>{}</UID><Duration>PT8H</Duration><Start>2027-03-01T08:00:00</Start><Finish>2027-03-01T17:00:00</Finish></Task>", nth + 1)).collect();
        let assignments: String = (1..=tasks)
            .map(|uid| elements(&format!("<Assignment> TaskUID={uid} ResourceUID=1 </Assignment>")))
            .collect();
        let rest = elements("<Resources><Resource> UID=1 Name=Gang MaxUnits=1 </Resource></Resources>");
        let file = File::of(format!(
            "<Project><StartDate>2027-03-01T08:00:00</StartDate><Tasks>{rows}</Tasks>{rest}<Assignments>{assignments}</Assignments></Project>"
        ));
        file.with(options).run("solve", &["--rule", "lft"]).out
    };
    assert_mentions(
        &summary(4, &[]),
        &[
            "Finish    2027-03-04T17:00",
            "2027-03-01T17:00, unlevelled",
            "\"Gang\" has 1, which looks like a default",
            "use 4",
        ],
    );
    assert!(!summary(2, &[]).contains("default"));
    assert!(!summary(4, &["--limit", "Gang=1.2"]).contains("default"));
}
