//! What is stored and shared: a project file, and the little that it does not say. `docs/developers/file-formats.md`
//! has the formats.
//!
//! Every later release must open all of it. `tests/cases/released` has samples.

pub mod link;
mod metadata;
mod thinning;
pub mod versions;

pub use metadata::Metadata;
