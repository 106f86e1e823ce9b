//! Opens a file for the command line, the page and the library alike.

use crate::formats::{Document, Reading, read_project};
use crate::geometry::{Geometry, Progress, check_grids};
use crate::model::*;
use crate::solver::Problem;
use serde::{Deserialize, Serialize};

/// Settings that take the place of a project's own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Overrides {
    pub congestion: Option<Congestion>,
    pub travel: Option<Travel>,
}

impl Overrides {
    pub fn apply(self, project: &mut Project) {
        project.congestion = self.congestion.unwrap_or(project.congestion);
        project.travel = self.travel.unwrap_or(project.travel);
    }
}

pub fn open(bytes: &[u8], overrides: Overrides) -> Result<Document, Faults> {
    complete(read_project(bytes)?, overrides, &Geometry::default(), &mut |_, _| {})
}

/// Makes the solids of a project that has been read, taking from `earlier` those that it knows.
/// A faulty file is also searched for the faults that only solving would meet, so that one round of mending is enough.
pub fn complete(
    reading: Reading,
    overrides: Overrides,
    earlier: &Geometry,
    progress: Progress,
) -> Result<Document, Faults> {
    let Reading { mut document, mut faults } = reading;
    overrides.apply(&mut document.project);
    document.geometry = Geometry::new(&mut document.project, earlier, &mut faults, progress)?;
    check_grids(&document.project, &mut faults);
    if faults.is_empty() {
        return Ok(document);
    }
    if let Err(mut further) = Problem::new(&document.project, &document.geometry) {
        // A calendar with no working time puts each of its tasks past the horizon.
        further.listed.retain(|fault| fault.code != Code::Limit || !faults.has(Code::Calendar));
        faults.append(further);
    }
    Err(faults)
}
