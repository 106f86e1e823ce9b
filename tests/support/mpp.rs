//! Writes small .mpp files as `docs/developers/mpp.md` describes them. Each gets field maps of its own.

use std::collections::BTreeMap;
use std::io::{Cursor, Write};
use std::time::SystemTime;

pub const DELETED: u32 = 2;
pub const BLANK: u32 = 4;
/// Fields from this number on are in the second part of a row.
const SECOND_PART: u16 = 1000;
const INDEX_MARK: u32 = 0xFADF_ADBA;

#[derive(Clone)]
pub enum Stored {
    Flag(bool),
    InRecord(Vec<u8>),
    Variable(Vec<u8>),
}

pub fn short(number: i16) -> Stored {
    Stored::InRecord(number.to_le_bytes().into())
}

pub fn whole(number: i32) -> Stored {
    Stored::InRecord(number.to_le_bytes().into())
}

pub fn double(number: f64) -> Stored {
    Stored::InRecord(number.to_le_bytes().into())
}

/// A day of March 2027, as it is stored.
pub fn march(day: u16) -> u16 {
    (jiff::civil::date(2027, 2, 28) - jiff::civil::date(1983, 12, 31)).get_days() as u16 + day
}

pub fn date(day: u16, hour: u16) -> Stored {
    Stored::InRecord(pairs(&[hour * 600, march(day)]))
}

pub fn text(text: &str) -> Stored {
    Stored::Variable(utf16(text))
}

pub fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().chain([0]).flat_map(u16::to_le_bytes).collect()
}

pub fn pairs(numbers: &[u16]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_le_bytes()).collect()
}

pub fn words(numbers: &[u32]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_le_bytes()).collect()
}

/// Zeros, with each of the parts at its offset.
pub fn block(size: usize, parts: &[(usize, Vec<u8>)]) -> Vec<u8> {
    let mut bytes = vec![0; size];
    for (offset, part) in parts {
        bytes[*offset..][..part.len()].copy_from_slice(part);
    }
    bytes
}

#[derive(Clone, Default)]
pub struct Row {
    pub uid: i32,
    pub state: u32,
    pub fields: BTreeMap<u16, Stored>,
}

impl Row {
    pub fn new(uid: i32, fields: impl IntoIterator<Item = (u16, Stored)>) -> Self {
        Self { uid, state: 0, fields: fields.into_iter().collect() }
    }

    pub fn with(mut self, fields: impl IntoIterator<Item = (u16, Stored)>) -> Self {
        self.fields.extend(fields);
        self
    }
}

pub type Properties = BTreeMap<u32, Vec<u8>>;
/// The content of each stream, by its path.
pub type Streams = BTreeMap<String, Vec<u8>>;

#[derive(Clone, Default)]
pub struct Mpp {
    pub version: u8,
    /// The fields lie in the opposite order, as if another version of MS Project had written them.
    pub is_reversed: bool,
    /// Some streams are combined with this byte.
    pub mask: u8,
    pub root: Properties,
    pub settings: Properties,
    pub task_properties: Properties,
    pub tasks: Vec<Row>,
    pub resources: Vec<Row>,
    pub calendars: Vec<Row>,
    pub assignments: Vec<Row>,
    pub links: Vec<Row>,
    pub lookups: Vec<Row>,
}

impl Mpp {
    pub fn bytes(&self) -> Vec<u8> {
        compound_file(&self.streams())
    }

    pub fn streams(&self) -> Streams {
        let folder = format!("/   1{}", self.version);
        let masked = |bytes: Vec<u8>| bytes.into_iter().map(|byte| byte ^ self.mask).collect();
        let mut settings = self.settings.clone();
        let mut streams = Streams::new();
        for (name, class, key, uid, rows) in [
            ("Task", 0x0B40, 0x14, 86, &self.tasks),
            ("Rsc", 0x0C40, 0x15, 27, &self.resources),
            ("Cal", 0x0D40, 0x16, 9, &self.calendars),
            ("Assn", 0x0F40, 0x17, 0, &self.assignments),
            ("Cons", 0x0E40, 0x18, 0, &self.links),
            ("OutlCode", 0x1640, 0x19, 1, &self.lookups),
        ] {
            let rows: Vec<Row> = rows.iter().map(|row| row.clone().with([(uid, whole(row.uid))])).collect();
            let mut put = |stream: &str, bytes| streams.insert(format!("{folder}/TBknd{name}/{stream}"), bytes);
            let mut fields = BTreeMap::from([(uid, whole(0))]);
            fields.extend(rows.iter().flat_map(|row| row.fields.clone()));
            let second = fields.split_off(&SECOND_PART);
            let maps = [("Fixed", fields), ("Fixed2", second)].map(|(part, fields)| {
                let mut fields = Vec::from_iter(fields);
                if self.is_reversed {
                    fields.reverse();
                }
                let (index, records) = index_and_records(&rows, &fields);
                put(&format!("{part}Meta"), index);
                put(
                    &format!("{part}Data"),
                    if ["Task", "OutlCode"].contains(&name) { records } else { masked(records) },
                );
                field_map(&fields, class)
            });
            let (index, values) = variable_values(&rows, class);
            put("VarMeta", index);
            put("Var2Data", values);
            settings.insert(0x0002_0000 + key, maps.concat());
            settings.insert(0x0300_0000 + key, maps[0].clone());
        }
        streams.insert(format!("/Props{}", self.version), properties(&self.root));
        streams.insert(format!("{folder}/Props"), masked(properties(&settings)));
        streams.insert(format!("{folder}/TBkndTask/Props"), masked(properties(&self.task_properties)));
        streams
    }
}

fn field_map(fields: &[(u16, Stored)], class: u16) -> Vec<u8> {
    let mut record_size = 0;
    let entry = |(field, example): &(u16, Stored)| {
        let (offset, kind, size) = match example {
            Stored::Flag(_) => (u16::MAX, 0x64, 2),
            Stored::Variable(_) => (u16::MAX, 0x1D, 0),
            Stored::InRecord(bytes) => {
                let size = bytes.len() as u16;
                record_size += size;
                (record_size - size, 3, size)
            }
        };
        block(28, &[(4, pairs(&[offset])), (12, pairs(&[*field, class])), (20, pairs(&[kind, size]))])
    };
    fields.iter().flat_map(entry).collect()
}

fn index_and_records(rows: &[Row], fields: &[(u16, Stored)]) -> (Vec<u8>, Vec<u8>) {
    let mut index = words(&[INDEX_MARK, 4, rows.len() as u32, 0]);
    let mut records = Vec::new();
    for row in rows {
        index.extend(words(&[row.state, records.len() as u32]));
        let mut flags = vec![0; fields.len() / 8 + 1];
        for (nth, (field, example)) in fields.iter().enumerate() {
            match (row.fields.get(field), example) {
                (Some(Stored::Flag(true)), _) => flags[nth / 8] |= 1 << (nth % 8),
                (Some(Stored::InRecord(bytes)), _) => records.extend(bytes),
                (None, Stored::InRecord(bytes)) => records.extend(vec![0; bytes.len()]),
                _ => {}
            }
        }
        index.extend(flags);
    }
    (index, records)
}

fn variable_values(rows: &[Row], class: u16) -> (Vec<u8>, Vec<u8>) {
    let (mut entries, mut values) = (Vec::new(), Vec::new());
    for row in rows {
        for (&field, value) in &row.fields {
            let Stored::Variable(bytes) = value else { continue };
            entries.push([words(&[row.uid as u32, values.len() as u32]), pairs(&[field, class])].concat());
            values.extend(words(&[bytes.len() as u32]));
            values.extend(bytes);
        }
    }
    ([words(&[INDEX_MARK, 0, entries.len() as u32, 0, 0, 0]), entries.concat()].concat(), values)
}

fn properties(properties: &Properties) -> Vec<u8> {
    let mut stream = words(&[0, 0, 0, properties.len() as u32]);
    for (&key, value) in properties {
        stream.extend(words(&[value.len() as u32, key, 0]));
        stream.extend(value);
        stream.resize(stream.len().next_multiple_of(2), 0);
    }
    stream
}

/// The same streams always give the same bytes, so that a seed repeats a run of the fuzzer.
pub fn compound_file(streams: &Streams) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create_with_version(cfb::Version::V3, Cursor::new(Vec::new())).unwrap();
    for (path, bytes) in streams {
        file.create_storage_all(&path[..path.rfind('/').unwrap().max(1)]).unwrap();
        file.create_stream(path).unwrap().write_all(bytes).unwrap();
    }
    let folders: Vec<_> = file.walk().filter(|entry| entry.is_storage()).map(|entry| entry.path().to_owned()).collect();
    for folder in folders {
        file.set_created_time(&folder, SystemTime::UNIX_EPOCH).unwrap();
        file.set_modified_time(&folder, SystemTime::UNIX_EPOCH).unwrap();
    }
    file.flush().unwrap();
    file.into_inner().into_inner()
}
