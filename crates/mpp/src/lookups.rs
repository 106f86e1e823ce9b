//! The values of outline codes, and of the lists from which custom fields are picked.

use crate::bytes::Bytes;
use crate::field_map::Field;
use crate::table::Row;
use formats::XmlWriter;
use rustc_hash::FxHashMap;

const DESCRIPTION: Field = 8;
const PARENT: Field = 13;
const GUID: Field = 19;
const VALUE: Field = 22;
const LIST: Field = 25;

/// MS Project's texts have at most 255 letters. The limit keeps one long value from being repeated for every task.
const LONGEST_VALUE: usize = 510;
const MOST_LEVELS: usize = 64;
const MASK_OF_ANY_LETTERS: u8 = 3;

pub struct Lookups<'t> {
    rows: Vec<Row<'t>>,
    by_uid: FxHashMap<i32, usize>,
    by_guid: FxHashMap<&'t [u8], usize>,
}

/// Whether a stored value names one of a list. A text can begin alike, but no third letter is 0 or 65,535.
pub fn is_reference(stored: &[u8]) -> bool {
    stored.len() >= 22
        && matches!(stored.u16_at(0), Some(0x0701 | 0x0401))
        && matches!(stored.u16_at(4), Some(0 | u16::MAX))
}

impl<'t> Lookups<'t> {
    pub fn new(mut rows: Vec<Row<'t>>) -> Self {
        rows.retain(|row| row.bytes(VALUE).is_some());
        let by_uid = rows.iter().zip(0..).map(|(row, position)| (row.uid, position)).collect();
        let by_guid = rows.iter().zip(0..).filter_map(|(row, position)| Some((row.bytes(GUID)?, position))).collect();
        Self { rows, by_uid, by_guid }
    }

    pub fn named_by(&self, reference: &[u8]) -> Option<&Row<'t>> {
        let position = self.by_uid.get(&reference.i32_at(2)?).or_else(|| self.by_guid.get(reference.part(6, 16)?))?;
        Some(&self.rows[*position])
    }

    pub fn value_named_by(&self, reference: &[u8]) -> Option<&'t [u8]> {
        let value = self.named_by(reference)?.bytes(VALUE)?;
        Some(&value[..value.len().min(LONGEST_VALUE)])
    }

    fn parent(&self, row: &Row) -> Option<&Row<'t>> {
        let position = self.by_uid.get(&row.whole(PARENT).filter(|&parent| parent != row.uid)?)?;
        Some(&self.rows[*position])
    }

    /// Writes the masks and all the values of the outline code that has `example` among them.
    pub fn put_list(&self, out: &mut XmlWriter, example: &Row) {
        let values = self.rows.iter().filter(|row| row.bytes(LIST) == example.bytes(LIST));
        let depth =
            |row: &Row| 1 + std::iter::successors(self.parent(row), |row| self.parent(row)).take(MOST_LEVELS).count();
        out.group("Masks", |out| {
            for level in 1..=values.clone().map(depth).max().unwrap_or(1) {
                out.group("Mask", |out| {
                    out.put("Level", level);
                    out.put("Type", MASK_OF_ANY_LETTERS);
                    out.put("Length", 0);
                    out.put("Separator", ".");
                });
            }
        });
        out.group("Values", |out| {
            for row in values {
                out.group("Value", |out| {
                    out.put("ValueID", row.uid);
                    out.put("ParentValueID", self.parent(row).map_or(0, |parent| parent.uid));
                    out.put_any("Value", row.text(VALUE));
                    out.put_any("Description", row.text(DESCRIPTION));
                });
            }
        });
    }
}
