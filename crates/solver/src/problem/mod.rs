//! An instance compiled for solving: all that no pass changes.

mod card;
mod compiled;
mod fleet;
mod layout;

pub use card::{Demand, SLACK};
pub use compiled::Problem;
pub use fleet::{Fleet, LEAF, Node, ROOT, Stop, StopId};
pub use layout::{Claim, Layout};
