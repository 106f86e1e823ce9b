//! XML as a tree of elements with text, and a writer of the same. Attributes and namespaces are ignored.
//!
//! No entity is ever defined or fetched, so a file can neither swell nor reach outside itself.

use geometry::Progress;
use model::*;
use quick_xml::events::Event;
use rustc_hash::FxHashMap;
use std::fmt::{Display, Write};
use std::ops::Range;

struct Entry {
    name: u32,
    line: u32,
    /// The position after its last descendant.
    end: u32,
    text: Range<u32>,
    /// Where the element stands in the file, with its tags.
    bytes: Range<u32>,
}

#[derive(Default)]
pub struct XmlTree {
    entries: Vec<Entry>,
    names: Vec<String>,
    texts: String,
}

impl XmlTree {
    /// Elements with nothing in them are left out: both tools mean the same by that as by their absence.
    pub fn parse(text: &str, progress: Progress) -> Result<Self, Fault> {
        Self::parse_elements(text, false, progress)
    }

    pub fn parse_with_empty_elements(text: &str) -> Result<Self, Fault> {
        Self::parse_elements(text, true, &mut |_, _| {})
    }

    fn parse_elements(text: &str, keeps_empty: bool, progress: Progress) -> Result<Self, Fault> {
        let mut reader = quick_xml::Reader::from_str(text);
        let mut tree = Self::default();
        reader.config_mut().allow_dangling_amp = true;
        let mut names = FxHashMap::<String, u32>::default();
        let mut open = Vec::<usize>::new();
        let mut line = 1;
        let mut counted = 0;
        loop {
            let event = reader.read_event();
            let position = (if event.is_ok() { reader.buffer_position() } else { reader.error_position() } as usize)
                .clamp(counted, text.len());
            line += text.as_bytes()[counted..position].iter().filter(|&&byte| byte == b'\n').count() as u32;
            if position >> 16 != counted >> 16 {
                progress(position, text.len());
            }
            let bytes = counted as u32..position as u32;
            counted = position;
            let fault = |tree: &Self, code, cause: String, remedy: &str| {
                let within =
                    open.last().map(|&entry| format!(", in <{}>", tree.names[tree.entries[entry].name as usize]));
                Fault::new(code, format!("Line {line}{}", within.unwrap_or_default()), cause, remedy)
            };
            let damaged =
                |tree: &Self, cause: String| fault(tree, Code::Unreadable, cause, "Export or copy the file again");
            // Text counts only until the element's first child.
            let is_in_leaf = open.last().is_some_and(|&entry| entry + 1 == tree.entries.len());
            match event.map_err(|error| damaged(&tree, format!("the XML is cut off or damaged ({error})")))? {
                Event::Start(_) | Event::Empty(_) if open.is_empty() && !tree.entries.is_empty() => {
                    return Err(damaged(&tree, "another element follows the end of the document".into()));
                }
                Event::Start(_) if open.len() >= limits::NESTING => {
                    return Err(fault(
                        &tree,
                        Code::Limit,
                        format!("it is nested deeper than the limit of {}", limits::NESTING),
                        "Export the file again",
                    ));
                }
                Event::Empty(_) if !open.is_empty() && !keeps_empty => {}
                ref event @ (Event::Start(ref tag) | Event::Empty(ref tag)) => {
                    let name = tag.local_name();
                    let name: &str = name.as_ref();
                    let name = names.get(name).copied().unwrap_or_else(|| {
                        tree.names.push(name.into());
                        *names.entry(name.into()).or_insert(tree.names.len() as u32 - 1)
                    });
                    if is_in_leaf && let Some(&parent) = open.last() {
                        tree.texts.truncate(tree.entries[parent].text.start as usize);
                    }
                    if matches!(event, Event::Start(_)) {
                        open.push(tree.entries.len());
                    }
                    let at = tree.texts.len() as u32;
                    let end = tree.entries.len() as u32 + 1;
                    tree.entries.push(Entry { name, line, end, text: at..at, bytes });
                }
                Event::End(_) => {
                    let Some(entry) = open.pop() else { continue };
                    let start = tree.entries[entry].text.start as usize;
                    tree.entries[entry].end = tree.entries.len() as u32;
                    tree.entries[entry].bytes.end = bytes.end;
                    if is_in_leaf && entry > 0 && !keeps_empty && tree.texts[start..].trim().is_empty() {
                        tree.texts.truncate(start);
                        tree.entries.pop();
                    } else if is_in_leaf {
                        tree.entries[entry].text.end = tree.texts.len() as u32;
                    }
                }
                Event::Text(part) if is_in_leaf => tree.texts += &part.xml10_content(),
                Event::CData(part) if is_in_leaf => tree.texts += &part.xml10_content(),
                Event::GeneralRef(name) => {
                    match (name.resolve_char_ref(), quick_xml::escape::resolve_xml_entity(&name)) {
                        (Ok(None), None) => {
                            let cause = format!(
                                "it uses the entity {}, and Elbowroom expands none",
                                quoted(&format!("&{};", &*name))
                            );
                            return Err(fault(
                                &tree,
                                Code::Unreadable,
                                cause,
                                "Write the text in its place, or export the file again",
                            ));
                        }
                        _ if !is_in_leaf => {}
                        (_, Some(known)) => tree.texts += known,
                        (letter, _) => tree.texts.push(letter.ok().flatten().unwrap_or(char::REPLACEMENT_CHARACTER)),
                    }
                }
                Event::Eof if open.is_empty() && !tree.entries.is_empty() => return Ok(tree),
                Event::Eof => return Err(damaged(&tree, "the file ends here, so it is cut off".into())),
                _ => {}
            }
        }
    }

    pub fn root(&self) -> Element<'_> {
        Element { tree: self, position: 0 }
    }
}

#[derive(Clone, Copy)]
pub struct Element<'t> {
    tree: &'t XmlTree,
    position: usize,
}

impl<'t> Element<'t> {
    fn entry(self) -> &'t Entry {
        &self.tree.entries[self.position]
    }

    pub fn name(self) -> &'t str {
        &self.tree.names[self.entry().name as usize]
    }

    pub fn line(self) -> usize {
        self.entry().line as usize
    }

    /// Where it stands in the text that was parsed.
    pub fn bytes(self) -> Range<usize> {
        self.entry().bytes.start as usize..self.entry().bytes.end as usize
    }

    pub fn text(self) -> &'t str {
        let range = &self.entry().text;
        self.tree.texts[range.start as usize..range.end as usize]
            .trim_matches(|letter: char| letter.is_whitespace() || letter == '\u{feff}')
    }

    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        let within = move |position: usize| (position < self.entry().end as usize).then_some(Self { position, ..self });
        std::iter::successors(within(self.position + 1), move |child| within(child.entry().end as usize))
    }

    pub fn all(self, name: &'static str) -> impl Iterator<Item = Self> + Clone {
        self.children().filter(move |child| child.name() == name)
    }

    pub fn child(self, name: &'static str) -> Option<Self> {
        self.all(name).next()
    }

    /// Every element of this name within it, at any depth.
    pub fn descendants(self, name: &'static str) -> impl Iterator<Item = Self> {
        let within = (self.position + 1..self.entry().end as usize).map(move |position| Self { position, ..self });
        within.filter(move |element| element.name() == name)
    }

    /// The `item` elements in its `list` elements.
    pub fn listed(self, list: &'static str, item: &'static str) -> impl Iterator<Item = Self> + Clone {
        self.all(list).flat_map(move |list| list.all(item))
    }

    /// A child's text.
    pub fn get(self, name: &'static str) -> Option<&'t str> {
        self.child(name).map(Self::text)
    }
}

pub struct XmlWriter {
    text: String,
    depth: usize,
}

impl XmlWriter {
    pub fn document(root: &str, attributes: &str, content: impl FnOnce(&mut Self)) -> String {
        let text = format!("<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n<{root} {attributes}>\n");
        let mut writer = Self { text, depth: 1 };
        content(&mut writer);
        format!("{}</{root}>\n", writer.text)
    }

    fn line(&mut self, content: std::fmt::Arguments) {
        self.text.extend(std::iter::repeat_n('\t', self.depth));
        _ = writeln!(self.text, "{content}");
    }

    pub fn group(&mut self, name: &str, content: impl FnOnce(&mut Self)) {
        self.line(format_args!("<{name}>"));
        self.depth += 1;
        content(self);
        self.depth -= 1;
        self.line(format_args!("</{name}>"));
    }

    pub fn put(&mut self, name: &str, value: impl Display) {
        // XML has no way to say most control characters.
        let is_forbidden = |letter: char| {
            letter < ' ' && !matches!(letter, '\t' | '\n' | '\r') || matches!(letter, '\u{fffe}' | '\u{ffff}')
        };
        let text = value.to_string().replace(is_forbidden, " ");
        self.line(format_args!("<{name}>{}</{name}>", quick_xml::escape::partial_escape(&text)));
    }

    pub fn put_any(&mut self, name: &str, value: Option<impl Display>) {
        if let Some(value) = value {
            self.put(name, value);
        }
    }

    /// The document must declare the prefix `xsi`.
    pub fn put_nil(&mut self, name: &str) {
        self.line(format_args!("<{name} xsi:nil=\"true\"/>"));
    }
}

/// A date and time as P6 and MS Project write them.
pub fn stamp(instant: Instant) -> String {
    instant.iso_text() + ":00"
}
