//! The ledger of a travelling resource: where its units are, and when they are free.
//!
//! Units flow from stop to stop along legs. Those that a stop has not passed on are *spare*: free
//! from its finish for ever. Those on a leg are idle until the next stop starts, so a task can
//! also slip into that *gap* if they can get there, do it and go on in time.

mod crew;
mod gaps;
mod index;
mod lots;
mod nearby;
mod race;
mod reroute;
mod route;
mod spare;
mod waiting;

pub use crew::{Ask, Crew};
