//! One pass over PSPLIB j120: the SIMD path against a plain period-by-period serial scheme.
//!
//! Both place the same tasks in the same order, must give the same starts, and allocate nothing
//! while they are timed. Usage: `cargo bench --bench serial -- FOLDER`.

use elbowroom::Project;
use elbowroom::private::SimdPass;
use serde_json::Value;
use std::error::Error;
use std::hint::black_box;
use std::time::{Duration, Instant};

/// The textbook scheme: a table of free units by period, tested one period and resource at a time.
struct PlainPass {
    order: Vec<usize>,
    durations: Vec<usize>,
    predecessors: Vec<Vec<usize>>,
    demands: Vec<Vec<i32>>,
    capacities: Vec<i32>,
    free: Vec<i32>,
    periods_used: usize,
    starts: Vec<i32>,
}

impl PlainPass {
    fn new(file: &Value, order: Vec<usize>) -> Self {
        let list = |value: &Value| value.as_array().cloned().unwrap_or_default();
        let whole = |value: &Value| value.as_i64().unwrap_or(0) as i32;
        let position = |items: &[Value], id: &Value| items.iter().position(|item| item["id"] == *id).unwrap_or(0);
        let tasks = list(&file["tasks"]);
        let resources = list(&file["resources"]);
        let capacities: Vec<i32> = resources.iter().map(|resource| whole(&resource["capacity"])).collect();
        let durations: Vec<usize> = tasks.iter().map(|task| whole(&task["duration"]) as usize).collect();
        let mut predecessors = vec![Vec::new(); tasks.len()];
        for link in list(&file["links"]) {
            predecessors[position(&tasks, &link["to"])].push(position(&tasks, &link["from"]));
        }
        let mut demands = vec![vec![0; resources.len()]; tasks.len()];
        for (task, demand) in tasks.iter().zip(&mut demands) {
            for need in list(&task["needs"]).iter() {
                demand[position(&resources, &need["resource"])] = whole(&need["units"]);
            }
        }
        let free = capacities.repeat(durations.iter().sum());
        Self {
            order,
            starts: vec![0; tasks.len()],
            durations,
            predecessors,
            demands,
            capacities,
            free,
            periods_used: 0,
        }
    }

    fn run(&mut self) -> &[i32] {
        let width = self.capacities.len();
        for period in self.free[..self.periods_used * width].chunks_mut(width) {
            period.copy_from_slice(&self.capacities);
        }
        self.periods_used = 0;
        for &task in &self.order {
            let duration = self.durations[task];
            let demand = &self.demands[task];
            let finishes =
                self.predecessors[task].iter().map(|&before| self.starts[before] as usize + self.durations[before]);
            let mut start = finishes.max().unwrap_or(0);
            let mut period = start;
            while period < start + duration {
                if demand.iter().zip(&self.free[period * width..]).any(|(wanted, free)| wanted > free) {
                    start = period + 1;
                }
                period += 1;
            }
            for period in start..start + duration {
                for (free, wanted) in self.free[period * width..].iter_mut().zip(demand) {
                    *free -= wanted;
                }
            }
            self.starts[task] = start as i32;
            self.periods_used = self.periods_used.max(start + duration);
        }
        &self.starts
    }
}

fn time(work: impl FnOnce()) -> Duration {
    let began = Instant::now();
    work();
    began.elapsed()
}

fn main() -> Result<(), Box<dyn Error>> {
    /// This many files take turns. They are too many for the branch predictor to learn, but few enough to stay in the
    /// cache, as one project does during a search.
    const BATCH: usize = 20;
    const ROUNDS: usize = 30;
    let Some(folder) = std::env::args().skip(1).find(|argument| !argument.starts_with('-')) else {
        println!("Skipped: give a folder of PSPLIB files.");
        return Ok(());
    };
    let mut paths = std::fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
    paths.sort();
    let mut passes = Vec::new();
    for path in &paths {
        let project = Project::read(&std::fs::read(path)?)?;
        let mut simd = SimdPass::new(&project, &"lft".parse()?).ok_or("a file does not take the SIMD path")?;
        let mut plain = PlainPass::new(&serde_json::from_slice(&project.to_json())?, simd.order());
        assert_eq!(simd.run(), plain.run(), "{}", path.display());
        passes.push((simd, plain));
    }
    let mut simd = Duration::ZERO;
    let mut plain = Duration::ZERO;
    for batch in passes.chunks_mut(BATCH) {
        for _ in 0..ROUNDS {
            simd += time(|| batch.iter_mut().for_each(|(simd, _)| _ = black_box(simd.run())));
            plain += time(|| batch.iter_mut().for_each(|(_, plain)| _ = black_box(plain.run())));
        }
    }
    let [simd, plain] = [simd, plain].map(|total| total.as_secs_f64() * 1e6 / (ROUNDS * paths.len()) as f64);
    println!(
        "{} files: SIMD {simd:.2} µs a pass, plain {plain:.2} µs: {:.1} times as fast (target: at least 3)",
        paths.len(),
        plain / simd
    );
    Ok(())
}
