//! The anytime search. It knows no clock and no threads: a caller steps its islands, and passes the best schedule
//! between them.

mod breeding;
mod context;
mod dates;
mod decoder;
mod evolution;
mod flow_turns;
mod gain_rate;
mod individual;
mod island;
mod justifier;
mod mirror;
mod pace;
mod pin_turns;
mod polisher;
mod population;
mod rewire;
mod routes;
mod state;
mod sweep;
mod task_swaps;
mod window;

pub use context::SearchContext;
pub use island::Island;
pub use pace::{Pace, ROUNDS, trades_after};
pub use rewire::remeasured;
pub use state::{Report, Search};
