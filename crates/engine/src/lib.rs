//! The one way to open, solve, repair, check, explain and export a project.
//!
//! It has no clock, thread or file of its own. A [`Host`] brings those: threads natively, and workers in the page.

mod engine;
mod export;
mod host;
mod island;
pub mod open;
mod packed;
mod rounds;
mod solve;
mod study;

pub use engine::{Engine, check};
pub use export::export;
pub use host::{Assignment, Budget, Event, Found, Host, Observer, SearchStart, SearchStatus};
pub use island::{IslandLink, run_island};
pub use packed::PackedSchedule;
pub use solve::{Options, Rules, Solution};
pub use solver::search::{Report, SearchContext};
pub use solver::{Chain, PriorSchedule, Rule};
pub use study::Study;
