//! A progress update: a new data date and the tasks' progress, entered in any order.
//!
//! The first entry notes the schedule as the forecast. After each entry, the actual dates that were not typed and the
//! new schedule are worked out from that forecast, and never from the entry before.

mod actual_dates;
mod as_planned;
mod forecast;
mod steps;

pub use forecast::{begin_update, due_tasks};
pub use steps::{discard_update, follow_update, report_the_rest};
