//! What is stored and shared: a project file, and the little that it does not say. `docs/developers/file-formats.md` has the formats.
//!
//! Every later release must open all of it. `tests/cases/released` has samples.

pub mod link;
pub mod thinning;

use serde::{Deserialize, Serialize};
use view::measures::Measures;

/// Goes with a project file.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Metadata {
    /// The start of the names of downloads.
    pub stem: String,
    pub unlevelled: bool,
    /// Measures that are being tried in the place of the file's table or routes. Never in a link.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tried: Option<Measures>,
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
