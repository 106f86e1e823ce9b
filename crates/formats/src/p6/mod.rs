//! Primavera P6. Its XML is read into, and written from, the tables of an XER file, so both forms share one meaning.

mod activities;
mod assignments;
mod calendar_data;
mod calendars;
mod header;
mod keys;
mod links;
mod merge;
mod read;
mod reader;
mod rows;
mod tables;
mod words;
mod xml;

pub use tables::recognises as recognises_xer;

use super::{Choices, Reading};
use geometry::Progress;
use keys::Keys;
use model::*;
use planning::Handover;
use rows::{Dated, TableRows};
use tables::Tables;

pub fn read_xer(text: &str, encoding: &str, choices: &Choices, progress: Progress) -> Result<Reading, Fault> {
    let original = Original { encoding: encoding.into(), text: text.into() };
    Ok(read::read(&Tables::parse(text, progress)?, choices, Some(original), Keys::default())?.0)
}

pub fn read_xml(root: super::xml::Element, choices: &Choices) -> Result<Reading, Fault> {
    Ok(read::read(&xml::to_tables(root), choices, None, Keys::default())?.0)
}

/// What P6 is to know the project by.
fn short_name(project: &Project) -> String {
    let imported =
        project.import.as_ref().filter(|import| matches!(import.format, ImportFormat::Xer | ImportFormat::P6Xml));
    let by_name = || project.name.as_deref().map(|name| name.trim().chars().take(20).collect::<String>().trim().into());
    imported
        .and_then(|import| import.project.clone())
        .or_else(by_name)
        .filter(|name: &String| !name.is_empty())
        .unwrap_or("Elbowroom".into())
}

pub fn write_xml(project: &Project, handover: &Handover) -> Result<Vec<u8>, Fault> {
    Ok(xml::write(&TableRows::new(handover, &short_name(project), Dated::All, &mut Keys::default())?))
}

pub fn write_xer(project: &Project, handover: &mut Handover, has_schedule: bool) -> Result<Vec<u8>, Faults> {
    let name = short_name(project);
    let Some(Original { encoding, text }) = project.original(ImportFormat::Xer) else {
        let rows = TableRows::new(handover, &name, Dated::All, &mut Keys::default())?;
        let header = format!(
            "ERMHDR\t19.12\t{}\tProject\tadmin\tadmin\tdbxDatabaseNoName\tProject Management\tUSD",
            project_day(handover)
        );
        let empty = format!("{header}\r\n%E");
        return Ok(encode(
            &merge::merge(&header, &Tables::parse(&empty, &mut |_, _| {})?, &TableRows::default(), &rows),
            "windows-1252",
            handover,
        ));
    };
    let in_original = |fault: Fault| Fault {
        item: message!["The imported XER file that the project holds (", fault.item, ")"],
        ..fault
    };
    let tables = Tables::parse(text, &mut |_, _| {}).map_err(in_original)?;
    let choices =
        Choices { project: project.import.as_ref().and_then(|import| import.project.clone()), ..Choices::default() };
    let (reading, mut keys) =
        read::read(&tables, &choices, None, Keys::for_writing_back(&tables)).map_err(in_original)?;
    let header = match &choices.project {
        Some(chosen) if *chosen != read::usual_project(&tables)? => header::naming(tables.header, chosen),
        _ => tables.header.into(),
    };
    let imported = reading.faults.or(Handover::new(&reading.document.project, None, Some(Tool::P6), false)?)?;
    let dated =
        if has_schedule || imported.dates.planned != handover.dates.planned { Dated::Changed } else { Dated::None };
    let (before, after) =
        (TableRows::new(&imported, &name, Dated::None, &mut keys)?, TableRows::new(handover, &name, dated, &mut keys)?);
    Ok(encode(&merge::merge(&header, &tables, &before, &after), encoding, handover))
}

fn project_day(handover: &Handover) -> jiff::civil::Date {
    handover.project.data_date.unwrap_or(handover.project.timescale.origin()).day().date()
}

/// An XER file does not say its encoding, and P6 takes the computer's code page.
fn encode(text: &str, encoding: &str, handover: &mut Handover) -> Vec<u8> {
    let encoding = super::text::named(encoding).unwrap_or(encoding_rs::UTF_8);
    match encoding.encode(text) {
        (bytes, _, false) => bytes.into_owned(),
        _ => {
            let note = format!(
                "Some names cannot be written in {}, so the file is UTF-8. If P6 shows them wrongly, use P6 XML",
                encoding.name()
            );
            handover.notes.add(NoteKind::Assumed, note);
            text.into()
        }
    }
}
