//! The kinds of fault that people meet in other tools, one test for each.

use super::files::*;

#[test]
fn no_date_moves_on_import_without_its_cause() {
    let report = File::of(TOWER).report();
    assert_eq!([&report["compared"], &report["agree"], &report["differences"]], [&json!(7), &json!(7), &json!([])]);

    let longer = File::of(edited(TOWER, &[["Dry out\t16\t16", "Dry out\t24\t24"]]));
    let report = longer.report();
    let cause = |id| item(&report["differences"], id)["cause"].as_str().unwrap();
    assert_eq!(report["agree"], 3);
    assert_mentions(cause("A210"), &["16 working hours apart", "duration is 24"]);
    assert_mentions(cause("A220"), &["follows \"A210\""]);
    assert_mentions(
        &longer.warnings(),
        &["3 of 7", "\"A210\": its early finish is 2027-03-15T17:00, not 2027-03-14T17:00"],
    );

    let moved =
        File::of(edited(TOWER, &[["2027-03-09 08:00\t2027-03-10 17:00", "2027-03-10 08:00\t2027-03-11 17:00"]]));
    assert_eq!(moved.cpm(), File::of(TOWER).cpm(), "stored dates decide nothing");
    assert_mentions(&moved.warnings(), &["\"A200\"", "later than its links and constraints require"]);
}

#[test]
fn lags_are_working_elapsed_or_percent_and_on_the_right_calendar() {
    let start = |lag: &str| {
        mspdi(
            "",
            "",
            &["UID=1 Duration=PT32H0M0S", &format!("UID=2 Duration=PT8H0M0S {}", after(&format!("1 Type=1 {lag}")))],
        )
        .early("2")[..11]
            .to_string()
    };
    let lags = [
        "LinkLag=9600 LagFormat=7",
        "LinkLag=9600 LagFormat=41",
        "LinkLag=28800 LagFormat=8",
        "LinkLag=-25 LagFormat=19",
        "LinkLag=100 LagFormat=20",
    ];
    assert_eq!(lags.map(start), ["03-09T08:00", "03-09T08:00", "03-08T08:00", "03-04T08:00", "03-08T08:00"]);

    let start = |option: &str| {
        let options = format!("SCHEDOPTIONS proj_id=1 sched_calendar_on_relationship_lag={option}");
        let tasks =
            ["TASK task_id=1 clndr_id=10 target_drtn_hr_cnt=40", "TASK task_id=2 clndr_id=11 target_drtn_hr_cnt=8"];
        xer(&[&options, tasks[0], tasks[1], "TASKPRED task_id=2 pred_task_id=1 pred_type=PR_FS lag_hr_cnt=16"])
            .early("2")[..11]
            .to_string()
    };
    let options = ["rcal_Predecessor", "rcal_Successor", "rcal_24Hour", "rcal_ProjDefault", ""];
    assert_eq!(options.map(start), ["03-10T08:00", "03-08T08:00", "03-06T09:00", "03-10T08:00", "03-10T08:00"]);
}

#[test]
fn recurring_holidays_working_exceptions_and_long_shutdowns_are_honoured() {
    let exception = |from: &str, to: &str, rest: &str| {
        format!(
            "<Exception> <TimePeriod> FromDate={from}T00:00:00 ToDate={to}T23:59:59 </TimePeriod> {rest} </Exception>"
        )
    };
    let dates = |exceptions: &[String]| {
        mspdi("", &format!("<Exceptions> {} </Exceptions>", exceptions.join(" ")), &["UID=1 Duration=PT80H0M0S"])
            .early("1")
    };
    let fridays = exception("2027-03-01", "2027-12-31", "Type=6 Period=1 DaysOfWeek=32 DayWorking=0");
    let saturday = exception(
        "2027-03-01",
        "2027-12-31",
        "Type=5 MonthItem=9 MonthPosition=0 DayWorking=1 <WorkingTimes><WorkingTime> FromTime=09:00 ToTime=13:00 </WorkingTime></WorkingTimes>",
    );
    let one_friday = exception("2027-03-05", "2027-03-05", "Type=1 DayWorking=1");
    assert_eq!(dates(std::slice::from_ref(&fridays)), "03-01T08:00 03-16T17:00");
    assert_eq!(dates(&[saturday]), "03-01T08:00 03-12T12:00");
    assert_eq!(dates(&[one_friday, fridays]), "03-01T08:00 03-15T17:00");
    assert_eq!(
        dates(&[exception("2020-01-01", "2030-01-01", "Type=2 Month=2 MonthDay=1 DayWorking=0")]),
        "03-02T08:00 03-15T17:00"
    );
    assert_eq!(dates(&[exception("2027-01-01", "2031-06-30", "Type=1 DayWorking=0")]), "07-01T08:00 07-14T17:00");

    let idle = edited(TOWER, &[["(0||0(s|08:00|f|12:00)())(0||1(s|13:00|f|17:00)())", ""]]);
    assert_mentions(&File::of(idle).refusal(), &["Calendar \"Site\"", "no working time"]);
}

#[test]
fn odd_values_missing_tables_junk_and_a_missing_namespace_abort_nothing() {
    let tower = File::of(TOWER).cpm();
    let untidy = edited(
        TOWER,
        &[
            ["PR_FS\t0", "PR_FS\t"],
            ["PR_FS\t8", "pr_fs\t8,0"],
            ["Dry out\t16\t16", "Dry out\t16.004\t"],
            ["%R\t1\t103\tAsk the architect", "%R\t1\nloose\t%%\tjunk"],
        ],
    );
    assert_eq!(File::of(untidy).cpm(), tower);

    let puzzling = File::of(edited(
        TOWER,
        &[["PR_SS\t0", "PR_SS\tsoon"], ["\tTT_Task\tTK_NotStart\tA220", "\tTT_New\tTK_NotStart\tA220"]],
    ));
    assert_eq!(puzzling.cpm(), tower);
    assert_mentions(
        &puzzling.warnings(),
        &["TASKPRED.lag_hr_cnt has \"soon\"", "Line 36: TASK.task_type has \"TT_New\""],
    );

    let bare = File::of("ERMHDR\n%T\tTASK\n%F\ttask_code\ttask_id\ttarget_drtn_hr_cnt\n%R\tA\t1\t12\n%E");
    assert_eq!(bare.early("A"), "01-04T08:00 01-05T12:00");
    assert_mentions(&bare.warnings(), &["no calendar", "no planned start"]);

    let bare = edited(
        CAFE,
        &[
            [" xmlns=\"http://schemas.microsoft.com/project\"", ""],
            ["<Name>Store</Name>", "<Name><![CDATA[Store]]></Name><Priority/><Notes></Notes>"],
        ],
    );
    assert_eq!(File::of(bare).project(), File::of(CAFE).project());
}

#[test]
fn a_code_page_is_detected_and_can_be_changed() {
    let name = |file: &File| item(&file.project()["tasks"], "A100")["name"].clone();
    for (label, text) in [
        ("windows-1252", "Strip out the café"),
        ("windows-1251", "Демонтаж старых перегородок"),
        ("windows-1250", "Bourání starých příček"),
    ] {
        let file = File::of(in_code_page(&TOWER.replace("Strip out the café", text), label));
        assert_eq!(name(&file), text);
        assert_mentions(&file.warnings(), &[label, "--encoding"]);
    }
    assert_eq!(
        name(&File::of(in_code_page(TOWER, "windows-1252")).with(&["--encoding", "cp1251"])),
        "Strip out the cafй"
    );
    let declared = CAFE.replace("UTF-8", "windows-1251").replace('é', "й");
    assert_eq!(File::of(in_code_page(&declared, "windows-1251")).project()["name"], "Cafй refit");
}

#[test]
fn unusual_dates_are_read_and_none_is_invented() {
    let with_date = |date: &str| File::of(edited(TOWER, &[["CS_MSOA\t2027-03-09 08:00", &format!("CS_MSOA\t{date}")]]));
    for date in ["2027-3-9 8:00", "2027-03-09 08:00:00", "2027-03-09", "09-Mar-27 08:00", "09.03.2027 08:00"] {
        assert_eq!(with_date(date).early("A200"), "03-09T08:00 03-10T17:00", "{date}");
    }
    let unreadable = with_date("2027-13-45");
    assert_eq!(item(&unreadable.project()["tasks"], "A200")["not_before"], Value::Null);
    assert_mentions(&unreadable.warnings(), &["cstr_date has \"2027-13-45\"", "constraint with no date: \"A200\""]);
}

#[test]
fn blank_rows_are_skipped_quietly() {
    assert_eq!(File::of(CAFE).warnings(), "");
    assert_eq!(column(&File::of(CAFE).project()["tasks"], "parent"), json!(["1", "1", "4", "4", null]));
    let [tidy, gapped] =
        ["ID,Name,Duration\n1,Dig,1d\n2,Pour,1d", "ID,Name,Duration\n\n1,Dig,1d\n,,\n7,,\n2,Pour,1d\n , ,"]
            .map(File::of);
    assert_eq!((gapped.project(), gapped.warnings()), (tidy.project(), tidy.warnings()));
    assert_eq!(
        File::of(edited(TOWER, &[["%R\t103\t1\t21", "%R\t\t\t\r\n\r\n%R\t103\t1\t21"]])).warnings(),
        File::of(TOWER).warnings()
    );
}

#[test]
fn an_export_has_its_durations_and_work_and_every_levelled_start_is_backed() {
    let levelled = File::of(TOWER).levelled();
    assert_eq!(levelled.scheduled("A120"), "03-11T08:00 03-15T17:00");
    let xml = levelled.converted("xml").text().replace(['\n', '\t'], "");
    let task = xml.split("<Task>").find(|task| task.contains("Plaster level 1")).unwrap();
    assert_mentions(
        task,
        &[
            "<Duration>PT24H0M0S<",
            "<RemainingDuration>PT24H0M0S<",
            "<Work>PT48H0M0S<",
            "<Start>2027-03-11T08:00:00<",
            "<LevelingDelay>14400<",
        ],
    );
    assert_mentions(
        &xml,
        &[
            "<RemainingWork>PT48H0M0S</RemainingWork><Start>2027-03-11T08:00:00</Start><Units>2</Units>",
            "<ResourceUID>-65535<",
        ],
    );
    assert_mentions(&levelled.converted("xer").text(), &["CS_MSOA\t2027-03-11 08:00\tg103"]);
}

#[test]
fn an_imported_xer_comes_back_with_only_what_changed() {
    for bytes in [TOWER.as_bytes().to_vec(), in_code_page(TOWER, "windows-1252")] {
        let file = File::of(&bytes);
        assert_eq!(std::fs::read(file.converted("xer").path).unwrap(), bytes);
        assert_eq!(
            std::fs::read(file.converted("json").converted("xer").path).unwrap(),
            bytes,
            "by way of the project file"
        );
    }
    let written = File::of(TOWER).levelled().converted("xer").text();
    let is_kept = |line: &&str| written.lines().any(|other| other.starts_with(line));
    let changed: Vec<&str> =
        TOWER.lines().filter(|line| !is_kept(line)).map(|line| line.split('\t').nth(7).unwrap()).collect();
    assert_eq!(changed, ["A110", "A120", "A200", "A210", "A220", "A300", "A310"]);
    assert_eq!(written.lines().count(), TOWER.lines().count());
    assert_mentions(&written, &["Ask the architect", "Build the shed", "g108", "6\"\" walls"]);
}

#[test]
fn daylight_saving_moves_nothing() {
    // The clocks change on 14 and 28 March in these zones.
    let file = File::of("Name,Duration,Start\nCure,21 edays,2027-03-13 02:30");
    for zone in ["UTC", "America/New_York", "Europe/Berlin"] {
        let output = std::process::Command::new(env!("CARGO_BIN_EXE_elbowroom"))
            .args(["cpm", &file.path])
            .env("TZ", zone)
            .output()
            .unwrap();
        assert_mentions(&String::from_utf8(output.stdout).unwrap(), &["2027-03-13T02:30  2027-04-03T02:30"]);
    }
}

#[test]
fn separators_and_date_orders_are_detected_and_an_ambiguous_order_is_asked_for() {
    let starts = |file: File| ["1", "2"].map(|id| file.early(id)[..5].to_string());
    assert_eq!(starts(File::of("Name;Start\nDig;05/04/2027\nPour;13/04/2027")), ["04-05", "04-13"]);
    assert_eq!(starts(File::of("Name|Start\nDig|05/04/2027\nPour|05/13/2027")), ["05-04", "05-13"]);
    let ambiguous = File::at("tests/cases/typed/ambiguous-dates.csv");
    assert_mentions(&ambiguous.refusal(), &["Row 6", "04/05/2027", "--date-order"]);
    assert_eq!(
        ["dmy", "mdy"].map(|order| ambiguous.clone().with(&["--date-order", order]).early("5")[..5].to_string()),
        ["05-04", "04-05"]
    );
    assert_mentions(
        &File::of("Name,Start\nDig,13/04/2027\nPour,04/14/2027").refusal(),
        &["Row 3", "row 2", "month first"],
    );
}

#[test]
fn a_levelling_delay_stays_apart_from_the_logic_and_is_undone_by_levelling_again() {
    let (file, exported) = (File::of(CAFE), File::of(CAFE).levelled().converted("xml"));
    let (before, after) = (file.project(), exported.project());
    assert_eq!(after["links"], before["links"]);
    assert_eq!(
        [column(&after["tasks"], "not_before"), column(&after["tasks"], "constraints")],
        [json!(vec![(); 5]), json!(vec![(); 5])]
    );
    assert_eq!(list(&column(&after["tasks"], "delay")).iter().filter(|delay| !delay.is_null()).count(), 1);
    assert_mentions(&exported.warnings(), &["levelling delay"]);
    let unlevelled = exported.with(&["--limit", "Labourers=none"]).levelled();
    for id in ["2", "3", "5", "6", "7"] {
        assert_eq!(unlevelled.scheduled(id), file.early(id));
    }
}
