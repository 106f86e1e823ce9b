//! The open project: edits, settings, searches, undo, scenarios and snapshots.
//!
//! An [`Editor`] takes the requests of the `protocol` crate and gives its replies. It knows nothing of a browser: its
//! [`Host`] brings messages, files, the clock, random numbers and helpers.

mod connection;
mod downloads;
mod editing;
mod editor;
mod host;
mod opening;
mod project;
mod projects;
mod queries;
mod reading;
mod scenarios;
mod search;
mod showing;
mod snapshots;
mod solving;
#[cfg(test)]
mod tests;

pub use editor::Editor;
pub use host::{FileReader, Host, ReaderEvent};
