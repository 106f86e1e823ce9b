//! From a sheet's rows to tasks, their outline, links, crews and places.

mod links;
mod outline;
mod task;

use super::columns::Column;
use super::dates::DateReader;
use super::grid::Grid;
use super::layout::Layout;
use super::timing::{self, Given};
use crate::importer::Importer;
use crate::{Choices, Reading, Survey, loose};
use model::*;
use rustc_hash::FxHashMap;

struct Reader<'g> {
    grid: &'g Grid,
    layout: &'g Layout,
    dates: DateReader,
    into: Importer,
    given: IdVec<TaskId, Given>,
    /// By their names in lower case.
    resources: FxHashMap<String, ResourceId>,
    workspaces: FxHashMap<String, WorkspaceId>,
    code_types: Vec<(usize, CodeTypeId)>,
    /// What stands for 100% complete.
    all_done: f64,
}

pub fn read(grid: &Grid, choices: &Choices, mut into: Importer, mut survey: Survey) -> Result<Reading, Fault> {
    let layout = Layout::new(grid, choices);
    let has = |column| layout.position(column).is_some();
    let is_named = has(Column::Name) || has(Column::Id);
    let is_guess = super::layout::header_of(grid).is_none() && choices.columns.is_none();
    let mut preview = layout.preview(grid);
    into.project.timescale = Timescale::Dated { start: planning::STAND_IN_START.midnight(), hours_per_day: 8.0 };
    if !is_named || is_guess && !has(Column::Duration) && !has(Column::Start) {
        let mut fault = crate::unknown_format("its format is not one that Elbowroom reads");
        if grid.width < 2 || grid.height() < 2 && grid.separator != Some('\t') {
            return Err(fault);
        }
        fault.cause += ", or else it is a task list whose columns were not recognised";
        fault.remedy +=
            ". In a list, head the columns Name, Duration and Predecessors, or say what each is (--columns)";
        into.faults.push(fault);
    } else {
        let dates = DateReader::new(grid, &layout, choices.date_order, &mut preview, &mut into);
        let mut reader = Reader::new(grid, &layout, dates, into);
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

impl<'g> Reader<'g> {
    fn new(grid: &'g Grid, layout: &'g Layout, dates: DateReader, mut into: Importer) -> Self {
        let code_types = layout
            .positions(Column::Code)
            .map(|position| {
                (position, into.add_code_type(layout.heading(grid, position).trim_start_matches(Column::CODE_MARK)))
            })
            .collect();
        let mut shares = layout
            .positions(Column::Done)
            .flat_map(|position| layout.body.iter().filter_map(move |&row| loose::number(grid.get(row, position))));
        // A workbook holds 50% as 0.5.
        let all_done = if shares.all(|share| share <= 1.0) { 1.0 } else { 100.0 };
        Self {
            grid,
            layout,
            dates,
            into,
            given: IdVec::default(),
            resources: FxHashMap::default(),
            workspaces: FxHashMap::default(),
            code_types,
            all_done,
        }
    }

    fn cell(&self, row: usize, column: Column) -> &'g str {
        self.layout.position(column).map_or("", |position| self.grid.get(row, position))
    }

    fn refuse<T>(&mut self, row: usize, column: Column, code: Code, cause: &str, remedy: &str) -> Option<T> {
        let (item, name) = (format!("Row {}", self.grid.number(row)), self.cell(row, Column::Name));
        let item = if name.is_empty() { item } else { format!("{item} ({})", quoted(name)) };
        let heading = self.layout.heading(self.grid, self.layout.position(column).unwrap_or(0));
        self.into.faults.add(code, item, format!("{} has {cause}", quoted(&heading)), remedy);
        None
    }

    fn note_columns(&mut self, is_guess: bool) {
        let (grid, layout) = (self.grid, self.layout);
        if is_guess {
            let read_as = layout.columns.iter().map(|column| column.word()).collect::<Vec<_>>().join(",");
            self.into.notes.add(
                NoteKind::Assumed,
                format!(
                    "The list has no known headings, so its columns were guessed from their cells (--columns {read_as})"
                ),
            );
        }
        for position in layout
            .positions(Column::Skip)
            .filter(|&position| layout.body.iter().any(|&row| !grid.get(row, position).is_empty()))
        {
            self.into.notes.about(
                NoteKind::LeftOut,
                "These columns were not read; they can be given a meaning (--columns)",
                &layout.heading(grid, position),
            );
        }
    }
}
