//! Where an imported project came from, and what reading it assumed, approximated or left out.

use crate::{Keyword, name_list};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ImportFormat {
    Xer,
    P6Xml,
    MsProject,
    List,
    Ifc,
}

impl Keyword for ImportFormat {
    const WORDS: &'static [(&'static str, Self)] = &[
        ("xer", Self::Xer),
        ("p6-xml", Self::P6Xml),
        ("ms-project", Self::MsProject),
        ("list", Self::List),
        ("ifc", Self::Ifc),
    ];
}

#[derive(Clone, Debug, PartialEq)]
pub struct Import {
    pub format: ImportFormat,
    /// Which of the file's projects it is.
    pub project: Option<String>,
    pub notes: Vec<Note>,
    /// What an export gives back: all of an XER file. Projects of the first release also have some of MS Project's
    /// fields here.
    pub original: Option<Original>,
    /// All of an XML file, for an export to give back. It is deflated, as it can be fifty times the project's size.
    pub packed_xml: Option<Arc<[u8]>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Original {
    pub encoding: String,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum NoteKind {
    Assumed,
    Approximated,
    LeftOut,
    NotUnderstood,
}

impl Keyword for NoteKind {
    const WORDS: &'static [(&'static str, Self)] = &[
        ("assumed", Self::Assumed),
        ("approximated", Self::Approximated),
        ("left-out", Self::LeftOut),
        ("not-understood", Self::NotUnderstood),
    ];
}

impl NoteKind {
    pub fn title(self) -> &'static str {
        match self {
            Self::Assumed => "Assumed",
            Self::Approximated => "Approximated",
            Self::LeftOut => "Left out",
            Self::NotUnderstood => "Not understood",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Note {
    pub kind: NoteKind,
    /// A sentence with no full stop.
    pub text: String,
    /// What it applies to, if not to the whole file.
    pub items: Vec<String>,
}

impl std::fmt::Display for Note {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self.items.len() {
            0 => write!(out, "{}.", self.text),
            _ => write!(out, "{}: {}.", self.text, name_list(self.items.iter().map(String::as_str))),
        }
    }
}

/// Gathers notes, so that each is said once with all its items.
#[derive(Default)]
pub struct Notes {
    listed: Vec<Note>,
    positions: FxHashMap<String, usize>,
    unlisted: usize,
}

impl Notes {
    const MOST_LISTED: usize = 1000;

    pub fn add(&mut self, kind: NoteKind, text: impl AsRef<str>) {
        self.find(kind, text.as_ref());
    }

    pub fn about(&mut self, kind: NoteKind, text: impl AsRef<str>, item: &str) {
        if let Some(note) = self.find(kind, text.as_ref())
            && note.items.last().is_none_or(|last| last != item)
        {
            note.items.push(item.into());
        }
    }

    fn find(&mut self, kind: NoteKind, text: &str) -> Option<&mut Note> {
        if !self.positions.contains_key(text) {
            // Only bad values come in their thousands, and they must not crowd out the other notes.
            if kind == NoteKind::NotUnderstood && self.listed.len() >= Self::MOST_LISTED {
                self.unlisted += 1;
                return None;
            }
            self.positions.insert(text.into(), self.listed.len());
            self.listed.push(Note { kind, text: text.into(), items: Vec::new() });
        }
        Some(&mut self.listed[self.positions[text]])
    }

    pub fn into_list(mut self) -> Vec<Note> {
        if self.unlisted > 0 {
            let text = format!("{} more values were not understood", self.unlisted);
            self.listed.push(Note { kind: NoteKind::NotUnderstood, text, items: Vec::new() });
        }
        self.listed
    }
}

/// A note of the import report without its hints at the command line, such as ` (--limit)`. Project files store notes
/// as plain text, so the hints can only be found by their form. A [`Message`](crate::Message) has them as parts of their own.
pub fn without_options(note: &str) -> String {
    let mut parts = note.split(" (--");
    parts.next().into_iter().chain(parts.map(|part| part.split_once(')').map_or(part, |(_, rest)| rest))).collect()
}
