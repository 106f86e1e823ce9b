//! Projects as planners keep them, with summaries, constraints and progress.
//!
//! The solver knows none of those. So such a project is brought down to the plain logic of the work that is left, in
//! which its tasks keep their positions. That gives the [`Dates`] that the planner's own tool would compute, and the
//! [`Lowering`] that the solver's input is made from.

mod dates;
mod fixed;
mod gates;
mod handover;
mod lowering;
mod overloads;
mod remaining;
mod report;
mod restate;
mod stretch;
mod to_instance;
mod wording;

pub use dates::Dates;
pub use handover::{Destination, Handover};
pub use lowering::{Lowering, Source};
pub use overloads::{Overload, Usage, overloads, usage};
pub use remaining::plain_timing;
pub use report::{Difference, Report, baseline_left};
pub use restate::{LagCalendar, STAND_IN_START, fitted_lag, start_on};
