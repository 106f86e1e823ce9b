//! Task lists: CSV, TSV, XLSX, and cells pasted from a spreadsheet or a planner's tool.

pub mod cells;
mod columns;
mod dates;
mod grid;
mod layout;
mod preview;
mod read;
mod timing;
mod workbook;
mod write;

pub use columns::Column;
pub use preview::Preview;
pub use write::{write_csv, write_workbook};

use super::importer::Importer;
use super::{Choices, Reading, Survey};
use geometry::Progress;
use model::Fault;

pub fn read_text(text: &str, choices: &Choices, progress: Progress) -> Result<Reading, Fault> {
    read::read(
        &grid::Grid::of_text(text, choices.separator, progress)?,
        choices,
        Importer::default(),
        Survey::default(),
    )
}

pub fn read_workbook(bytes: &[u8], choices: &Choices, progress: Progress) -> Result<Reading, Fault> {
    let mut into = Importer::default();
    let (grid, survey) = workbook::chosen_sheet(bytes, choices.project.as_deref(), &mut into.notes, progress)?;
    read::read(&grid, choices, into, survey)
}
