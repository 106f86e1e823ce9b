//! What reading a file gives.

use crate::{Attachments, Survey};
use geometry::Geometry;
use model::*;
use std::sync::Arc;

/// What a file holds.
#[derive(Debug, Default)]
pub struct Document {
    pub project: Project,
    /// Until the document has been opened, it has only the solids that its reader has tried.
    pub geometry: Geometry,
    /// The schedule that was saved with the project.
    pub schedule: Option<Schedule>,
    /// Whether the unlevelled dates were on show when it was saved.
    pub is_unlevelled: bool,
    pub scenarios: Vec<Arc<Scenario>>,
    pub warnings: Vec<String>,
    pub survey: Survey,
}

impl Document {
    pub fn attachments(&self) -> Attachments<'_> {
        Attachments { schedule: self.schedule.as_ref(), is_unlevelled: self.is_unlevelled, scenarios: &self.scenarios }
    }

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
