//! The rules of `docs/developers/method.md`. Each file has a `check` that adds what it finds to a list of breaches.

pub mod capacity;
mod change;
pub mod derived_dates;
pub mod figures;
pub mod links;
pub mod moves;
pub mod space;
pub mod tasks;
