//! Writes JSON that people can read and compare: one field, or one item of a list, on each line.

use model::{Instant, Timescale, WorkTime};
use serde::{Serialize, Serializer};
use serde_json::ser::Formatter;
use std::io::{self, Write};

pub fn to_lines(value: &impl Serialize) -> Vec<u8> {
    let mut bytes = Vec::new();
    write_lines(value, &mut bytes).expect("keys are text, and writing to memory cannot fail");
    bytes
}

pub fn write_lines(value: &impl Serialize, mut out: impl Write) -> io::Result<()> {
    value.serialize(&mut serde_json::Serializer::with_formatter(&mut out, Lines::default()))?;
    out.write_all(b"\n")?;
    out.flush()
}

#[derive(Default)]
struct Lines {
    /// For each open list or object: whether its items stand on their own lines, and whether it has any.
    open: Vec<Level>,
}

struct Level {
    is_list: bool,
    on_lines: bool,
    has_items: bool,
}

impl Lines {
    fn begin(&mut self, out: &mut (impl Write + ?Sized), is_list: bool) -> io::Result<()> {
        let on_lines = self.open.last().is_none_or(|outer| outer.on_lines && !outer.is_list);
        self.open.push(Level { is_list, on_lines, has_items: false });
        out.write_all(if is_list { b"[" } else { b"{" })
    }

    fn item(&mut self, out: &mut (impl Write + ?Sized), first: bool) -> io::Result<()> {
        let Some(level) = self.open.last_mut() else { return Ok(()) };
        level.has_items = true;
        out.write_all(if first { b"" } else { b"," })?;
        if level.on_lines { self.new_line(out) } else { out.write_all(if first { b"" } else { b" " }) }
    }

    fn end(&mut self, out: &mut (impl Write + ?Sized), bracket: &[u8]) -> io::Result<()> {
        if self.open.pop().is_some_and(|level| level.on_lines && level.has_items) {
            self.new_line(out)?;
        }
        out.write_all(bracket)
    }

    fn new_line(&self, out: &mut (impl Write + ?Sized)) -> io::Result<()> {
        out.write_all(b"\n")?;
        self.open.iter().try_for_each(|_| out.write_all(b"  "))
    }
}

impl Formatter for Lines {
    fn begin_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.begin(out, true)
    }

    fn begin_array_value<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.item(out, first)
    }

    fn end_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.end(out, b"]")
    }

    fn begin_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.begin(out, false)
    }

    fn begin_object_key<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.item(out, first)
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }

    fn end_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.end(out, b"}")
    }
}

/// A number, with no `.0` when it is whole.
#[derive(Clone, Copy)]
pub struct Number(pub f64);

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        if self.0.fract() == 0.0 && self.0.abs() < 1e15 {
            out.serialize_i64(self.0 as i64)
        } else {
            out.serialize_f64(self.0)
        }
    }
}

/// An instant as its project spells it.
pub struct Stamp(pub Timescale, pub Instant);

impl Serialize for Stamp {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let Self(timescale, instant) = *self;
        if timescale.is_dated() { out.serialize_str(&instant.iso_text()) } else { out.serialize_i64(instant.0) }
    }
}

/// Working time in the largest unit that divides it.
pub struct Work(pub Timescale, pub WorkTime);

impl Serialize for Work {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let Self(timescale, WorkTime(ticks)) = *self;
        let days = ticks as f64 / timescale.ticks_per_day();
        match ticks {
            _ if ticks == 0 || !timescale.is_dated() => out.serialize_i64(ticks),
            _ if days.fract() == 0.0 => out.collect_str(&format_args!("{days}d")),
            _ if ticks % 60 == 0 => out.collect_str(&format_args!("{}h", ticks / 60)),
            _ => out.collect_str(&format_args!("{ticks}m")),
        }
    }
}

/// A list that is written as it is produced.
pub struct Stream<I>(pub I);

impl<I: Iterator<Item: Serialize> + Clone> Serialize for Stream<I> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_seq(self.0.clone())
    }
}

/// `None` for the default, which is then left out.
pub fn unless<T: PartialEq>(value: T, default: T) -> Option<T> {
    (value != default).then_some(value)
}

/// An object with these fields in this order. `#[optional] name: option` is left out when it is `None`.
#[macro_export]
macro_rules! object {
    ($($(#[$optional:ident])? $name:ident: $value:expr),* $(,)?) => {{
        #[allow(non_camel_case_types, reason = "each field's type parameter is named after it")]
        struct Object<$($name),*> {
            $($name: Option<$name>),*
        }

        #[allow(non_camel_case_types, reason = "as above")]
        impl<$($name: serde::Serialize),*> serde::Serialize for Object<$($name),*> {
            fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
                use serde::ser::SerializeMap;
                let mut fields = out.serialize_map(None)?;
                $(if let Some(value) = &self.$name {
                    fields.serialize_entry(stringify!($name).trim_start_matches("r#"), value)?;
                })*
                fields.end()
            }
        }

        Object { $($name: $crate::object!(@$($optional)? $value)),* }
    }};
    (@optional $value:expr) => { $value };
    (@ $value:expr) => { Some($value) };
}
pub use crate::object;
