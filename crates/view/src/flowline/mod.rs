//! The flowline: each trade's way through the places, where trades cross, and where one waits.

mod chart;
mod visits;

pub use chart::FlowChart;
pub use visits::{Crossing, Flowline, Trade, Transition, Visit};

#[cfg(test)]
pub(crate) use visits::tests;
