//! Mends a schedule after an edit. Tasks keep their order and crews their routes, so a small change stays small.

mod aims;
mod flow;
mod prior;
mod sweep;

pub use prior::PriorSchedule;
pub use sweep::{repaired, tightened};
