//! The models in the reference folder. `scripts/test` runs these if the folder is there.

use super::opened::{Opened, assert_near};
use crate::support::command::{printed, run, scratch};
use crate::support::list;
use crate::support::reference::{files_in, reference, table};

fn models() -> impl Iterator<Item = (String, String)> {
    let paths = files_in("data/ifc", 22).into_iter().filter(|path| path.extension().unwrap() == "ifc");
    paths.map(|path| (path.file_stem().unwrap().to_str().unwrap().into(), path.to_str().unwrap().into()))
}

fn open(name: &str) -> Opened {
    Opened::of(std::fs::read(reference(&format!("data/ifc/{name}.ifc"))).unwrap())
}

#[test]
#[ignore = "needs the reference folder"]
fn every_space_has_the_volume_and_bounds_that_ifcopenshell_finds() {
    let mut compared = 0;
    for (name, path) in models() {
        let found = printed(&["inspect", &path, "--json"]);
        for row in table(&format!("data/ifc/{name}.spaces.csv")) {
            let space = list(&found["workspaces"]).iter().find(|space| space["id"] == *row["GlobalId"]).unwrap();
            let Ok(volume) = row["volume_m3"].parse() else { continue };
            assert_near(space["volume"].as_f64().unwrap(), volume, 0.005);
            for (end, (nth, axis)) in
                ["min", "max"].into_iter().flat_map(|end| (0..).zip(['x', 'y', 'z']).map(move |axis| (end, axis)))
            {
                let off = space[end][nth].as_f64().unwrap() - row[&format!("{end}_{axis}")].parse::<f64>().unwrap();
                assert!(off.abs() < 1e-3, "{space} in {name}");
            }
            compared += 1;
        }
    }
    assert_eq!(compared, 146);
}

#[test]
#[ignore = "needs the reference folder"]
fn every_command_works_on_every_model() {
    for (name, path) in models() {
        open(&name);
        let schedule =
            scratch(&format!("{name}.schedule.json"), printed(&["solve", &path, "--schedules", "20", "--json"]));
        let [project, xml] = ["json", "xml"].map(|ending| scratch(&format!("{name}.{ending}"), ""));
        let commands: [&[&str]; 5] = [
            &["inspect", &path],
            &["cpm", &path],
            &["convert", &path, &project],
            &["convert", &path, &xml],
            &["check", &project, &schedule],
        ];
        for command in commands {
            let outcome = run(command);
            assert_eq!(outcome.code, 0, "{command:?}: {}", outcome.err);
        }
    }
}

#[test]
#[ignore = "needs the reference folder"]
fn every_room_is_reached_and_walks_between_floors_use_the_stairs() {
    for (name, rooms) in [("Duplex_A", 20), ("Office_A", 99), ("AC20-FZK-Haus", 7)] {
        let (model, mut spaces) = (open(name), table(&format!("data/ifc/{name}.spaces.csv")));
        spaces.retain(|space| space["storey"] != "Roof");
        assert_eq!(spaces.len(), rooms);
        let network = model.network();
        for (from, to) in spaces.iter().flat_map(|from| spaces.iter().map(move |to| (from, to))) {
            let walk = network.walk(&from["GlobalId"], &to["GlobalId"]).unwrap_or_else(|| panic!("{from:?} to {to:?}"));
            assert!(from["storey"] == to["storey"] || walk.passes("/step "), "{from:?} to {to:?}");
        }
    }
    let duplex = open("Duplex_A");
    assert!(duplex.network().walk("A103 Kitchen", "B103 Kitchen").unwrap().passes("outside"));
    duplex.assert_warns(&["cannot be reached", ": \"R301 Roof\"."]);
}

#[test]
#[ignore = "needs the reference folder"]
fn the_schedules_in_models_are_read() {
    let complex = open("4D_OPS_appartementencomplex");
    assert_eq!(
        ["tasks", "summaries", "resources", "calendars"].map(|of| list(&complex.file[of]).len()),
        [240, 20, 12, 2]
    );
    complex.assert_warns(&["The dates of 192 of 206"]);
    let sample = open("4D_bSI_construction-scheduling-task");
    assert_eq!(sample.item("tasks", "Wall #1")["workspace"], sample.place("Ground Level")["id"]);
}
