//! Every change to a project, as a command that needs no browser.
//!
//! An edit works on a copy, so one that fails leaves the project as it was. It names workspaces and crews by
//! their ids, which stay right while other edits are on their way.

mod apply;
mod carrying;
mod command;
pub mod crews;
mod delta;
mod edited;
mod faults;
mod freezing;
mod history;
mod mapping;
pub mod places;
pub mod progress;
mod renumber;
mod repeat;
pub mod reschedule;
pub mod routes;
mod same_tasks;
pub mod scenarios;
mod settle;
pub mod sheet;
pub mod site;
#[cfg(test)]
mod tests;
mod unused_distances;
mod update;

pub use command::Edit;
pub use edited::Edited;
pub use history::{Direction, History, Version};
pub use repeat::{Pace, Repeat, Wagon};
pub use unused_distances::with_listed_distances;
pub use update::{has_something_to_carry_over, is_same_schedule};
