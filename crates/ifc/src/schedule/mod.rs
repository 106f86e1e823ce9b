//! The tasks and sequences of a model.

mod assignments;
mod calendars;
mod links;
mod outline;
mod tasks;
mod times;

use super::places::Places;
use super::relations::Relation;
use super::step::Key;
use crate::ifc_model::Model;
use formats::Choices;
use formats::importer::Importer;
use ifc_lite_core::IfcType::*;
use model::*;
use outline::Row;
use planning::STAND_IN_START;
use rustc_hash::FxHashMap;

pub fn read(model: &Model, places: &Places, choices: &Choices, into: &mut Importer) -> Result<(), Fault> {
    let file = model.file;
    let controls = Relation::read(file, &[IfcRelAssignsToControl], 6, 4);
    let seconds = file.unit("TIMEUNIT").filter(|seconds| seconds.is_finite()).unwrap_or(1.0);
    let rows = outline::read(model, &controls, seconds, &mut into.notes)?;
    let start = start(model, &rows, choices, &mut into.notes);
    let calendars = read_calendars(model, &controls, &rows, start.day(), into)?;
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

/// For each row, its calendar if that is not the project's.
fn read_calendars(
    model: &Model,
    controls: &Relation,
    rows: &[Row],
    start: Day,
    into: &mut Importer,
) -> Result<Vec<Option<CalendarId>>, Fault> {
    let usual = calendars::usual_hours(rows.iter().map(|row| &row.times));
    let mut known = Vec::new();
    for record in model.file.all(IfcWorkCalendar) {
        let calendar = calendars::read(&record, start, &usual, &mut into.notes)?;
        known.push((record.id, into.add_calendar(calendar)?));
    }
    let by_key: FxHashMap<Key, CalendarId> = known.iter().copied().collect();
    let assigned = |key: Key| controls.owners(key).iter().find_map(|owner| by_key.get(owner).copied());
    let mut own = Vec::new();
    let mut users = into.project.calendars.map(|_| 0);
    for Row { task, parent, .. } in rows {
        let of_schedule =
            || controls.owners(task.id).iter().take(limits::NESTING).find_map(|&schedule| assigned(schedule));
        let calendar = assigned(task.id).or_else(|| own[(*parent)?]).or_else(of_schedule);
        if let Some(calendar) = calendar {
            users[calendar] += 1;
        }
        own.push(calendar);
    }
    // A calendar that is assigned to nothing can only be meant for the tasks that have none.
    let spare = known.iter().find(|(key, _)| controls.members(*key).is_empty() && own.contains(&None));
    let main = spare.or_else(|| known.iter().find(|&&(_, id)| 2 * users[id] > rows.len()));
    into.project.calendar = main.map(|&(_, id)| id);
    if main.is_none() && own.contains(&None) {
        let mut calendar = Calendar::office();
        if calendar.week[0] != usual {
            calendar.week[..5].fill(usual);
            into.project.calendar = Some(into.add_calendar(calendar)?);
        }
        into.notes.add(NoteKind::Assumed, "Tasks that have no calendar in the model work from Monday to Friday");
    }
    Ok(own.into_iter().map(|calendar| calendar.filter(|&id| Some(id) != into.project.calendar)).collect())
}
