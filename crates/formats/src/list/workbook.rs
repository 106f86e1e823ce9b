//! The sheets of an XLSX workbook, whose size has already been checked.

use super::cells;
use super::grid::{BareFormula, Grid, MOST_COLUMNS, Sheet};
use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx, XlsxError};
use geometry::Progress;
use model::*;
use std::io::Cursor;

/// The sheet on which P6 saves the user's settings.
pub const P6_SETTINGS: &str = "USERDATA";

pub struct Workbook<'b>(Xlsx<Cursor<&'b [u8]>>);

fn damaged(error: XlsxError) -> Fault {
    Fault::new(
        Code::Unreadable,
        "The workbook",
        format!("it is damaged ({error})"),
        "Open it in Excel, and save it again",
    )
}

impl<'b> Workbook<'b> {
    pub fn open(bytes: &'b [u8]) -> Result<Self, Fault> {
        Xlsx::new(Cursor::new(bytes)).map(Self).map_err(damaged)
    }

    /// The sheets that have something on them. A hidden one is left out, unless it is `wanted`.
    pub fn sheets(&mut self, wanted: Option<&str>, progress: Progress) -> Result<Vec<Sheet>, Fault> {
        let is_listed = |sheet: &&calamine::Sheet| {
            let is_needed = Some(&*sheet.name) == wanted || sheet.name == P6_SETTINGS;
            sheet.typ == SheetType::WorkSheet && (sheet.visible == SheetVisible::Visible || is_needed)
        };
        let names: Vec<String> =
            self.0.sheets_metadata().iter().filter(is_listed).map(|sheet| sheet.name.clone()).collect();
        let mut sheets = Vec::new();
        let mut size = 0;
        for (done, name) in names.iter().enumerate() {
            progress(done, names.len());
            let grid = self.grid(name, &mut size)?;
            if grid.height() > 0 {
                sheets.push(Sheet { name: name.clone(), grid });
            }
        }
        if sheets.is_empty() {
            let remedy = "Open a workbook with a list of tasks";
            return Err(Fault::new(Code::Unreadable, "The workbook", "it is empty", remedy));
        }
        Ok(sheets)
    }

    /// `size` counts the text of all the sheets.
    fn grid(&mut self, name: &str, size: &mut u64) -> Result<Grid, Fault> {
        // The sheet is read cell by cell, or one with a single cell in its far corner would be held whole.
        let mut reader = self.0.worksheet_cells_reader(name).map_err(damaged)?;
        let formats: Vec<NumberFormat> = reader.styles().iter().map(NumberFormat::of).collect();
        let mut grid = Grid::default();
        let mut last = None;
        let mut has_empty_cells = false;
        while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
            let indent = reader.styles().get(style).and_then(|style| style.alignment.as_ref()?.indent);
            let position = cell.get_position();
            has_empty_cells |= *cell.get_value() == DataRef::Empty || is_stand_in(cell.get_value());
            let mut text = text_of(cell.get_value(), formats.get(style).unwrap_or(&NumberFormat::Plain));
            text.insert_str(0, &"  ".repeat(indent.unwrap_or(0).into()));
            if last.replace(position) >= Some(position) {
                return Err(Fault::new(
                    Code::Unreadable,
                    format!("Row {} of the sheet {}", position.0 + 1, quoted(name)),
                    "its cells are out of order, so the workbook is damaged",
                    "Open it in Excel, and save it again",
                ));
            }
            *size += text.len() as u64;
            limits::check_file_size(*size).map_err(|fault| Fault { item: "The text of its cells".into(), ..fault })?;
            grid.push(position.0 as usize + 1, position.1 as usize, &text)?;
        }
        drop(reader);
        if has_empty_cells {
            grid.bare_formulas = self.bare_formulas(name)?;
        }
        Ok(grid)
    }

    /// The library gives a cell with its style or with its formula, so finding these takes a second pass.
    fn bare_formulas(&mut self, name: &str) -> Result<Vec<BareFormula>, Fault> {
        const MOST: usize = 10_000;
        let mut reader = self.0.worksheet_cells_reader(name).map_err(damaged)?;
        let mut found = Vec::new();
        let mut has_real_values = false;
        while let Some(cell) = reader.next_cell_with_formula().map_err(damaged)? {
            let Some(formula) = cell.formula else { continue };
            let (position, has_stand_in) = (cell.pos.1 as usize, is_stand_in(&cell.value));
            if cell.value != DataRef::Empty && !has_stand_in {
                has_real_values = true;
            } else if position < MOST_COLUMNS && found.len() < MOST {
                found.push(BareFormula {
                    row_number: cell.pos.0 as usize + 1,
                    position,
                    text: format!("={formula}"),
                    has_stand_in,
                });
            }
        }
        if has_real_values {
            found.retain(|formula| !formula.has_stand_in);
        }
        Ok(found)
    }

    pub fn read_merged_cells(&mut self, Sheet { name, grid }: &mut Sheet) -> Result<(), Fault> {
        let merged = self.0.merge_cells_by_sheet_name(name).map_err(damaged)?.into_iter();
        grid.merged =
            merged.map(|area| (area.start.1 as usize, area.start.0 as usize + 1, area.end.0 as usize + 1)).collect();
        grid.merged.sort_unstable();
        Ok(())
    }
}

fn is_stand_in(value: &DataRef) -> bool {
    match value {
        DataRef::Float(number) => *number == 0.0,
        DataRef::DateTime(date) => date.as_f64() == 0.0,
        DataRef::String(text) => text.is_empty(),
        _ => false,
    }
}

/// What a cell's format adds to the meaning of its value.
enum NumberFormat {
    Plain,
    Percentage,
    /// A unit of time that is shown after the number.
    Unit(String),
    /// A date is shown with its time, so midnight is meant as one.
    WithTime,
}

impl NumberFormat {
    fn of(style: &calamine::Style) -> Self {
        let code = style.number_format.as_ref().map_or("", |format| &format.format_code);
        let (mut literal, mut signs) = (String::new(), String::new());
        let mut letters = code.chars();
        while let Some(letter) = letters.next() {
            match letter {
                ';' => break,
                '"' => literal.extend(letters.by_ref().take_while(|&letter| letter != '"')),
                '\\' => literal.extend(letters.next()),
                '[' => _ = letters.find(|&letter| letter == ']'),
                _ => signs.push(letter),
            }
        }
        let literal = literal.trim();
        if signs.contains('%') {
            Self::Percentage
        } else if signs.contains(['h', 'H']) {
            Self::WithTime
        } else if cells::unit(literal).is_some() {
            Self::Unit(literal.into())
        } else {
            Self::Plain
        }
    }
}

fn text_of(value: &DataRef, format: &NumberFormat) -> String {
    let rounded = |number: f64| (number * 1e10).round() / 1e10;
    let number_text = |number: f64| match format {
        NumberFormat::Percentage => format!("{}%", rounded(number * 100.0)),
        NumberFormat::Unit(unit) => format!("{} {unit}", rounded(number)),
        NumberFormat::Plain | NumberFormat::WithTime => rounded(number).to_string(),
    };
    match value {
        DataRef::Int(number) => number_text(*number as f64),
        DataRef::Float(number) => number_text(*number),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.clone(),
        DataRef::SharedString(text) => text.to_string(),
        DataRef::Bool(flag) => flag.to_string(),
        // A date before 1901 stands for a time or a length of time.
        DataRef::DateTime(date) if date.is_duration() || !(367.0..2.9e6).contains(&date.as_f64()) => {
            format!("{}h", date.as_f64() * 24.0)
        }
        DataRef::DateTime(date) => {
            let (year, month, day, hour, minute, second, _) = date.to_ymd_hms_milli();
            let day = format!("{year}-{month:02}-{day:02}");
            match (hour, minute, second) {
                (0, 0, 0) if !matches!(format, NumberFormat::WithTime) => day,
                (_, _, 0) => format!("{day} {hour:02}:{minute:02}"),
                _ => format!("{day} {hour:02}:{minute:02}:{second:02}"),
            }
        }
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}
