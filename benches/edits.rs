//! A repair against one pass, and the memory of an undo step. Usage: `cargo bench --bench edits -- FILE...`.

use elbowroom::Project;
use elbowroom::private::{Change, Editor};
use stats_alloc::{INSTRUMENTED_SYSTEM, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<std::alloc::System> = &INSTRUMENTED_SYSTEM;

/// Each kind of change is tried on this many tasks, spread over the project.
const SAMPLES: usize = 15;
const ROUNDS: usize = 3;

fn bytes_in_use() -> usize {
    let stats = ALLOCATOR.stats();
    stats.bytes_allocated - stats.bytes_deallocated
}

/// Returns the time of a repair divided by that of a pass, the number of tasks that moved, and the bytes of the undo
/// step. Each time is the quickest of its rounds.
fn sample(editor: &mut Editor, change: Change) -> Option<(f64, usize, usize)> {
    let mut times = [f64::INFINITY; 2];
    let mut moved = 0;
    let mut readings = Vec::with_capacity(2 * ROUNDS);
    for _ in 0..ROUNDS {
        let cost = editor.try_out(change, || readings.push(bytes_in_use()))?;
        times = [times[0].min(cost.repair.as_secs_f64()), times[1].min(cost.pass.as_secs_f64())];
        moved = cost.moved_tasks;
    }
    Some((times[0] / times[1], moved, readings[2 * ROUNDS - 1] - readings[2 * ROUNDS - 2]))
}

fn main() {
    for file in std::env::args().skip(1).filter(|argument| !argument.starts_with("--")) {
        let mut editor = Editor::new(Project::read(&std::fs::read(&file).unwrap()).unwrap()).unwrap();
        let count = editor.task_count();
        println!("{}, {count} tasks", file.rsplit('/').next().unwrap());
        let kinds = [Change::Rename, Change::Lengthen, Change::Pin, Change::Delete];
        for (name, change) in ["rename", "lengthen", "pin", "delete"].into_iter().zip(kinds) {
            let tasks = (0..SAMPLES).map(|nth| (2 * nth + 1) * count / (2 * SAMPLES));
            let mut samples: Vec<_> = tasks.filter_map(|task| sample(&mut editor, change(task))).collect();
            samples.sort_by(|a, b| a.0.total_cmp(&b.0));
            let usual = samples[samples.len() / 2].0;
            let worst = samples[samples.len() - 1].0;
            samples.sort_by_key(|sample| sample.1);
            let steps = [0, samples.len() / 2, samples.len() - 1]
                .map(|nth| format!("{} B for {} moved", samples[nth].2, samples[nth].1));
            println!(
                "  {name:<9}{} repairs: median x{usual:.2} of a pass, worst x{worst:.2} (at most 3). Steps: {}",
                samples.len(),
                steps.join(", ")
            );
        }
    }
}
