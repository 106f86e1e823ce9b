//! The ledger of a travelling resource: where its units are, and when they are free.
//!
//! Units flow from stop to stop along legs. Those that a stop has not passed on are *spare*: free
//! from its finish for ever. Those on a leg are idle until the next stop starts, so a task can
//! also slip into that *gap* if they can get there, do it and go on in time.

mod best_stops;
mod crew;
mod gaps;
mod index;
mod nearby;
mod reroute;
mod route;
mod spare;
mod spare_list;
mod waiting;

pub use best_stops::{BestStops, RankedStop};
pub use crew::{Crew, StopRequest};
