//! The flowline: each trade's way through the locations, where trades cross, and where one waits.

mod chart;
mod choice;
mod visits;

pub use chart::FlowChart;
pub use choice::{ShownTrades, TradeChoice};
pub use visits::{Crossing, Flowline, Trade, Transition, Visit};

#[cfg(test)]
pub(crate) use visits::tests;
