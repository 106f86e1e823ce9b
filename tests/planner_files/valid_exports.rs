//! Exports have only values that the other tool accepts, and follow the conventions of the file that they write back.

use super::exports::assert_reads_back;
use super::files::*;
use super::peer::Peer;

fn case(name: &str) -> File {
    File::case(&format!("exports/{name}"))
}

/// The text of each element of this name.
fn texts(file: &File, name: &str) -> Vec<String> {
    file.text().split(&format!("<{name}>")).skip(1).map(|rest| rest.split('<').next().unwrap().into()).collect()
}

#[test]
fn ms_project_schedules_an_export_from_its_start_with_the_finish_as_a_deadline() {
    for (name, date) in
        [("msp-from-finish.xml", "2027-03-05T17:00:00"), ("msp-import-with-finish-by.json", "2027-06-30T17:00:00")]
    {
        let levelled = case(name).levelled();
        let (export, warnings) = levelled.exported("xml");
        assert_eq!([texts(&export, "ScheduleFromStart"), texts(&export, "Deadline")], [vec!["1"], vec![date; 2]]);
        assert_mentions(&warnings, &["scheduled from its start"]);
        assert_reads_back(&levelled, &export, "xml");
    }
}

#[test]
fn a_project_of_the_first_release_still_gives_back_its_assignments_work() {
    assert_eq!(texts(&case("msp-import-with-finish-by.json").converted("xml"), "Work"), ["PT160H0M0S"; 4]);
}

#[test]
fn long_names_are_cut_with_a_warning() {
    let (export, warnings) = case("msp-long-names.xml").exported("xml");
    assert_eq!(export.project()["calendar"].as_str().unwrap().len(), 51);
    assert_mentions(&warnings, &["calendar names of at most 51 letters", "winter shutdown"]);
    for ending in ["xer", "pmxml"] {
        let (export, warnings) = case("msp-long-names.xml").exported(ending);
        let project = export.project();
        assert_eq!(["tasks", "summaries"].map(|rows| project[rows][0]["name"].as_str().unwrap().len()), [120, 100]);
        assert_mentions(&warnings, &["activity names of at most 120", "WBS names of at most 100"]);
    }
    let ids = [1, 2].map(|nth| json!({"id": format!("{}{nth}", "Ü".repeat(40)), "duration": "1d"}));
    let export = File::of(json!({"start": "2027-03-01", "tasks": ids}).to_string()).converted("pmxml");
    assert_eq!(column(&export.cpm(), "id"), json!([1, 2].map(|nth| format!("{}~{nth}", "Ü".repeat(38)))));
}

#[test]
fn p6_xml_has_its_shifts_on_the_half_hour_and_its_tasks_on_their_days() {
    let (export, warnings) = case("msp-long-names.xml").exported("pmxml");
    assert_eq!(
        [&texts(&export, "Start")[..2], &texts(&export, "Finish")[..2]],
        [["07:30:00", "12:30:00"], ["11:59:00", "15:59:00"]]
    );
    assert_eq!(export.early("2"), "03-01T07:30 03-05T16:00");
    assert_mentions(&warnings, &["only on the half hour"]);
    assert_eq!(case("msp-long-names.xml").converted("xer").early("2"), "03-01T07:45 03-05T16:15");

    let day = json!(["08:00-15:24"]);
    let week = json!({"mon": day, "tue": day, "wed": day, "thu": day, "fri": day});
    let project = json!({
        "start": "2027-03-01", "calendar": "c", "calendars": [{"id": "c", "week": week}],
        "tasks": [{"id": "A", "duration": "37h"}, {"id": "B", "duration": "148h"}], "links": [{"from": "A", "to": "B"}],
    });
    assert_eq!(File::of(project.to_string()).converted("pmxml").early("B"), "03-08T08:00 04-02T15:30");
}

#[test]
fn tasks_with_numbers_that_ms_project_refuses_are_numbered_afresh() {
    let (export, warnings) = case("list-big-ids.csv").exported("xml");
    assert_eq!(
        [column(&export.cpm(), "id"), json!(texts(&export, "Value"))],
        [json!(["1", "2"]), json!(["10100100", "10100200"])]
    );
    assert_mentions(&warnings, &["2,097,151"]);
}

#[test]
fn a_p6_milestone_has_constraints_only_on_the_end_that_it_has() {
    let file = case("msp-milestone-snet.xml");
    let export = file.converted("pmxml");
    assert_eq!(texts(&export, "PrimaryConstraintType"), ["Start On or After", "Mandatory Finish"]);
    assert_eq!(column(&export.project()["tasks"], "kind"), json!([null, "start-milestone", null, "finish-milestone"]));
    assert_eq!(column(&export.cpm(), "early_finish"), column(&file.cpm(), "early_finish"));
}

#[test]
fn a_new_p6_file_has_project_calendars_and_a_shared_one_for_its_resources() {
    let export = case("msp-resource-leave.xml").converted("pmxml");
    assert_eq!(texts(&export, "Type")[..3], ["Resource", "Project", "Project"]);
    assert_eq!(texts(&export, "ActualOvertimeUnits"), ["0"]);
    assert!(!case("msp-resource-leave.xml").converted("xer").text().contains("CA_Base"));
}

#[test]
fn an_xer_file_keeps_its_decimal_commas() {
    let has_point = |file: &File| {
        let text = file.levelled().converted("xer").text();
        let activities = text[text.find("%T\tTASK").unwrap()..].to_string();
        assert_mentions(&activities, &["0,5"]);
        activities.contains('.')
    };
    let halved = |file: File| file.changed(|project| project["tasks"][0]["duration"] = json!("30m"));
    assert!(!has_point(&halved(case("p6-decimal-comma.xer"))));
    // With only whole numbers, the currency tells.
    let whole = edited(&case("p6-decimal-comma.xer").text(), &[["7,5", "7"], ["2,5", "2"]]);
    assert!(!has_point(&halved(File::of(whole))));
}

#[test]
fn an_xer_file_that_was_plain_ascii_gets_new_names_in_the_usual_code_page() {
    let bytes = std::fs::read(case("p6-ascii-renamed.json").converted("xer").path).unwrap();
    assert!(bytes.windows(5).any(|word| word == b"K\xfcche"));
    let renamed = case("p6-ascii-renamed.json").changed(|project| project["tasks"][0]["name"] = json!("Кухня"));
    assert_mentions(&renamed.exported("xer").1, &["so the file is UTF-8"]);
}

#[test]
fn an_external_date_stays_one() {
    let levelled = case("p6-external-dates.xer").levelled();
    for ending in ["xer", "pmxml"] {
        let export = levelled.converted(ending);
        assert!(!export.text().contains("CS_MEOB") && !export.text().contains("Finish On or Before"), "{ending}");
        assert_eq!(column(&export.project()["tasks"], "deadline"), json!(["2027-03-31T16:00", "2027-03-31T16:00"]));
    }
    let sooner =
        case("p6-external-dates.xer").changed(|project| project["tasks"][0]["deadline"] = json!("2027-03-19T16:00"));
    assert_mentions(&sooner.converted("xer").text(), &["2027-03-31 16:00\tCS_MEOB\t2027-03-19 16:00"]);
}

#[test]
#[ignore = "needs the reference folder"]
fn mpxj_finds_the_right_values_in_each_export() {
    let mut peer = Peer::start();
    let mut read = |name: &str, ending: &str| peer.details(&case(name).levelled().converted(ending));
    for (name, task, date) in [
        ("msp-from-finish.xml", "Pour B", "2027-03-05T17:00"),
        ("msp-import-with-finish-by.json", "Plaster B", "2027-06-30T17:00"),
    ] {
        let found = read(name, "xml");
        assert_eq!([&found["from"], &item(&found["tasks"], task)["deadline"]], ["START", date]);
    }
    let crane = item(&read("msp-resource-leave.xml", "xml")["resources"], "Crane").clone();
    assert_eq!(
        [&crane["leave"], &crane["available"]],
        [&json!(["2027-03-03"]), &json!([["2027-03-01T00:00", "2027-03-31T23:59"]])]
    );
    let assignments = read("msp-materials-costs.xml", "xml")["assignments"].take();
    assert_eq!(
        [column(&assignments, "hours"), column(&assignments, "type")],
        [json!([250.0, 0.0]), json!(["MATERIAL", "COST"])]
    );
    assert_eq!(assignments[1]["cost"], 900.0);
    assert_eq!(column(&read("msp-text-fields.xml", "xml")["tasks"], "texts"), json!([{"5": "East"}, {"1": "Acme"}]));
    assert_eq!(read("msp-long-names.xml", "xml")["calendar"]["name"].as_str().unwrap().len(), 51);
    assert_eq!(column(&read("list-big-ids.csv", "xml")["tasks"], "uid"), json!([1, 2]));
    for ending in ["xer", "pmxml"] {
        assert!(
            list(&read("msp-long-names.xml", ending)["tasks"])
                .iter()
                .all(|task| task["id"].as_str().unwrap().len() <= 120)
        );
        let tasks = read("msp-milestone-snet.xml", ending)["tasks"].take();
        assert_eq!(
            ["Access given", "Handover"].map(|id| &item(&tasks, id)["constraint"]),
            ["START_NO_EARLIER_THAN", "MUST_FINISH_ON"]
        );
        let found = read("msp-resource-leave.xml", ending);
        assert_eq!([&found["calendar"]["type"], &found["resources"][0]["calendar"]], ["PROJECT", "RESOURCE"]);
        let tasks = read("p6-external-dates.xer", ending)["tasks"].take();
        assert!(
            list(&tasks).iter().all(|task| task["secondary"].is_null() && task["constraint"] != "FINISH_NO_LATER_THAN")
        );
    }
    let tasks = read("p6-decimal-comma.xer", "xer")["tasks"].take();
    assert_eq!(["Dig", "Pour"].map(|id| &item(&tasks, id)["hours"]), [7.5, 2.5]);
    assert_eq!(item(&read("p6-ascii-renamed.json", "xer")["tasks"], "Küche")["hours"], 8.0);
}
