//! Reading building models, against IfcOpenShell. Usage: `cargo bench --bench ifc -- FOLDER`, with `PEER_PYTHON` set
//! to a Python that has IfcOpenShell. Both begin with the file on disk, and neither's start-up counts. The peer only
//! meshes the spaces; Elbowroom also unites the storeys, finds the walking network and reads the tasks.

use elbowroom::Project;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

const ROUNDS: usize = 7;

fn ours(path: &Path) -> f64 {
    let round = |_| {
        let began = Instant::now();
        Project::read(&std::fs::read(path).unwrap()).unwrap();
        began.elapsed().as_secs_f64()
    };
    (0..ROUNDS).map(round).fold(f64::INFINITY, f64::min)
}

/// Returns how many spaces IfcOpenShell meshed, and how many seconds that took.
fn theirs(path: &Path) -> (usize, f64) {
    let mut peer = Command::new(std::env::var("PEER_PYTHON").unwrap());
    peer.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/support/ifc_peer.py")).arg(path).arg(ROUNDS.to_string());
    let output = peer.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let figures = String::from_utf8(output.stdout).unwrap();
    let (spaces, seconds) = figures.trim().split_once(' ').unwrap();
    (spaces.parse().unwrap(), seconds.parse().unwrap())
}

fn print_row(name: &str, spaces: usize, theirs: f64, ours: f64) {
    println!("{name:<40}{spaces:>7}{:>11.1} ms{:>9.1} ms   x{:.1}", theirs * 1e3, ours * 1e3, theirs / ours);
}

fn main() {
    let folder = std::env::args().skip(1).find(|argument| argument != "--bench").unwrap();
    let mut paths: Vec<PathBuf> = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|ending| ending == "ifc"));
    paths.sort();
    println!("{:<40}{:>7}{:>14}{:>12}", format!("Quickest of {ROUNDS}"), "Spaces", "IfcOpenShell", "Elbowroom");
    let mut sums = (0, 0.0, 0.0);
    for path in paths {
        let (spaces, theirs) = theirs(&path);
        let ours = ours(&path);
        print_row(&path.file_stem().unwrap().to_string_lossy(), spaces, theirs, ours);
        sums = (sums.0 + spaces, sums.1 + theirs, sums.2 + ours);
    }
    print_row("All", sums.0, sums.1, sums.2);
}
