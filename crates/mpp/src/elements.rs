//! Spells stored values as the XML does.

use crate::bytes::Bytes;
use crate::field_map::Field;
use crate::rtf;
use crate::table::Row;
use crate::time::{Date, Duration, TimeOfDay};
use formats::XmlWriter;

/// How a value is stored, and which value is left out as the default.
#[derive(Clone, Copy)]
pub enum Form {
    Text,
    Notes,
    Date,
    Time,
    /// Zero is left out, as it is for work and numbers.
    Duration,
    Work,
    /// A number, a cost or a rate.
    Number,
    Units,
    Whole,
    WholeUnless(i32),
    Flag,
    FlagUnless(bool),
}

/// The name of an element, and the field that it is made from.
pub type Element = (&'static str, Field, Form);

impl Form {
    pub fn spell(self, bytes: &[u8]) -> Option<String> {
        let unless_zero = |duration: Duration| if duration.is_zero() { None } else { Some(duration.to_string()) };
        match self {
            Self::Text => bytes.text(),
            Self::Notes => rtf::plain_text(bytes),
            Self::Date => Date::read(bytes).map(|date| date.to_string()),
            Self::Time => bytes.u16_at(0).map(|tenths| TimeOfDay(tenths.into()).to_string()),
            Self::Duration => unless_zero(Duration::read(bytes)?),
            Self::Work => unless_zero(Duration::of_work(bytes.f64_at(0)?)),
            Self::Number => {
                bytes.f64_at(0).map(rounded).filter(|&number| number != 0.0).map(|number| number.to_string())
            }
            Self::Units => bytes.f64_at(0).map(|stored| rounded(stored.max(0.0) / 10_000.0).to_string()),
            Self::Whole => bytes.whole().map(|number| number.to_string()),
            Self::WholeUnless(usual) => {
                bytes.whole().filter(|&number| number != usual).map(|number| number.to_string())
            }
            Self::Flag | Self::FlagUnless(_) => self.spell_flag(bytes.whole()? != 0),
        }
    }

    fn spell_flag(self, is_set: bool) -> Option<String> {
        match self {
            Self::FlagUnless(usual) if usual == is_set => None,
            _ => Some(u8::from(is_set).to_string()),
        }
    }

    pub fn spell_field(self, row: &Row, field: Field) -> Option<String> {
        match self {
            Self::Flag | Self::FlagUnless(_) => self.spell_flag(row.flag(field)?),
            _ => self.spell(row.bytes(field)?),
        }
    }
}

/// Drops the noise that MS Project's arithmetic leaves in the last digits.
fn rounded(number: f64) -> f64 {
    (number * 1e8).round() / 1e8
}

pub fn put_fields(out: &mut XmlWriter, row: &Row, elements: &[Element]) {
    for &(name, field, form) in elements {
        out.put_any(name, form.spell_field(row, field));
    }
}

pub fn put_if_set(out: &mut XmlWriter, name: &str, is_set: bool) {
    if is_set {
        out.put(name, 1);
    }
}
