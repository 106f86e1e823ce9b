//! From a sheet's rows to tasks, their outline, links, crews and places.

mod links;
mod outline;
mod plain;
mod reader;
mod task;

use super::columns::Column;
use super::dates::DateReader;
use super::grid::Grid;
use super::layout::Layout;
use super::timing;
use crate::importer::Importer;
use crate::{Choices, Reading, Survey};
use model::*;
use reader::ListReader;

pub fn read(grid: &Grid, choices: &Choices, mut into: Importer, mut survey: Survey) -> Result<Reading, Fault> {
    let layout = Layout::new(grid, choices);
    let has = |column| layout.position(column).is_some();
    let is_named = has(Column::Name) || has(Column::Id);
    let is_guess = super::layout::header_of(grid).is_none() && choices.columns.is_none();
    let mut preview = layout.preview(grid);
    into.project.timescale = Timescale::Dated { start: planning::STAND_IN_START.midnight(), hours_per_day: 8.0 };
    if !is_named || is_guess && !has(Column::Duration) && !has(Column::Start) {
        let mut fault = crate::archive::unknown_format("its format is not one that Elbowroom reads");
        if grid.width < 2 || grid.height() < 2 && grid.separator != Some('\t') {
            return Err(fault);
        }
        fault.cause += ", or else it is a task list whose columns were not recognised";
        fault.remedy += ". In a list, head the columns Name, Duration and Predecessors, or say what each is";
        fault.remedy += Part::Flag("--columns".into());
        into.faults.push(fault);
    } else {
        let dates = DateReader::new(grid, &layout, choices.date_order, &mut preview, &mut into);
        let mut reader = ListReader::new(grid, &layout, dates, into);
        reader.note_columns(is_guess);
        let rows = reader.read_rows()?;
        reader.read_links(&rows)?;
        into = reader.into;
        if into.faults.is_empty() {
            preview.assumed_start = timing::settle(&mut into, &reader.given, choices, has(Column::Calendar));
        }
        timing::limit_crews(&mut into);
    }
    survey.preview = Some(preview);
    into.finish(ImportFormat::List, survey, None)
}
