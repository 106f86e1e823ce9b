//! Tells a model from other files by its first and last lines, with nothing of ifc-lite.

use crate::archive;
use model::*;

const EXPORT: &str = "Export the model as IFC 2x3, 4 or 4.3 (.ifc or .ifczip), and open that";
const LOOKED_AT: usize = 1 << 16;

/// IFC 4 moved some attributes; 4.3 moved none that are read here.
#[derive(Clone, Copy, PartialEq)]
pub enum Schema {
    Ifc2,
    Ifc4,
}

/// The file's first ASCII letters, which are the same in any encoding.
fn head(bytes: &[u8]) -> String {
    let letters = bytes.iter().take(LOOKED_AT).filter(|byte| (1..128).contains(*byte));
    letters.map(|&byte| char::from(byte.to_ascii_uppercase())).collect()
}

/// Any STEP file counts, so that one of another schema is named as such.
pub fn recognises(bytes: &[u8]) -> bool {
    let head = head(bytes);
    let mut rest = head.trim_start();
    while let Some((_, after)) = rest.strip_prefix("/*").and_then(|comment| comment.split_once("*/")) {
        rest = after.trim_start();
    }
    rest.strip_prefix("ISO-10303-21").is_some_and(|rest| matches!(rest.trim_start().chars().next(), None | Some(';')))
}

pub fn refuse_xml(bytes: &[u8]) -> Result<(), Fault> {
    let head = head(bytes);
    let root = head.split('<').skip(1).find(|tag| !tag.starts_with(['?', '!'])).unwrap_or("");
    let name = root.split([' ', '>', '\t', '\r', '\n']).next().and_then(|name| name.rsplit(':').next());
    if !head.trim_start().starts_with('<') || !matches!(name, Some("IFCXML" | "ISO_10303_28" | "UOS")) {
        return Ok(());
    }
    let remedy = "Export the model as plain IFC (.ifc or .ifczip) instead of ifcXML, and open that";
    Err(Fault::new(Code::Unreadable, "The file", "it is ifcXML, which Elbowroom cannot read", remedy))
}

/// Refuses a file that is named as a model and is none. Almost any other text would pass for a task list.
pub fn expect_model(bytes: &[u8]) -> Result<(), Fault> {
    if recognises(bytes) || archive::is_zip(bytes) {
        return Ok(());
    }
    refuse_xml(bytes)?;
    let why = if bytes.trim_ascii().is_empty() { "it is empty" } else { "it does not begin with ISO-10303-21" };
    let remedy = format!("{EXPORT}; or if it is a schedule, give it the ending of its format");
    Err(Fault::new(Code::Unreadable, "The file", format!("it is not IFC: {why}"), remedy))
}

/// The schema of an IFC file. A file that is not IFC, or is cut off, is refused.
pub fn schema(text: &str) -> Result<Schema, Fault> {
    let refusal = |cause: String, remedy| Err(Fault::new(Code::Unreadable, "The file", cause, remedy));
    let head = head(text.as_bytes());
    let declared = head.split("FILE_SCHEMA").skip(1).find(|rest| rest.trim_start().starts_with('('));
    let name = declared.and_then(|rest| rest.split_once(';')?.0.split('\'').nth(1)).map(str::trim);
    let is_whole = text.as_bytes().windows(16).rev().any(|word| word.eq_ignore_ascii_case(b"END-ISO-10303-21"));
    match name {
        Some(name) if !name.starts_with("IFC") => {
            refusal(format!("it is not IFC, but a STEP file of the schema {}", quoted(name)), EXPORT)
        }
        _ if !is_whole => refusal(
            format!("it is an IFC model that is cut off at line {}", text.lines().count()),
            "Export, download or copy it again",
        ),
        Some(name) if name.starts_with("IFC2X") => Ok(Schema::Ifc2),
        Some(name) if name.starts_with("IFC4") => Ok(Schema::Ifc4),
        Some(name) => refusal(format!("it is of the version {}, which Elbowroom cannot read", quoted(name)), EXPORT),
        None => refusal("it is a STEP file that names no schema, so it is not IFC or is damaged".into(), EXPORT),
    }
}
