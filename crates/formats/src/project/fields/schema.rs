//! Makes `www/schemas/project.schema.json` from the descriptors and `definitions.json`, and tests that it is current.

use super::descriptor::{Descriptor, Fields, Plain};
use super::link::LINK;
use super::project::{CONVENTIONS, PROJECT};
use super::resource::RESOURCE;
use super::summary::SUMMARY;
use super::task::TASK;
use super::workspace::WORKSPACE;
use crate::json::{Range, Tree, Value};
use model::limits::MAGNITUDE;
use model::plain::{self, Kind};
use serde_json::json;

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../www/schemas/project.schema.json");
const COMMAND: &str = "UPDATE_SCHEMA=1 cargo test -p elbowroom-formats schema";
const LINE_WIDTH: usize = 120;

// The schema is put together as text, since `serde_json::Value` would sort the keys.

fn reference(definition: &str) -> String {
    format!(r##""$ref": "#/$defs/{definition}""##)
}

fn plain_schema<T>(plain: &Plain<T>) -> String {
    match plain.kind {
        Kind::Text => r#""type": "string""#.into(),
        Kind::Number => {
            let bounds = match plain.range {
                Range::Any => format!(r#""minimum": -{MAGNITUDE}, "maximum": {MAGNITUDE}"#),
                Range::NotNegative => format!(r#""minimum": 0, "maximum": {MAGNITUDE}"#),
                Range::Positive => format!(r#""exclusiveMinimum": 0, "maximum": {MAGNITUDE}"#),
                Range::Share => r#""minimum": 0, "maximum": 1"#.into(),
            };
            format!(r#""type": "number", {bounds}"#)
        }
        Kind::Flag => r#""type": "boolean", "default": false"#.into(),
        Kind::Duration => reference("duration"),
        Kind::Date => reference("instant"),
        Kind::Keyword(keywords) => {
            let mut schema = format!(r#""enum": {}"#, json!(keywords.all().collect::<Vec<_>>()));
            if let Some(plain::Value::Keyword(default)) = plain.kind.default_value() {
                schema += &format!(r#", "default": "{default}""#);
            }
            schema
        }
    }
}

fn property<T>(descriptor: &Descriptor<T>) -> String {
    let mut schema = match (descriptor.definition, descriptor.plain()) {
        (Some(definition), _) => reference(definition),
        (None, Some(plain)) => plain_schema(plain),
        (None, None) => reference(descriptor.key),
    };
    if let Some(description) = descriptor.description {
        schema += &format!(r#", "description": {}"#, json!(description));
    }
    format!(r#""{}": {{{schema}}}"#, descriptor.key)
}

fn object<T>(fields: &Fields<T>) -> String {
    let required: Vec<_> = fields.descriptors.iter().filter(|field| field.is_required).map(|field| field.key).collect();
    let required = if required.is_empty() { String::new() } else { format!(r#""required": {}, "#, json!(required)) };
    let properties = fields.descriptors.iter().map(property).collect::<Vec<_>>().join(", ");
    format!(r#""type": "object", {required}"additionalProperties": false, "properties": {{{properties}}}"#)
}

fn schema() -> Tree {
    let described = [
        ("task", object(&TASK)),
        ("summary", object(&SUMMARY)),
        ("link", object(&LINK)),
        ("resource", object(&RESOURCE)),
        ("workspace", object(&WORKSPACE)),
        ("conventions", object(&CONVENTIONS)),
    ];
    let described = described.map(|(name, schema)| format!(r#""{name}": {{{schema}}}"#)).join(", ");
    let others = include_str!("definitions.json").trim_start_matches('{');
    let root = object(&PROJECT);
    let text = format!(
        r#"{{
            "$schema": "https://json-schema.org/draft/2020-12/schema",
            "$id": "project.schema.json",
            "title": "Elbowroom project",
            {root},
            "$defs": {{{described}, {others}
        }}"#
    );
    Tree::parse(&text).unwrap()
}

/// The parts of a list or an object, each with what stands before its value, and the two brackets.
fn parts(value: Value<'_>) -> (Vec<(String, Value<'_>)>, [char; 2]) {
    if value.is_object() {
        (value.entries().map(|(key, value)| (format!("{}: ", json!(key)), value)).collect(), ['{', '}'])
    } else {
        (value.children().map(|value| (String::new(), value)).collect(), ['[', ']'])
    }
}

fn on_one_line(value: Value) -> String {
    if let Some(text) = value.text() {
        return json!(text).to_string();
    }
    if !value.is_object() && value.count().is_none() {
        return value.describe();
    }
    let (parts, [open, close]) = parts(value);
    let parts: Vec<_> = parts.into_iter().map(|(key, value)| key + &on_one_line(value)).collect();
    format!("{open}{}{close}", parts.join(", "))
}

/// A list or an object stands on one line if it fits there after `key`.
fn laid_out(indent: &str, key: &str, value: Value) -> String {
    let line = format!("{indent}{key}{}", on_one_line(value));
    let (parts, [open, close]) = parts(value);
    if line.len() < LINE_WIDTH || parts.is_empty() {
        return line;
    }
    let lines: Vec<_> = parts.iter().map(|(key, value)| laid_out(&format!("{indent}  "), key, *value)).collect();
    format!("{indent}{key}{open}\n{}\n{indent}{close}", lines.join(",\n"))
}

#[test]
fn the_schema_file_is_current() {
    let text = laid_out("", "", schema().root()) + "\n";
    if std::env::var_os("UPDATE_SCHEMA").is_some() {
        std::fs::write(PATH, &text).unwrap();
    }
    assert!(std::fs::read_to_string(PATH).unwrap() == text, "The schema file is out of date. Run: {COMMAND}");
}

#[test]
fn the_schema_has_one_definition_for_each_name_that_it_refers_to() {
    let schema = schema();
    let text = on_one_line(schema.root());
    let mut used: Vec<_> = text.split("#/$defs/").skip(1).map(|rest| rest.split('"').next().unwrap()).collect();
    used.sort();
    used.dedup();
    let mut defined: Vec<_> = schema.root().get("$defs").unwrap().entries().map(|(name, _)| name).collect();
    defined.sort();
    assert_eq!(used, defined);
}
