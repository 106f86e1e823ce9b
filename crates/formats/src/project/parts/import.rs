//! Reads and writes the record of where a project was imported from.

use crate::json::write::{Stream, list, object};
use crate::json::{JsonField, Reader};
use base64::prelude::{BASE64_STANDARD, Engine};
use model::*;
use serde::Serialize;
use std::borrow::Cow;

pub fn read<'t>(reader: &mut Reader<'t>, field: JsonField<'t>) -> Option<Import> {
    let item = reader.object(field, &["format", "project", "notes", "encoding", "lines", "xml"])?;
    let format = reader.required(item, "format");
    let texts = |reader: &mut Reader<'t>, list| {
        reader.list(list).filter_map(|text| reader.text(Some(text))).collect::<Vec<_>>()
    };
    let mut notes = Vec::new();
    reader.each(item.get("notes"), "Note", &["kind", "text", "items"], |reader, note| {
        let [kind, text] = ["kind", "text"].map(|name| reader.required(note, name));
        let items = texts(reader, note.get("items")).into_iter().map(Cow::into_owned).collect();
        if let (Some(kind), Some(text)) = (reader.keyword(kind), reader.text(text)) {
            notes.push(Note { kind, text: text.into(), items });
        }
    });
    let encoding = reader.text(item.get("encoding")).unwrap_or("UTF-8".into()).into_owned();
    let original = item.get("lines").map(|lines| Original { encoding, text: texts(reader, Some(lines)).join("\n") });
    let packed_xml = item.get("xml").and_then(|field| {
        let bytes = BASE64_STANDARD.decode(&*reader.text(Some(field))?).ok();
        bytes.map(Into::into).or_else(|| reader.expect(field, "Base64 text, as Elbowroom wrote it"))
    });
    Some(Import {
        format: reader.keyword(format)?,
        project: reader.text(item.get("project")).map(Cow::into_owned),
        notes,
        original,
        packed_xml,
    })
}

pub fn write(import: &Import) -> impl Serialize {
    fn note(note: &Note) -> impl Serialize {
        object! { kind: note.kind.word(), text: &note.text, #[optional] items: list(&note.items, |item| item) }
    }
    object! {
        format: import.format.word(),
        #[optional] project: import.project.as_ref(),
        #[optional] notes: list(&import.notes, note),
        #[optional] encoding: import.original.as_ref().map(|original| &original.encoding),
        #[optional] lines: import.original.as_ref().map(|original| Stream(original.text.split('\n'))),
        #[optional] xml: import.packed_xml.as_ref().map(|bytes| BASE64_STANDARD.encode(bytes)),
    }
}
