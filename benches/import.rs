//! Reading planners' files: against MPXJ, and with ten times the rows. Usage:
//! `cargo bench --bench import -- XER [MPP...]`, with `PEER_PYTHON` set to a Python that has MPXJ.

use elbowroom::Project;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

const ROUNDS: usize = 5;

fn seconds_to_read(bytes: &[u8]) -> f64 {
    let began = Instant::now();
    let project = Project::read(bytes).unwrap();
    let seconds = began.elapsed().as_secs_f64();
    drop(project);
    seconds
}

/// Repeats a file's activities `copies` times, with their outline, links, codes and assignments. As in a file that P6
/// writes, each table's rows are in the order of their numbers.
fn multiplied(xer: &[u8], copies: u64) -> Vec<u8> {
    const KEYS: [&str; 6] = ["task_id", "pred_task_id", "wbs_id", "parent_wbs_id", "task_pred_id", "taskrsrc_id"];
    let text = String::from_utf8_lossy(xer);
    let mut out = String::new();
    let lines: Vec<Vec<&str>> = text.lines().map(|line| line.split('\t').collect()).collect();
    let mut table = "";
    let mut columns = &Vec::new();
    for rows in lines.chunk_by(|a, b| a[0] == b[0]) {
        match rows[0][0] {
            "%T" => table = rows[0][1],
            "%F" => columns = &rows[0],
            _ => {}
        }
        for cells in rows.iter() {
            out += &(cells.join("\t") + "\r\n");
        }
        let is_copied = rows[0][0] == "%R" && ["PROJWBS", "TASK", "TASKPRED", "TASKRSRC", "TASKACTV"].contains(&table);
        for copy in 1..if is_copied { copies } else { 1 } {
            let cell = |(cell, column): (&&str, &&str)| match cell.parse::<u64>() {
                Ok(key) if KEYS.contains(column) => (key + copy * 10_000_000).to_string(),
                _ if ["task_code", "wbs_short_name"].contains(column) => format!("{cell}-{copy}"),
                _ => cell.to_string(),
            };
            for cells in rows.iter() {
                out += &(cells.iter().zip(columns).map(cell).collect::<Vec<_>>().join("\t") + "\r\n")
            }
        }
    }
    out.into_bytes()
}

/// The seconds and the peak megabytes of a new process that reads the file once.
fn measured(path: &Path) -> [f64; 2] {
    let output = Command::new(std::env::current_exe().unwrap()).arg("--read").arg(path).output().unwrap();
    let figures: Vec<f64> =
        String::from_utf8(output.stdout).unwrap().split_whitespace().map(|figure| figure.parse().unwrap()).collect();
    figures.try_into().unwrap()
}

/// The peak memory of this process. It is measured only on Linux.
fn peak_megabytes() -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kilobytes = status.split("VmHWM:").nth(1).and_then(|rest| rest.split_whitespace().next()?.parse::<f64>().ok());
    kilobytes.map_or(f64::NAN, |kilobytes| kilobytes / 1024.0)
}

fn compare_mpp_files(paths: &[String]) {
    let driver = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/support/mpp_peer.py");
    let mut peer = Command::new(std::env::var("PEER_PYTHON").unwrap());
    let times = String::from_utf8(peer.args(["-B", driver, "time"]).args(paths).output().unwrap().stdout).unwrap();
    assert_eq!(times.split_whitespace().count(), paths.len());
    for (path, theirs) in paths.iter().zip(times.split_whitespace()) {
        print_comparison(path, theirs.parse().unwrap());
    }
}

fn print_comparison(path: &str, theirs: f64) {
    let bytes = std::fs::read(path).unwrap();
    let ours = (0..30).map(|_| seconds_to_read(&bytes)).fold(f64::INFINITY, f64::min);
    println!(
        "{}, quickest of 30: MPXJ {:.1} ms, Elbowroom with its import report {:.1} ms: x{:.1}",
        Path::new(path).file_name().unwrap().display(),
        theirs * 1e3,
        ours * 1e3,
        theirs / ours
    );
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    if let [flag, path] = &arguments[..]
        && flag == "--read"
    {
        return println!("{} {}", seconds_to_read(&std::fs::read(path).unwrap()), peak_megabytes());
    }
    let path = &arguments[0];
    let xer = std::fs::read(&arguments[0]).unwrap();
    let driver = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/support/mpxj_peer.py");
    let peer = Command::new(std::env::var("PEER_PYTHON").unwrap()).args([driver, "time", path]).output().unwrap();
    let theirs: f64 = String::from_utf8(peer.stdout).unwrap().trim().parse().unwrap();
    print_comparison(path, theirs);
    compare_mpp_files(&arguments[1..]);

    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    for ending in ["xer", "xml", "pmxml", "csv", "xlsx"] {
        let paths = [1, 10].map(|copies| {
            let [source, path] = ["source.xer", ending].map(|ending| folder.join(format!("times-{copies}.{ending}")));
            std::fs::write(&source, multiplied(&xer, copies)).unwrap();
            let converted =
                Command::new(env!("CARGO_BIN_EXE_elbowroom")).arg("convert").args([&source, &path]).output().unwrap();
            assert!(converted.status.success(), "{}", String::from_utf8_lossy(&converted.stderr));
            path
        });
        // The sizes take turns, and do equal work in each round.
        let mut means = [[0.0; 2]; 2];
        for (size, runs) in [(0, 10), (1, 1)].into_iter().cycle().take(2 * ROUNDS) {
            for figures in (0..runs).map(|_| measured(&paths[size])) {
                means[size] = [0, 1].map(|nth| means[size][nth] + figures[nth] / (runs * ROUNDS) as f64);
            }
        }
        let [[time, memory], [tenfold_time, tenfold_memory]] = means;
        println!(
            "{ending:<6}{:>6.0} ms {memory:>5.0} MB; ten times the rows {:>6.0} ms {tenfold_memory:>5.0} MB: time x{:.1}, memory x{:.1}",
            time * 1e3,
            tenfold_time * 1e3,
            tenfold_time / time,
            tenfold_memory / memory
        );
    }
}
