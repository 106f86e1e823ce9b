//! Task lists: CSV, TSV, XLSX, and cells pasted from a spreadsheet or a planner's tool.

pub mod cells;
mod columns;
mod content;
mod dates;
mod formulas;
mod grid;
mod headings;
mod layout;
mod preview;
mod read;
mod row_numbers;
mod sheets;
mod side_table;
mod spreadsheet;
mod table;
mod timing;
mod units;
mod vocabulary;
mod workbook;
mod working_week;
mod write;

pub use columns::Column;
pub use formulas::guarded_cell;
pub use preview::{Preview, UnusedColumn};
pub use spreadsheet::{Cell, Spreadsheet};
pub use write::{write_csv, write_workbook};

use super::importer::Importer;
use super::{Choices, Reading, Survey};
use geometry::Progress;
use grid::{Grid, Sheet};
use model::Fault;
use workbook::{P6_SETTINGS, Workbook};

pub fn read_text(text: &str, choices: &Choices, progress: Progress) -> Result<Reading, Fault> {
    let sheet = Sheet { name: String::new(), grid: Grid::of_text(text, choices.separator, progress)? };
    read::read(&[sheet], None, choices, Importer::default(), Survey::default())
}

pub fn read_workbook(bytes: &[u8], choices: &Choices, progress: Progress) -> Result<Reading, Fault> {
    let mut into = Importer::default();
    let mut workbook = Workbook::open(bytes)?;
    let mut sheets = workbook.sheets(choices.project.as_deref(), progress)?;
    let settings = sheets.iter().position(|sheet| sheet.name == P6_SETTINGS && sheets.len() > 1);
    let p6_unit = settings.and_then(|nth| units::of_p6_settings(&sheets.remove(nth).grid));
    let survey = sheets::choose(&sheets, choices.project.as_deref(), &mut into.notes)?;
    workbook.read_merged_cells(&mut sheets[survey.chosen])?;
    read::read(&sheets, p6_unit, choices, into, survey)
}
