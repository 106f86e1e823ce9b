//! The time and memory of the whole `elbowroom solve --rule mdr` process as a site grows.
//!
//! Usage: `cargo bench --bench scale -- FOLDER`, the folder that `scripts/bench` fills with sites.

use std::error::Error;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

const SIZES: [usize; 3] = [1_000, 10_000, 100_000];
/// In each round the sizes take turns, and each is solved so often that all do the same number of
/// tasks. A short run can slip between a shared machine's busy spells and a long one cannot, so
/// single runs of different lengths do not compare.
const ROUNDS: usize = 9;

fn seconds_to_solve(site: &Path) -> Result<f64, Box<dyn Error>> {
    let mut solve = Command::new(env!("CARGO_BIN_EXE_elbowroom"));
    solve.arg("solve").arg(site).args(["--rule", "mdr"]).stdout(Stdio::null()).stderr(Stdio::null());
    let began = Instant::now();
    let is_solved = solve.status()?.success();
    if is_solved { Ok(began.elapsed().as_secs_f64()) } else { Err(format!("{} was not solved", site.display()).into()) }
}

fn main() -> Result<(), Box<dyn Error>> {
    let Some(folder) = std::env::args().skip(1).find(|argument| !argument.starts_with('-')) else {
        println!("Skipped: run scripts/bench, which generates the sites.");
        return Ok(());
    };
    for kind in ["campus", "rooms"] {
        let mut times = [0.0; SIZES.len()];
        for (position, size) in SIZES.iter().enumerate().cycle().take(ROUNDS * SIZES.len()) {
            let site = Path::new(&folder).join(format!("{kind}-{size}.json"));
            let runs = SIZES[SIZES.len() - 1] / size;
            for _ in 0..runs {
                times[position] += seconds_to_solve(&site)? / (runs * ROUNDS) as f64;
            }
        }
        let [small, middle, large] = times.map(|seconds| seconds * 1e3);
        let steps = format!("×{:.1} and ×{:.1}", middle / small, large / middle);
        println!("{kind}: {small:.1}, {middle:.0} and {large:.0} ms: {steps} (target: at most 15; aim: 11)");
    }
    #[cfg(target_os = "linux")]
    {
        use nix::sys::resource::{UsageWho, getrusage};
        let kibibytes = getrusage(UsageWho::RUSAGE_CHILDREN)?.max_rss();
        println!("Peak memory at 100,000 tasks: {} MB (target: under 500)", kibibytes * 1024 / 1_000_000);
    }
    Ok(())
}
