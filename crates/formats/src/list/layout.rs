//! Which row of a sheet has the headings, and what each column means.

use super::cells;
use super::columns::Column;
use super::grid::Grid;
use super::preview::Preview;
use crate::{Choices, loose};

/// A title and blank rows may stand above the headings.
const ROWS_SEARCHED: usize = 30;
const ROWS_SHOWN: usize = 6;

pub struct Layout {
    pub header: Option<usize>,
    pub columns: Vec<Column>,
    /// The rows that may be tasks.
    pub body: Vec<usize>,
}

fn known_headings(grid: &Grid, row: usize) -> usize {
    let mut columns = Vec::new();
    for (column, _) in grid.row(row).filter_map(Column::of_heading) {
        if !columns.contains(&column) {
            columns.push(column);
        }
    }
    columns.len()
}

/// The first row with the most known headings. P6 has two such rows, its fields' names and then their labels.
pub fn header_of(grid: &Grid) -> Option<usize> {
    let (row, count) = (0..grid.height().min(ROWS_SEARCHED))
        .rev()
        .map(|row| (row, known_headings(grid, row)))
        .max_by_key(|&(_, count)| count)?;
    let is_lone = count == 1
        && row == 0
        && grid.width == 1
        && Column::of_heading(grid.get(0, 0)).is_some_and(|(column, _)| column == Column::Name);
    let is_fields_row = |row: usize| grid.row(row).any(|cell| cell == "task_code");
    let labels = (row.saturating_sub(1)..=row)
        .find(|&fields| is_fields_row(fields) && fields + 1 < grid.height() && known_headings(grid, fields + 1) > 1);
    (count > 1 || is_lone).then_some(labels.map_or(row, |fields| fields + 1))
}

impl Layout {
    pub fn new(grid: &Grid, choices: &Choices) -> Self {
        let chosen =
            |number: usize| if number == 0 { None } else { (0..grid.height()).find(|&row| grid.number(row) >= number) };
        let header = choices.header_row.map_or_else(|| header_of(grid).or_else(|| unknown_header(grid)), chosen);
        // A list printed over several pages repeats its headings.
        let is_repeat = |row: usize| header.is_some_and(|header| grid.row(row).eq(grid.row(header)));
        let body: Vec<usize> =
            (header.map_or(0, |header| header + 1)..grid.height()).filter(|&row| !is_repeat(row)).collect();
        let mut columns = choices.columns.clone().unwrap_or_else(|| {
            let mut columns = header.map_or(vec![Column::Skip; grid.width], |header| by_headings(grid, header));
            if !(columns.contains(&Column::Name)
                || columns.contains(&Column::Id) && columns.contains(&Column::Duration))
            {
                guess_from_cells(grid, &body, &mut columns);
            }
            columns
        });
        columns.resize(grid.width, Column::Skip);
        Self { header, columns, body }
    }

    pub fn position(&self, column: Column) -> Option<usize> {
        self.columns.iter().position(|&other| other == column)
    }

    pub fn positions(&self, column: Column) -> impl Iterator<Item = usize> + Clone {
        (0..self.columns.len()).filter(move |&position| self.columns[position] == column)
    }

    pub fn heading(&self, grid: &Grid, position: usize) -> String {
        self.header
            .map(|header| grid.get(header, position))
            .filter(|text| !text.is_empty())
            .map_or(format!("Column {}", position + 1), String::from)
    }

    pub fn preview(&self, grid: &Grid) -> Preview {
        let above = self.header.map_or(0..0, |header| header.saturating_sub(2)..header + 1);
        let clipped = |cell: &str| cell.chars().take(60).collect();
        Preview {
            separator: grid.separator,
            header_row: self.header.map_or(0, |header| grid.number(header)),
            columns: self.columns.clone(),
            rows: above
                .chain(self.body.iter().copied().take(ROWS_SHOWN))
                .map(|row| (grid.number(row), grid.row(row).map(clipped).collect()))
                .collect(),
            ..Preview::default()
        }
    }
}

/// A first row of words above rows with numbers.
fn unknown_header(grid: &Grid) -> Option<usize> {
    let has_digits = |row: usize| grid.row(row).any(|cell| cell.contains(|letter: char| letter.is_ascii_digit()));
    (grid.height() > 1 && !has_digits(0) && has_digits(1) && grid.row(0).filter(|cell| !cell.is_empty()).count() > 1)
        .then_some(0)
}

fn by_headings(grid: &Grid, header: usize) -> Vec<Column> {
    let found: Vec<_> = grid.row(header).map(Column::of_heading).collect();
    let best = |column: Column| {
        found
            .iter()
            .enumerate()
            .filter_map(|(position, found)| Some((found.filter(|found| found.0 == column)?.1, position)))
            .min()
    };
    let meaning = |(position, found): (usize, &Option<(Column, usize)>)| match *found {
        Some((column, _)) if column.repeats() || best(column).is_some_and(|best| best.1 == position) => column,
        _ => Column::Skip,
    };
    let mut columns: Vec<Column> = found.iter().enumerate().map(meaning).collect();
    // A Level may be the outline's. Beside a place it is a floor, and is kept for matching.
    if let Some(level) = grid.row(header).position(|cell| cell.eq_ignore_ascii_case("level")) {
        let is_beside_place =
            [level.wrapping_sub(1), level + 1].iter().any(|&other| columns.get(other) == Some(&Column::Location));
        let has_words = (header + 1..grid.height())
            .take(ROWS_SEARCHED)
            .any(|row| grid.get(row, level).contains(char::is_alphabetic));
        if is_beside_place || has_words {
            columns[level] = Column::Code;
        }
    }
    if !columns.contains(&Column::Resources) {
        // With no crews named, the trade is the crew.
        if let Some(trade) = grid.row(header).position(|cell| cell.eq_ignore_ascii_case("trade")) {
            columns[trade] = Column::Resources;
        }
    }
    columns
}

/// Takes the columns to stand as they do in MS Project's and P6's tables.
fn guess_from_cells(grid: &Grid, body: &[usize], columns: &mut [Column]) {
    let sample = &body[..body.len().min(200)];
    for position in 0..columns.len() {
        if columns[position] == Column::Skip {
            let cells: Vec<&str> =
                sample.iter().map(|&row| grid.get(row, position)).filter(|cell| !cell.is_empty()).collect();
            columns[position] = guess_column(&cells, cells.len() == sample.len(), columns);
        }
    }
}

/// `cells` are those of a sample that are not empty, and `is_full` says that they are all of it. `known` has the
/// meanings of the list's columns so far.
fn guess_column(cells: &[&str], is_full: bool, known: &[Column]) -> Column {
    let mostly = |fits: &dyn Fn(&str) -> bool| cells.iter().filter(|cell| fits(cell)).count() * 5 >= cells.len() * 4;
    let has = |column: Column| known.contains(&column);
    let has_digit = |cell: &str| cell.contains(|letter: char| letter.is_ascii_digit());
    let has_letter = |cell: &str| cell.contains(char::is_alphabetic);
    let is_mode = |cell: &str| matches!(cell, "Auto Scheduled" | "Manually Scheduled");
    let is_duration = |cell: &str| cells::duration(cell, 1.0).is_some();
    let is_date = |cell: &str| {
        let (date, _) = cells::marked_date(cell);
        date.len() > 5 && loose::date(date).is_some()
    };
    if cells.is_empty() || mostly(&is_mode) {
        Column::Skip
    } else if mostly(&is_date) {
        [Column::Start, Column::Finish].into_iter().find(|&column| !has(column)).unwrap_or(Column::Skip)
    } else if !has(Column::Name) {
        let is_unique = is_full && cells.iter().collect::<rustc_hash::FxHashSet<_>>().len() == cells.len();
        if !has(Column::Id) && is_unique && mostly(&|cell| has_digit(cell) && !cell.contains(' ')) {
            Column::Id
        } else if mostly(&|cell| has_letter(cell) && !is_duration(cell)) {
            Column::Name
        } else {
            Column::Skip
        }
    } else if !has(Column::Duration) && mostly(&is_duration) {
        Column::Duration
    } else if !has(Column::Predecessors) && !is_full && mostly(&|cell| has_digit(cell) && !cell.contains(['[', '%'])) {
        Column::Predecessors
    } else if !has(Column::Resources) && has(Column::Duration) && mostly(&has_letter) {
        Column::Resources
    } else if !has(Column::Location) && has(Column::Resources) && mostly(&has_letter) {
        Column::Location
    } else {
        Column::Skip
    }
}
