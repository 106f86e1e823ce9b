//! From a sheet's rows to tasks, their outline, links, crews and places.

mod crews;
mod link_table;
mod links;
mod omissions;
mod outline;
mod plain;
mod progress;
mod reader;
mod row_names;
mod rows;
mod task;

use super::cells::Length;
use super::columns::Column;
use super::dates::DateReader;
use super::grid::Sheet;
use super::layout::Layout;
use super::side_table::SideTable;
use super::table::Table;
use super::timing;
use super::working_week::WorkingWeek;
use crate::importer::Importer;
use crate::{Choices, Reading, Survey};
use model::*;
use reader::ListReader;

/// Reads the tasks on the sheet that `survey` has chosen. `p6_unit` is the unit of P6's durations, if that is stated.
pub fn read(
    sheets: &[Sheet],
    p6_unit: Option<Length>,
    choices: &Choices,
    mut into: Importer,
    mut survey: Survey,
) -> Result<Reading, Fault> {
    let grid = &sheets[survey.chosen].grid;
    let (table, sides) = tables(sheets, survey.chosen, choices.header_row);
    let layout = Layout::new(table, choices.columns.as_deref(), p6_unit);
    let is_named = layout.has(Column::Name) || layout.has(Column::Id);
    let is_guess = !layout.table.is_recognised && choices.columns.is_none();
    let mut preview = layout.preview();
    into.project.timescale = Timescale::Dated { start: planning::STAND_IN_START.midnight(), hours_per_day: 8.0 };
    if !is_named || is_guess && !layout.has(Column::Duration) && !layout.has(Column::Start) {
        let mut fault = crate::archive::unknown_format("its format is not one that Elbowroom reads");
        if grid.width < 2 || grid.height() < 2 && grid.separator != Some('\t') {
            return Err(fault);
        }
        fault.cause += ", or else it is a task list whose columns were not recognised";
        fault.remedy += ". In a list, head the columns Name, Duration and Predecessors, or say what each is";
        fault.remedy += Part::Flag("--columns".into());
        into.faults.push(fault);
    } else {
        let dates = DateReader::new(&layout, choices.date_order, &mut preview, &mut into);
        let week = WorkingWeek::of(&layout, &dates);
        let mut reader = ListReader::new(&layout, dates, &week, into);
        reader.note_columns();
        let is_read = reader.read_tables(&sides, p6_unit)?;
        reader.note_tables(sheets, survey.chosen, &sides, &is_read);
        into = reader.into;
        if into.faults.is_empty() {
            preview.assumed_start =
                timing::settle(&mut into, &reader.given, &week, choices, layout.has(Column::Calendar));
        }
        crews::limit_crews(&mut into);
    }
    survey.preview = Some(preview);
    into.finish(ImportFormat::List, survey, None)
}

/// The table of tasks on the sheet `chosen`, and all the others in the file.
fn tables(sheets: &[Sheet], chosen: usize, header_row: Option<usize>) -> (Table<'_>, Vec<SideTable<'_>>) {
    /// A file with more tables than this is no export, and the rest of them are not looked at.
    const MOST_ON_A_SHEET: usize = 50;
    let (tasks, beside_tasks) = Table::all(&sheets[chosen].grid, header_row);
    let mut sides = Vec::new();
    for (nth, Sheet { name, grid }) in sheets.iter().enumerate() {
        let further = if nth == chosen {
            beside_tasks.clone()
        } else {
            let (first, further) = Table::all(grid, None);
            sides.push(SideTable::new(format!("the sheet {}", quoted(name)), first));
            further
        };
        for table in further.into_iter().take(MOST_ON_A_SHEET) {
            let number = table.header.map_or(1, |header| grid.number(header));
            let on_sheet = if nth == chosen { String::new() } else { format!(" of the sheet {}", quoted(name)) };
            sides.push(SideTable::new(format!("the table at row {number}{on_sheet}"), table));
        }
    }
    (tasks, sides)
}

impl ListReader<'_> {
    /// Reads the tasks, and returns for each of `sides` whether it had their links, assignments or resources.
    fn read_tables(&mut self, sides: &[SideTable], p6_unit: Option<Length>) -> Result<Vec<bool>, Fault> {
        let mut is_read: Vec<bool> = sides.iter().map(|side| self.read_resource_table(side)).collect();
        let sorted = self.sort_rows();
        let mut rows = self.read_rows(&sorted.firsts)?;
        limits::WORKSPACES.check(self.into.project.workspaces.len())?;
        let names = self.names(&rows);
        for &(row, nth) in &sorted.repeats {
            let node = rows[nth].1;
            rows.push((row, node));
            if let Node::Task(task) = node {
                self.read_crews(row, task, true);
            }
        }
        rows.sort_by_key(|&(row, _)| row);
        self.refuse_bare_formulas(&rows);
        let mut links = Vec::new();
        for (side, is_read) in sides.iter().zip(&mut is_read).filter(|(_, is_read)| !**is_read) {
            *is_read =
                self.read_link_table(side, &names, p6_unit, &mut links) || self.read_assignment_table(side, &names);
        }
        self.read_link_columns(&rows, &names, &mut links)?;
        self.add_links(&links);
        Ok(is_read)
    }
}
