//! The tasks and sequences of a model.

mod assignments;
mod calendars;
mod links;
mod outline;
mod period;
mod task_calendars;
mod tasks;
mod times;

use super::places::Places;
use super::relations::Relation;
use crate::ifc_model::Model;
use formats::Choices;
use formats::importer::Importer;
use ifc_lite_core::IfcType::*;
use model::*;
use outline::Row;
use planning::STAND_IN_START;

pub fn read(model: &Model, places: &Places, choices: &Choices, into: &mut Importer) -> Result<(), Fault> {
    let file = model.file;
    let controls = Relation::read(file, &[IfcRelAssignsToControl], 6, 4);
    let seconds = file.unit("TIMEUNIT").filter(|seconds| seconds.is_finite()).unwrap_or(1.0);
    let rows = outline::read(model, &controls, seconds, &mut into.notes)?;
    let start = start(model, &rows, choices, &mut into.notes);
    let calendars = task_calendars::read(model, &controls, &rows, start.day(), into)?;
    let hours_per_day = times::day_length(&into.project.main_calendar()) / 60.0;
    into.project.timescale = Timescale::Dated { start, hours_per_day };
    let nodes = tasks::add(&rows, &calendars, file.schema, into);
    links::read(file, &rows, &nodes, seconds, into)?;
    tasks::hold_unlinked(into);
    assignments::read(model, places, &rows, &nodes, into);
    Ok(())
}

fn start(model: &Model, rows: &[Row], choices: &Choices, notes: &mut Notes) -> Instant {
    const OPENING: u16 = 8 * 60;
    let tasks = rows.iter().filter(|row| !row.is_summary);
    let first = tasks.flat_map(|Row { times, .. }| [times.planned[0], times.actual[0]]).flatten().min();
    let stated = first.into_iter().chain(choices.start.map(|day| day.at(OPENING))).min().or_else(|| {
        if rows.is_empty() {
            return None;
        }
        model.file.all(IfcWorkControl).filter_map(|schedule| times::instant(&schedule, 11, notes)).min()
    });
    stated.unwrap_or_else(|| {
        let day = choices.today.map_or(STAND_IN_START, |today| Day(today.0 + 7));
        let monday = Day(day.0 - day.weekday() as i64);
        if !rows.is_empty() {
            let text = format!(
                "The model has no start date, so it starts on {}. Another can be given (--start)",
                monday.date()
            );
            notes.add(NoteKind::Assumed, text);
        }
        monday.at(OPENING)
    })
}
