//! What each column of the table of tasks means.

use super::cells::{self, DAY, Length, Scale};
use super::columns::Column;
use super::content::{Guesser, Shape};
use super::preview::{Preview, UnusedColumn};
use super::table::Table;
use super::units;
use crate::loose;

const ROWS_SHOWN: usize = 6;

pub struct Layout<'g> {
    pub table: Table<'g>,
    pub columns: Vec<Column>,
    /// The positions of the columns whose meanings come from their cells.
    pub guessed: Vec<usize>,
    pub unused: Vec<UnusedColumn>,
    /// For each column, the length of a bare 1 in it.
    units: Vec<Length>,
}

impl<'g> Layout<'g> {
    /// `chosen` has the user's meanings, and `p6_unit` is the unit of P6's durations if the workbook states one.
    pub fn new(table: Table<'g>, chosen: Option<&[Column]>, p6_unit: Option<Length>) -> Self {
        let width = table.grid.width;
        let mut columns =
            chosen.map_or_else(|| by_headings(&table), |chosen| chosen.iter().copied().map(Some).collect());
        columns.resize(width, Some(Column::Skip));
        let mut guesser = Guesser::new(&table, columns);
        if chosen.is_none() {
            guesser.guess();
        }
        let (columns, guessed, unused) = guesser.finish();
        let units = units::of_columns(&table, &columns, p6_unit);
        Self { table, columns, guessed, unused, units }
    }

    pub fn has(&self, column: Column) -> bool {
        self.columns.contains(&column)
    }

    pub fn position(&self, column: Column) -> Option<usize> {
        self.columns.iter().position(|&other| other == column)
    }

    pub fn positions(&self, column: Column) -> impl Iterator<Item = usize> + Clone {
        (0..self.columns.len()).filter(move |&position| self.columns[position] == column)
    }

    pub fn cell(&self, row: usize, column: Column) -> &'g str {
        self.position(column).map_or("", |position| self.table.grid.get(row, position))
    }

    /// What the numbers in a cell count, where a working day has `day` minutes.
    pub fn scale(&self, row: usize, position: usize, day: f64) -> Scale {
        let of_row = match (self.columns[position], self.cell(row, Column::DurationUnit)) {
            (Column::Duration | Column::Remaining, unit) if !unit.is_empty() => cells::unit(unit),
            _ => None,
        };
        Scale { bare: of_row.unwrap_or(self.units[position]).with_day(day), day }
    }

    /// A row's duration, if it has one that can be read.
    pub fn duration(&self, row: usize, day: f64) -> Option<Length> {
        let position = self.position(Column::Duration)?;
        cells::duration(self.table.grid.get(row, position), self.scale(row, position, day))
    }

    /// The unit of bare numbers in the list's other tables.
    pub fn usual_unit(&self) -> Length {
        self.position(Column::Duration).map_or(Length::working(DAY), |position| self.units[position])
    }

    pub fn preview(&self) -> Preview {
        let Table { grid, header, body, .. } = &self.table;
        let above = header.map_or(0..0, |header| header.saturating_sub(2)..header + 1);
        let clipped = |cell: &str| cell.chars().take(60).collect();
        Preview {
            separator: grid.separator,
            header_row: header.map_or(0, |header| grid.number(header)),
            columns: self.columns.clone(),
            rows: above
                .chain(body.iter().copied().take(ROWS_SHOWN))
                .map(|row| (grid.number(row), grid.row(row).map(clipped).collect()))
                .collect(),
            unused: self.unused.clone(),
            ..Preview::default()
        }
    }
}

/// The meaning of each column whose heading gives one.
fn by_headings(table: &Table) -> Vec<Option<Column>> {
    let grid = table.grid;
    let found: Vec<_> = (0..grid.width).map(|position| believed_meaning(table, position)).collect();
    let best = |column: Column| {
        let meanings = found.iter().enumerate();
        meanings.filter_map(|(position, found)| Some((found.filter(|found| found.0 == column)?.1, position))).min()
    };
    // P6 gives the same links in two columns, but `Predecessor 2` has further ones.
    let is_numbered = |position: usize| table.names(position)[1].contains(|letter: char| letter.is_ascii_digit());
    let meaning = |(position, found): (usize, &Option<(Column, usize)>)| {
        // Templates draw their bars in a column for each day.
        if loose::date(table.names(position)[1]).is_some() {
            return Some(Column::Skip);
        }
        let (column, rank) = (*found)?;
        let (best_rank, first) = best(column)?;
        let adds = if column.is_of_links() { is_numbered(position) || rank == best_rank } else { column.repeats() };
        (adds || first == position).then_some(column)
    };
    let mut columns: Vec<Option<Column>> = found.iter().enumerate().map(meaning).collect();
    let headed = |word: &str| (0..grid.width).find(|&position| table.names(position)[1].eq_ignore_ascii_case(word));
    // A Level may be the outline's or a floor, and is kept for matching places.
    if let Some(level) = headed("level") {
        columns[level] = Some(Column::Code);
    }
    // With no crews named, the trade is the crew.
    if let Some(trade) = headed("trade")
        && !columns.contains(&Some(Column::Resources))
    {
        columns[trade] = Some(Column::Resources);
    }
    columns
}

/// A heading's meaning, unless the cells show that it has another, as a `Completion` that holds dates has.
fn believed_meaning(table: &Table, position: usize) -> Option<(Column, usize)> {
    let (column, rank) = table.meaning(position)?;
    let cells = table.sampled_cells(position);
    let is_count = |cell: &str| loose::number(cell).is_some_and(|number| number.abs() < 10_000.0);
    let is_belied = match column {
        Column::Id => cells.is_empty(),
        Column::Done => Shape::of(&cells) == Shape::Dates,
        // A table that was worked out by hand counts its starts and finishes in days from the first.
        Column::Start | Column::Finish => !cells.is_empty() && cells.iter().all(|cell| is_count(cell.1)),
        _ => false,
    };
    // An empty column never wins over one that has something to say.
    let rank = if cells.is_empty() { usize::MAX } else { rank };
    (!is_belied).then_some((column, rank))
}
