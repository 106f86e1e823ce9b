//! Projects that several tests open.

use serde_json::{Value, json};

pub const HOTEL: &[u8] = include_bytes!("../../../../www/examples/hotel.json");
pub const TOWER: &[u8] = include_bytes!("../../../../tests/cases/tower.xer");

/// Rows of a name, a duration, predecessors and crews.
pub const HOUSE: [[&str; 4]; 4] = [
    ["Dig", "2", "", "Gang[2]"],
    ["Pour", "4h", "1FS+1d", "gang"],
    ["Fence", "3", "", "2 Gang"],
    ["Walls", "5d", "Pour, 3", ""],
];

/// Two tasks of six days that share one painter.
pub fn painters() -> Value {
    let task = |id| json!({"id": id, "duration": "6d", "needs": [{"resource": "Painters"}]});
    json!({"start": "2027-03-01T08:00", "resources": [{"id": "Painters", "capacity": 1}], "tasks": [task("East"), task("West")]})
}

/// A crew walks between two rooms. It takes 87 periods by the file's table, 20 in a straight line, and 5 unlevelled.
pub fn rooms_with_a_table() -> Value {
    let room = |id, x: u32| json!({"id": id, "shape": {"box": {"min": [x, 0, 0], "max": [x + 4, 4, 3]}}});
    let task =
        |id, workspace| json!({"id": id, "duration": 5, "workspace": workspace, "needs": [{"resource": "crew"}]});
    json!({
        "workspaces": [room("x", 0), room("y", 10)],
        "distance": {"by": "table", "workspaces": ["x", "y"], "rows": [[0, 77], [77, 0]]},
        "resources": [{"id": "crew", "capacity": 1, "speed": 1}],
        "tasks": [task("a", "x"), task("b", "y")],
        "links": [{"from": "a", "to": "b", "type": "SS"}],
    })
}
