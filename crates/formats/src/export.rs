//! Writes a project, with or without a schedule, in any of the formats that are written.

use crate::source::{self, Export, Source, in_source};
use crate::{Attachments, Document, list, ms_project, p6, write_project_with};
use model::*;
use planning::{Destination, Handover};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Target {
    Project,
    MsProject,
    Xer,
    P6Xml,
    Xlsx,
    Csv,
}

/// The words are the endings of the files' names.
impl Keyword for Target {
    const WORDS: &'static [(&'static str, Self)] = &[
        ("json", Self::Project),
        ("xml", Self::MsProject),
        ("xer", Self::Xer),
        ("pmxml", Self::P6Xml),
        ("xlsx", Self::Xlsx),
        ("csv", Self::Csv),
    ];
}

pub struct Written {
    pub bytes: Vec<u8>,
    /// What the format could not hold as it is.
    pub warnings: Vec<String>,
}

/// Writes a document in the `target` format. With `links_moves`, the schedule's crew moves are written as links.
pub fn write(
    document: &Document,
    schedule: Option<&Schedule>,
    target: Target,
    links_moves: bool,
) -> Result<Written, Faults> {
    let project = &document.project;
    let format = match target {
        Target::Project => {
            let attachments = Attachments { schedule, ..document.attachments() };
            return Ok(Written { bytes: write_project_with(project, attachments), warnings: Vec::new() });
        }
        Target::MsProject => ImportFormat::MsProject,
        Target::Xer => ImportFormat::Xer,
        Target::P6Xml => ImportFormat::P6Xml,
        Target::Xlsx | Target::Csv => ImportFormat::List,
    };
    let source = if format == ImportFormat::List { None } else { read_source(project).map_err(in_source)? };
    let export = Export { project, format, has_schedule: schedule.is_some(), source: source.as_ref() };
    let mut handover = Handover::new(project, schedule, &Destination { links_moves, ..export.destination() })?;
    let bytes = match target {
        Target::Xer => p6::write_xer(export, &mut handover)?,
        Target::P6Xml => p6::write_xml(export, &mut handover)?,
        Target::Xlsx => list::write_workbook(&handover)?,
        Target::Csv => list::write_csv(&handover)?,
        Target::MsProject | Target::Project => ms_project::write(export, &mut handover)?,
    };
    let warnings = handover.notes.into_list().iter().map(Note::to_string).collect();
    Ok(Written { bytes, warnings })
}

fn read_source(project: &Project) -> Result<Option<Source>, Fault> {
    let Some(import) = &project.import else { return Ok(None) };
    let Some(text) = source::text_of(import)? else { return Ok(None) };
    match import.format {
        ImportFormat::Xer | ImportFormat::P6Xml => p6::read_source(import, text).map(Some),
        ImportFormat::MsProject => ms_project::read_source(text).map(Some),
        ImportFormat::List | ImportFormat::Ifc => Ok(None),
    }
}
