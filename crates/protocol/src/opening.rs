//! The request to open a project.

use engine::open::Overrides;
use examples::Example;
use formats::Choices;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub struct Opening<File> {
    /// The page numbers the projects that it opens.
    pub project_number: u32,
    /// The text of the view state to show the project with.
    pub view_state: Option<String>,
    pub source: Source<File>,
    pub choices: Choices,
    pub overrides: Overrides,
    pub purpose: Purpose,
}

#[derive(Serialize, Deserialize)]
pub enum Source<File> {
    File {
        name: String,
        file: File,
    },
    Example(Example),
    Blank,
    /// A link's fragment, with the most bytes that it may unpack to.
    Link(String, u32),
    /// The metadata and the file of a [`Snapshot`](crate::Snapshot).
    Stored {
        metadata: String,
        file: File,
    },
}

/// What a file is opened as.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Purpose {
    /// The editor chooses one of the others, by what the file and the open project hold.
    Guess,
    /// A project of its own.
    Alone,
    /// The open project's site.
    Site,
    /// A later schedule for the open project's site.
    Update,
    /// Another reading of the open project's own file. It is opened as the first reading was, and over the same project.
    Again,
}
