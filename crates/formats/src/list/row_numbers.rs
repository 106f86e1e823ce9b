//! The numbers by which links name the rows of a list that has no IDs.

use super::table::Table;

#[derive(Clone, Copy, PartialEq)]
pub enum Numbering {
    /// From 1 under the headings, where a blank row has a number too, as in MS Project and Smartsheet.
    WithBlanks,
    TasksOnly,
    /// As a spreadsheet numbers them, from the top of the sheet.
    OfSheet,
}

impl Numbering {
    /// The likeliest first.
    pub fn candidates(table: &Table) -> [Self; 3] {
        // Some programs end each line twice, which leaves a blank one that nobody meant.
        let is_double_spaced = table.body.iter().skip(1).all(|&row| table.grid.blanks_above(row) > 0);
        if is_double_spaced && table.grid.separator.is_some() {
            [Self::TasksOnly, Self::WithBlanks, Self::OfSheet]
        } else {
            [Self::WithBlanks, Self::TasksOnly, Self::OfSheet]
        }
    }

    /// The number of each of `rows`, which are some of the table's, in order.
    pub fn numbers(self, table: &Table, rows: &[usize]) -> Vec<usize> {
        let mut next = match (self, table.header) {
            (Self::TasksOnly, _) => return (1..=rows.len()).collect(),
            (Self::WithBlanks, Some(header)) => header + 1,
            _ => 0,
        };
        let mut number = 0;
        let number_of = |&row: &usize| {
            number += (next..=row).map(|passed| 1 + table.grid.blanks_above(passed)).sum::<usize>();
            next = row + 1;
            number
        };
        rows.iter().map(number_of).collect()
    }

    pub fn in_words(self) -> &'static str {
        match self {
            Self::WithBlanks => "from 1 under the headings, counting blank rows too",
            Self::TasksOnly => "from 1 under the headings, not counting blank rows",
            Self::OfSheet => "as the sheet numbers them, counting the headings too",
        }
    }
}
