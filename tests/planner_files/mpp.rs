//! MS Project's .mpp files, which the tests build themselves.

use super::files::*;
use crate::support::mpp::Stored::{Flag, Variable};
use crate::support::mpp::*;
use crate::support::shed::{DAY, link, shed, task};

fn file(change: impl FnOnce(&mut Mpp)) -> File {
    let mut project = shed();
    change(&mut project);
    File::of(project.bytes())
}

fn refusal(change: impl FnOnce(&mut Streams)) -> String {
    let mut streams = shed().streams();
    change(&mut streams);
    File::of(compound_file(&streams)).refusal()
}

/// The XML that the file is turned into, without its indentation.
fn xml(file: &[u8]) -> String {
    mpp::to_xml(file).unwrap().replace(['\n', '\t'], "")
}

#[test]
fn the_outline_links_progress_and_calendar_give_the_dates() {
    let file = file(|_| {});
    let project = file.project();
    assert_eq!(project["name"], "Garden shed");
    assert_eq!(column(&project["tasks"], "name"), json!(["Dig", "Pour & cure", "Frame", "Roof", "Inspect"]));
    assert_eq!(column(&project["summaries"], "name"), json!(["Groundwork"]));
    assert_eq!(file.early("2"), "03-01T08:00 03-02T17:00");
    assert_eq!(file.early("3"), "03-04T08:00 03-08T17:00", "3 March is off");
    assert_eq!(file.early("5"), "03-10T08:00 03-15T17:00", "it has a lag, and is split");
    assert_eq!(file.early("7"), "03-18T08:00 03-22T17:00", "it has a constraint, and Friday is off");
    assert_eq!(file.early("8"), "03-29T08:00 03-30T17:00", "it is manual");
    file.levelled();
}

#[test]
fn work_weeks_and_the_calendars_of_resources_count() {
    let later = |day| file(|shed| shed.tasks[7].fields.extend([(18, date(day, 8))]));
    assert_eq!(later(26).early("7"), "03-26T08:00 03-29T12:00");
    let mondays_off = crate::support::shed::week([None, Some(&[]), None, None, None, None, None]);
    let file = file(|shed| {
        shed.calendars[2].fields.insert(8, Variable(mondays_off));
        shed.assignments[0].fields.extend([(21, date(16, 17))]);
    });
    assert_eq!(file.early("5"), "03-10T08:00 03-16T17:00");
}

#[test]
fn text_fields_outline_codes_and_notes_are_read() {
    let project = file(|_| {}).project().to_string();
    assert_mentions(&project, &["Phase", "Нулевой цикл", "\"Yard\"", "East.Yard", "Mind the café"]);
    let name = "Ёлки и сосны";
    assert_mentions(&file(|shed| shed.tasks[3].fields.extend([(51, text(name))])).project().to_string(), &[name]);
}

#[test]
fn availability_rates_quantities_and_baselines_are_handed_on() {
    let expected = [
        "<AvailabilityPeriods> <AvailabilityPeriod> AvailableFrom=2027-03-01T00:00:00 AvailableTo=2027-03-31T23:59:00 \
         AvailableUnits=2 </AvailabilityPeriod> </AvailabilityPeriods>",
        "RatesFrom=1984-01-01T00:00:00 RatesTo=2027-03-15T07:59:00 RateTable=0 StandardRate=40",
        "RatesFrom=2027-03-15T08:00:00 RatesTo=2028-04-02T23:59:00 RateTable=0 StandardRate=45.5",
        "Name=Timber Type=0 MaterialLabel=m3",
        "Units=3.5",
        "<Baseline> Number=1 Start=2027-03-03T08:00:00 Finish=2027-03-05T17:00:00 Duration=PT24H0M0S </Baseline>",
        "Start=2027-03-11T08:00:00 Finish=2027-03-12T17:00:00 Unit=2 Value=PT0H0M0S",
    ];
    assert_mentions(&xml(&shed().bytes()), &expected.map(elements).each_ref().map(String::as_str));
}

#[test]
fn the_version_the_order_of_fields_and_a_password_for_saving_change_nothing() {
    let usual = file(|_| {}).project();
    assert_eq!(file(|shed| shed.version = 12).project(), usual);
    assert_eq!(file(|shed| shed.is_reversed = true).project(), usual);
    assert_eq!(File::of(zipped(&[("shed.mpp", &shed().bytes())])).project(), usual);
    let reserved = file(|shed| {
        shed.root.extend([(0x3540_0000, vec![2]), (0x3540_0007, vec![0x35])]);
        shed.mask = !0x35;
    });
    assert_eq!(reserved.project(), usual);
}

#[test]
fn what_earlier_saves_left_behind_is_not_read() {
    let untidy = file(|shed| {
        shed.tasks.reverse();
        shed.tasks[0].fields.insert(23, whole(1));
        shed.links.extend([link(5, 3, 3), link(6, 1, 3), link(7, 0, 5), link(8, 7, 6)]);
        shed.calendars.push(Row::new(4, [(6, whole(1)), (7, whole(9))]));
        shed.assignments.push(Row { uid: 3, ..shed.assignments[0].clone() });
    });
    assert_eq!(untidy.project(), file(|_| {}).project());

    let mut project = shed();
    project.links.push(link(5, 7, 3));
    let mut streams = project.streams();
    streams.get_mut("/   114/TBkndCons/FixedMeta").unwrap()[8] -= 1;
    assert_eq!(xml(&compound_file(&streams)), xml(&shed().bytes()), "an entry past the count is left over");
}

#[test]
fn inserted_projects_and_external_tasks_keep_their_dates() {
    let file = file(|shed| {
        let dates = [(35, date(8, 8)), (36, date(9, 17))];
        shed.tasks.push(task(9, 1, "Garage", 2).with([(92, Flag(true))]).with(dates.clone()));
        shed.tasks.push(task(10, 1, "Permit", 2).with([(232, Flag(true))]).with(dates));
    });
    assert_eq!([file.early("9"), file.early("10")], ["03-08T08:00 03-09T17:00"; 2]);
    assert_mentions(&file.report().to_string(), &["other files"]);
}

#[test]
fn a_levelling_delay_counts_in_the_early_dates() {
    let file = file(|shed| shed.tasks.push(task(9, 1, "Paint", 1).with([(20, whole(DAY * 3)), (178, short(8))])));
    assert_eq!(file.early("9"), "03-02T08:00 03-02T17:00");
}

#[test]
fn a_password_and_an_older_version_are_named_with_the_way_out() {
    for version in [12, 14] {
        let locked = file(|shed| {
            shed.version = version;
            shed.root.extend([(0x3540_0000, vec![1]), (0x3540_0004, vec![7; 16])]);
        });
        assert_mentions(&locked.refusal(), &["with a password", "clear the password"]);
    }
    assert_mentions(&file(|shed| shed.version = 9).refusal(), &["MS Project 2000 to 2003", "XML Format"]);
    let of = |path: &str| File::of(compound_file(&[(path.into(), vec![0; 16])].into())).refusal();
    assert_mentions(&of("/   1/Props"), &["MS Project 98", "XML Format"]);
    assert_mentions(&of("/ObjectPool/_1/Props14"), &["an MS Project plan inside it"]);
    assert_mentions(&of("/Workbook"), &["old Excel .xls"]);
}

#[test]
fn damage_is_refused_with_its_cause() {
    let cut = |path: &str| refusal(|streams| streams.get_mut(&format!("/   114/{path}")).unwrap().truncate(40));
    assert_mentions(&cut("Props"), &["damaged", "the field map of its", "is missing", "Copy it again"]);
    assert_mentions(&cut("TBkndTask/FixedMeta"), &["the index of its tasks ends too soon"]);
    assert_mentions(&cut("TBkndCons/FixedData"), &["the index of its links points past their records"]);
    assert_mentions(&cut("TBkndRsc/Var2Data"), &["the index of values of its resources points past their end"]);
    let whole_file = shed().bytes();
    for end in (8..whole_file.len() - 512).step_by(211) {
        let refusal = elbowroom::Project::read(&whole_file[..end]).unwrap_err().to_string();
        assert_mentions(&refusal, &["damaged", "XML Format"]);
    }
}

#[test]
fn the_usual_limits_hold() {
    let deep = file(|shed| shed.tasks.extend((1..70).map(|level| task(10 + i32::from(level), level, "Part", 1))));
    assert_mentions(&deep.refusal(), &["deeper in the WBS than the limit of 64"]);
    let crowded = file(|shed| shed.calendars.extend((10..140_000).map(|uid| Row::new(uid, []))));
    assert_mentions(&crowded.refusal(), &["once turned into XML", "256 MiB"]);
    let repeated = refusal(|streams| {
        let index = streams.get_mut("/   114/TBkndTask/VarMeta").unwrap();
        index[8..12].copy_from_slice(&words(&[1000]));
        index.extend(index[24..36].repeat(1000));
    });
    assert_mentions(&repeated, &["the values of its tasks overlap"]);
}

/// Run this with `REDRAW=1` to write the file again.
#[test]
fn the_browser_tests_have_the_same_file() {
    const PATH: &str = "tests/cases/shed.mpp";
    if std::env::var_os("REDRAW").is_some() {
        std::fs::write(PATH, shed().bytes()).unwrap();
    }
    assert_eq!(xml(&std::fs::read(PATH).unwrap()), xml(&shed().bytes()));
}
