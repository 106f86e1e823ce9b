//! The project file.

mod read;
mod read_planning;
mod read_shape;
mod read_site;
mod scenarios;
mod setup;
mod write;
mod write_planning;
mod write_shape;

pub use read::read;
pub use write::{stream_project, write_project, write_project_with};

pub const FORMAT: &str = "elbowroom-project";
const WEEKDAYS: [&str; 7] = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
const DEFAULT_HOURS_PER_DAY: f64 = 8.0;
/// In `incompatible`, the tag of every task.
const ANY_TAG: &str = "*";
