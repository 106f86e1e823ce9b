//! The table as it is shown, in cells that a spreadsheet can sort and add up.

use crate::gantt::Rows;
use crate::task_cells::Content;
use crate::{Board, Track};
use edit::sheet::Field;
use formats::{Cell, Spreadsheet};
use model::*;

pub fn spreadsheet(board: &Board, rows: &Rows, fields: &[Field]) -> Spreadsheet {
    let outline = &board.outline;
    let timescale = outline.timescale;
    let heading = |&field: &Field| {
        let unit = match (Content::of(field), field) {
            (Content::Work, _) if timescale.is_dated() => " (days)",
            (_, Field::Done | Field::Fill) => " (%)",
            _ => "",
        };
        format!("{}{unit}", outline.heading(field))
    };
    let cell = |row: usize, field: Field| {
        let is_elapsed = rows.task_in(row).and_then(|task| outline.tracking.of(task)).is_some_and(Track::is_elapsed);
        match (rows.cell_number(board, row, field), Content::of(field)) {
            (None, _) | (_, Content::Text) => Cell::text(rows.cell(board, row, field)),
            // Elapsed days are not working days, so they keep their own unit.
            _ if is_elapsed && field == Field::Duration => Cell::text(rows.cell(board, row, field)),
            (Some(date), Content::Date) if timescale.is_dated() => Cell::Date(Instant(date)),
            (Some(period), Content::Date) => Cell::Number(period as f64),
            (Some(work), Content::Work) => {
                Cell::Number((100.0 * work as f64 / timescale.ticks_per_day()).round() / 100.0)
            }
            (Some(millionths), Content::Number) => Cell::Number(millionths as f64 / 1e6),
        }
    };
    let line = |row: usize| {
        (fields.iter().map(|&field| cell(row, field)).collect(), rows.depth(row).into(), rows.task_in(row).is_none())
    };
    Spreadsheet {
        headings: fields.iter().map(heading).collect(),
        rows: (0..rows.rows.len()).map(line).collect(),
        name_column: fields.iter().position(|&field| field == Field::Name).unwrap_or(0) as u16,
        shows_times: false,
    }
}
