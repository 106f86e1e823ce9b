//! Projects as planners keep them, with summaries, constraints and progress. Uses `model`, `solver` and `check`.
//!
//! The solver knows none of those. So such a project is brought down to a plain one whose tasks have the
//! same positions: its [`Logic`](logic::Logic). That gives the [`Dates`] that the planner's own tool would compute,
//! and the [`Work`] that is left to level.

mod backing;
mod dates;
mod fixed;
mod gates;
mod logic;
mod lowering;
mod overloads;
mod report;
mod restate;
mod stretch;

pub use backing::Handover;
pub use dates::Dates;
pub use lowering::{Source, Work};
pub use overloads::{Usage, overloads, usage};
pub use report::{Difference, Report, baseline_left};
pub use restate::{LagCalendar, STAND_IN_START, fitted_lag, start_on};
