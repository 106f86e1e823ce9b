//! The loops that place every task of a problem once.

mod dense;
mod mdr;
mod parallel;
mod rank_set;
mod serial;
mod settle;

pub use dense::Dense;
pub use mdr::run_by_ranking;
pub use parallel::Parallel;
pub use serial::{Failure, Pass};
pub use settle::{late_dates, put_off, settled, settled_in_order};
