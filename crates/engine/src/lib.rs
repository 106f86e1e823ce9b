//! The one way to open, solve, repair, check and explain a project.

pub mod budget;
pub mod open;
