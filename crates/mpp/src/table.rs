//! The tables of the file, and the fields of their rows.

use crate::bytes::Bytes;
use crate::container::{Container, Properties, check_xml_size, damaged};
use crate::field_map::{Field, FieldMap, Place};
use crate::time::{Date, Duration};
use model::Fault;
use rustc_hash::FxHashMap;

const INDEX_MARK: u32 = 0xFADF_ADBA;
const DELETED: u8 = 2;
const BLANK: u8 = 4;

pub struct Kind {
    /// What its rows are, for messages.
    rows: &'static str,
    folder: &'static str,
    /// The upper half of each `FieldID`.
    pub class: u16,
    map_key: u32,
    uid: Field,
    /// Whether a password for saving hides its records.
    is_masked: bool,
    /// About how many bytes a row takes as XML, so that too many rows are refused before they are written.
    xml_size: u64,
}

pub const TASKS: Kind = Kind {
    rows: "tasks",
    folder: "TBkndTask",
    class: 0x0B40,
    map_key: 0x14,
    uid: 86,
    is_masked: false,
    xml_size: 1000,
};
pub const RESOURCES: Kind = Kind {
    rows: "resources",
    folder: "TBkndRsc",
    class: 0x0C40,
    map_key: 0x15,
    uid: 27,
    is_masked: true,
    xml_size: 300,
};
pub const CALENDARS: Kind = Kind {
    rows: "calendars",
    folder: "TBkndCal",
    class: 0x0D40,
    map_key: 0x16,
    uid: 9,
    is_masked: true,
    xml_size: 2000,
};
pub const ASSIGNMENTS: Kind = Kind {
    rows: "assignments",
    folder: "TBkndAssn",
    class: 0x0F40,
    map_key: 0x17,
    uid: 0,
    is_masked: true,
    xml_size: 400,
};
pub const LINKS: Kind =
    Kind { rows: "links", folder: "TBkndCons", class: 0x0E40, map_key: 0x18, uid: 0, is_masked: true, xml_size: 150 };
pub const LOOKUPS: Kind = Kind {
    rows: "outline codes",
    folder: "TBkndOutlCode",
    class: 0x1640,
    map_key: 0x19,
    uid: 1,
    is_masked: false,
    xml_size: 100,
};

pub struct Table {
    pub kind: &'static Kind,
    pub properties: Properties,
    map: Option<FieldMap>,
    indexes: [Vec<u8>; 2],
    records: [Vec<u8>; 2],
    value_index: Vec<u8>,
    values: Vec<u8>,
}

impl Table {
    pub fn load(container: &mut Container, kind: &'static Kind) -> Result<Self, Fault> {
        let properties = container.properties(&format!("{}/Props", kind.folder))?;
        let map = FieldMap::read(&container.settings, kind.map_key, kind.class);
        let mut stream = |name| container.stream(&format!("{}/{name}", kind.folder));
        let mut table = Self {
            kind,
            properties,
            map,
            indexes: [stream("FixedMeta")?, stream("Fixed2Meta")?],
            records: [stream("FixedData")?, stream("Fixed2Data")?],
            value_index: stream("VarMeta")?,
            values: stream("Var2Data")?,
        };
        if kind.is_masked {
            for records in &mut table.records {
                container.unmask(records);
            }
        }
        Ok(table)
    }

    fn fault(&self, part: &str, cause: &str) -> Fault {
        damaged(format_args!("the {part} of its {} {cause}", self.kind.rows))
    }

    /// The rows that are neither deleted nor blank. Of two with the same UID, the first counts.
    pub fn rows(&self) -> Result<Vec<Row<'_>>, Fault> {
        let is_optional = [LINKS.class, LOOKUPS.class].contains(&self.kind.class);
        if is_optional && self.indexes[0].is_empty() && self.records[0].is_empty() {
            return Ok(Vec::new());
        }
        let map = self.map.as_ref().ok_or_else(|| self.fault("field map", "is missing"))?;
        let second_entries = if self.indexes[1].is_empty() { Vec::new() } else { self.entries(map, 1)? };
        let mut rows = Vec::new();
        let mut positions = FxHashMap::default();
        for (nth, entry) in self.entries(map, 0)?.into_iter().enumerate() {
            if entry[0] & (DELETED | BLANK) != 0 {
                continue;
            }
            let mut row = Row { uid: 0, map, flags: [&[]; 2], records: [&[]; 2], values: Vec::new() };
            for (part, entry) in [entry].into_iter().chain(second_entries.get(nth).copied()).enumerate() {
                let record = entry.size_at(4).and_then(|at| self.records[part].part(at, map.parts[part].record_size));
                row.records[part] = record.ok_or_else(|| self.fault("index", "points past their records"))?;
                row.flags[part] = &entry[8..];
            }
            row.uid = row.whole(self.kind.uid).ok_or_else(|| self.fault("field map", "has no UID"))?;
            if *positions.entry(row.uid).or_insert(rows.len()) == rows.len() {
                rows.push(row);
                check_xml_size(rows.len() as u64 * self.kind.xml_size)?;
            }
        }
        // Rows that shared their records could make a small file fill the memory.
        if rows.len() > self.records[0].len() / map.parts[0].record_size.max(1) {
            return Err(self.fault("records", "overlap"));
        }
        self.hand_out_values(&mut rows, &positions)?;
        Ok(rows)
    }

    fn entries(&self, map: &FieldMap, part: usize) -> Result<Vec<&[u8]>, Fault> {
        let index = &self.indexes[part];
        let (Some(INDEX_MARK), Some(count), Some(entries)) = (index.u32_at(0), index.size_at(8), index.get(16..))
        else {
            return Err(self.fault("index", "is missing"));
        };
        let entries = entries.chunks_exact(9 + map.parts[part].fields / 8);
        if entries.len() < count {
            return Err(self.fault("index", "ends too soon"));
        }
        Ok(entries.take(count).collect())
    }

    fn hand_out_values<'t>(&'t self, rows: &mut [Row<'t>], positions: &FxHashMap<i32, usize>) -> Result<(), Fault> {
        let count = self.value_index.size_at(8).unwrap_or(0);
        let entries = self.value_index.get(24..).unwrap_or_default().chunks_exact(12);
        if entries.len() < count || self.value_index.is_empty() && !self.values.is_empty() {
            return Err(self.fault("index of values", "ends too soon"));
        }
        let mut total = 0;
        for entry in entries.take(count) {
            let Some(&position) = entry.i32_at(0).and_then(|uid| positions.get(&uid)) else { continue };
            let sized = entry.size_at(4).and_then(|offset| self.values.get(offset..));
            let value = sized.and_then(|sized| sized.part(4, sized.size_at(0)?));
            let value = value.ok_or_else(|| self.fault("index of values", "points past their end"))?;
            total += value.len();
            if total > 2 * self.values.len() {
                return Err(self.fault("values", "overlap"));
            }
            rows[position].values.extend(entry.u16_at(8).map(|field| (field, value)));
        }
        Ok(())
    }
}

pub struct Row<'t> {
    pub uid: i32,
    map: &'t FieldMap,
    flags: [&'t [u8]; 2],
    records: [&'t [u8]; 2],
    values: Vec<(Field, &'t [u8])>,
}

impl<'t> Row<'t> {
    pub fn bytes(&self, field: Field) -> Option<&'t [u8]> {
        match self.map.places.get(&field) {
            Some(&Place::Record { part, offset, size }) => self.records[part].part(offset, size),
            Some(Place::Flag { .. }) => None,
            None => self.values.iter().rfind(|value| value.0 == field).map(|value| value.1),
        }
    }

    /// `None` if this version of the format has no such flag.
    pub fn flag(&self, field: Field) -> Option<bool> {
        let &Place::Flag { part, bit } = self.map.places.get(&field)? else { return None };
        Some(self.flags[part].get(bit / 8)? >> (bit % 8) & 1 == 1)
    }

    pub fn is(&self, field: Field) -> bool {
        self.flag(field) == Some(true)
    }

    pub fn whole(&self, field: Field) -> Option<i32> {
        self.bytes(field)?.whole()
    }

    pub fn number(&self, field: Field) -> Option<f64> {
        self.bytes(field)?.f64_at(0)
    }

    pub fn text(&self, field: Field) -> Option<String> {
        self.bytes(field)?.text()
    }

    pub fn date(&self, field: Field) -> Option<Date> {
        Date::read(self.bytes(field)?)
    }

    pub fn duration(&self, field: Field) -> Option<Duration> {
        Duration::read(self.bytes(field)?)
    }

    pub fn work(&self, field: Field) -> Duration {
        Duration::of_work(self.number(field).unwrap_or(0.0))
    }
}
