//! Which of a workbook's sheets has the tasks.

use super::columns::Column;
use super::grid::Sheet;
use super::layout::Layout;
use super::side_table::SideTable;
use super::table::Table;
use crate::{Offer, Survey};
use model::*;

/// Takes the sheet that is `wanted`, or else the one that has most of a task list's columns, and then most rows.
pub fn choose(sheets: &[Sheet], wanted: Option<&str>, notes: &mut Notes) -> Result<Survey, Fault> {
    let merits: Vec<(usize, usize)> = sheets.iter().map(merit).collect();
    let best = (0..sheets.len()).rev().max_by_key(|&nth| merits[nth]).unwrap_or(0);
    let offer = |(sheet, &(score, rows)): (&Sheet, &(usize, usize))| Offer {
        id: sheet.name.clone(),
        name: sheet.name.clone(),
        tasks: if score == 0 && merits[best].0 > 0 { 0 } else { rows },
    };
    Survey::choose(sheets.iter().zip(&merits).map(offer).collect(), wanted.or(Some(&sheets[best].name)), "sheet", notes)
}

/// How much a sheet is like a task list, and its count of rows.
fn merit(sheet: &Sheet) -> (usize, usize) {
    use Column::*;
    let table = Table::all(&sheet.grid, None).0;
    let rows = table.body.len();
    if SideTable::new(String::new(), table.clone()).is_headed_as_one() {
        return (0, rows);
    }
    let layout = Layout::new(table, None, None);
    // A column with a known heading is better evidence than one that was guessed.
    let weight = |group: &[Column]| {
        let positions = group.iter().flat_map(|&column| layout.positions(column));
        positions.map(|position| if layout.guessed.contains(&position) { 2 } else { 3 }).max().unwrap_or(0)
    };
    let named = weight(&[Name, Id]);
    let timed = weight(&[Duration, Remaining]) + weight(&[Start, Finish]) + weight(&[Predecessors, Successors]);
    (if named == 0 || timed == 0 && !layout.table.is_recognised { 0 } else { named + timed }, rows)
}
