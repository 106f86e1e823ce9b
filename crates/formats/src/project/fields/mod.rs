//! One descriptor for each field of a project.
//!
//! A field's descriptor gives its key in the project file, how it is read and written, its entry in the schema, its
//! columns in the page's tables and in task lists, and how undo compares it. There is one file of descriptors for each
//! kind of item, and a member of the item's struct that has no descriptor does not compile.
//! `docs/developers/file-formats.md` has the steps for adding a field.

mod column;
mod descriptor;
mod json;
mod link;
pub(super) mod project;
mod resource;
#[cfg(test)]
mod schema;
mod summary;
mod table;
mod task;
#[cfg(test)]
mod tests;
mod workspace;

pub use crate::json::Range;
pub use column::{Field, Table};
pub use descriptor::{Descriptor, End, Fields, Member, Plain};
pub use project::{PROJECT, PROJECT_MEMBERS};
pub use resource::RESOURCE;
pub use summary::SUMMARY;
pub use table::PlainCell;
pub use task::TASK;
pub use workspace::WORKSPACE;
