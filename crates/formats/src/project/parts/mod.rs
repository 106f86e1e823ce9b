//! The readers and writers of values that have a structure of their own.

pub mod codes;
pub mod distance;
pub mod import;
pub mod read_shape;
pub mod setup;
pub mod task;
pub mod time;
pub mod update;
pub mod write_shape;
