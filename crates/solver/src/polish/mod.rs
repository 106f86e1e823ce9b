//! Two exact steps that improve a finished schedule: the best dates for its routes, and the best routes for its dates.
//! Both are flows of least cost.

mod hold_back;
mod min_cost_flow;
mod reroute;

pub use hold_back::held_back;
pub use reroute::rerouted;
