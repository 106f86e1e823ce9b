//! The solver: an `Instance` in, a schedule out. It knows no names, formats or wording.
//!
//! A [`Problem`] is an instance compiled for solving. Every loop that places tasks asks the same `ledgers`, one for
//! each rule, so a rule has one home. Fast paths that go around the ledgers list the features that they support.

mod bound;
mod first_schedule;
mod flow;
mod ledgers;
mod levels;
mod link_step;
mod pins;
mod polish;
mod problem;
mod random;
mod repair;
mod rules;
mod schemes;
pub mod search;
mod sequences;
mod shortlist;
mod solver;
mod successors;
mod timetable;
mod urgency;

pub use bound::lower_bound;
pub use first_schedule::FirstScheduleSearch;
pub use ledgers::{Blocker, Booked, Booking, Checkpoint, Ledgers, Roster, Routing};
pub use pins::{compile, compile_with_clashing_pins};
pub use problem::Problem;
pub use repair::{PriorSchedule, repaired, tightened};
pub use rules::{Chain, Ranking, Rule};
pub use schemes::Dense;
pub use search::remeasured;
pub use shortlist::Shortlist;
pub use solver::{Solver, useful_rules};
