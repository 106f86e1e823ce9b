//! The sheets of an XLSX workbook, whose size has already been checked.

use super::grid::Grid;
use super::layout::header_of;
use crate::{Offer, Survey};
use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx, XlsxError};
use geometry::Progress;
use model::*;
use std::io::Cursor;

/// Reads the sheet that is `wanted`, or else the largest of those that have a task list's headings.
pub fn chosen_sheet(
    bytes: &[u8],
    wanted: Option<&str>,
    notes: &mut Notes,
    progress: Progress,
) -> Result<(Grid, Survey), Fault> {
    let damaged = |error: XlsxError| {
        Fault::new(
            Code::Unreadable,
            "The workbook",
            format!("it is damaged ({error})"),
            "Open it in Excel, and save it again",
        )
    };
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let is_listed = |sheet: &&calamine::Sheet| {
        sheet.typ == SheetType::WorkSheet && (sheet.visible == SheetVisible::Visible || Some(&*sheet.name) == wanted)
    };
    let names: Vec<String> =
        workbook.sheets_metadata().iter().filter(is_listed).map(|sheet| sheet.name.clone()).collect();
    let mut sheets = Vec::new();
    let mut size = 0;
    for (done, name) in names.iter().enumerate() {
        progress(done, names.len());
        // The sheet is read cell by cell, or one with a single cell in its far corner would be held whole.
        let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
        let mut grid = Grid::default();
        let mut last = None;
        while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
            let indent = reader.styles().get(style).and_then(|style| style.alignment.as_ref()?.indent);
            let position = cell.get_position();
            let mut text = text_of(cell.get_value());
            text.insert_str(0, &"  ".repeat(indent.unwrap_or(0).into()));
            if last.replace(position) >= Some(position) {
                return Err(Fault::new(
                    Code::Unreadable,
                    format!("Row {} of the sheet {}", position.0 + 1, quoted(name)),
                    "its cells are out of order, so the workbook is damaged",
                    "Open it in Excel, and save it again",
                ));
            }
            size += text.len() as u64;
            limits::check_file_size(size).map_err(|fault| Fault { item: "The text of its cells".into(), ..fault })?;
            grid.push(position.0 as usize + 1, position.1 as usize, &text)?;
        }
        if grid.height() > 0 {
            sheets.push((name.clone(), grid));
        }
    }
    if sheets.is_empty() {
        return Err(Fault::new(
            Code::Unreadable,
            "The workbook",
            "it is empty",
            "Open a workbook with a list of tasks",
        ));
    }
    let has_any_list = sheets.iter().any(|(_, grid)| header_of(grid).is_some());
    let tasks = |grid: &Grid| {
        header_of(grid).map_or(if has_any_list { 0 } else { grid.height() }, |header| grid.height() - header - 1)
    };
    let offers =
        sheets.iter().map(|(name, grid)| Offer { id: name.clone(), name: name.clone(), tasks: tasks(grid) }).collect();
    let survey = Survey::choose(offers, wanted, "sheet", notes)?;
    let (name, mut grid) = sheets.swap_remove(survey.chosen);
    let merged = workbook.merge_cells_by_sheet_name(&name).map_err(damaged)?.into_iter();
    grid.merged =
        merged.map(|area| (area.start.1 as usize, area.start.0 as usize + 1, area.end.0 as usize + 1)).collect();
    grid.merged.sort_unstable();
    Ok((grid, survey))
}

fn text_of(value: &DataRef) -> String {
    match value {
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => ((number * 1e10).round() / 1e10).to_string(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.clone(),
        DataRef::SharedString(text) => text.to_string(),
        DataRef::Bool(flag) => flag.to_string(),
        // A date before 1901 stands for a time or a length of time.
        DataRef::DateTime(date) if date.is_duration() || !(367.0..2.9e6).contains(&date.as_f64()) => {
            format!("{}h", date.as_f64() * 24.0)
        }
        DataRef::DateTime(date) => {
            let (year, month, day, hour, minute, second, _) = date.to_ymd_hms_milli();
            let time = format!(" {hour:02}:{minute:02}:{second:02}");
            format!("{year}-{month:02}-{day:02}{}", time.strip_suffix(":00").unwrap_or(&time).replace(" 00:00", ""))
        }
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}
