//! Sentences as data. A message keeps its items, dates and settings apart from its words, so that the command line
//! can give ids and ISO dates while the page gives names that can be clicked.

use crate::time::{Instant, WorkTime};
use crate::timescale::Timescale;
use serde::{Deserialize, Serialize};
use std::fmt;

/// Items of different kinds may share an id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ItemKind {
    Task,
    Summary,
    Resource,
    Workspace,
    Calendar,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Part {
    /// Shown as it is, whatever it contains.
    Text(String),
    /// An item of the project, by its id.
    Item(ItemKind, String),
    Instant(Timescale, Instant),
    Duration(Timescale, WorkTime),
    /// A field, by its key in the project file, such as `unit_volume`.
    Setting(String),
    /// A hint at a command-line option, such as `--limit`. The page leaves it out.
    Flag(String),
}

/// Its `Display` is the wording of the command line and the library.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Message(pub Vec<Part>);

/// Joins texts, parts and other messages: `message!["it is pinned at ", Part::Instant(timescale, pin)]`.
#[macro_export]
macro_rules! message {
    ($($part:expr),* $(,)?) => { $crate::Message::joined([$($crate::Message::from($part)),*]) };
}

impl Message {
    /// A list names this many items, and only counts the rest.
    pub const MOST_LISTED: usize = 12;

    pub fn joined(messages: impl IntoIterator<Item = Self>) -> Self {
        Self(messages.into_iter().flat_map(|message| message.0).collect())
    }

    pub fn item(kind: ItemKind, id: &str) -> Self {
        Part::Item(kind, id.into()).into()
    }

    pub fn setting(key: &str) -> Self {
        Part::Setting(key.into()).into()
    }

    /// `"a", "b" and "c"`. A long list ends with a count.
    pub fn list(items: impl IntoIterator<Item = Self>) -> Self {
        let mut items = items.into_iter();
        let listed = items.by_ref().take(Self::MOST_LISTED).collect();
        Self::list_with_more(listed, items.count())
    }

    /// `"a", "b" and 3 more`.
    pub fn list_with_more(mut listed: Vec<Self>, more: usize) -> Self {
        if more > 0 {
            listed.push(format!("{more} more").into());
        }
        let count = listed.len();
        let mut parts = Vec::new();
        for (position, item) in listed.into_iter().enumerate() {
            if position > 0 {
                parts.push(Part::Text(if position + 1 == count { " and " } else { ", " }.into()));
            }
            parts.extend(item.0);
        }
        Self(parts)
    }
}

impl<More: Into<Self>> std::ops::AddAssign<More> for Message {
    fn add_assign(&mut self, more: More) {
        self.0.extend(more.into().0);
    }
}

impl From<Part> for Message {
    fn from(part: Part) -> Self {
        Self(vec![part])
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Part::Text(text).into()
    }
}

impl From<&str> for Message {
    fn from(text: &str) -> Self {
        text.to_string().into()
    }
}

impl From<&String> for Message {
    fn from(text: &String) -> Self {
        text.clone().into()
    }
}

impl fmt::Display for Part {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Text(text) => out.write_str(text),
            Self::Item(_, name) | Self::Setting(name) => out.write_str(&quoted(name)),
            Self::Instant(timescale, instant) => out.write_str(&timescale.instant_in_words(*instant)),
            Self::Duration(timescale, work) => out.write_str(&timescale.work_in_words(*work)),
            Self::Flag(flag) => write!(out, " ({flag})"),
        }
    }
}

impl fmt::Display for Message {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.iter().try_for_each(|part| part.fmt(out))
    }
}

/// A user's text in quotes, cut to a readable length, with control characters made visible.
pub fn quoted(text: &str) -> String {
    const LONGEST: usize = 80;
    let mut shown = String::from('"');
    for (count, letter) in text.chars().enumerate() {
        match letter {
            _ if count == LONGEST => {
                shown.push('…');
                break;
            }
            _ if letter.is_control() => shown.extend(letter.escape_default()),
            _ => shown.push(letter),
        }
    }
    shown + "\""
}

/// `"a", "b" and "c"`; a long list ends with a count.
pub fn name_list<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    Message::list(names.into_iter().map(|name| quoted(name).into())).to_string()
}

pub fn capitalised(text: &str) -> String {
    text.chars().take(1).flat_map(char::to_uppercase).chain(text.chars().skip(1)).collect()
}
