//! Writes JSON that people can read and compare: one field, or one item of a list, on each line.

use model::{Instant, Timescale, WorkTime};
use serde::{Serialize, Serializer};
use serde_json::ser::Formatter;
use std::io::{self, BufWriter, Write};

pub fn to_lines(value: &impl Serialize) -> Vec<u8> {
    to_bytes(|out| out.value(value))
}

/// The file that `write` makes, in memory.
pub fn to_bytes(write: impl FnOnce(&mut Writer) -> io::Result<()>) -> Vec<u8> {
    let mut bytes = Vec::new();
    write_file(&mut bytes, write).expect("keys are text, and writing to memory cannot fail");
    bytes
}

/// Writes a whole file, whose one value is made by `write`.
pub fn write_file(out: &mut dyn Write, write: impl FnOnce(&mut Writer) -> io::Result<()>) -> io::Result<()> {
    let mut writer = Writer { out: BufWriter::new(out), lines: Lines::default() };
    write(&mut writer)?;
    writer.out.write_all(b"\n")?;
    writer.out.flush()
}

/// Writes JSON piece by piece. Unlike a serde serializer it is one concrete type, so function pointers can take it.
pub struct Writer<'w> {
    out: BufWriter<&'w mut dyn Write>,
    lines: Lines,
}

impl Writer<'_> {
    pub fn value(&mut self, value: &(impl Serialize + ?Sized)) -> io::Result<()> {
        Ok(value.serialize(&mut serde_json::Serializer::with_formatter(&mut self.out, &mut self.lines))?)
    }

    pub fn begin_object(&mut self) -> io::Result<()> {
        self.lines.begin(&mut self.out, false)
    }

    /// Begins a field of the open object. The key is written as it is, so it must need no escapes.
    pub fn key(&mut self, key: &'static str) -> io::Result<()> {
        self.lines.item(&mut self.out)?;
        self.out.write_all(b"\"")?;
        self.out.write_all(key.as_bytes())?;
        self.out.write_all(b"\": ")
    }

    pub fn end_object(&mut self) -> io::Result<()> {
        self.lines.end(&mut self.out, b"}")
    }

    pub fn begin_list(&mut self) -> io::Result<()> {
        self.lines.begin(&mut self.out, true)
    }

    /// Begins an item of the open list.
    pub fn item(&mut self) -> io::Result<()> {
        self.lines.item(&mut self.out)
    }

    pub fn end_list(&mut self) -> io::Result<()> {
        self.lines.end(&mut self.out, b"]")
    }
}

#[derive(Default)]
struct Lines {
    /// The lists and objects that have been begun and not ended, from the outermost.
    open: Vec<Level>,
}

struct Level {
    is_list: bool,
    /// Whether each of its items stands on a line of its own.
    on_lines: bool,
    has_items: bool,
}

impl Lines {
    fn begin(&mut self, out: &mut (impl Write + ?Sized), is_list: bool) -> io::Result<()> {
        let on_lines = self.open.last().is_none_or(|outer| outer.on_lines && !outer.is_list);
        self.open.push(Level { is_list, on_lines, has_items: false });
        out.write_all(if is_list { b"[" } else { b"{" })
    }

    fn item(&mut self, out: &mut (impl Write + ?Sized)) -> io::Result<()> {
        let Some(level) = self.open.last_mut() else { return Ok(()) };
        let is_first = !std::mem::replace(&mut level.has_items, true);
        match (level.on_lines, is_first) {
            (true, true) => self.new_line(out),
            (true, false) => {
                out.write_all(b",")?;
                self.new_line(out)
            }
            (false, true) => Ok(()),
            (false, false) => out.write_all(b", "),
        }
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

impl Formatter for &mut Lines {
    fn begin_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.begin(out, true)
    }

    fn begin_array_value<W: Write + ?Sized>(&mut self, out: &mut W, _: bool) -> io::Result<()> {
        self.item(out)
    }

    fn end_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.end(out, b"]")
    }

    fn begin_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.begin(out, false)
    }

    fn begin_object_key<W: Write + ?Sized>(&mut self, out: &mut W, _: bool) -> io::Result<()> {
        self.item(out)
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
pub struct WrittenDuration(pub Timescale, pub WorkTime);

impl Serialize for WrittenDuration {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let Self(timescale, WorkTime(ticks)) = *self;
        let days = ticks as f64 / timescale.ticks_per_day();
        match ticks {
            _ if ticks == 0 || !timescale.is_dated() => out.serialize_i64(ticks),
            // A whole number is much quicker to print than a float, and gives the same digits.
            _ if days.fract() == 0.0 && days.abs() < 1e15 => out.collect_str(&format_args!("{}d", days as i64)),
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

/// `None` for an empty list, which is then left out.
pub fn list<'a, T, U: Serialize>(items: &'a [T], write: impl Fn(&'a T) -> U + Clone) -> Option<impl Serialize> {
    if items.is_empty() { None } else { Some(Stream(items.iter().map(write))) }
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
                    let key = stringify!($name);
                    fields.serialize_entry(key.strip_prefix("r#").unwrap_or(key), value)?;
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
