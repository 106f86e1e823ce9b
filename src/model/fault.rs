//! Why input is refused: every fault names its item, its cause and a remedy.

use serde::{Deserialize, Serialize};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Code {
    Unreadable,
    Version,
    Limit,
    Field,
    Value,
    /// A date could have its day or its month first, and the user must say which.
    DateOrder,
    UnknownId,
    RepeatedId,
    Cycle,
    Calendar,
    Shape,
    OverCapacity,
    Overfilled,
    Unreachable,
    PinConflict,
    /// The solver found no schedule around the pins; one may still exist.
    PinsUnmet,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fault {
    pub code: Code,
    pub item: String,
    pub cause: String,
    pub remedy: String,
}

impl Fault {
    pub fn new(code: Code, item: impl Into<String>, cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { code, item: item.into(), cause: cause.into(), remedy: remedy.into() }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let stop = if self.remedy.ends_with('?') { "" } else { "." };
        write!(out, "{}: {}. {}{stop}", self.item, self.cause, self.remedy)
    }
}

/// All the faults of one input. Past [`Faults::MOST_LISTED`] they are only counted.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Faults {
    pub listed: Vec<Fault>,
    pub unlisted: usize,
}

impl Faults {
    const MOST_LISTED: usize = 1000;

    pub fn push(&mut self, fault: Fault) {
        if self.is_full() {
            self.unlisted += 1;
        } else {
            self.listed.push(fault);
        }
    }

    pub fn add(&mut self, code: Code, item: impl Into<String>, cause: impl Into<String>, remedy: impl Into<String>) {
        self.push(Fault::new(code, item, cause, remedy));
    }

    pub fn append(&mut self, other: Faults) {
        other.listed.into_iter().for_each(|fault| self.push(fault));
        self.unlisted += other.unlisted;
    }

    pub fn is_empty(&self) -> bool {
        self.listed.is_empty()
    }

    pub fn count(&self) -> usize {
        self.listed.len() + self.unlisted
    }

    /// Once true, the wording of further faults is not worth any searching.
    pub fn is_full(&self) -> bool {
        self.listed.len() >= Self::MOST_LISTED
    }

    pub fn has(&self, code: Code) -> bool {
        self.listed.iter().any(|fault| fault.code == code)
    }

    /// `value`, unless there is a fault.
    pub fn or<T>(self, value: T) -> Result<T, Faults> {
        if self.is_empty() { Ok(value) } else { Err(self) }
    }
}

impl From<Fault> for Faults {
    fn from(fault: Fault) -> Self {
        Self { listed: vec![fault], unlisted: 0 }
    }
}

impl fmt::Display for Faults {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut lines: Vec<String> = self.listed.iter().map(Fault::to_string).collect();
        if self.unlisted > 0 {
            lines.push(format!("There are {} more faults.", self.unlisted));
        }
        out.write_str(&lines.join("\n"))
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
    const MOST: usize = 12;
    let mut names = names.into_iter();
    let mut shown: Vec<String> = names.by_ref().take(MOST).map(quoted).collect();
    match names.count() {
        0 => {}
        rest => shown.push(format!("{rest} more")),
    }
    match shown.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => shown.concat(),
    }
}

pub fn capitalised(text: &str) -> String {
    text.chars().take(1).flat_map(char::to_uppercase).chain(text.chars().skip(1)).collect()
}
