//! Where the tables on a sheet begin and end, and which rows have their headings.

use super::cells::{self, DAY, Scale};
use super::columns::Column;
use super::grid::Grid;
use super::headings;
use crate::loose;

/// A title and blank rows may stand above the headings.
const ROWS_SEARCHED: usize = 30;
/// The rows by which a column's cells are judged.
const ROWS_SAMPLED: usize = 200;

#[derive(Clone)]
pub struct Table<'g> {
    pub grid: &'g Grid,
    pub header: Option<usize>,
    /// P6 has a row with its fields' names above the headings. Those are the same in every language.
    fields: Option<usize>,
    /// Whether enough of the headings are known to be sure that they are headings.
    pub is_recognised: bool,
    pub body: Vec<usize>,
}

impl<'g> Table<'g> {
    /// The table that is most like a task list, and the others on the sheet. `header_row` is the user's choice.
    pub fn all(grid: &'g Grid, header_row: Option<usize>) -> (Self, Vec<Self>) {
        let known = known_header(grid);
        let header = match header_row {
            Some(0) => None,
            Some(number) => (0..grid.height()).find(|&row| grid.number(row) >= number),
            None => known.or_else(|| unknown_header(grid)),
        };
        let (mut main, mut next) = Self::from(grid, header, grid.height());
        main.is_recognised |= known.is_some();
        let mut others = Vec::new();
        let top = main.fields.or(main.header).unwrap_or(0);
        if let Some(above) = (0..top.saturating_sub(1)).find(|&row| is_heading_row(grid, row)) {
            others.push(Self::from(grid, Some(above), top).0);
        }
        while next.is_some() {
            let (table, after) = Self::from(grid, next, grid.height());
            others.push(table);
            next = after;
        }
        (main, others)
    }

    /// The table under `header`, and the headings of the next one before `end`.
    fn from(grid: &'g Grid, header: Option<usize>, end: usize) -> (Self, Option<usize>) {
        let Some(header) = header else {
            return (Self { grid, header, fields: None, is_recognised: false, body: (0..end).collect() }, None);
        };
        let fields = (header.saturating_sub(1)..=header).find(|&row| row + 1 < end && has_labels_under(grid, row));
        let header = fields.map_or(header, |fields| fields + 1);
        let is_recognised = fields.is_some() || known_headings(grid, header).len() > 1;
        let mut table = Self { grid, header: Some(header), fields, is_recognised, body: Vec::new() };
        for row in header + 1..end {
            // A list printed over several pages repeats its headings.
            if grid.row(row).eq(grid.row(header)) {
                continue;
            }
            let has_title = grid.filled(row - 1) == 1 && grid.blanks_above(row - 1) > 0;
            let is_apart = grid.blanks_above(row) > 0 || has_title;
            if !table.body.is_empty() && table.ends_at(row, is_apart) {
                table.body.truncate(table.body.len() - usize::from(has_title));
                return (table, Some(row));
            }
            table.body.push(row);
        }
        (table, None)
    }

    /// Whether a row has the headings of another table. `is_apart` says that a blank row stands above it.
    fn ends_at(&self, row: usize, is_apart: bool) -> bool {
        let grid = self.grid;
        if grid.filled(row) < 2 || grid.row(row).any(has_digit) {
            return false;
        }
        let is_word = |position: usize| !cells::is_blank(grid.get(row, position));
        let above = &self.body[..self.body.len().min(20)];
        let is_of_numbers =
            |position: usize| 2 * above.iter().filter(|&&row| has_digit(grid.get(row, position))).count() > above.len();
        let repeats_heading = |position: usize| is_word(position) && grid.get(row, position) == self.label(position);
        let words_for_numbers =
            || (0..grid.width).filter(|&position| is_word(position) && is_of_numbers(position)).count();
        if is_apart && (words_for_numbers() > 1 || (0..grid.width).any(repeats_heading)) {
            return true;
        }
        // Tasks can have names such as `Start`, so most of the row must be headings.
        let known = grid.row(row).filter(|cell| headings::meaning(cell).is_some()).count();
        if is_apart { known > 1 && 2 * known >= grid.filled(row) } else { known > 2 && known == grid.filled(row) }
    }

    fn label(&self, position: usize) -> &'g str {
        self.header.map_or("", |header| self.grid.get(header, position))
    }

    /// A column's field name in P6, and its heading. Either may be empty.
    pub fn names(&self, position: usize) -> [&'g str; 2] {
        [self.fields.map_or("", |fields| self.grid.get(fields, position)), self.label(position)]
    }

    /// What messages call a column.
    pub fn heading(&self, position: usize) -> String {
        match self.label(position) {
            "" => format!("Column {}", position + 1),
            label => label.into(),
        }
    }

    pub fn meaning(&self, position: usize) -> Option<(Column, usize)> {
        self.names(position).into_iter().find_map(headings::meaning)
    }

    pub fn sample(&self) -> &[usize] {
        &self.body[..self.body.len().min(ROWS_SAMPLED)]
    }

    /// A column's first cells that say something, with their positions in the body.
    pub fn sampled_cells(&self, position: usize) -> Vec<(usize, &'g str)> {
        let cells = self.body.iter().map(|&row| self.grid.get(row, position)).enumerate();
        cells.filter(|(_, cell)| !cells::is_blank(cell)).take(ROWS_SAMPLED).collect()
    }
}

pub fn has_digit(cell: &str) -> bool {
    cell.contains(|letter: char| letter.is_ascii_digit())
}

fn is_value(cell: &str) -> bool {
    has_digit(cell) && (cells::duration(cell, Scale::of_days(DAY)).is_some() || loose::date(cell).is_some())
}

fn known_headings(grid: &Grid, row: usize) -> Vec<Column> {
    let mut columns = Vec::new();
    for (column, _) in grid.row(row).filter_map(headings::meaning) {
        if !columns.contains(&column) {
            columns.push(column);
        }
    }
    columns
}

fn is_heading_row(grid: &Grid, row: usize) -> bool {
    !grid.row(row).any(is_value) && known_headings(grid, row).len() > 1
}

/// Whether a row has P6's field names, and the next row has the headings that P6 shows for them.
fn has_labels_under(grid: &Grid, row: usize) -> bool {
    let is_field =
        |cell: &str| matches!(cell, "task_code" | "task_id" | "pred_task_id" | "rsrc_id" | "rsrc_short_name");
    let is_marked = |cell: &str| cell.starts_with("(*)") || cell.ends_with("(d)") || cell.ends_with("(h)");
    grid.row(row).any(is_field)
        && !grid.row(row + 1).any(is_value)
        && (grid.row(row + 1).any(is_marked) || is_heading_row(grid, row + 1) || grid.get(row + 1, 0).ends_with(" ID"))
}

/// The first row with the most known headings. Those of tasks count for more than those of any other table.
fn known_header(grid: &Grid) -> Option<usize> {
    let merit = |row: usize| {
        let known = known_headings(grid, row);
        let has_any = |columns: &[Column]| columns.iter().any(|column| known.contains(column));
        // A task named `Start` for a crew named `Team` has a number beside it, as headings do not.
        let leading = grid.row(row).filter(|cell| !cell.is_empty()).take(4);
        let count = if known.len() == 2 && leading.clone().any(is_value) && row > 0 { 1 } else { known.len() };
        (count > 1 && has_any(&[Column::Name, Column::Id]) && has_any(&[Column::Duration, Column::Start]), count)
    };
    let (row, (_, count)) =
        (0..grid.height().min(ROWS_SEARCHED)).rev().map(|row| (row, merit(row))).max_by_key(|found| found.1)?;
    let is_lone = row == 0 && grid.width == 1 && known_headings(grid, 0) == [Column::Name];
    (count > 1 || is_lone).then_some(row)
}

/// The first row that fills most of the sheet's width, if it has only words and numbers follow.
fn unknown_header(grid: &Grid) -> Option<usize> {
    let searched = 0..grid.height().min(ROWS_SEARCHED);
    let widest = searched.clone().map(|row| grid.filled(row)).max()?;
    let row = searched.into_iter().find(|&row| grid.filled(row) > 1 && 2 * grid.filled(row) > widest)?;
    let is_word = |cell: &str| !has_digit(cell) || headings::meaning(cell).is_some();
    let has_numbers = (row + 1..grid.height()).take(3).any(|below| grid.row(below).any(has_digit));
    (grid.row(row).all(is_word) && has_numbers).then_some(row)
}
