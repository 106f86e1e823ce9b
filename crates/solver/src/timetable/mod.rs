//! The search for a schedule that keeps the pins, for when passes miss them.
//!
//! A pass fixes each task's units for good as it goes, and never takes a task back. A timetable can do both: it frees
//! a few tasks around one that has no place, and puts them back in another order, while the units of all other tasks
//! are rerouted as needed.

mod lanes;
mod search;
mod table;

pub use search::TimetableSearch;
