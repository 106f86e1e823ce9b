//! The reference folder, for its group of tests and for the benchmarks.

use elbowroom::Project;
use serde_json::Value;
use std::collections::HashMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub fn reference(path: &str) -> PathBuf {
    Path::new(&std::env::var("ELBOWROOM_REFERENCE").unwrap_or("../shared".into())).join(path)
}

pub fn files_in(folder: &str, count: usize) -> Vec<PathBuf> {
    let mut files: Vec<PathBuf> =
        std::fs::read_dir(reference(folder)).unwrap().map(|entry| entry.unwrap().path()).collect();
    files.sort();
    assert_eq!(files.len(), count, "{folder}");
    files
}

pub fn open(path: &Path) -> Project {
    Project::read(&std::fs::read(path).unwrap()).unwrap_or_else(|refusal| panic!("{}: {refusal}", path.display()))
}

/// Has `verify.py` judge pairs of a project, or its path, and a schedule, all in one process.
pub fn assert_verified(pairs: impl Iterator<Item = (Value, Value)>) {
    const DRIVER: &str = "
import json, sys, verify
for line in sys.stdin:
    project, schedule = json.loads(line)
    faults, _ = verify.verify(verify.read_project(project) if isinstance(project, str) else project, schedule)
    if faults:
        sys.exit(f'{faults[:3]} in {json.dumps(project)[:9000]}')
";
    let mut python = Command::new("python3");
    let mut python =
        python.args(["-B", "-c", DRIVER]).env("PYTHONPATH", reference("tools")).stdin(Stdio::piped()).spawn().unwrap();
    let input = python.stdin.as_mut().unwrap();
    let sent = pairs
        .take_while(|(project, schedule)| input.write_all(format!("[{project},{schedule}]\n").as_bytes()).is_ok())
        .count();
    assert!(python.wait().unwrap().success() && sent > 0);
}

/// A site from `generate.py`.
pub fn generated(kind: &str, tasks: u32, seed: u32) -> Value {
    made_by("generate.py", &format!("{kind} {tasks} {seed}"))
}

/// The project that one of the reference tools prints.
pub fn made_by(tool: &str, arguments: &str) -> Value {
    let mut python = Command::new("python3");
    let output = python.arg("-B").arg(reference("tools").join(tool)).args(arguments.split(' ')).output();
    serde_json::from_slice(&output.unwrap().stdout).unwrap()
}

/// The rows of a table, each by its columns' names.
pub fn table(path: &str) -> Vec<HashMap<String, String>> {
    let text = std::fs::read_to_string(reference(path)).unwrap();
    let mut rows = text.lines().map(|line| line.split(',').map(String::from));
    let names = rows.next().unwrap();
    rows.map(|row| names.clone().zip(row).collect()).collect()
}
