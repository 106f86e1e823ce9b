//! Reads the value of a command-line option that takes the place of a field of the project, just as a file's is read.

use super::{JsonField, Range, Reader, Tree};
use model::*;

pub fn option_as_duration(
    option: &'static str,
    text: &str,
    timescale: Timescale,
    faults: &mut Faults,
) -> Option<WorkTime> {
    read(option, text, timescale, faults, |reader, field| reader.work(Some(field), Range::NotNegative))
}

pub fn option_as_deadline(
    option: &'static str,
    text: &str,
    timescale: Timescale,
    faults: &mut Faults,
) -> Option<Instant> {
    read(option, text, timescale, faults, |reader, field| reader.deadline(Some(field)))
}

fn read<T>(
    option: &'static str,
    text: &str,
    timescale: Timescale,
    faults: &mut Faults,
    read_field: impl for<'t> Fn(&mut Reader<'t>, JsonField<'t>) -> Option<T>,
) -> Option<T> {
    let value = text.trim().parse::<i64>().map_or_else(|_| serde_json::Value::from(text), serde_json::Value::from);
    let tree = Tree::parse(&value.to_string()).map_err(|fault| faults.push(fault)).ok()?;
    let mut reader = Reader::new("The command", timescale);
    let read = read_field(&mut reader, JsonField { name: option, value: tree.root() });
    faults.append(reader.faults);
    read
}
