//! Primavera P6. Its XML is read into, and written from, the tables of an XER file, so both forms share one meaning.

mod activities;
mod activity_rows;
mod assignments;
mod calendar_data;
mod calendars;
mod header;
mod links;
mod merge;
mod read;
mod reader;
mod rows;
mod tables;
mod words;
mod write;
mod xml;
mod xml_rows;

pub use tables::recognises as recognises_xer;
pub use write::{write_xer, write_xml};

use crate::keys::Keys;
use crate::source::{Source, keep_xml};
use crate::xml::{Element, XmlTree};
use crate::{Choices, Reading};
use geometry::Progress;
use model::*;
use tables::Tables;

pub fn read_xer(text: &str, encoding: &str, choices: &Choices, progress: Progress) -> Result<Reading, Fault> {
    let original = Original { encoding: encoding.into(), text: text.into() };
    Ok(read::read(&Tables::parse(text, progress)?, choices, Some(original), Keys::default())?.0)
}

pub fn read_xml(root: Element, text: &str, choices: &Choices) -> Result<Reading, Fault> {
    let mut reading = read::read(&xml::to_tables(root, text), choices, None, Keys::default())?.0;
    keep_xml(&mut reading.document.project, text);
    Ok(reading)
}

pub fn read_source(import: &Import, text: String) -> Result<Source, Fault> {
    let choices = Choices { project: import.project.clone(), ..Choices::default() };
    let (reading, details, keys) = if import.format == ImportFormat::Xer {
        let tables = Tables::parse(&text, &mut |_, _| {})?;
        let lines = tables.tables.iter().flat_map(|table| &table.lines);
        let keys = Keys::for_writing_back(lines.filter_map(|line| line.text.split('\t').next()));
        read::read(&tables, &choices, None, with_resource_calendar(keys, &tables))?
    } else {
        let tree = XmlTree::parse(&text, &mut |_, _| {})?;
        let tables = xml::to_tables(tree.root(), &text);
        let keys = Keys::for_writing_back(tree.root().descendants("ObjectId").map(Element::text));
        read::read(&tables, &choices, None, with_resource_calendar(keys, &tables))?
    };
    Ok(Source { format: import.format, project: reading.document.project, text, details, keys })
}

/// Finds a calendar in the file that a new resource may have. P6 lets no resource have a project's calendar.
fn with_resource_calendar(mut keys: Keys, tables: &Tables) -> Keys {
    let shared = tables.rows("CALENDAR").filter(|row| row.get("proj_id").is_empty());
    if let Some(row) = shared.min_by_key(|row| words::meaning(words::FLAGS, row.get("default_flag")) != Some(true)) {
        keys.remember("CALENDAR", rows::RESOURCE_CALENDAR, row.get("clndr_id"));
    }
    keys
}
