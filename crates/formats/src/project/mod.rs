//! The project file.
//!
//! [`fields`] describes every field once, and the file is read and written from those descriptors. `parts` holds the
//! readers and writers of the values that have a structure of their own, such as shapes and calendars.

mod changes;
mod context;
pub mod fields;
mod file;
mod parts;

pub use changes::{changes_between, changes_with_new_ids, with_changes};
pub use context::Attachments;
pub use fields::project::FORMAT;
pub use file::{read, stream_project, write_project, write_project_with};
