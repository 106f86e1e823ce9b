//! Takes typed values out of parsed JSON. A value that does not fit is recorded as a fault of the
//! current item and read as absent, so that one pass finds every fault.

use super::{VERSION, Value};
use model::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::borrow::Cow;
use std::collections::hash_map::Entry;

/// A value, with the name that it stands under.
#[derive(Clone, Copy)]
pub struct Field<'t> {
    pub name: &'static str,
    pub value: Value<'t>,
}

impl<'t> Field<'t> {
    fn with(self, value: Value<'t>) -> Self {
        Self { value, ..self }
    }
}

/// An object whose field names have been checked.
#[derive(Clone, Copy)]
pub struct Object<'t>(Value<'t>);

impl<'t> Object<'t> {
    /// Whether some field's name looks like a slip for this one.
    pub fn has_slip_for(self, name: &str) -> bool {
        self.0.entries().any(|(key, _)| key != name && closest(key, [name].into_iter()).is_some())
    }

    pub fn has_any_but(self, names: &[&str]) -> bool {
        self.0.entries().any(|(key, _)| !names.contains(&key))
    }

    /// `null` counts as left out.
    pub fn get(self, name: &'static str) -> Option<Field<'t>> {
        self.0.get(name).map(|value| Field { name, value })
    }
}

/// What faults are blamed on. Its name is put together only when there is one.
#[derive(Clone, Copy)]
pub enum Item<'t> {
    Whole(&'static str),
    Listed { kind: &'static str, position: usize, value: Value<'t> },
}

impl Item<'_> {
    fn name(self) -> String {
        match self {
            Self::Whole(name) => name.into(),
            Self::Listed { kind, position, value } => match ["id", "from", "to"].map(|name| value.get(name)) {
                [Some(id), ..] => format!("{kind} {}", id.describe()),
                [_, Some(from), Some(to)] => {
                    format!("{kind} {} ({} → {})", position + 1, from.describe(), to.describe())
                }
                _ => format!("{kind} {} in the list", position + 1),
            },
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Range {
    Any,
    NotNegative,
    Positive,
    Share,
}

/// The ids of one kind of item.
pub struct Ids<I> {
    kind: &'static str,
    /// Short ids lie in the table itself, which spares each look-up a second wait for memory.
    known: FxHashMap<SmallVec<[u8; 24]>, I>,
}

impl<I: Copy> Ids<I> {
    pub fn new(kind: &'static str, capacity: usize) -> Self {
        Self { kind, known: FxHashMap::with_capacity_and_hasher(capacity, Default::default()) }
    }

    pub fn of<'t>(kind: &'static str, ids: impl Iterator<Item = (I, &'t str)>) -> Self {
        Self { kind, known: ids.map(|(index, id)| (id.as_bytes().into(), index)).collect() }
    }

    pub fn get(&self, id: &str) -> Option<I> {
        self.known.get(id.as_bytes()).copied()
    }
}

pub struct Reader<'t> {
    pub item: Item<'t>,
    pub timescale: Timescale,
    pub faults: Faults,
    pub warnings: Vec<String>,
}

impl<'t> Reader<'t> {
    pub fn new(item: &'static str, timescale: Timescale) -> Self {
        Self { item: Item::Whole(item), timescale, faults: Faults::default(), warnings: Vec::new() }
    }

    pub fn refuse(&mut self, code: Code, cause: impl Into<model::Message>, remedy: impl Into<model::Message>) {
        self.faults.add(code, self.item.name(), cause, remedy);
    }

    /// Records that a field does not hold what it should.
    pub fn expect<T>(&mut self, field: Field, wanted: &str) -> Option<T> {
        let is_quoted_number =
            wanted.contains("number") && field.value.text().is_some_and(|text| text.trim().parse::<f64>().is_ok());
        let remedy = format!("Give {wanted}{}", if is_quoted_number { ", without quotes" } else { "" });
        self.refuse(Code::Value, format!("\"{}\" has {}", field.name, field.value.describe()), remedy);
        None
    }

    /// Refuses other formats and later versions outright: their fields would be faults by the hundred.
    pub fn header(&mut self, root: Value<'t>, format: &str, remedy: &str) -> Result<(), Fault> {
        let item = self.item.name();
        match root.get("format") {
            Some(found) if found.text() != Some(format) => {
                let cause = format!("its \"format\" is {}, not \"{format}\"", found.describe());
                return Err(Fault::new(Code::Unreadable, item, cause, remedy));
            }
            None if root.get("tasks").is_none() => {
                return Err(Fault::new(
                    Code::Unreadable,
                    item,
                    "it is JSON, but has no \"format\" and no \"tasks\"",
                    remedy,
                ));
            }
            _ => {}
        }
        let Some(value) = root.get("version") else { return Ok(()) };
        match value.number() {
            Some(version) if version > f64::from(VERSION) => {
                let cause =
                    format!("it has version {version} of the format, and this Elbowroom reads version {VERSION}");
                return Err(Fault::new(Code::Version, item, cause, "Open it with a later Elbowroom"));
            }
            Some(version) if version == f64::from(VERSION) => None,
            _ => self.expect::<()>(Field { name: "version", value }, &format!("the number {VERSION}")),
        };
        Ok(())
    }

    pub fn object(&mut self, field: Field<'t>, known: &[&str]) -> Option<Object<'t>> {
        if !field.value.is_object() {
            return self.expect(field, &format!("an object with the fields {}", known.join(", ")));
        }
        let mut seen = 0u64;
        for (key, _) in field.value.entries() {
            match known.iter().position(|name| *name == key) {
                Some(position) if seen >> position & 1 == 1 => {
                    self.refuse(Code::Field, format!("the field \"{key}\" is there twice"), "Keep one of the two");
                }
                Some(position) => seen |= 1 << position,
                None => {
                    let guess = closest(key, known.iter().copied()).map(|name| format!("Did you mean \"{name}\"?"));
                    let remedy = guess.unwrap_or_else(|| format!("Remove it, or use one of: {}", known.join(", ")));
                    self.refuse(Code::Field, format!("{} is not a known field", quoted(key)), remedy);
                }
            }
        }
        Some(Object(field.value))
    }

    pub fn required(&mut self, object: Object<'t>, name: &'static str) -> Option<Field<'t>> {
        let field = object.get(name);
        if field.is_none() {
            self.refuse(Code::Field, format!("\"{name}\" is missing"), "Add it");
        }
        field
    }

    /// The items of a list; none if it is left out.
    pub fn list(&mut self, field: Option<Field<'t>>) -> impl Iterator<Item = Field<'t>> + use<'t> {
        let list = field.and_then(|field| field.value.count().map(|_| field).or_else(|| self.expect(field, "a list")));
        list.into_iter().flat_map(|list| list.value.children().map(move |value| list.with(value)))
    }

    /// Reads each object of a list as an item of its own.
    pub fn each(
        &mut self,
        field: Option<Field<'t>>,
        kind: &'static str,
        known: &[&str],
        mut read: impl FnMut(&mut Self, Object<'t>),
    ) {
        let outer = self.item;
        for (position, entry) in self.list(field).enumerate() {
            self.item = Item::Listed { kind, position, value: entry.value };
            if let Some(object) = self.object(entry, known) {
                read(self, object);
            }
        }
        self.item = outer;
    }

    /// A list of exactly `N`.
    pub fn tuple<const N: usize>(&mut self, field: Field<'t>, wanted: &str) -> Option<[Field<'t>; N]> {
        if field.value.count() != Some(N) {
            return self.expect(field, wanted);
        }
        let mut items = field.value.children();
        Some(std::array::from_fn(|_| items.next().map_or(field, |value| field.with(value))))
    }

    pub fn number(&mut self, field: Option<Field>, range: Range) -> Option<f64> {
        let field = field?;
        let (fits, wanted): (fn(f64) -> bool, _) = match range {
            Range::Any => (|_| true, "a number"),
            Range::NotNegative => (|number| number >= 0.0, "a number that is 0 or more"),
            Range::Positive => (|number| number > 0.0, "a number above 0"),
            Range::Share => (|number| (0.0..=1.0).contains(&number), "a number from 0 to 1"),
        };
        match field.value.number().filter(|&number| fits(number)) {
            Some(number) if number.abs() <= limits::MAGNITUDE => Some(number),
            Some(_) => self.expect(field, "a number within the limit of 1,000,000,000"),
            None => self.expect(field, wanted),
        }
    }

    pub fn point(&mut self, field: Option<Field<'t>>, range: Range) -> Option<Point> {
        let [x, y, z] = self.tuple(field?, "three numbers: [x, y, z]")?.map(|axis| self.number(Some(axis), range));
        Some([x?, y?, z?])
    }

    /// Text, or a whole number standing for its digits, as a room number does.
    pub fn text(&mut self, field: Option<Field<'t>>) -> Option<Cow<'t, str>> {
        let field = field?;
        let digits =
            || field.value.number().filter(|n| n.fract() == 0.0 && n.abs() < 1e15).map(|n| n.to_string().into());
        field.value.text().map(Cow::Borrowed).or_else(digits).or_else(|| self.expect(field, "text in double quotes"))
    }

    pub fn flag(&mut self, field: Option<Field>) -> bool {
        field.is_some_and(|field| field.value.flag().or_else(|| self.expect(field, "true or false")) == Some(true))
    }

    pub fn keyword<K: Keyword>(&mut self, field: Option<Field>) -> Option<K> {
        let field = field?;
        field.value.text().and_then(K::parse).or_else(|| self.expect(field, &format!("one of: {}", K::listed())))
    }

    /// Reads an item's own id and enters it under `index`.
    pub fn new_id<I>(&mut self, object: Object<'t>, ids: &mut Ids<I>, index: I) -> String {
        let field = self.required(object, "id");
        let Some(id) = self.text(field) else { return String::new() };
        let owned = id.to_string();
        match ids.known.entry(SmallVec::from_slice(id.as_bytes())) {
            _ if owned.is_empty() => self.refuse(Code::Value, "its id is empty", "Give it an id"),
            Entry::Vacant(entry) => drop(entry.insert(index)),
            Entry::Occupied(_) => {
                self.refuse(
                    Code::RepeatedId,
                    format!("an earlier {} has the same id", ids.kind),
                    "Give each its own id",
                );
            }
        }
        owned
    }

    pub fn reference<I: Copy>(&mut self, field: Option<Field<'t>>, ids: &Ids<I>) -> Option<I> {
        let (name, id) = (field?.name, self.text(field)?);
        ids.get(&id).or_else(|| {
            // A search through every id for every fault would take minutes on a large, badly broken file.
            let worth_guessing = ids.known.len() * self.faults.listed.len() < 1_000_000 && !self.faults.is_full();
            let guess = worth_guessing
                .then(|| closest(&id, ids.known.keys().filter_map(|id| str::from_utf8(id).ok())))
                .flatten();
            let remedy = format!("Add that {}, or correct the id", ids.kind);
            let remedy = guess.map_or(remedy.clone(), |guess| format!("{remedy}: did you mean {}?", quoted(guess)));
            self.refuse(Code::UnknownId, format!("\"{name}\" names the unknown {} {}", ids.kind, quoted(&id)), remedy);
            None
        })
    }

    pub fn required_reference<I: Copy>(&mut self, object: Object<'t>, name: &'static str, ids: &Ids<I>) -> Option<I> {
        let field = self.required(object, name);
        self.reference(field, ids)
    }
}

/// The candidate that `typed` is most likely a slip for.
fn closest<'a>(typed: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 64;
    let typed = typed.trim().to_lowercase();
    let slips = (typed.len() / 3).min(2);
    candidates
        .filter(|candidate| candidate.len() <= LONGEST && candidate.len().abs_diff(typed.len()) <= slips)
        .map(|candidate| (strsim::osa_distance(&typed, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= slips)
        .min()
        .map(|(_, candidate)| candidate)
}
