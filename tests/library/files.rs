//! The formats, and the ways in which people save them.

use crate::support::*;
use elbowroom::Project;
use serde_json::{Value, json};

const EVERY_FIELD: &str = include_str!("../cases/every-field.json");
const PSPLIB: &str = include_str!("../cases/three-jobs.sm");
const PATTERSON: &str = include_str!("../cases/three-jobs.rcp");

fn as_json(bytes: impl AsRef<[u8]>) -> Value {
    serde_json::from_slice(&Project::read(bytes.as_ref()).unwrap().to_json()).unwrap()
}

fn without_transfer_times() -> &'static str {
    PSPLIB.split("TRANSFERTIMES").next().unwrap()
}

#[test]
fn every_field_is_written_back_letter_for_letter() {
    let project = Project::read(EVERY_FIELD.as_bytes()).unwrap();
    assert_eq!(String::from_utf8(project.to_json()).unwrap(), EVERY_FIELD);
    assert_eq!(project.warnings(), [""; 0]);
    assert!(try_solve(&project, "").is_ok());
}

#[test]
fn psplib_and_patterson_give_the_same_project() {
    let project = as_json(PATTERSON);
    assert_eq!(project, as_json(without_transfer_times()));
    assert_eq!(column(&project["tasks"], "id"), json!(["1", "2", "3", "4", "5"]));
    assert_eq!(project["tasks"][2]["needs"], json!([{"resource": "R1", "units": 2}, {"resource": "R2", "units": 1}]));
    assert_eq!(starts(&project, "lft"), json!([0, 0, 3, 3, 7]));
}

#[test]
fn transfer_times_become_a_table_for_each_resource() {
    let project = as_json(PSPLIB);
    assert_eq!(column(&project["tasks"], "workspace"), column(&project["workspaces"], "id"));
    assert_eq!(project["resources"][0]["distance"]["rows"][1], json!([0, 0, 2, 1, 0]));
    assert_eq!(starts(&project, "lft"), json!([0, 0, 5, 3, 9]));
}

#[test]
fn marks_encodings_and_line_ends_make_no_difference() {
    for text in [EVERY_FIELD, PSPLIB, PATTERSON] {
        let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<u8>>();
        let marked = format!("\u{feff}{text}");
        for saved in [
            marked.clone().into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(text, u16::to_le_bytes),
            format!("\n{}\x1a", text.replace('\n', " \r\n")).into_bytes(),
            text.replace('\n', "\r").into_bytes(),
        ] {
            assert_eq!(as_json(saved), as_json(text));
        }
    }
}

#[test]
fn a_legacy_code_page_is_read_with_a_warning() {
    let latin: Vec<u8> = EVERY_FIELD.chars().map(|letter| letter as u8).collect();
    assert_eq!(as_json(&latin), as_json(EVERY_FIELD));
    assert_mentions(&Project::read(&latin).unwrap().warnings()[0], &["windows-1252"]);
}

#[test]
fn dates_and_durations_are_read_as_people_type_them() {
    let typed = json!({
        "start": "2027-3-1 8:00:00",
        "workspaces": [{"id": 101}],
        "tasks": [{"id": "a", "duration": " 1.5 H", "workspace": 101, "not_before": "2027-03-02", "deadline": "2027-03-05", "name": null}],
    });
    let task = json!({"id": "a", "duration": "90m", "workspace": "101", "not_before": "2027-03-02T00:00", "deadline": "2027-03-06T00:00"});
    let project = as_json(typed.to_string());
    assert_eq!([&project["start"], &project["tasks"][0]], [&json!("2027-03-01T08:00"), &task]);
}

#[test]
fn a_damaged_classic_file_is_refused_at_its_line() {
    for (damaged, expected) in [
        (PATTERSON.replace("4 2 1", "4 x 1"), "Line 5: \"x\" is not a whole number"),
        (PATTERSON[..PATTERSON.len() - 4].into(), "ends within job 5"),
        (format!("{PATTERSON}7"), "Line 8: there is more after the 5 jobs"),
        (PATTERSON.replace("1 4\n", "1 9\n"), "Task \"2\": its successor 9 is unknown"),
        (PSPLIB.replace("2  1  1  4", "2  3  1  4"), "job 2 has several modes"),
        (PSPLIB.replace("2  1  1  4", "2  1  2  4"), "as many successors as it announces"),
        (PSPLIB.replace("nonrenewable: 0", "nonrenewable: 2"), "resources that are used up"),
        (PSPLIB.split("RESOURCEAVAIL").next().unwrap().into(), "nothing under RESOURCEAVAILABILITIES"),
        (PSPLIB.split("TRANSFERTIMES R 2").next().unwrap().into(), "transfer times for R2"),
    ] {
        assert_mentions(&Project::read(damaged.as_bytes()).unwrap_err().to_string(), &[expected]);
    }
}

#[test]
fn a_saved_schedule_is_kept_and_an_outdated_one_does_not_lock_the_project() {
    let project = as_json(PATTERSON);
    let mut saved = with(&project, json!({"schedule": solve(&project, "lft")}));
    assert_eq!(as_json(saved.to_string()), saved);
    saved["tasks"].as_array_mut().unwrap().push(json!({"id": "new", "duration": 1}));
    assert_mentions(&read(&saved).warnings()[0], &["saved schedule was left out", "\"new\""]);
}
