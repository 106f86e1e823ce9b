//! Rows of typed cells, and the Excel workbook that holds them.

use super::formulas::looks_like_formula;
use model::*;
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Workbook, XlsxError};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Cell {
    #[default]
    Empty,
    Text(String),
    Number(f64),
    Date(Instant),
}

impl Cell {
    pub fn text(text: impl Into<String>) -> Self {
        let text = text.into();
        if text.is_empty() { Self::Empty } else { Self::Text(text) }
    }
}

#[derive(Serialize, Deserialize)]
pub struct Spreadsheet {
    pub headings: Vec<String>,
    /// Each row's cells, one for each heading, its depth in the outline, and whether it is a summary.
    pub rows: Vec<(Vec<Cell>, usize, bool)>,
    /// This column is indented, and those up to it stay put while the rest scroll.
    pub name_column: u16,
    pub shows_times: bool,
}

impl Spreadsheet {
    /// The workbook is dated with the project's `start`, so that the same project gives the same bytes.
    pub fn to_workbook(&self, start: Instant) -> Result<Vec<u8>, Fault> {
        workbook(self, start).map_err(unwritten)
    }
}

pub fn unwritten(error: impl std::fmt::Display) -> Fault {
    Fault::new(Code::Limit, "The list", format!("it could not be written ({error})"), "Write it in another format")
}

fn workbook(
    Spreadsheet { headings, rows, name_column, shows_times }: &Spreadsheet,
    start: Instant,
) -> Result<Vec<u8>, XlsxError> {
    const MOST_LETTERS: usize = 32_767;
    let date_format = if *shows_times { "yyyy-mm-dd hh:mm" } else { "d mmm yyyy" };
    let in_excel = |instant: Instant| {
        let date = instant.day().date();
        let minute = instant.0.rem_euclid(MINUTES_PER_DAY);
        ExcelDateTime::from_ymd(date.year() as u16, date.month() as u8, date.day() as u8)?.and_hms(
            (minute / 60) as u16,
            (minute % 60) as u8,
            0,
        )
    };
    let mut workbook = Workbook::new();
    workbook.set_properties(&DocProperties::new().set_creation_datetime(&in_excel(start)?));
    let sheet = workbook.add_worksheet().set_name("Tasks")?;
    for (position, heading) in (0..).zip(headings) {
        sheet.write_string_with_format(
            0,
            position,
            heading,
            &Format::new().set_bold().set_background_color(0xE8EDF2),
        )?;
        let letters = |row: &(Vec<Cell>, usize, bool)| match &row.0[usize::from(position)] {
            Cell::Text(text) => text.chars().count() + if position == *name_column { 2 * row.1 } else { 0 },
            Cell::Date(_) => date_format.len(),
            Cell::Empty | Cell::Number(_) => 0,
        };
        sheet.set_column_width(
            position,
            rows.iter().take(1000).map(letters).fold(heading.len() + 2, usize::max).min(50) as f64 + 2.0,
        )?;
    }
    for (number, (cells, depth, is_summary)) in (1..).zip(rows) {
        let format = if *is_summary { Format::new().set_bold() } else { Format::new() };
        for (position, cell) in (0..).zip(cells) {
            match cell {
                Cell::Empty => continue,
                Cell::Text(text) => {
                    let format =
                        format.clone().set_indent(if position == *name_column { (*depth).min(15) as u8 } else { 0 });
                    // The prefix keeps it text even when the cell is edited.
                    let format = if looks_like_formula(text) { format.set_quote_prefix() } else { format };
                    sheet.write_string_with_format(
                        number,
                        position,
                        text.chars().take(MOST_LETTERS).collect::<String>(),
                        &format,
                    )?
                }
                Cell::Number(value) => sheet.write_number_with_format(number, position, *value, &format)?,
                Cell::Date(date) => sheet.write_datetime_with_format(
                    number,
                    position,
                    in_excel(*date)?,
                    &format.clone().set_num_format(date_format),
                )?,
            };
        }
    }
    sheet.set_freeze_panes(1, name_column + 1)?.autofilter(0, 0, rows.len() as u32, headings.len() as u16 - 1)?;
    workbook.save_to_buffer()
}
