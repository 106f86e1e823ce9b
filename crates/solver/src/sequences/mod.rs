//! The search among pins: simulated annealing on the order in which each unit does its tasks.
//!
//! A pass must keep every pin at every moment, so between close pins it finds few schedules and no way from one to the
//! next. Here a unit may be late for a pin, at a cost, and the work after the pin goes on as if it had been in time. In
//! vehicle routing that is known as time warp. It gives the search a slope to follow,
//! and a change reaches no further than the next pins.

mod changes;
mod graph;
mod lanes;
mod search;
mod times;

pub use search::SequenceSearch;
