//! MS Project's rules, each on a file small enough to work out by hand.

use super::files::*;

#[test]
fn links_on_summaries_hold_all_under_them_and_every_way_of_saving_reads_the_same() {
    let (file, project) = (File::of(CAFE), File::of(CAFE).project());
    assert_eq!([&file.report()["agree"], &file.printed("inspect", &[])["tasks"]], [5, 5]);
    assert_eq!(
        project["links"],
        json!([{"from": "5", "to": "6", "lag": "-50%"}, {"from": "1", "to": "4"}, {"from": "4", "to": "7", "lag": "6d", "calendar": "elapsed"}])
    );
    for bytes in savings(CAFE) {
        assert_eq!(File::of(bytes).project(), project);
    }
}

#[test]
fn a_link_from_a_summarys_start_counts_from_its_first_task() {
    let late = "UID=2 OutlineLevel=2 Duration=PT8H ConstraintType=4 ConstraintDate=2027-03-10";
    let file = mspdi(
        "",
        "",
        &[
            "UID=1 Name=Shell OutlineLevel=1",
            late,
            "UID=3 OutlineLevel=2 Duration=PT8H",
            &format!("UID=4 Duration=PT8H {}", after("1 Type=3 LinkLag=4800")),
        ],
    );
    assert_eq!([file.early("4"), file.levelled().scheduled("4")], ["03-02T08:00 03-02T17:00"; 2]);
}

#[test]
fn constraints_override_links_only_if_they_are_honoured() {
    let start = |honours: u8, fields: &str| {
        let second = format!("UID=2 Duration=PT8H {fields} {}", after("1"));
        mspdi(&format!("HonorConstraints={honours}"), "", &["UID=1 Duration=PT24H", &second, "UID=3 Duration=PT80H"])
            .early("2")[3..5]
            .to_string()
    };
    for (kind, date, honoured, not_honoured) in [
        (2, "02T08", "02", "04"),
        (3, "02T17", "02", "04"),
        (5, "02T08", "02", "04"),
        (7, "09T17", "04", "04"),
        (4, "09T08", "09", "09"),
        (6, "09T17", "09", "09"),
    ] {
        let fields = format!("ConstraintType={kind} ConstraintDate=2027-03-{date}:00:00");
        assert_eq!([start(1, &fields), start(0, &fields)], [honoured, not_honoured], "{kind}");
    }
    assert_eq!(start(0, "Manual=1 Start=2027-03-02T08:00:00 Finish=2027-03-02T17:00:00"), "02");
}

#[test]
fn as_late_as_possible_uses_up_total_float() {
    let file = mspdi(
        "",
        "",
        &[
            "UID=1 Duration=PT8H ConstraintType=1",
            &format!("UID=2 Duration=PT8H {}", after("1")),
            "UID=3 Duration=PT80H",
        ],
    );
    assert_eq!(
        [file.levelled().scheduled("1"), file.early("2")],
        ["03-11T08:00 03-11T17:00", "03-12T08:00 03-12T17:00"]
    );
}

#[test]
fn a_levelling_delay_is_elapsed_time_from_a_working_instant() {
    let file =
        mspdi("", "", &["UID=1 Duration=PT40H", &format!("UID=2 Duration=PT8H LevelingDelay=28800 {}", after("1"))]);
    assert_eq!(
        [file.early("2"), file.levelled().scheduled("2")],
        ["03-10T08:00 03-10T17:00", "03-08T08:00 03-08T17:00"]
    );
}

#[test]
fn a_task_works_when_its_resources_do_and_a_work_week_replaces_the_usual_one() {
    let period = "<TimePeriod> FromDate=2027-03-02T00:00:00 ToDate=2027-03-03T23:59:00 </TimePeriod>";
    let leave = format!(
        "</Calendar><Calendar> UID=2 Name=Ann BaseCalendarUID=1 <Exceptions><Exception> {period} DayWorking=0 </Exception></Exceptions>"
    );
    let crew = "<Resources><Resource> UID=1 Name=Ann CalendarUID=2 </Resource></Resources> <Assignments><Assignment> TaskUID=1 ResourceUID=1 </Assignment></Assignments>";
    assert_eq!(mspdi(crew, &leave, &["UID=1 Duration=PT16H"]).early("1"), "03-01T08:00 03-04T17:00");
    assert_eq!(
        mspdi(crew, &leave, &["UID=1 Duration=PT16H CalendarUID=1 IgnoreResourceCalendar=1"]).early("1"),
        "03-01T08:00 03-02T17:00"
    );
    let short_week = format!(
        "<WorkWeeks><WorkWeek> {period} <WeekDays><WeekDay> DayType=3 DayWorking=0 </WeekDay></WeekDays></WorkWeek></WorkWeeks>"
    );
    assert_eq!(mspdi("", &short_week, &["UID=1 Duration=PT56H"]).early("1"), "03-01T08:00 03-10T17:00");
}

#[test]
fn work_under_way_goes_on_from_where_it_resumes_and_an_inactive_task_takes_no_time() {
    let started =
        "UID=1 Duration=PT24H RemainingDuration=PT8H ActualStart=2027-03-01T08:00:00 Resume=2027-03-09T08:00:00";
    let file = mspdi(
        "",
        "",
        &[
            started,
            &format!("UID=2 Duration=PT80H Active=0 {}", after("1")),
            &format!("UID=3 Duration=PT8H {}", after("2")),
        ],
    );
    assert_eq!([file.early("1"), file.early("3")], ["03-01T08:00 03-09T17:00", "03-10T08:00 03-10T17:00"]);
}

#[test]
fn a_task_may_start_before_the_project_and_a_placeholder_deadline_is_none() {
    let file = mspdi(
        "",
        "",
        &[
            "UID=1 Duration=PT8H ConstraintType=4 ConstraintDate=2027-02-22T08:00:00 Deadline=1990-01-01",
            "UID=2 Duration=PT8H Deadline=1990-01-01",
        ],
    );
    let levelled = file.levelled();
    assert_eq!(
        [levelled.scheduled("1"), levelled.scheduled("2")],
        ["02-22T08:00 02-22T17:00", "03-01T08:00 03-01T17:00"]
    );
    assert_eq!([&levelled.json()["schedule"]["makespan"], &levelled.json()["schedule"]["lateness"]], [480, 0]);
}

#[test]
fn fields_that_move_no_date_and_the_work_of_a_short_assignment_come_back_in_an_export() {
    let crew = "<Resources><Resource> UID=7 Name=Ann Group=Joiners MaxUnits=1 StandardRate=40 AvailableFrom=2027-04-01T00:00:00 </Resource></Resources> \
                <Assignments><Assignment> TaskUID=1 ResourceUID=7 Units=1 Work=PT8H </Assignment></Assignments>";
    let file = mspdi(
        crew,
        "",
        &["UID=1 Duration=PT80H Type=0 DurationFormat=9", "UID=2 Duration=PT24H Type=2 WBS=CW-100 Milestone=1"],
    );
    assert_mentions(&file.warnings(), &["only part of the time", "available only at times"]);
    let written: String = file.levelled().converted("xml").text().split_whitespace().collect();
    let kept = [
        "Type=2 WBS=CW-100",
        "Milestone=1",
        "DurationFormat=9",
        "Group=Joiners MaxUnits=1 StandardRate=40 AvailableFrom=2027-04-01T00:00:00",
        "Finish=2027-03-01T17:00:00 Start=2027-03-01T08:00:00 Units=1 Work=PT8H",
    ];
    assert_mentions(&written, &kept.map(elements).each_ref().map(String::as_str));
}

#[test]
fn a_manual_task_keeps_both_its_dates_even_on_a_day_off() {
    let file = mspdi(
        "",
        "",
        &[
            "UID=1 Manual=1 Duration=PT16H Start=2027-03-06T08:00:00 Finish=2027-03-08T17:00:00",
            "UID=2 Manual=1 Duration=PT8H Start=2027-03-02T08:00:00 Finish=2027-03-04T17:00:00",
        ],
    );
    let export = file.levelled().converted("xml");
    assert_eq!(["1", "2"].map(|id| export.early(id)), ["03-06T08:00 03-08T17:00", "03-02T08:00 03-04T17:00"]);
}

#[test]
fn work_that_the_status_date_will_move_is_named() {
    let done = "UID=1 Duration=PT8H PercentComplete=100 Start=2027-03-01T08:00:00 Finish=2027-03-01T17:00:00";
    let file = mspdi(
        "StatusDate=2027-04-05T08:00:00",
        "",
        &[done, "UID=2 Duration=PT8H Start=2027-03-01T08:00:00 Finish=2027-03-01T17:00:00"],
    );
    assert_mentions(&file.warnings(), &["before the status date, which levelling moves after it: \"2\""]);
    assert_eq!(file.levelled().scheduled("2"), "04-05T08:00 04-05T17:00");
}
