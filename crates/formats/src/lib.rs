//! One module per file format: bytes in, bytes out. Uses `model`, `geometry` and `planning`.

mod archive;
mod choices;
mod classic;
mod const_list;
mod export;
pub mod ifc_header;
pub mod importer;
mod json;
mod list;
pub mod loose;
mod ms_project;
mod p6;
mod patterson;
mod project;
mod psplib;
pub mod recurrence;
mod schedule;
pub mod text;
mod xml;

pub use choices::{Choices, Offer, Survey};
pub use export::{Target, Written, write};
pub use ifc_header::expect_model;
pub use json::parse_instant;
pub use json::write::{Number, Stamp, Stream, to_lines};
pub use list::{Column, Preview, cells};
pub use loose::{DateOrder, day_in_order, typed_day};
pub use project::{fields, stream_project, write_project, write_project_with};
pub use schedule::{read_schedule, write_schedule};

use archive::Contents;
use geometry::{Geometry, Progress};
use model::*;
use std::borrow::Cow;
use std::sync::Arc;

/// What a file holds.
#[derive(Debug, Default)]
pub struct Document {
    pub project: Project,
    /// Until the document has been opened, it has only the solids that its reader has tried.
    pub geometry: Geometry,
    /// The schedule that was saved with the project.
    pub schedule: Option<Schedule>,
    pub scenarios: Vec<Arc<Scenario>>,
    pub warnings: Vec<String>,
    pub survey: Survey,
}

impl Document {
    /// Whether the file itself is an IFC model.
    pub fn is_model(&self) -> bool {
        self.survey.is_import && self.project.import.as_ref().is_some_and(|import| import.format == ImportFormat::Ifc)
    }
}

/// A file that could be followed to its end. If it has faults, the faulty parts of the document
/// are stand-ins, good only for finding further faults.
pub struct Reading {
    pub document: Document,
    pub faults: Faults,
}

/// What a file turns out to be. A building model is left unread, so that a module which only looks does not hold the IFC reader.
pub enum Found<'a> {
    Project(Box<Reading>),
    /// Unpacked, for the `ifc` crate.
    Model(Cow<'a, [u8]>),
}

pub fn look_at<'a>(bytes: &'a [u8], choices: &Choices, progress: Progress) -> Result<Found<'a>, Fault> {
    limits::check_file_size(bytes.len() as u64)?;
    let unpacked = match archive::look_into(bytes)? {
        Contents::Workbook => return Ok(Found::Project(list::read_workbook(bytes, choices, progress)?.into())),
        Contents::OneFile(inner) => Cow::Owned(inner),
        Contents::Text => Cow::Borrowed(bytes),
    };
    if ifc_header::recognises(&unpacked) {
        return Ok(Found::Model(unpacked));
    }
    ifc_header::refuse_xml(&unpacked)?;
    Ok(Found::Project(read_text(&unpacked, choices, progress)?.into()))
}

fn read_text(bytes: &[u8], choices: &Choices, progress: Progress) -> Result<Reading, Fault> {
    let decoded = text::decode(bytes, choices.encoding.as_deref())?;
    let text::Decoded { text, encoding, .. } = &decoded;
    let mut reading = match text.trim_start().chars().next() {
        None => return Err(unknown_format("it is empty")),
        Some('{' | '[') => project::read(text)?,
        Some('<') => read_xml(text, choices, progress)?,
        _ if p6::recognises_xer(text) => p6::read_xer(text, encoding.name(), choices, progress)?,
        // With a comment or other text in front, it gets the JSON parser's message and line.
        _ if text.contains(project::FORMAT) => project::read(text)?,
        _ if psplib::recognises(text) => psplib::read(text)?,
        Some('0'..='9') if patterson::recognises(text) => patterson::read(text)?,
        _ => list::read_text(text, choices, progress)?,
    };
    record_encoding(&mut reading.document, &decoded, choices);
    Ok(reading)
}

pub fn record_encoding(document: &mut Document, decoded: &text::Decoded, choices: &Choices) {
    let (Document { project, warnings, survey, .. }, &text::Decoded { encoding, is_guess, .. }) = (document, decoded);
    survey.encoding = Some(encoding.name().into());
    survey.is_encoding_in_doubt = is_guess || choices.encoding.is_some();
    if is_guess {
        let text = format!(
            "The file is not UTF-8 and was read as {}. If names look wrong, choose another encoding (--encoding)",
            encoding.name()
        );
        match project.import.as_mut().filter(|_| survey.is_import) {
            Some(import) => import.notes.insert(0, Note { kind: NoteKind::Assumed, text, items: Vec::new() }),
            None => warnings.insert(0, text + "."),
        }
    }
}

fn read_xml(text: &str, choices: &Choices, progress: Progress) -> Result<Reading, Fault> {
    let tree = xml::Tree::parse(text, progress)?;
    match tree.root().name() {
        "Project" => ms_project::read(tree.root()),
        "APIBusinessObjects" | "BusinessObjects" => p6::read_xml(tree.root(), choices),
        "Workbook" | "html" => Err(Fault::new(
            Code::Unreadable,
            "The file",
            "it is a sheet saved as XML or as a web page",
            archive::SAVE_AS_XLSX,
        )),
        other => Err(unknown_format(&format!(
            "it is XML, but its root element {} is neither MS Project's nor P6's",
            quoted(other)
        ))),
    }
}

fn unknown_format(cause: &str) -> Fault {
    let remedy = "Open a P6 file (.xer, .xml), MS Project XML, a task list (.xlsx, .csv), an IFC model (.ifc, .ifczip), \
                  an Elbowroom project (.json), a PSPLIB file (.sm) or a Patterson file (.rcp)";
    Fault::new(Code::Unreadable, "The file", cause, remedy)
}

/// For what was written by [`write_project`]. It brings no other format's reader into a program.
pub fn read_project_file(bytes: &[u8]) -> Result<Reading, Fault> {
    project::read(&String::from_utf8_lossy(bytes))
}
