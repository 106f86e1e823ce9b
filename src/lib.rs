//! Schedules links, crews, workspace congestion and crew travel together.
//!
//! ```
//! let file = br#"{"tasks": [{"id": "dig", "duration": 3}, {"id": "pour", "duration": 2}],
//!                 "links": [{"from": "dig", "to": "pour"}]}"#;
//! let project = elbowroom::Project::read(file)?;
//! let schedule = project.solve(Some(&"lft".parse()?))?;
//! assert_eq!(schedule.makespan(), 5);
//! assert!(project.check(&schedule.to_json())?.is_empty());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Each front end uses only part of the crate. With both, as in CI's lint run, nothing may be unused.
#![cfg_attr(not(all(feature = "cli", feature = "web")), allow(dead_code, unused_imports))]

mod analysis;
mod api;
mod budget;
mod check;
#[cfg(feature = "cli")]
mod cli;
mod edit;
mod examples;
mod formats;
mod geometry;
mod keeping;
mod model;
mod open;
mod planning;
mod solver;
#[cfg(test)]
mod testing;
#[cfg(feature = "browser")]
mod ui;
mod view;

pub use api::{Project, Refusal, Schedule};
pub use model::{Congestion, Travel};
pub use solver::Chain;

/// Entry points for this package's own binaries and benchmarks. They may change in any release.
#[doc(hidden)]
pub mod private;
