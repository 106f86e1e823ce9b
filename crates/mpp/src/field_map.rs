//! Where the fields of a table lie, as the file itself says.

use crate::bytes::Bytes;
use crate::container::Properties;
use rustc_hash::FxHashMap;

const WHOLE_MAP: u32 = 0x0002_0000;
const MAP_OF_FIRST_PART: u32 = 0x0300_0000;
const ENTRY_SIZE: usize = 28;
const FLAG_TYPES: [u16; 2] = [0x0B, 0x64];

/// The number of a field within its table.
pub type Field = u16;

/// A row has two parts, each with its own flags and record.
#[derive(Clone, Copy)]
pub enum Place {
    Flag { part: usize, bit: usize },
    Record { part: usize, offset: usize, size: usize },
}

#[derive(Clone, Copy, Default)]
pub struct Part {
    pub fields: usize,
    pub record_size: usize,
}

#[derive(Default)]
pub struct FieldMap {
    /// A field that has no place is among the values of variable size.
    pub places: FxHashMap<Field, Place>,
    pub parts: [Part; 2],
}

impl FieldMap {
    pub fn read(settings: &Properties, key: u32, class: u16) -> Option<Self> {
        let first = settings.get(MAP_OF_FIRST_PART + key)?;
        let whole = settings.get(WHOLE_MAP + key).unwrap_or(first);
        let mut map = Self::default();
        for (nth, entry) in whole.chunks_exact(ENTRY_SIZE).enumerate() {
            let part = usize::from(nth >= first.len() / ENTRY_SIZE);
            let Part { fields, record_size } = &mut map.parts[part];
            let bit = *fields;
            *fields += 1;
            let place = match (entry.u16_at(20)?, entry.u16_at(4)?) {
                (kind, _) if FLAG_TYPES.contains(&kind) => Place::Flag { part, bit },
                (_, u16::MAX) => continue,
                (_, offset) => {
                    let (offset, size) = (usize::from(offset), usize::from(entry.u16_at(22)?));
                    *record_size = (offset + size).max(*record_size);
                    Place::Record { part, offset, size }
                }
            };
            if entry.u16_at(14)? == class {
                map.places.insert(entry.u16_at(12)?, place);
            }
        }
        Some(map)
    }
}
