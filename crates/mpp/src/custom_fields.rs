//! The custom fields and outline codes, with their aliases.

use crate::bytes::Bytes;
use crate::elements::Form;
use crate::field_map::Field;
use crate::lookups::{Lookups, is_reference};
use crate::table::{Row, Table};
use formats::XmlWriter;
use rustc_hash::FxHashMap;
use std::ops::RangeInclusive;

const ALIASES: u32 = 0x0440_0001;
const LONGEST_ALIAS: usize = 510;

/// The fields whose names differ only in their numbers. They are listed singly, and then as a range.
type Family = (&'static str, Form, &'static [Field], RangeInclusive<Field>);

const OF_TASKS: &[Family] = &[
    ("Text", Form::Text, &[51, 54, 57, 60, 63, 66, 67, 68, 69, 70], 317..=336),
    ("Number", Form::Number, &[87, 88, 89, 90, 91], 302..=316),
    ("Cost", Form::Number, &[106, 107, 108], 258..=264),
    ("Duration", Form::Duration, &[103, 104, 105], 275..=281),
    ("Date", Form::Date, &[], 265..=274),
    ("Start", Form::Date, &[52, 55, 58, 61, 64, 282, 284, 286, 288], 290..=290),
    ("Finish", Form::Date, &[53, 56, 59, 62, 65, 283, 285, 287, 289], 291..=291),
    ("Flag", Form::FlagUnless(false), &[72, 73, 74, 75, 76, 77, 78, 79, 80, 81], 292..=301),
];
const OF_RESOURCES: &[Family] = &[("Text", Form::Text, &[8, 9, 30, 31, 32, 97, 98, 99, 100, 101], 225..=244)];
const FORMATS_OF_DURATIONS: [Field; 10] = [183, 184, 185, 337, 338, 339, 340, 341, 342, 343];
const OUTLINE_CODES: [Field; 10] = [416, 418, 420, 422, 424, 426, 428, 430, 432, 434];

struct CustomField {
    field: Field,
    family: &'static str,
    /// Its number within the family, from 1.
    number: usize,
    form: Form,
}

/// The custom fields of one table that have a value or an alias.
pub struct CustomFields<'t> {
    class: u16,
    aliases: FxHashMap<u32, String>,
    lookups: &'t Lookups<'t>,
    fields: Vec<CustomField>,
    /// Each comes with one of its values.
    outline_codes: Vec<(CustomField, &'t Row<'t>)>,
}

impl<'t> CustomFields<'t> {
    pub fn of_tasks(table: &Table, rows: &[Row], lookups: &'t Lookups<'t>) -> Self {
        let mut all = Self::new(table, rows, lookups, OF_TASKS);
        for (field, number) in OUTLINE_CODES.into_iter().zip(1..) {
            if let Some(example) = rows.iter().find_map(|row| all.outline_value(row, field)) {
                let code = CustomField { field, family: "Outline Code", number, form: Form::Text };
                all.outline_codes.push((code, example));
            }
        }
        all
    }

    pub fn of_resources(table: &Table, rows: &[Row], lookups: &'t Lookups<'t>) -> Self {
        Self::new(table, rows, lookups, OF_RESOURCES)
    }

    fn new(table: &Table, rows: &[Row], lookups: &'t Lookups<'t>, families: &[Family]) -> Self {
        let aliases = aliases(table.properties.get(ALIASES).unwrap_or_default());
        let mut all = Self { class: table.kind.class, aliases, lookups, fields: Vec::new(), outline_codes: Vec::new() };
        for &(family, form, first, ref rest) in families {
            for (field, number) in first.iter().copied().chain(rest.clone()).zip(1..) {
                let custom = CustomField { field, family, number, form };
                if all.aliases.contains_key(&all.id(&custom))
                    || rows.iter().any(|row| all.value(row, &custom).is_some())
                {
                    all.fields.push(custom);
                }
            }
        }
        all
    }

    fn id(&self, custom: &CustomField) -> u32 {
        u32::from(self.class) << 16 | u32::from(custom.field)
    }

    fn value(&self, row: &Row, custom: &CustomField) -> Option<String> {
        match row.bytes(custom.field) {
            Some(stored) if is_reference(stored) => custom.form.spell(self.lookups.value_named_by(stored)?),
            _ => custom.form.spell_field(row, custom.field),
        }
    }

    /// An outline code's value is stored under the field after its own.
    fn outline_value(&self, row: &Row, code: Field) -> Option<&'t Row<'t>> {
        self.lookups.named_by(row.bytes(code + 1)?)
    }

    fn put_names(&self, out: &mut XmlWriter, custom: &CustomField) {
        out.put("FieldID", self.id(custom));
        out.put("FieldName", format_args!("{}{}", custom.family, custom.number));
        out.put_any("Alias", self.aliases.get(&self.id(custom)));
    }

    pub fn define(&self, out: &mut XmlWriter) {
        for custom in &self.fields {
            out.group("ExtendedAttribute", |out| self.put_names(out, custom));
        }
    }

    pub fn define_outline_codes(&self, out: &mut XmlWriter) {
        for (code, example) in &self.outline_codes {
            out.group("OutlineCode", |out| {
                self.put_names(out, code);
                self.lookups.put_list(out, example);
            });
        }
    }

    pub fn put_values(&self, out: &mut XmlWriter, row: &Row) {
        for custom in &self.fields {
            let Some(value) = self.value(row, custom) else { continue };
            out.group("ExtendedAttribute", |out| {
                out.put("FieldID", self.id(custom));
                out.put("Value", value);
                if matches!(custom.form, Form::Duration) {
                    out.put_any("DurationFormat", row.whole(FORMATS_OF_DURATIONS[custom.number - 1]));
                }
            });
        }
    }

    pub fn put_outline_codes(&self, out: &mut XmlWriter, row: &Row) {
        for (code, _) in &self.outline_codes {
            let Some(value) = self.outline_value(row, code.field) else { continue };
            out.group("OutlineCode", |out| {
                out.put("FieldID", self.id(code));
                out.put("ValueID", value.uid);
            });
        }
    }
}

/// The aliases by their `FieldID`.
fn aliases(property: &[u8]) -> FxHashMap<u32, String> {
    let alias = |entry: &[u8]| {
        let text = property.get(4..)?.get(entry.size_at(4)?..)?;
        Some((entry.u32_at(0)?, text[..text.len().min(LONGEST_ALIAS)].text()?))
    };
    property.get(8..).unwrap_or_default().items(4, 8).filter_map(alias).collect()
}
