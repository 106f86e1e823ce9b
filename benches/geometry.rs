//! How the geometry grows with the site, and what a curve costs against a norm.
//!
//! Usage: `cargo bench --bench geometry -- FOLDER`. It leaves its mixed sites in the folder, for the
//! browser's benchmark, and reads the sites that `scripts/bench` has put there.

use elbowroom::Project;
use elbowroom::private::measure;
use serde_json::{Value, json};
use std::error::Error;
use std::path::Path;
use std::time::Instant;

const ORDERS: [&str; 9] = ["row", "snake", "morton", "hilbert", "cantor", "spiral", "gray", "double-gray", "u"];

/// Workspaces 9 m apart on a square, each of its own size and a little out of place, so that each
/// meets some of its neighbours and no two overlaps are alike. They are of ten kinds, well mixed.
fn mixed_site(count: usize) -> Value {
    let side = count.isqrt() + 1;
    let workspace = |nth: usize| {
        let [a, b, c, d] = [2.0, 3.0, 5.0, 7.0].map(|prime: f64| (prime.sqrt() * nth as f64).fract());
        let x = (nth % side) as f64 * 9.0 + 2.0 * a;
        let y = (nth / side) as f64 * 9.0 + 2.0 * b;
        let reach = 3.5 + 2.0 * c;
        let cuboid =
            |half: f64, top: f64| json!({"box": {"min": [x - half, y - half, 0], "max": [x + half, y + half, top]}});
        let upright = json!({"base": [x, y, 0], "radius": reach, "height": 4.0 + d});
        let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 0.0], [0.0, 0.0], [0.0, 1.0], [-1.0, 1.0]];
        let outline = corners.map(|[u, v]| [x + u * reach, y + v * reach]);
        let ball = json!({"sphere": {"center": [x, y, 2], "radius": reach}});
        let shape = match ((nth * nth) as f64 * 0.618_034).fract() * 10.0 {
            ..1.0 => cuboid(reach, 3.0),
            ..2.0 => json!({"cylinder": upright}),
            ..3.0 => json!({"cone": upright}),
            ..4.0 => ball,
            ..5.0 => json!({"prism": {"outline": outline, "z": 0, "height": 3}}),
            ..6.0 => json!({"pyramid": {"outline": outline, "z": 0, "apex": [x, y, 6]}}),
            ..7.0 => {
                let vertices =
                    [[x - reach, y - reach, 0.0], [x + reach, y - reach, 0.0], [x, y + reach, 0.0], [x, y, 5.0]];
                json!({"mesh": {"vertices": vertices, "triangles": [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]]}})
            }
            ..8.0 => json!({"difference": [{"cylinder": upright}, cuboid(1.0, 9.0)]}),
            ..9.0 => json!({"intersection": [ball, cuboid(reach, 3.0)]}),
            _ => {
                let arm = json!({"box": {"min": [-reach, -1, 0], "max": [reach, 1, 2]}});
                json!({"union": [cuboid(2.0, 5.0), {"placed": {"shape": arm, "rotate": [10.0 * d, 0, 180.0 * a], "move": [x, y, 1]}}]})
            }
        };
        json!({"id": nth, "shape": shape})
    };
    let task = |nth| json!({"id": nth, "duration": 1 + nth % 5, "workspace": nth, "fill": 0.95});
    json!({"workspaces": (0..count).map(workspace).collect::<Value>(), "tasks": (0..count).map(task).collect::<Value>()})
}

/// The jobs take turns, and the quickest run of each counts: a busy machine only ever adds time.
fn quickest<T>(rounds: usize, jobs: &[T], mut run: impl FnMut(&T)) -> Vec<f64> {
    let mut seconds = vec![f64::INFINITY; jobs.len()];
    for (position, job) in jobs.iter().enumerate().cycle().take(rounds * jobs.len()) {
        let began = Instant::now();
        run(job);
        seconds[position] = seconds[position].min(began.elapsed().as_secs_f64());
    }
    seconds
}

fn growth(folder: &Path) -> Result<(), Box<dyn Error>> {
    let sizes = [1_000, 10_000];
    let mut overlaps = Vec::new();
    let sites = sizes.map(|count| mixed_site(count).to_string());
    sizes
        .iter()
        .zip(&sites)
        .try_for_each(|(count, site)| std::fs::write(folder.join(format!("mixed-{count}.json")), site))?;
    let seconds = quickest(2, &sites, |site| {
        overlaps.push(measure(&Project::read(site.as_bytes()).unwrap()).unwrap().overlaps.len())
    });
    println!(
        "1,000 and 10,000 mixed workspaces, with {} and {} overlaps: {:.2} and {:.2} s: ×{:.1} (target: at most 15)",
        overlaps[0],
        overlaps[1],
        seconds[0],
        seconds[1],
        seconds[1] / seconds[0]
    );
    Ok(())
}

fn curves(folder: &Path, kind: &str, cell: [u32; 3]) -> Result<(), Box<dyn Error>> {
    let mut site: Value = serde_json::from_slice(&std::fs::read(folder.join(format!("{kind}-10000.json")))?)?;
    let mut projects = vec![Project::read(site.to_string().as_bytes())?];
    for order in ORDERS {
        site["distance"] = json!({"by": "curve", "order": order, "cell": cell});
        projects.push(Project::read(site.to_string().as_bytes())?);
    }
    for rule in ["mdr", "lft"] {
        let chain = rule.parse()?;
        let seconds = quickest(5, &projects, |project| drop(project.solve(Some(&chain)).unwrap()));
        let ratios: Vec<String> = ORDERS
            .iter()
            .zip(&seconds[1..])
            .map(|(order, time)| format!("{order} ×{:.2}", time / seconds[0]))
            .collect();
        println!("{kind}, {rule}: norm {:.0} ms; {} (target: at most 1.5)", seconds[0] * 1e3, ratios.join(", "));
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let Some(folder) = std::env::args().skip(1).find(|argument| !argument.starts_with('-')) else {
        println!("Skipped: run scripts/bench, which generates the sites.");
        return Ok(());
    };
    growth(folder.as_ref())?;
    curves(folder.as_ref(), "campus", [8, 10, 3])?;
    curves(folder.as_ref(), "rooms", [6, 6, 3])
}
