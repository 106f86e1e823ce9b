//! Writes a project, with or without a schedule, in any of the formats that are written.

use crate::{Attachments, Document, list, ms_project, p6, write_project_with};
use model::*;
use planning::Handover;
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
    let tool = match target {
        Target::Project => {
            let attachments = Attachments { schedule, ..document.attachments() };
            return Ok(Written { bytes: write_project_with(project, attachments), warnings: Vec::new() });
        }
        Target::MsProject => Some(Tool::MsProject),
        Target::Xer | Target::P6Xml => Some(Tool::P6),
        Target::Xlsx | Target::Csv => None,
    };
    let mut handover = Handover::new(project, schedule, tool, links_moves)?;
    let bytes = match target {
        Target::Xer => p6::write_xer(project, &mut handover, schedule.is_some())?,
        Target::P6Xml => p6::write_xml(project, &handover)?,
        Target::Xlsx => list::write_workbook(&handover)?,
        Target::Csv => list::write_csv(&handover)?,
        Target::MsProject | Target::Project => ms_project::write(project, &mut handover)?,
    };
    let warnings = handover.notes.into_list().iter().map(Note::to_string).collect();
    Ok(Written { bytes, warnings })
}
