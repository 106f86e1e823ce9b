//! The rules of P6 and MS Project for progress, suspensions and manual summaries, beyond the one case of each in
//! `tests/cases/faults`.

use super::exports::assert_reads_back;
use super::files::*;

fn fault_case(name: &str, edits: &[[&str; 2]]) -> File {
    File::of(edited(&File::case(&format!("faults/{name}")).text(), edits))
}

#[test]
fn each_case_levels_and_keeps_its_dates_in_either_tool() {
    for name in [
        "future-actual.xer",
        "future-actual-start.xer",
        "lag-into-finished.xer",
        "mandatory-past.xer",
        "started-float.xer",
        "p6-future-suspend.xer",
        "p6-rsrc-lag.xer",
        "p6-twice-in-turn.xer",
        "p6-project-options.pmxml",
        "manual-summary.xml",
        "msp-fixed-duration.xml",
        "msp-peak-units.xml",
    ] {
        let file = fault_case(name, &[]);
        assert_eq!(file.converted("json").cpm(), file.cpm(), "{name}");
        let levelled = file.levelled();
        for ending in ["xml", "xer", "pmxml"] {
            assert_reads_back(&levelled, &levelled.converted(ending), ending);
        }
    }
}

#[test]
fn a_future_actual_finish_holds_work_back_only_under_actual_dates() {
    let start = |rule: &str| fault_case("future-actual.xer", &[]).with(&["--out-of-sequence", rule]).early("T1");
    assert!(start("retained").starts_with("03-08T08:00"));
    assert!(start("override").starts_with("03-08T08:00"));
    assert!(start("actual-dates").starts_with("03-09T08:00"));
    // The lag has not begun to run out.
    assert!(fault_case("future-actual.xer", &[["PR_FS\t0", "PR_FS\t16"]]).early("T1").starts_with("03-10T08:00"));
}

#[test]
fn a_future_actual_start_stays_on_record_while_the_rest_of_the_work_runs_from_the_data_date() {
    let schedule = fault_case("future-actual-start.xer", &[]).levelled().json()["schedule"].take();
    let dates = ["start", "resume", "finish"].map(|field| &schedule["tasks"][0][field]);
    assert_eq!(dates, ["2027-03-15T08:00", "2027-03-08T08:00", "2027-03-12T16:00"]);
}

#[test]
fn a_lead_into_finished_work_counts_too_but_only_with_retained_logic() {
    let file = fault_case("lag-into-finished.xer", &[["PR_SS\t24", "PR_FS\t-16"]]);
    assert_eq!(file.early("A30"), "03-18T08:00 03-19T16:00");
    assert_eq!(file.with(&["--out-of-sequence", "override"]).early("A30"), "03-08T08:00 03-09T16:00");
}

#[test]
fn work_under_way_keeps_the_float_that_its_unexpired_lag_leaves() {
    // A longer task beside the two gives both five days of float.
    let other = "%R\t12\t1\t5\t4\tTT_Task\tTK_NotStart\tU3\tOther\t120\t120\n%T\tTASKPRED";
    assert!(fault_case("started-float.xer", &[["%T\tTASKPRED", other]]).late("U1").starts_with("03-15T08:00"));
}

#[test]
fn a_missed_mandatory_date_shows_as_negative_float() {
    let file = xer(&[
        "PROJECT proj_id=1 clndr_id=10 plan_start_date=2027-03-01_08:00 last_recalc_date=2027-03-08_08:00",
        "TASK task_id=1 task_code=A target_drtn_hr_cnt=16 cstr_type=CS_MANDSTART cstr_date=2027-03-02_08:00",
    ]);
    assert_eq!([&file.early("A")[..11], &file.late("A")[..11]], ["03-08T08:00", "03-02T08:00"]);
    assert!(file.levelled().scheduled("A").starts_with("03-08T08:00"));
}

#[test]
fn work_stops_at_its_suspend_date_and_the_rest_follows_its_resume_date() {
    let finish = |edits: &[[&str; 2]]| fault_case("p6-future-suspend.xer", edits).early("A101");
    assert_eq!(finish(&[["\t24\t80", "\t80\t80"]]), "03-10T08:00 04-06T16:00");
    assert_eq!(finish(&[["2027-03-19 16:00", "2027-03-11 12:00"]]), "03-10T08:00 04-06T12:00");
    assert_eq!(finish(&[["2027-03-19 16:00", "2027-03-05 16:00"]]), "04-05T08:00 04-07T16:00");
    let file = fault_case("p6-future-suspend.xer", &[]);
    assert_mentions(&file.levelled().converted("xer").text(), &["2027-03-19 16:00\t2027-04-05 08:00"]);
}

#[test]
fn links_from_a_manual_summary_go_by_its_own_dates_however_long_its_tasks_are() {
    let longer = fault_case("manual-summary.xml", &[["PT16H", "PT160H"]]);
    assert_eq!(longer.early("3"), "03-15T08:00 03-15T17:00");
    assert_mentions(&longer.warnings(), &["scheduled manually"]);
    let from_start =
        fault_case("manual-summary.xml", &[["<Type>1</Type>", "<Type>3</Type>"], ["<LinkLag>0", "<LinkLag>4800"]]);
    assert_eq!(from_start.early("3"), "03-02T08:00 03-02T17:00");
    let automatic = fault_case("manual-summary.xml", &[["<Manual>1", "<Manual>0"]]);
    assert_eq!(automatic.early("3"), "03-03T08:00 03-03T17:00");
}

#[test]
fn only_a_fixed_duration_ignores_its_resources_leave() {
    let fixed_units =
        fault_case("msp-fixed-duration.xml", &[["<Manual>0</Manual><Type>1", "<Manual>0</Manual><Type>0"]]);
    assert_eq!(fixed_units.early("1"), "03-01T08:00 03-09T17:00");
}

#[test]
fn the_report_blames_the_file_only_with_evidence() {
    let cause = |lag: &str, start: &str| {
        let file = xer(&[
            "TASK task_id=1 task_code=A target_drtn_hr_cnt=16 early_start_date=2027-03-01_08:00 early_end_date=2027-03-02_17:00",
            &format!(
                "TASK task_id=2 task_code=B target_drtn_hr_cnt=8 early_start_date=2027-{start}_08:00 early_end_date=2027-{start}_17:00"
            ),
            &format!("TASKPRED task_id=2 pred_task_id=1 pred_type=PR_FS lag_hr_cnt={lag}"),
        ]);
        item(&file.report()["differences"], "B")["cause"].as_str().unwrap().to_string()
    };
    assert_mentions(&cause("0", "03-01"), &["before its predecessor \"A\" finishes", "not rescheduled"]);
    // A lag or a calendar that was misread would give these dates too.
    for unexplained in [cause("16", "03-03"), cause("0", "03-10")] {
        assert!(unexplained.contains("could not explain") && !unexplained.contains("rescheduled"), "{unexplained}");
    }
}

#[test]
fn the_stored_dates_say_whether_ms_project_honoured_a_constraint() {
    for (setting, stored) in [(0, "03-02"), (1, "03-02"), (0, "03-08"), (1, "03-08")] {
        let first = "UID=1 Duration=PT40H Start=2027-03-01T08:00:00 Finish=2027-03-05T17:00:00";
        let second = format!(
            "UID=2 Duration=PT8H Start=2027-{stored}T08:00:00 Finish=2027-{stored}T17:00:00 ConstraintType=2 ConstraintDate=2027-03-02T08:00:00 {}",
            after("1")
        );
        let file = mspdi(&format!("HonorConstraints={setting}"), "", &[first, &second]);
        assert_eq!(file.early("2"), format!("{stored}T08:00 {stored}T17:00"), "{setting}");
    }
}
