//! What a schedule means to a planner: what holds each task where it is, and how far it could slip.

mod analysis;
mod float;
mod holds;
mod lift;
mod reason;
mod relief;
mod troubles;

pub use analysis::Analysis;
pub use instance::Limit;
pub use reason::{Cause, Reason, Why};
pub use relief::{Gain, Relief};
pub use troubles::{Trouble, troubles};
