//! A file's records, which are decoded when they are asked for.

use formats::ifc_header::Schema;
use geometry::Progress;
use ifc_lite_core::IfcType::{self, *};
use ifc_lite_core::{AttributeValue, DecodedEntity, EntityDecoder, EntityIndex, EntityScanner};
use model::*;
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::ops::Deref;
use std::sync::Arc;

/// The number after a record's `#`.
pub type Key = u32;

/// A few records that refer to each other many times can stand for more than could ever be read.
/// So a file is allowed this many bytes' worth of work, and this many times its own size.
const ALLOWANCE: (u64, u64) = (200 << 20, 30);

pub struct File<'t> {
    pub schema: Schema,
    pub decoder: RefCell<EntityDecoder<'t>>,
    text: &'t str,
    spans: Arc<EntityIndex>,
    kinds: Vec<(IfcType, Vec<Key>)>,
    allowance: Cell<u64>,
    unreadable: RefCell<BTreeSet<Key>>,
}

impl<'t> File<'t> {
    pub fn index(text: &'t str, schema: Schema, notes: &mut Notes, progress: Progress) -> Result<Self, Fault> {
        // The library would print what it passes over; here that becomes a note.
        ifc_lite_core::set_report_sink(|_| {});
        let mut scanner = EntityScanner::new(text);
        let mut spans = EntityIndex::default();
        let mut by_keyword = FxHashMap::<&str, Vec<Key>>::default();
        spans.reserve(text.len() / 80);
        while let Some((key, keyword, start, end)) = scanner.next_entity() {
            if spans.insert(key, (start, end)).is_some() {
                let text = "These record numbers are used twice, and the later record holds";
                notes.about(NoteKind::Assumed, text, &format!("#{key}"));
            } else {
                by_keyword.entry(keyword).or_default().push(key);
            }
            if spans.len() % 8192 == 0 {
                progress(end, text.len());
            }
        }
        if let Some(start) = scanner.malformed_record_start().or(scanner.skipped_oversized_id_starts().first().copied())
        {
            let line = text.bytes().take(start).filter(|&byte| byte == b'\n').count() + 1;
            let text = format!("Line {line}: the file is damaged, and records from here on may have been passed over");
            notes.add(NoteKind::NotUnderstood, text);
        }
        let spans = Arc::new(spans);
        let file = Self {
            schema,
            decoder: RefCell::new(EntityDecoder::with_arc_index(text, Arc::clone(&spans))),
            text,
            spans,
            kinds: by_keyword.into_iter().map(|(keyword, keys)| (IfcType::from_str(keyword), keys)).collect(),
            allowance: Cell::new(ALLOWANCE.0 + ALLOWANCE.1 * text.len() as u64),
            unreadable: RefCell::default(),
        };
        if file.keys(IfcRoot).is_empty() {
            let cause = "it is an IFC file with no project, building or task in it";
            return Err(Fault::new(Code::Unreadable, "The file", cause, "Export the model again"));
        }

        Ok(file)
    }

    /// The model's unit of length in metres. This also passes it to the decoder.
    pub fn length_unit(&'t self, notes: &mut Notes) -> f64 {
        let stated = self.unit("LENGTHUNIT").filter(|metres| (1e-9..=1e6).contains(metres));
        if stated.is_none() && !self.keys(IfcRepresentation).is_empty() {
            notes.add(NoteKind::Assumed, "The model has no unit of length, and is taken to be in metres");
        }
        let mut decoder = self.decoder.borrow_mut();
        let radians = decoder.plane_angle_to_radians();
        decoder.seed_unit_scales(stated.unwrap_or(1.0), radians);
        stated.unwrap_or(1.0)
    }

    /// The project's unit of a kind such as `VOLUMEUNIT`, in SI units.
    pub fn unit(&'t self, kind: &str) -> Option<f64> {
        let assigned = self.all(IfcProject).next().and_then(|project| project.entity(8));
        let units = assigned.or_else(|| self.all(IfcUnitAssignment).next())?.entities(0);
        let mut unit = units.into_iter().find(|unit| unit.get_enum(1) == Some(kind))?;
        let mut factor = 1.0;
        for _ in 0..limits::NESTING {
            let Some(conversion) = unit.entity(3) else {
                let power = match unit.get_enum(3)? {
                    "SQUARE_METRE" => 2,
                    "CUBIC_METRE" => 3,
                    _ => 1,
                };
                let prefix = unit.get_enum(2).map_or(1.0, ifc_lite_core::get_si_prefix_multiplier);
                return Some((0..power).fold(factor, |factor, _| factor * prefix));
            };
            factor *= conversion.number(0)?;
            unit = conversion.entity(1)?;
        }
        None
    }

    /// Takes from the allowance, if there is that much left.
    pub fn spend(&self, work: usize) -> Option<()> {
        self.allowance.set(self.allowance.get().saturating_sub(work as u64));
        (self.allowance.get() > 0).then_some(())
    }

    pub fn get(&'t self, key: Key) -> Option<Entity<'t>> {
        let decoded = match self.spans.get(&key) {
            Some(&(start, end)) => {
                self.spend(end - start)?;
                self.decoder.borrow().decode_at_uncached(start, end).ok()
            }
            None => None,
        };
        if decoded.is_none() {
            self.unreadable.borrow_mut().insert(key);
        }
        Some(Entity { file: self, record: decoded? })
    }

    /// The keys of the records of a type and its subtypes, in order.
    pub fn keys(&self, kind: IfcType) -> Vec<Key> {
        let lists = self.kinds.iter().filter(|(known, _)| known.is_subtype_of(kind.clone()));
        let mut keys: Vec<Key> = lists.flat_map(|(_, keys)| keys).copied().collect();
        keys.sort_unstable();
        keys
    }

    pub fn all(&'t self, kind: IfcType) -> impl Iterator<Item = Entity<'t>> {
        self.keys(kind).into_iter().filter_map(|key| self.get(key))
    }

    /// Reports the records that could not be read, and refuses a file that has used up its allowance.
    pub fn finish(&self, notes: &mut Notes) -> Result<(), Fault> {
        if self.allowance.get() == 0 {
            let cause = format!(
                "with its references written out, it is larger than the limit of {} times its {} bytes",
                ALLOWANCE.1,
                limits::with_commas(self.text.len() as u64)
            );
            return Err(Fault::new(Code::Limit, "The model", cause, "Export it in less detail, or in parts"));
        }
        for key in self.unreadable.borrow().iter() {
            let text = "These records are damaged or missing, and what depends on them was passed over";
            notes.about(NoteKind::NotUnderstood, text, &format!("#{key}"));
        }
        Ok(())
    }
}

/// A decoded record. Its attributes are found by their positions in the schema.
#[derive(Clone)]
pub struct Entity<'f> {
    file: &'f File<'f>,
    record: DecodedEntity,
}

impl Deref for Entity<'_> {
    type Target = DecodedEntity;

    fn deref(&self) -> &DecodedEntity {
        &self.record
    }
}

impl<'f> Entity<'f> {
    pub fn is(&self, kind: IfcType) -> bool {
        self.ifc_type.is_subtype_of(kind)
    }

    pub fn entity(&self, at: usize) -> Option<Self> {
        self.file.get(self.get_ref(at)?)
    }

    pub fn other(&self, key: Key) -> Option<Self> {
        self.file.get(key)
    }

    /// A single reference counts as a list of one.
    pub fn keys(&self, at: usize) -> Vec<Key> {
        self.list(at).iter().filter_map(AttributeValue::as_entity_ref).chain(self.get_ref(at)).collect()
    }

    pub fn entities(&self, at: usize) -> Vec<Self> {
        self.keys(at).into_iter().filter_map(|key| self.file.get(key)).collect()
    }

    pub fn list(&self, at: usize) -> &[AttributeValue] {
        self.get_list(at).unwrap_or_default()
    }

    pub fn number(&self, at: usize) -> Option<f64> {
        self.get_float(at).filter(|number| number.is_finite())
    }

    /// The text of an attribute on one line, or `None` if it is blank.
    pub fn text(&self, at: usize) -> Option<String> {
        let words = self.get_string(at)?.split(|letter: char| letter.is_whitespace() || letter.is_control());
        Some(words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")).filter(|text| !text.is_empty())
    }

    pub fn global_id(&self) -> String {
        self.text(0).unwrap_or_else(|| format!("#{}", self.id))
    }

    /// The name by which the import report refers to the record.
    pub fn label(&self) -> String {
        self.text(2).unwrap_or_else(|| self.global_id())
    }
}
