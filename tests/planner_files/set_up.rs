//! Making a schedule spatial on the command line.

use super::exports::assert_reads_back;
use super::files::*;
use crate::support::reference::reference;

const SPATIAL: [&str; 2] = ["--auto-place", "--crew-presets"];

/// For each task, the name of its workspace.
fn places(project: &Value) -> Vec<Option<&str>> {
    let name =
        |id| Some(item(&project["workspaces"], id)).and_then(|place| place["name"].as_str().or(place["id"].as_str()));
    list(&project["tasks"]).iter().map(|task| task["workspace"].as_str().and_then(name)).collect()
}

#[test]
fn places_lists_each_group_with_its_evidence() {
    let list = File::at("tests/cases/house-tasks.csv").with(&["--site", "tests/cases/house.ifc"]);
    assert_mentions(
        &list.run("places", &[]).out,
        &[
            "Proposed: 11 tasks",
            "\"Kitchen\" → \"101 Kitchen\"  Location: \"Kitchen\"",
            "Left open: 1 task",
            "no location of that name",
        ],
    );
    let groups = list.printed("places", &[]);
    assert_eq!(crate::support::list(&groups["groups"]).last().unwrap()["tasks"], json!(["12"]));
}

#[test]
fn a_saved_project_gives_its_site_and_rules_to_the_next_update_and_options_still_have_the_last_word() {
    let floors = include_str!("../cases/floors.xer");
    let may = File::of(floors).with(&SPATIAL).levelled();
    let june = File::of(floors.replace("Ductwork", "Ducts and grilles"))
        .with(&["--site", &may.path, "--limit", "Painters=9", "--travel", "instant"])
        .project();
    assert_eq!(places(&june), places(&may.json()));
    assert_eq!(places(&june)[14], Some("Level 2"));
    assert_eq!((&item(&june["resources"], "Painters")["capacity"], &june["travel"]), (&json!(9), &json!("instant")));
    for ending in ["xer", "xml", "pmxml"] {
        assert_reads_back(&may, &may.converted(ending), ending);
    }
}

#[test]
fn a_file_with_no_site_is_refused_as_one() {
    assert_mentions(
        &File::of(TOWER).with(&["--site", "tests/cases/floors.xer"]).refusal(),
        &["no locations with a shape", "IFC model"],
    );
}

#[test]
#[ignore = "needs the reference folder"]
fn real_p6_files_get_their_floors_with_no_typing() {
    for (name, floors, least_placed) in
        [("building-floors-198", 7, 117), ("takt-5floors-25", 5, 25), ("hotel-4236", 14, 3500)]
    {
        let project = File::at(reference(&format!("data/xer/{name}.xer")).to_str().unwrap()).with(&SPATIAL).project();
        assert_eq!(
            list(&project["workspaces"]).iter().filter(|place| place["kind"] == "floor").count(),
            floors,
            "{name}"
        );
        assert!(places(&project).iter().flatten().count() >= least_placed, "{name}");
    }
}

#[test]
#[ignore = "needs the reference folder"]
fn every_real_schedule_can_be_set_up_and_solved() {
    for row in std::fs::read_to_string(reference("data/schedules.tsv")).unwrap().lines().skip(1) {
        let file = File::at(reference(&format!("data/{}", row.split('\t').next().unwrap())).to_str().unwrap());
        file.with(&SPATIAL).printed("solve", &["--rule", "mdr"]);
    }
}
