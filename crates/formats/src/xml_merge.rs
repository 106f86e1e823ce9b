//! Writes an XML file back, changing only what has changed.
//!
//! The project is written as XML twice, as it was imported and as it is now. Only the differences between the two are
//! made in the file, so every element that Elbowroom does not know survives. An element that only the second of the two
//! has always takes the place of the file's.

use crate::xml::{Element, XmlTree};
use indexmap::IndexMap;
use model::Fault;
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::ops::Range;

/// What a merge must know of a tool's schema.
pub trait Schema {
    /// The values that tell an element from others of its name.
    fn key<'t>(&self, element: Element<'t>) -> [&'t str; 3];

    /// Sorts the children of `parent` into the schema's order. It is `None` for an element whose place is unknown.
    fn rank<'t>(&self, parent: &str, child: &'t str) -> Option<(usize, &'t str)>;

    /// Sets of elements that say one thing between them, so that a change to one of them replaces them all.
    fn sets(&self) -> &[&[&str]];

    /// Whether an element that Elbowroom does not write has become untrue, given the change to its parent.
    fn is_outdated(&self, element: Element, before: Element, after: Element) -> bool;

    /// Whether the order of this element's children means something.
    fn is_ordered(&self, name: &str) -> bool;
}

/// The result is to be saved as UTF-8.
pub fn merge(schema: &impl Schema, file: &str, before: &str, after: &str) -> Result<String, Fault> {
    // The parser does not count byte order marks in its positions.
    let file = file.trim_start_matches('\u{feff}');
    let [own, was, is] = [file, before, after].map(XmlTree::parse_with_empty_elements);
    let (own, was, is) = (own?, was?, is?);
    let root = own.root().bytes();
    let tag = &file[root.start + 1..root.end];
    let prefix = &tag[..tag.find(own.root().name()).unwrap_or(0)];
    let mut merger = Merger { schema, file, before, after, prefix, out: declared_as_utf8(&file[..root.start]) };
    merger.element(own.root(), was.root(), is.root(), "\n");
    Ok(merger.out + &file[root.end..])
}

fn declared_as_utf8(prolog: &str) -> String {
    match prolog.split_once("?>") {
        Some((declaration, rest))
            if declaration.contains("encoding") && !declaration.to_ascii_lowercase().contains("utf-8") =>
        {
            format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>{rest}")
        }
        _ => prolog.into(),
    }
}

struct Merger<'a, S> {
    schema: &'a S,
    file: &'a str,
    before: &'a str,
    after: &'a str,
    /// The namespace prefix of the file's elements, with its colon.
    prefix: &'a str,
    out: String,
}

type Key<'t> = (&'t str, [&'t str; 3]);
type ByKey<'t> = IndexMap<Key<'t>, Element<'t>, FxBuildHasher>;

/// One child of an element that has changed.
struct Child<'t> {
    key: Key<'t>,
    /// The white space and comments before it in the file.
    gap: Option<Range<usize>>,
    content: Content<'t>,
}

#[derive(Clone, Copy)]
enum Content<'t> {
    Kept(Element<'t>),
    Merged { own: Element<'t>, before: Element<'t>, after: Element<'t> },
    New(Element<'t>),
}

fn has_children(element: Element) -> bool {
    element.children().next().is_some()
}

fn is_empty(element: Element) -> bool {
    !has_children(element) && element.text().is_empty()
}

impl<S: Schema> Merger<'_, S> {
    fn key<'t>(&self, element: Element<'t>) -> Key<'t> {
        (element.name(), self.schema.key(element))
    }

    fn by_key<'t>(&self, parent: Element<'t>) -> ByKey<'t> {
        parent.children().map(|child| (self.key(child), child)).collect()
    }

    fn is_same(&self, before: Option<&Element>, after: Option<&Element>) -> bool {
        before.map(|before| &self.before[before.bytes()]) == after.map(|after| &self.after[after.bytes()])
    }

    /// `indent` is the line break and the white space that stand before the element.
    fn element(&mut self, own: Element, before: Element, after: Element, indent: &str) {
        let file = self.file;
        if self.is_same(Some(&before), Some(&after)) {
            return self.out += &file[own.bytes()];
        }
        let (Some(first), Some(last)) = (own.children().next(), own.children().last()) else {
            return self.new_element(after, indent);
        };
        let opening = &file[own.bytes().start..first.bytes().start];
        let (opening, indent) = opening.split_at(opening.trim_end().len());
        self.out += opening;
        for Child { gap, content, .. } in self.children(own, before, after) {
            self.out += gap.map_or(indent, |gap| &file[gap]);
            match content {
                Content::Kept(own) => self.out += &file[own.bytes()],
                Content::Merged { own, before, after } => self.element(own, before, after, indent),
                Content::New(after) => self.new_element(after, indent),
            }
        }
        self.out += &file[last.bytes().end..own.bytes().end];
    }

    fn children<'t>(&self, own: Element<'t>, before: Element<'t>, after: Element<'t>) -> Vec<Child<'t>> {
        let (was, is) = (self.by_key(before), self.by_key(after));
        let has_changed = |&name: &&str| !self.is_same(was.get(&(name, [""; 3])), is.get(&(name, [""; 3])));
        let replaced: Vec<&str> =
            self.schema.sets().iter().filter(|set| set.iter().any(has_changed)).copied().flatten().copied().collect();
        let mut children = Vec::new();
        let mut present = FxHashSet::default();
        let mut previous_end = None;
        for child in own.children() {
            let key = self.key(child);
            let gap = previous_end.replace(child.bytes().end).map(|end| end..child.bytes().start);
            let content = match (was.get(&key), is.get(&key)) {
                _ if replaced.contains(&child.name()) => continue,
                (Some(_), None) => continue,
                (None, None) if self.schema.is_outdated(child, before, after) => continue,
                (None, None) => Content::Kept(child),
                (Some(&before), Some(&after)) => Content::Merged { own: child, before, after },
                (None, Some(&after)) if !has_children(after) && after.text() == child.text() => Content::Kept(child),
                (None, Some(&after)) => Content::New(after),
            };
            present.insert(key);
            children.push(Child { key, gap, content });
        }
        // An element that the file lacks, and that reading only made up, is added once it says something new.
        let is_new = |(key, after): &(&Key, &Element)| {
            let has_changed = replaced.contains(&key.0) || !self.is_same(was.get(*key), Some(after));
            has_changed && !present.contains(*key) && !is_empty(**after)
        };
        let new: Vec<_> = is.iter().filter(is_new).collect();
        for alike in new.chunk_by(|a, b| a.0.0 == b.0.0) {
            let position = self.position_for(own.name(), alike[0].0.0, &children);
            let alike = alike.iter().map(|&(&key, &after)| Child { key, gap: None, content: Content::New(after) });
            children.splice(position..position, alike);
        }
        if self.schema.is_ordered(own.name()) && !was.keys().eq(is.keys()) {
            children.sort_by_key(|child| is.get_index_of(&child.key));
        }
        children
    }

    fn position_for(&self, parent: &str, name: &str, children: &[Child]) -> usize {
        let Some(own_rank) = self.schema.rank(parent, name) else { return children.len() };
        let ranked =
            children.iter().zip(1..).filter_map(|(child, end)| Some((self.schema.rank(parent, child.key.0)?, end)));
        ranked.take_while(|&(rank, _)| rank <= own_rank).last().map_or(0, |(_, end)| end)
    }

    fn new_element(&mut self, element: Element, indent: &str) {
        let name = format!("{}{}", self.prefix, element.name());
        if self.after[element.bytes()].ends_with("/>") {
            let namespace = "http://www.w3.org/2001/XMLSchema-instance";
            return self.out += &format!("<{name} xmlns:xsi=\"{namespace}\" xsi:nil=\"true\"/>");
        }
        self.out += &format!("<{name}>{}", quick_xml::escape::partial_escape(element.text()));
        if has_children(element) {
            let step = if indent.is_empty() {
                ""
            } else if indent.ends_with(' ') {
                "  "
            } else {
                "\t"
            };
            let inner = format!("{indent}{step}");
            for child in element.children() {
                self.out += &inner;
                self.new_element(child, &inner);
            }
            self.out += indent;
        }
        self.out += &format!("</{name}>");
    }
}
