//! The solver's input, and the arithmetic of its links and calendars. It has no names and no wording.

mod cpm;
mod infeasibility;
mod instance;
mod logic;
mod timing;

pub use cpm::{CriticalPath, late_starts};
pub use infeasibility::{HeldBy, Infeasibility, MOST_EXPLAINED};
pub use instance::{Feature, Features, Instance, Limit, Mobility, Requirement, SpaceRules, Supply};
pub use logic::{Logic, TaskTimes};
pub use timing::{Job, Timing};
