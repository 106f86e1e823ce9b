//! Keeps the walking network in step with the site, and lets the user change it.

mod adjacency;
mod passages;
mod reach;
mod walking;

pub use passages::{close, closed_openings, connect, id_of, is_drawn_by_user, join_adjacent, position};
pub use reach::{assume_missing_ways, unreached};
pub use walking::gap;
