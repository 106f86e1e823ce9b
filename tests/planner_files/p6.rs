//! P6's rules, each on a file small enough to work out by hand.

use super::files::*;

/// Activity 2 takes a day and follows activity 1, which takes three; activity 3 takes ten, and sets the finish on 12 March.
fn constrained(fields: &str) -> File {
    let second = format!("TASK task_id=2 target_drtn_hr_cnt=8 {fields}");
    xer(&[
        "TASK task_id=1 target_drtn_hr_cnt=24",
        &second,
        "TASK task_id=3 target_drtn_hr_cnt=80",
        "TASKPRED task_id=2 pred_task_id=1",
    ])
}

#[test]
fn each_constraint_moves_the_dates_that_it_should() {
    for (kind, date, early, late) in [
        ("MSOA", "08_08", "08", "12"),
        ("MEOA", "08_17", "08", "12"),
        ("MSOB", "08_08", "04", "08"),
        ("MEOB", "08_17", "04", "08"),
        ("MSO", "08_08", "08", "08"),
        ("MEO", "08_17", "08", "08"),
        ("MSO", "02_08", "04", "02"),
        ("MANDSTART", "02_08", "02", "02"),
        ("MANDFIN", "02_17", "02", "02"),
        ("ALAP", "02_17", "12", "12"),
    ] {
        let file = constrained(&format!("cstr_type=CS_{kind} cstr_date=2027-03-{date}:00"));
        assert_eq!(
            [file.early("2"), file.late("2")],
            [early, late].map(|day| format!("03-{day}T08:00 03-{day}T17:00")),
            "{kind} {date}"
        );
    }
    let both =
        constrained("cstr_type=CS_MSOA cstr_date=2027-03-05_08:00 cstr_type2=CS_MEOB cstr_date2=2027-03-09_17:00");
    assert_eq!(item(&both.cpm(), "2")["total_float"], 2 * 480);
}

#[test]
fn as_late_as_possible_uses_up_only_free_float() {
    let rows = [
        "TASK task_id=1 target_drtn_hr_cnt=8 cstr_type=CS_ALAP",
        "TASK task_id=2 target_drtn_hr_cnt=8 cstr_type=CS_MSOA cstr_date=2027-03-04",
    ];
    let file = xer(&[rows[0], rows[1], "TASK task_id=3 target_drtn_hr_cnt=80", "TASKPRED task_id=2 pred_task_id=1"]);
    assert_eq!(
        [file.early("1"), file.late("1"), file.levelled().scheduled("1")],
        ["03-03T08:00 03-03T17:00", "03-11T08:00 03-11T17:00", "03-03T08:00 03-03T17:00"]
    );
}

#[test]
fn late_dates_count_back_from_a_must_finish_date_or_from_each_open_end() {
    let project = "PROJECT proj_id=1 clndr_id=10 plan_start_date=2027-03-01 plan_end_date=2027-03-08";
    assert_eq!(xer(&[project, "TASK task_id=1 target_drtn_hr_cnt=8"]).late("1"), "03-05T08:00 03-05T17:00");
    let tasks = ["TASK task_id=1 target_drtn_hr_cnt=8", "TASK task_id=2 target_drtn_hr_cnt=80"];
    assert_eq!(
        xer(&["SCHEDOPTIONS sched_open_critical_flag=Y", tasks[0], tasks[1]]).late("1"),
        "03-01T08:00 03-01T17:00"
    );
}

#[test]
fn a_start_milestone_waits_for_its_calendar_and_a_finish_milestone_does_not() {
    for (kind, milestone, next) in
        [("TT_Mile", "03-08T08:00", "03-08T08:00"), ("TT_FinMile", "03-05T17:00", "03-06T08:00")]
    {
        let links = ["TASKPRED task_id=2 pred_task_id=1", "TASKPRED task_id=3 pred_task_id=2"];
        let file = xer(&[
            "TASK task_id=1 target_drtn_hr_cnt=40",
            &format!("TASK task_id=2 task_type={kind}"),
            "TASK task_id=3 clndr_id=11 target_drtn_hr_cnt=8",
            links[0],
            links[1],
        ]);
        assert_eq!(
            [&file.early("2")[..11], &file.early("3")[..11], &file.levelled().scheduled("3")[..11]],
            [milestone, next, next]
        );
    }
}

#[test]
fn a_level_of_effort_and_a_wbs_summary_stretch_and_delay_nothing() {
    assert_eq!(File::of(TOWER).levelled().scheduled("A310"), "03-11T08:00 03-23T17:00");
    let overview = File::of(edited(TOWER, &[["108\t1\t20\t10\tTT_LOE", "108\t1\t22\t10\tTT_WBS"]]));
    assert_eq!(
        [overview.early("A310"), overview.early("A300")],
        ["03-09T08:00 03-19T17:00", "03-19T17:00 03-19T17:00"]
    );
}

/// On 8 March, 1 has three days left; 2 follows it but has started, and 3 follows it but is finished; 4 follows 3.
fn out_of_sequence(options: &str) -> File {
    xer(&[
        "PROJECT proj_id=1 clndr_id=10 plan_start_date=2027-03-01 last_recalc_date=2027-03-08",
        &format!("SCHEDOPTIONS {options}"),
        "TASK task_id=1 status_code=TK_Active act_start_date=2027-03-04_08:00 target_drtn_hr_cnt=40 remain_drtn_hr_cnt=24",
        "TASK task_id=2 status_code=TK_Active act_start_date=2027-03-05_08:00 target_drtn_hr_cnt=16 remain_drtn_hr_cnt=8",
        "TASK task_id=3 status_code=TK_Complete act_start_date=2027-03-01_08:00 act_end_date=2027-03-04_17:00",
        "TASK task_id=4 target_drtn_hr_cnt=8",
        "TASKPRED task_id=2 pred_task_id=1",
        "TASKPRED task_id=3 pred_task_id=1",
        "TASKPRED task_id=4 pred_task_id=3 lag_hr_cnt=16",
    ])
}

#[test]
fn remaining_work_waits_as_the_scheduling_options_say() {
    let starts = |file: File| ["2", "4"].map(|id| file.early(id)[3..5].to_string());
    assert_eq!(starts(out_of_sequence("sched_retained_logic=Y sched_progress_override=N")), ["11", "12"]);
    assert_eq!(starts(out_of_sequence("sched_retained_logic=N sched_progress_override=N")), ["11", "09"]);
    assert_eq!(starts(out_of_sequence("sched_retained_logic=N sched_progress_override=Y")), ["08", "09"]);
    assert_eq!(
        starts(out_of_sequence("sched_retained_logic=Y").with(&["--out-of-sequence", "override"])),
        ["08", "09"]
    );
    assert_eq!(out_of_sequence("sched_retained_logic=Y").early("3"), "03-01T08:00 03-04T17:00");
}

#[test]
fn a_resource_dependent_activity_works_on_its_resources_calendar() {
    let rows = ["RSRC rsrc_id=5 rsrc_short_name=Pump clndr_id=11", "TASKRSRC task_id=1 rsrc_id=5"];
    let finishes = ["TT_Task", "TT_Rsrc"].map(|kind| {
        xer(&[&format!("TASK task_id=1 task_type={kind} target_drtn_hr_cnt=48"), rows[0], rows[1]]).early("1")
    });
    assert_eq!(finishes, ["03-01T08:00 03-08T17:00", "03-01T08:00 03-06T17:00"]);
}

#[test]
fn the_largest_project_is_opened_unless_another_is_named() {
    assert_mentions(&File::of(TOWER).warnings(), &["2 projects", "\"TOWER\"", "--project", "\"SHED\""]);
    assert_eq!(column(&File::of(TOWER).with(&["--project", "shed"]).cpm(), "id"), json!(["S100"]));
    assert_mentions(
        &File::of(TOWER).with(&["--project", "Barn"]).refusal(),
        &["no project \"Barn\"", "\"TOWER\" and \"SHED\""],
    );
}

#[test]
fn a_link_from_another_project_holds_by_that_projects_dates() {
    let linked = File::of(edited(
        TOWER,
        &[["%R\t1\t102\t101\t1\t1", "%R\t20\t109\t106\t2\t1\tPR_FS\t8\r\n%R\t1\t102\t101\t1\t1"]],
    ))
    .with(&["--project", "SHED"]);
    assert_eq!(linked.early("S100"), "03-23T08:00 03-23T17:00");
    assert_mentions(&linked.warnings(), &["another project"]);
}

#[test]
fn the_project_file_holds_the_outline_codes_progress_and_resources() {
    let saved = File::of(TOWER).converted("json");
    let project = saved.json();
    assert_eq!(
        project["summaries"],
        json!([{"id": "TOWER.L1", "name": "Level 1"}, {"id": "TOWER.L2", "name": "Level 2"}])
    );
    assert_eq!(project["codes"], json!([{"id": "Trade", "values": [{"id": "WET", "name": "Wet trades"}]}]));
    let [screed, plaster] = ["A110", "A200"].map(|id| item(&project["tasks"], id));
    assert_eq!(screed["progress"], json!({"start": "2027-03-04T08:00", "remaining": "1d"}));
    assert_eq!(
        [&plaster["name"], &plaster["parent"], &plaster["codes"]],
        [&json!("Plaster level 2, 6\" walls"), &json!("TOWER.L2"), &json!({"Trade": "WET"})]
    );
    assert_eq!(saved.converted("json").text(), saved.text());
    assert_eq!((saved.cpm(), &saved.report()["notes"]), (File::of(TOWER).cpm(), &File::of(TOWER).report()["notes"]));
}

#[test]
fn the_xml_form_and_every_way_of_saving_give_the_same_project() {
    let (project, xml) = (File::of(TOWER).project(), File::of(TOWER).converted("pmxml"));
    for bytes in savings(TOWER) {
        assert_eq!(File::of(bytes).project(), project);
    }
    for bytes in savings(&xml.text()) {
        assert_eq!(File::of(bytes).project(), xml.project());
    }
    assert_eq!(xml.cpm(), File::of(TOWER).cpm());
    for part in ["calendars", "resources", "codes", "summaries", "data_date"] {
        assert_eq!(xml.project()[part], project[part], "{part}");
    }
}

#[test]
fn an_expected_finish_is_named_in_the_report() {
    let file = xer(&["TASK task_id=1 proj_id=1 task_code=A remain_drtn_hr_cnt=8 expect_end_date=2027-03-19_17:00"]);
    assert_mentions(&file.warnings(), &["expected finish", "\"A\""]);
}
