//! An instance compiled for solving: all that no pass changes.

mod compiled;
mod fleet;
mod layout;
mod task_data;

pub use compiled::Problem;
pub use fleet::{Fleet, LEAF, Node, ROOT, Stop, StopId, Walking};
pub use layout::{Claim, Layout};
pub use task_data::{Demand, SLACK, common_divisor};
