//! One module per file format: bytes in, bytes out. Uses `model` and `geometry`.

mod classic;
mod json;
mod patterson;
mod project;
mod psplib;
mod schedule;
mod text;

pub(crate) use json::write::{Number, Stamp, Stream, object, to_lines};
pub use project::write_project;
pub use schedule::{read_schedule, write_schedule};

use crate::geometry::Geometry;
use crate::model::*;

/// What a file holds.
#[derive(Debug, Default)]
pub struct Document {
    pub project: Project,
    /// Empty until the document has been opened.
    pub geometry: Geometry,
    /// The schedule that was saved with the project.
    pub schedule: Option<Schedule>,
    pub warnings: Vec<String>,
}

/// A file that could be followed to its end. If it has faults, the faulty parts of the document
/// are stand-ins, good only for finding further faults.
pub struct Reading {
    pub document: Document,
    pub faults: Faults,
}

/// Reads a project in any format, which is recognised by its content.
pub fn read_project(bytes: &[u8]) -> Result<Reading, Fault> {
    let (text, warning) = text::decode(bytes)?;
    let mut reading = match text.trim_start().chars().next() {
        Some('{' | '[') => project::read(&text)?,
        // With a comment or other text in front, it gets the JSON parser's message and line.
        _ if text.contains(project::FORMAT) => project::read(&text)?,
        _ if psplib::recognises(&text) => psplib::read(&text)?,
        Some('0'..='9') if patterson::recognises(&text) => patterson::read(&text)?,
        _ => {
            let remedy = "Open an Elbowroom project (.json), a PSPLIB file (.sm) or a Patterson file (.rcp)";
            let cause =
                if text.trim().is_empty() { "it is empty" } else { "its format is not one that Elbowroom reads" };
            return Err(Fault::new(Code::Unreadable, "The file", cause, remedy));
        }
    };
    reading.document.warnings.splice(..0, warning);
    reading.faults.append(validate(&reading.document.project));
    Ok(reading)
}
