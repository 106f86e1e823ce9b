//! The .mpp files in the reference folder, held against MPXJ and against the XML that MS Project wrote for them.

use super::files::*;
use crate::support::reference::files_in;
use std::path::PathBuf;
use std::process::Command;

fn samples() -> Vec<PathBuf> {
    let mut paths = files_in("data/mpp", 47);
    paths.retain(|path| path.extension().is_some_and(|ending| ending == "mpp"));
    paths
}

/// What `mpp_peer.py` finds for each file.
fn peer_findings(paths: &[PathBuf]) -> Vec<Value> {
    let question = |path: &PathBuf| {
        let xml = File::of(mpp::to_xml(&std::fs::read(path).unwrap()).unwrap());
        format!("{}\n", json!({"mpp": path, "xml": xml.path, "cpm": File::at(path.to_str().unwrap()).cpm()}))
    };
    let questions = File::of(paths.iter().map(question).collect::<String>());
    let python = std::env::var("PEER_PYTHON").expect("PEER_PYTHON names a Python with MPXJ; scripts/test sets it");
    let mut peer = Command::new(python);
    peer.args(["-B", "tests/support/mpp_peer.py", "compare"]).stdin(std::fs::File::open(questions.path).unwrap());
    let output = peer.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
#[ignore = "needs the reference folder"]
fn mpxj_finds_the_same_project_and_the_stored_early_starts_are_reproduced() {
    let paths = samples();
    let findings = peer_findings(&paths);
    assert_eq!(findings.len(), paths.len());
    let mut faults = Vec::new();
    for (path, found) in paths.iter().zip(&findings) {
        let name = path.file_name().unwrap().display();
        let unstarted = found["unstarted"].as_u64().unwrap() as usize;
        let reproduced = unstarted - list(&found["not_reproduced"]).len();
        println!("{name}: {} values compared, {reproduced} of {unstarted} early starts", found["compared"]);
        faults.extend(list(&found["differences"]).iter().map(|difference| format!("{name}: {difference}")));
        if reproduced * 100 < unstarted * 95 {
            faults.push(format!("{name}: the early starts of {} differ", found["not_reproduced"]));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
#[ignore = "needs the reference folder"]
fn each_file_gives_the_same_dates_as_its_xml() {
    let mut pairs = samples();
    pairs.retain(|path| path.with_extension("xml").exists());
    assert_eq!(pairs.len(), 19);
    for path in pairs {
        let [mpp, xml] = [path.clone(), path.with_extension("xml")].map(|path| File::at(path.to_str().unwrap()));
        assert_eq!(mpp.printed("cpm", &[]), xml.printed("cpm", &[]), "{}", path.display());
    }
}

#[test]
#[ignore = "needs the reference folder"]
fn each_file_is_levelled_and_its_export_has_the_same_tasks() {
    for path in samples() {
        let file = File::at(path.to_str().unwrap());
        let names =
            |file: &File| list(&file.project()["tasks"]).iter().map(|task| task["name"].clone()).collect::<Vec<_>>();
        assert_eq!(names(&file.levelled().converted("xml")), names(&file), "{}", path.display());
    }
}
