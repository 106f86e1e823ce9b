//! What is stored with a project file, and is not part of the project.

use serde::{Deserialize, Serialize};
use view::measures::Measures;

/// What the page needs, besides the project file, to show a project as it was.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Metadata {
    /// The start of the names of downloads.
    pub stem: String,
    pub unlevelled: bool,
    /// The measures in use, where the first release stored a file with its table or routes in their place. It is only read.
    #[serde(skip_serializing)]
    pub tried: Option<Measures>,
    /// These two tell stored projects apart in a list. They are words to show, and nothing is read from them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub finish: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub origin: Option<String>,
}

impl Metadata {
    pub fn text(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }

    /// The project matters more than its metadata, so this never fails.
    pub fn read(text: &[u8]) -> Self {
        serde_json::from_slice(text).unwrap_or_default()
    }
}
