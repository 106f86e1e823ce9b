//! The open project in a form that can be stored.

use examples::Example;
use serde::{Deserialize, Serialize};

/// Says which of the opened projects is meant, and after how many changes. An undo counts as a further change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Revision {
    pub project_number: u32,
    pub changes: u32,
}

/// All that is needed to open the project again as it is.
#[derive(Clone, Serialize, Deserialize)]
pub struct Snapshot<File> {
    pub revision: Revision,
    pub name: String,
    pub tasks: usize,
    /// The name of the latest undo step.
    pub step: String,
    /// The example that the project is, as long as it has no changes.
    pub example: Option<Example>,
    /// A hash of a project that has no changes, by which the same file or link is recognised when it is opened again.
    pub fingerprint: Option<String>,
    /// The text of a `storage::Metadata`.
    pub metadata: String,
    /// A project file.
    pub file: File,
}
