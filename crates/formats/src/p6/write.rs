//! Writes a new XER or P6 XML file, or writes the imported one back.

use super::rows::{Dated, TableRows};
use super::tables::Tables;
use super::{header, merge, read, xml, xml_rows};
use crate::keys::Keys;
use crate::source::{Export, Source};
use crate::xml::XmlTree;
use model::*;
use planning::Handover;

const WESTERN: &str = "windows-1252";

pub fn write_xml(export: Export, handover: &mut Handover) -> Result<Vec<u8>, Faults> {
    let Some(source) = export.written_back() else {
        return Ok(xml_rows::write(&new_rows(export, handover)?, None).into());
    };
    let tree = XmlTree::parse(&source.text, &mut |_, _| {})?;
    let tables = xml::to_tables(tree.root(), &source.text);
    let [before, after] = rows_before_and_after(export, source, handover)?;
    let file = match project_to_name(source, &tables)? {
        Some(project) => header::naming_in_xml(tables.header, project) + &source.text[tables.header.len()..],
        None => source.text.clone(),
    };
    Ok(xml_rows::write_back(&file, &tree, &before, &after)?.into())
}

pub fn write_xer(export: Export, handover: &mut Handover) -> Result<Vec<u8>, Faults> {
    let Some(source) = export.written_back() else {
        let day = handover.project.data_date.unwrap_or(handover.project.timescale.origin()).day().date();
        let header = format!("ERMHDR\t19.12\t{day}\tProject\tadmin\tadmin\tdbxDatabaseNoName\tProject Management\tUSD");
        let empty = format!("{header}\r\n%E");
        let tables = Tables::parse(&empty, &mut |_, _| {})?;
        let text = merge::merge(&header, &tables, &TableRows::default(), &new_rows(export, handover)?);
        return Ok(encode(&text, WESTERN, handover));
    };
    let tables = Tables::parse(&source.text, &mut |_, _| {})?;
    let header = match project_to_name(source, &tables)? {
        Some(project) => header::naming(tables.header, project),
        None => tables.header.into(),
    };
    let [before, after] = rows_before_and_after(export, source, handover)?;
    let encoding = match export.project.original(ImportFormat::Xer) {
        // Plain ASCII reads as UTF-8, but is no sign that the user's P6 does.
        Some(Original { encoding, text }) if encoding != "UTF-8" || !text.is_ascii() => encoding,
        _ => WESTERN,
    };
    Ok(encode(&merge::merge(&header, &tables, &before, &after), encoding, handover))
}

/// The exported project, if the file would otherwise open on another.
fn project_to_name<'s, 't>(source: &'s Source, tables: &'t Tables<'t>) -> Result<Option<&'s str>, Fault> {
    let usual = read::usual_project(tables)?;
    Ok(source.project.import.as_ref().and_then(|import| import.project.as_deref()).filter(|&chosen| chosen != usual))
}

fn new_rows(export: Export, handover: &mut Handover) -> Result<TableRows, Fault> {
    let rows = TableRows::new(export, handover, Dated::All, &mut Keys::default())?;
    rows.shortener.report("P6", &Default::default(), &mut handover.notes);
    Ok(rows)
}

fn rows_before_and_after(export: Export, source: &Source, handover: &mut Handover) -> Result<[TableRows; 2], Faults> {
    let imported = Handover::new(&source.project, None, &source.unchanged().destination())?;
    let has_new_dates = export.has_schedule || imported.dates.planned != handover.dates.planned;
    let mut keys = source.keys.clone();
    let before = TableRows::new(source.unchanged(), &imported, Dated::None, &mut keys)?;
    let after = TableRows::new(export, handover, if has_new_dates { Dated::Changed } else { Dated::None }, &mut keys)?;
    after.shortener.report("P6", &before.shortener, &mut handover.notes);
    Ok([before, after])
}

/// An XER file does not say its encoding, and P6 takes the computer's code page.
fn encode(text: &str, encoding: &str, handover: &mut Handover) -> Vec<u8> {
    let encoding = crate::text::named(encoding).unwrap_or(encoding_rs::UTF_8);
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
