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

mod api;
#[cfg(feature = "cli")]
mod cli;

pub use api::{Congestion, Progress, Project, Refusal, Schedule, Search, Travel};
pub use engine::Chain;

/// Entry points for this package's own binaries and benchmarks. They may change in any release.
#[doc(hidden)]
pub mod private;
