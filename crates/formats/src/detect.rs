//! Recognises a file's format by its content, and hands the file to the reader of that format.

use crate::archive::{self, Contents, unknown_format};
use crate::{Choices, Document, Reading, ifc_header, list, ms_project, p6, patterson, project, psplib, text, xml};
use geometry::Progress;
use model::*;
use std::borrow::Cow;

/// What a file turns out to be. A building model or an .mpp file is left unread, so that a program which only looks
/// does not hold their readers.
pub enum Found<'a> {
    Project(Box<Reading>),
    /// The unpacked bytes of a building model, for the `ifc` crate to read.
    Model(Cow<'a, [u8]>),
    /// The unpacked bytes of an .mpp file, for the `mpp` crate to turn into XML.
    Mpp(Cow<'a, [u8]>),
}

pub fn look_at<'a>(bytes: &'a [u8], choices: &Choices, progress: Progress) -> Result<Found<'a>, Fault> {
    limits::check_file_size(bytes.len() as u64)?;
    let unpacked = match archive::look_into(bytes)? {
        Contents::Workbook => return Ok(Found::Project(list::read_workbook(bytes, choices, progress)?.into())),
        Contents::OneFile(inner) => Cow::Owned(inner),
        Contents::Unpacked => Cow::Borrowed(bytes),
    };
    if archive::is_mpp(&unpacked) {
        return Ok(Found::Mpp(unpacked));
    }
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
    let Document { project, warnings, survey, .. } = document;
    let &text::Decoded { encoding, is_guess, .. } = decoded;
    survey.encoding = Some(encoding.name().into());
    survey.is_encoding_in_doubt = is_guess || choices.encoding.is_some();
    if is_guess {
        let text = format!(
            "The file is not UTF-8 and was read as {}. If names look wrong, choose another encoding (--encoding)",
            encoding.name()
        );
        match &mut project.import {
            Some(import) if survey.is_import => {
                import.notes.insert(0, Note { kind: NoteKind::Assumed, text, items: Vec::new() })
            }
            _ => warnings.insert(0, text + "."),
        }
    }
}

fn read_xml(text: &str, choices: &Choices, progress: Progress) -> Result<Reading, Fault> {
    let tree = xml::XmlTree::parse(text, progress)?;
    match tree.root().name() {
        "Project" => ms_project::read(tree.root(), text),
        "APIBusinessObjects" | "BusinessObjects" => p6::read_xml(tree.root(), text, choices),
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

/// Reads the XML that the `mpp` crate makes of a file.
pub fn read_ms_project_xml(text: &str, progress: Progress) -> Result<Reading, Fault> {
    ms_project::read(xml::XmlTree::parse(text, progress)?.root(), text)
}

/// Reads what was written by [`write_project`](crate::write_project). It brings no other format's reader into a
/// program.
pub fn read_project_file(bytes: &[u8]) -> Result<Reading, Fault> {
    project::read(&String::from_utf8_lossy(bytes))
}
