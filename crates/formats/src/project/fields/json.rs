//! Reads and writes the JSON object of an item, by its descriptors.

use super::descriptor::{Descriptor, End, Fields, Handling, THE_REST};
use crate::json::write::{Number, Stamp, WrittenDuration};
use crate::json::{self, JsonField, Noun, Object, Range, Reader, Subject};
use crate::project::context::{ProjectReader, ProjectWriter};
use model::plain::{Kind, Value};
use std::borrow::Borrow;
use std::io;

impl<T> Fields<T> {
    fn keys(&self) -> Vec<&'static str> {
        self.descriptors.iter().map(|descriptor| descriptor.key).collect()
    }
}

/// The positions of the `keys` in the given order.
fn positions_in_order(keys: &[&str], order: &[&str]) -> Vec<usize> {
    let mut positions = Vec::new();
    for &wanted in order {
        let is_wanted = |key: &str| if wanted == THE_REST { !order.contains(&key) } else { key == wanted };
        positions.extend((0..keys.len()).filter(|&position| is_wanted(keys[position])));
    }
    positions
}

/// Reads objects of one kind. It goes through an object's keys once, and not once for each field.
pub struct ObjectReader<'t, T: 'static> {
    descriptors: &'static [Descriptor<T>],
    keys: Vec<&'static str>,
    order: Vec<usize>,
    required: Vec<usize>,
    /// For each descriptor, the value that the open object has.
    values: Vec<Option<json::Value<'t>>>,
}

impl<'t, T> ObjectReader<'t, T> {
    pub fn new(fields: &Fields<T>) -> Self {
        let descriptors = fields.descriptors;
        let keys = fields.keys();
        let mut order = positions_in_order(&keys, fields.reading_order);
        order.retain(|&position| !matches!(descriptors[position].handling, Handling::ReadApart(_)));
        let required = order.iter().copied().filter(|&position| descriptors[position].is_required).collect();
        Self { descriptors, order, required, values: vec![None; keys.len()], keys }
    }

    /// Checks an object's keys, and keeps its values for [`Self::read`].
    pub fn open(&mut self, json: &mut Reader<'t>, field: JsonField<'t>) -> Option<Object<'t>> {
        gather_values(json, field, &self.keys, &mut self.values)
    }

    /// Reads the open object's fields into `item`, except those that are read apart. A field that is left out or
    /// faulty keeps the value that `item` came with.
    pub fn read(&self, reader: &mut ProjectReader<'t>, item: &mut T) {
        let given = |position: usize| self.values[position].filter(|value| !value.is_null());
        for &position in &self.required {
            if given(position).is_none() {
                reader.json.refuse_missing(self.keys[position]);
            }
        }
        for &position in &self.order {
            let Some(value) = given(position) else { continue };
            let field = JsonField { name: self.keys[position], value };
            match &self.descriptors[position].handling {
                Handling::Plain(plain) => {
                    let mut store = |value: Value| (plain.set)(item, Some(value));
                    read_plain(&mut reader.json, field, plain.kind, plain.range, plain.end, &mut store);
                }
                Handling::Own(read, _) => read(reader, field, item),
                Handling::ReadApart(_) => {}
            }
        }
    }

    /// Opens each object of a list in turn and calls `read_item`, with faults blamed on that object.
    pub fn each(
        mut self,
        reader: &mut ProjectReader<'t>,
        list: JsonField<'t>,
        noun: impl Into<Noun>,
        mut read_item: impl FnMut(&mut ProjectReader<'t>, Object<'t>, &Self),
    ) {
        let noun = noun.into();
        let outer = reader.json.subject;
        for (position, field) in reader.json.list(Some(list)).enumerate() {
            reader.json.subject = Subject::Listed { noun, position, value: field.value };
            if let Some(object) = self.open(&mut reader.json, field) {
                read_item(reader, object, &self);
            }
        }
        reader.json.subject = outer;
    }
}

/// Of a key that is repeated, the first value counts.
fn gather_values<'t>(
    json: &mut Reader<'t>,
    field: JsonField<'t>,
    keys: &[&str],
    values: &mut [Option<json::Value<'t>>],
) -> Option<Object<'t>> {
    values.fill(None);
    json.object_with(field, keys, |position, value| {
        let is_first = values[position].is_none();
        values[position].get_or_insert(value);
        is_first
    })
}

/// Calls `store` unless the value is faulty.
fn read_plain<'t>(
    json: &mut Reader<'t>,
    field: JsonField<'t>,
    kind: Kind,
    range: Range,
    end: End,
    store: &mut dyn FnMut(Value),
) {
    let text;
    let value = match kind {
        Kind::Text => {
            text = json.text(Some(field));
            text.as_deref().map(Value::Text)
        }
        Kind::Number => json.number(Some(field), range).map(Value::Number),
        Kind::Flag => Some(Value::Flag(json.flag(Some(field)))),
        Kind::Duration => json.work(Some(field), Range::NotNegative).map(Value::Duration),
        Kind::Date if end == End::Last => json.deadline(Some(field)).map(Value::Date),
        Kind::Date => json.instant_in_horizon(Some(field)).map(Value::Date),
        Kind::Keyword(keywords) => match field.value.text().and_then(|text| keywords.parse(text)) {
            Some(word) => Some(Value::Keyword(word)),
            None => json.expect(field, &format!("one of: {}", keywords.listed())),
        },
    };
    if let Some(value) = value {
        store(value);
    }
}

/// Writes objects of one kind. A plain field that holds its default is left out.
pub struct ObjectWriter<T: 'static> {
    in_order: Vec<&'static Descriptor<T>>,
}

impl<T> ObjectWriter<T> {
    pub fn new(fields: &Fields<T>) -> Self {
        let positions = positions_in_order(&fields.keys(), fields.writing_order);
        Self { in_order: positions.into_iter().map(|position| &fields.descriptors[position]).collect() }
    }

    // This is not inlined, because browsers optimise a function only between its calls, and the caller runs once.
    #[inline(never)]
    pub fn write(&self, out: &mut ProjectWriter, item: &T) -> io::Result<()> {
        out.json.begin_object()?;
        for descriptor in &self.in_order {
            match &descriptor.handling {
                Handling::Plain(plain) => match (plain.get)(item) {
                    Some(value) => write_plain(out, descriptor.key, value)?,
                    None if descriptor.is_always_written => write_default(out, descriptor.key, plain.kind)?,
                    None => {}
                },
                Handling::Own(_, write) | Handling::ReadApart(write) => {
                    out.key = descriptor.key;
                    write(out, item)?;
                }
            }
        }
        out.json.end_object()
    }

    /// Writes the current field as a list of these items, even if there are none.
    pub fn put_list(&self, out: &mut ProjectWriter, items: impl Iterator<Item: Borrow<T>>) -> io::Result<()> {
        out.json.key(out.key)?;
        out.json.begin_list()?;
        for item in items {
            out.json.item()?;
            self.write(out, item.borrow())?;
        }
        out.json.end_list()
    }
}

/// Writes the current field as a list of these items, or leaves it out if there are none.
pub fn put_items<T>(out: &mut ProjectWriter, fields: &Fields<T>, items: &[T]) -> io::Result<()> {
    if items.is_empty() { Ok(()) } else { ObjectWriter::new(fields).put_list(out, items.iter()) }
}

fn write_plain(out: &mut ProjectWriter, key: &'static str, value: Value) -> io::Result<()> {
    let timescale = out.project.timescale;
    out.json.key(key)?;
    match value {
        Value::Text(text) | Value::Keyword(text) => out.json.value(text),
        Value::Number(number) => out.json.value(&Number(number)),
        Value::Flag(flag) => out.json.value(&flag),
        Value::Duration(duration) => out.json.value(&WrittenDuration(timescale, duration)),
        Value::Date(date) => out.json.value(&Stamp(timescale, date)),
    }
}

fn write_default(out: &mut ProjectWriter, key: &'static str, kind: Kind) -> io::Result<()> {
    kind.default_value().map_or(Ok(()), |value| write_plain(out, key, value))
}
