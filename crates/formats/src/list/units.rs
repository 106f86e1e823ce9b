//! The unit of the bare numbers in each column, wherever the list states it.

use super::cells::{self, DAY, Length};
use super::columns::Column;
use super::grid::Grid;
use super::table::{Table, has_digit};

/// Remaining durations and lags are in the unit of the durations, unless they state their own.
pub fn of_columns(table: &Table, columns: &[Column], p6_unit: Option<Length>) -> Vec<Length> {
    let of_durations = columns.iter().position(|&column| column == Column::Duration);
    let usual = of_durations.and_then(|position| stated(table, position, p6_unit)).or_else(|| in_title(table));
    let unit = |(position, column): (usize, &Column)| match column {
        Column::Duration | Column::Remaining | Column::Lag | Column::Plain(_) => {
            stated(table, position, p6_unit).or(usual)
        }
        _ => usual,
    };
    columns.iter().enumerate().map(|column| unit(column).unwrap_or(Length::working(DAY))).collect()
}

/// The unit in a column's heading, or alone in the cell under that.
pub fn stated(table: &Table, position: usize, p6_unit: Option<Length>) -> Option<Length> {
    let [field, label] = table.names(position);
    // The name of such a field says hours, but P6 writes it in the user's unit.
    let is_p6_field = |name: &str| name.ends_with("_hr_cnt");
    if is_p6_field(label) {
        return p6_unit.or(Some(Length::working(60.0)));
    }
    let under = table.body.first().map_or("", |&row| table.grid.get(row, position));
    let by_cell = if has_digit(under) { None } else { cells::unit_in(under) };
    cells::unit_in(label).or(by_cell).or(if is_p6_field(field) { p6_unit } else { None })
}

/// The unit in a remark above the headings, such as `All durations are in weeks`.
fn in_title(table: &Table) -> Option<Length> {
    let remarks = (0..table.header?).map(|row| table.grid.row(row).collect::<Vec<_>>().join(" "));
    let is_about_durations = |remark: &String| {
        let remark = remark.to_lowercase();
        let is_named =
            ["duration", "dauer", "durée", "duraci", "duraç", "time unit"].iter().any(|word| remark.contains(word));
        !has_digit(&remark) && is_named
    };
    // In a sentence, a word of one or two letters is seldom a unit.
    let long_words = |remark: String| remark.split(' ').filter(|word| word.len() > 2).collect::<Vec<_>>().join(" ");
    remarks.filter(is_about_durations).find_map(|remark| cells::unit_in(&long_words(remark)))
}

/// The unit of durations in the settings that P6 saves on a workbook's `USERDATA` sheet.
pub fn of_p6_settings(grid: &Grid) -> Option<Length> {
    let mut lines = (0..grid.height().min(10)).flat_map(|row| grid.row(row)).flat_map(str::split_whitespace);
    cells::unit(lines.find_map(|line| line.strip_prefix("DurationQtyType=QT_"))?.split(['_', ';']).next()?)
}
