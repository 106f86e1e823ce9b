//! Takes typed values out of parsed JSON. A value that does not fit is recorded as a fault of the
//! current item and read as absent, so that one pass finds every fault.

use super::Value;
use model::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::borrow::Cow;
use std::collections::hash_map::Entry;

/// The version of both formats that this release writes, and the latest that it reads.
pub const VERSION: u32 = 1;

/// A value, with the name that it stands under.
#[derive(Clone, Copy)]
pub struct JsonField<'t> {
    pub name: &'static str,
    pub value: Value<'t>,
}

impl<'t> JsonField<'t> {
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

    /// `null` counts as left out.
    pub fn get(self, name: &'static str) -> Option<JsonField<'t>> {
        self.0.get(name).map(|value| JsonField { name, value })
    }
}

/// What one kind of thing in a file is called in faults, with a capital letter.
#[derive(Clone, Copy)]
pub struct Noun {
    word: &'static str,
    /// Set if the things are items of the project, whose ids a message carries as data.
    kind: Option<ItemKind>,
}

impl Noun {
    pub fn of_items(word: &'static str, kind: ItemKind) -> Self {
        Self { word, kind: Some(kind) }
    }

    fn mention(self, id: &str) -> Message {
        match self.kind {
            Some(kind) => Message::item(kind, id),
            None => quoted(id).into(),
        }
    }
}

impl From<&'static str> for Noun {
    fn from(word: &'static str) -> Self {
        Self { word, kind: None }
    }
}

impl From<ItemKind> for Noun {
    fn from(kind: ItemKind) -> Self {
        let word = match kind {
            ItemKind::Task => "Task",
            ItemKind::Summary => "Summary",
            ItemKind::Resource => "Resource",
            ItemKind::Workspace => "Location",
            ItemKind::Calendar => "Calendar",
        };
        Self::of_items(word, kind)
    }
}

/// What faults are blamed on. Its name is put together only when there is a fault.
#[derive(Clone, Copy)]
pub enum Subject<'t> {
    Whole(&'static str),
    Listed { noun: Noun, position: usize, value: Value<'t> },
}

impl Subject<'_> {
    fn name(self) -> Message {
        let (noun, position, value) = match self {
            Self::Whole(name) => return name.into(),
            Self::Listed { noun, position, value } => (noun, position, value),
        };
        match ["id", "from", "to"].map(|name| value.get(name)) {
            [Some(id), ..] => {
                message![noun.word, " ", id.text().map_or_else(|| id.describe().into(), |id| noun.mention(id))]
            }
            [_, Some(from), Some(to)] => {
                format!("{} {} ({} → {})", noun.word, position + 1, from.describe(), to.describe()).into()
            }
            _ => format!("{} {} in the list", noun.word, position + 1).into(),
        }
    }
}

/// The numbers that a field accepts.
#[derive(Clone, Copy, PartialEq)]
pub enum Range {
    Any,
    NotNegative,
    Positive,
    /// From 0 to 1.
    Share,
}

impl Range {
    pub fn contains(self, number: f64) -> bool {
        match self {
            Self::Any => true,
            Self::NotNegative => number >= 0.0,
            Self::Positive => number > 0.0,
            Self::Share => (0.0..=1.0).contains(&number),
        }
    }

    pub fn in_words(self) -> &'static str {
        match self {
            Self::Any => "a number",
            Self::NotNegative => "a number that is 0 or more",
            Self::Positive => "a number above 0",
            Self::Share => "a number from 0 to 1",
        }
    }
}

/// The ids of one kind of item.
pub struct Ids<I> {
    noun: Noun,
    /// Short ids lie in the table itself, which spares each look-up a second wait for memory.
    known: FxHashMap<SmallVec<[u8; 24]>, I>,
}

impl<I: Copy> Ids<I> {
    pub fn new(noun: impl Into<Noun>, capacity: usize) -> Self {
        Self { noun: noun.into(), known: FxHashMap::with_capacity_and_hasher(capacity, Default::default()) }
    }

    pub fn of<'t>(kind: ItemKind, ids: impl Iterator<Item = (I, &'t str)>) -> Self {
        Self { noun: kind.into(), known: ids.map(|(index, id)| (id.as_bytes().into(), index)).collect() }
    }

    pub fn get(&self, id: &str) -> Option<I> {
        self.known.get(id.as_bytes()).copied()
    }
}

pub struct Reader<'t> {
    pub subject: Subject<'t>,
    pub timescale: Timescale,
    pub faults: Faults,
    pub warnings: Vec<String>,
}

impl<'t> Reader<'t> {
    pub fn new(subject: &'static str, timescale: Timescale) -> Self {
        Self { subject: Subject::Whole(subject), timescale, faults: Faults::default(), warnings: Vec::new() }
    }

    pub fn refuse(&mut self, code: Code, cause: impl Into<Message>, remedy: impl Into<Message>) {
        self.faults.add(code, self.subject.name(), cause, remedy);
    }

    /// Records that a field does not hold what it should.
    pub fn expect<T>(&mut self, field: JsonField, wanted: &str) -> Option<T> {
        self.refuse_value(field, wanted.into());
        None
    }

    #[cold]
    pub fn refuse_value(&mut self, field: JsonField, wanted: Message) {
        let is_quoted_number = wanted.to_string().contains("number")
            && field.value.text().is_some_and(|text| text.trim().parse::<f64>().is_ok());
        let remedy = message!["Give ", wanted, if is_quoted_number { ", without quotes" } else { "" }];
        self.refuse(Code::Value, message![Message::setting(field.name), " has ", field.value.describe()], remedy);
    }

    /// Refuses other formats and later versions outright: their fields would be faults by the hundred.
    pub fn header(&mut self, root: Value<'t>, format: &str, remedy: &str) -> Result<(), Fault> {
        let item = self.subject.name();
        match root.get("format") {
            Some(found) if found.text() != Some(format) => {
                let cause =
                    message!["its ", Message::setting("format"), format!(" is {}, not \"{format}\"", found.describe())];
                return Err(Fault::new(Code::Unreadable, item, cause, remedy));
            }
            None if root.get("tasks").is_none() => {
                let cause = message![
                    "it is JSON, but has no ",
                    Message::setting("format"),
                    " and no ",
                    Message::setting("tasks")
                ];
                return Err(Fault::new(Code::Unreadable, item, cause, remedy));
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
            _ => self.expect::<()>(JsonField { name: "version", value }, &format!("the number {VERSION}")),
        };
        Ok(())
    }

    /// Checks that the field is an object with no other keys than the `known` ones, of which there are at most 64.
    pub fn object(&mut self, field: JsonField<'t>, known: &[&str]) -> Option<Object<'t>> {
        let mut seen = 0u64;
        self.object_with(field, known, |position, _| {
            let is_first = seen >> position & 1 == 0;
            seen |= 1 << position;
            is_first
        })
    }

    /// As [`Self::object`]. `take` is given each value with the position of its key, and says if the key is new.
    pub fn object_with(
        &mut self,
        field: JsonField<'t>,
        known: &[&str],
        mut take: impl FnMut(usize, Value<'t>) -> bool,
    ) -> Option<Object<'t>> {
        if !field.value.is_object() {
            return self.expect(field, &format!("an object with the fields {}", known.join(", ")));
        }
        for (key, value) in field.value.entries() {
            let position = known.iter().position(|name| *name == key);
            if !position.is_some_and(|position| take(position, value)) {
                self.refuse_key(key, known);
            }
        }
        Some(Object(field.value))
    }

    /// Records that a key is repeated or unknown.
    #[cold]
    fn refuse_key(&mut self, key: &str, known: &[&str]) {
        if known.contains(&key) {
            let cause = message!["the field ", Message::setting(key), " is there twice"];
            return self.refuse(Code::Field, cause, "Keep one of the two");
        }
        let remedy = match closest(key, known.iter().copied()) {
            Some(guess) => message!["Did you mean ", Message::setting(guess), "?"],
            None => format!("Remove it, or use one of: {}", known.join(", ")).into(),
        };
        self.refuse(Code::Field, format!("{} is not a known field", quoted(key)), remedy);
    }

    #[cold]
    pub fn refuse_missing(&mut self, name: &str) {
        self.refuse(Code::Field, message![Message::setting(name), " is missing"], "Add it");
    }

    pub fn required(&mut self, object: Object<'t>, name: &'static str) -> Option<JsonField<'t>> {
        let field = object.get(name);
        if field.is_none() {
            self.refuse_missing(name);
        }
        field
    }

    /// The items of a list; none if it is left out.
    pub fn list(&mut self, field: Option<JsonField<'t>>) -> impl Iterator<Item = JsonField<'t>> + use<'t> {
        let list = field.and_then(|field| field.value.count().map(|_| field).or_else(|| self.expect(field, "a list")));
        list.into_iter().flat_map(|list| list.value.children().map(move |value| list.with(value)))
    }

    /// Reads each object of a list as an item of its own.
    pub fn each(
        &mut self,
        field: Option<JsonField<'t>>,
        noun: impl Into<Noun>,
        known: &[&str],
        mut read: impl FnMut(&mut Self, Object<'t>),
    ) {
        let noun = noun.into();
        let outer = self.subject;
        for (position, entry) in self.list(field).enumerate() {
            self.subject = Subject::Listed { noun, position, value: entry.value };
            if let Some(object) = self.object(entry, known) {
                read(self, object);
            }
        }
        self.subject = outer;
    }

    /// A list of exactly `N`.
    pub fn tuple<const N: usize>(&mut self, field: JsonField<'t>, wanted: &str) -> Option<[JsonField<'t>; N]> {
        if field.value.count() != Some(N) {
            return self.expect(field, wanted);
        }
        let mut items = field.value.children();
        Some(std::array::from_fn(|_| items.next().map_or(field, |value| field.with(value))))
    }

    pub fn number(&mut self, field: Option<JsonField>, range: Range) -> Option<f64> {
        let field = field?;
        match field.value.number().filter(|&number| range.contains(number)) {
            Some(number) if number.abs() <= limits::MAGNITUDE => Some(number),
            Some(_) => self.expect(field, "a number within the limit of 1,000,000,000"),
            None => self.expect(field, range.in_words()),
        }
    }

    pub fn point(&mut self, field: Option<JsonField<'t>>, range: Range) -> Option<Point> {
        let [x, y, z] = self.tuple(field?, "three numbers: [x, y, z]")?.map(|axis| self.number(Some(axis), range));
        Some([x?, y?, z?])
    }

    /// Text, or a whole number standing for its digits, as a room number does.
    pub fn text(&mut self, field: Option<JsonField<'t>>) -> Option<Cow<'t, str>> {
        let field = field?;
        let digits =
            || field.value.number().filter(|n| n.fract() == 0.0 && n.abs() < 1e15).map(|n| n.to_string().into());
        field.value.text().map(Cow::Borrowed).or_else(digits).or_else(|| self.expect(field, "text in double quotes"))
    }

    pub fn flag(&mut self, field: Option<JsonField>) -> bool {
        field.is_some_and(|field| field.value.flag().or_else(|| self.expect(field, "true or false")) == Some(true))
    }

    pub fn keyword<K: Keyword>(&mut self, field: Option<JsonField>) -> Option<K> {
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
                    format!("an earlier {} has the same id", ids.noun.word.to_lowercase()),
                    "Give each its own id",
                );
            }
        }
        owned
    }

    pub fn reference<I: Copy>(&mut self, field: Option<JsonField<'t>>, ids: &Ids<I>) -> Option<I> {
        let name = field?.name;
        let id = self.text(field)?;
        let found = ids.get(&id);
        if found.is_none() {
            self.refuse_reference(name, &id, ids.noun, &mut ids.known.keys().map(SmallVec::as_slice));
        }
        found
    }

    #[cold]
    fn refuse_reference(&mut self, name: &str, id: &str, noun: Noun, known: &mut dyn ExactSizeIterator<Item = &[u8]>) {
        let word = noun.word.to_lowercase();
        let mut remedy = Message::from(format!("Add that {word}, or correct the id"));
        // A search through every id for every fault would take minutes on a large, badly broken file.
        let is_worth_guessing = known.len() * self.faults.listed.len() < 1_000_000 && !self.faults.is_full();
        if is_worth_guessing && let Some(guess) = closest(id, known.filter_map(|id| str::from_utf8(id).ok())) {
            remedy += message![": did you mean ", noun.mention(guess), "?"];
        }
        let cause = message![Message::setting(name), format!(" names the unknown {word} {}", quoted(id))];
        self.refuse(Code::UnknownId, cause, remedy);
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
