//! The solver's input, and the arithmetic of its links and calendars.

mod cpm;
mod timing;

pub use cpm::CriticalPath;
pub use timing::{Job, Timing};
