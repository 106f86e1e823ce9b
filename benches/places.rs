//! Matching tasks to places, with ten times the tasks and the places. Usage: `cargo bench --bench places`.

use elbowroom::Project;
use serde_json::{Value, json};
use std::time::Instant;

const ROUNDS: usize = 15;
const FLOORS: usize = 10;
const ROOMS: usize = 20;
const TRADES: [&str; 5] = ["Drywall", "First fix electrical", "Plaster", "Paint", "Floor tiles"];

/// A task for each trade in each room, whose place is told in turn by codes, by the outline and by its name.
fn campus(buildings: usize) -> Project {
    let mut workspaces = Vec::new();
    let mut summaries = Vec::new();
    let mut tasks = Vec::new();
    for (building, level) in (1..=buildings).flat_map(|building| (1..=FLOORS).map(move |level| (building, level))) {
        let floor = format!("Building {building}, Level {level}");
        workspaces.push(json!({"id": floor, "kind": "floor", "volume": 1000}));
        summaries.push(json!({"id": floor, "name": format!("Block {building}, floor {level:02}")}));
        for room in (1..=ROOMS).map(|room| 100 * level + room) {
            workspaces.push(json!({"id": format!("{building}/{room}"), "name": format!("{room} Office"), "floor": floor, "volume": 50}));
            for (nth, trade) in TRADES.iter().enumerate() {
                let mut task = json!({"id": tasks.len(), "duration": 1, "name": format!("{trade}, room {room}")});
                match nth % 3 {
                    0 => task["codes"] = json!({"Building": building.to_string(), "Floor": level.to_string()}),
                    1 => task["parent"] = json!(floor),
                    _ => task["name"] = json!(format!("Bldg {building} L{level}: {trade} {room}")),
                }
                tasks.push(task);
            }
        }
    }
    let code = |id, count| json!({"id": id, "values": (1..=count).map(|value: usize| json!({"id": value.to_string()})).collect::<Value>()});
    let file = json!({"workspaces": workspaces, "summaries": summaries, "codes": [code("Building", buildings), code("Floor", FLOORS)], "tasks": tasks});
    Project::read(file.to_string().as_bytes()).unwrap()
}

fn main() {
    let sizes = [1, 10, 100].map(|buildings| (buildings * FLOORS * ROOMS, campus(buildings)));
    let mut best = [f64::INFINITY; 3];
    for _ in 0..ROUNDS {
        for ((rooms, project), best) in sizes.iter().zip(&mut best) {
            let began = Instant::now();
            let proposed = elbowroom::private::propose_places(project);
            *best = best.min(began.elapsed().as_secs_f64());
            assert_eq!(proposed, rooms * TRADES.len());
        }
    }
    for (nth, (rooms, _)) in sizes.iter().enumerate() {
        let growth = nth.checked_sub(1).map(|before| format!(", x{:.1} (at most 13)", best[nth] / best[before]));
        println!(
            "{:>7} tasks, {rooms:>6} rooms: {:7.1} ms{}",
            rooms * TRADES.len(),
            best[nth] * 1e3,
            growth.unwrap_or_default()
        );
    }
}
