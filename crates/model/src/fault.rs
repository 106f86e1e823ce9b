//! Why input is refused: every fault names its item, its cause and a remedy.

use crate::message::Message;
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
    pub item: Message,
    pub cause: Message,
    pub remedy: Message,
}

impl Fault {
    pub fn new(code: Code, item: impl Into<Message>, cause: impl Into<Message>, remedy: impl Into<Message>) -> Self {
        Self { code, item: item.into(), cause: cause.into(), remedy: remedy.into() }
    }

    /// What follows the item when the fault is told in full: a colon, the cause and the remedy.
    pub fn explanation(&self) -> Message {
        let stop = if self.remedy.to_string().ends_with('?') { "" } else { "." };
        Message::joined([": ".into(), self.cause.clone(), ". ".into(), self.remedy.clone(), stop.into()])
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        // A cause may repeat a library's words about a damaged file, line breaks and all, but a fault is one line.
        for letter in format!("{}{}", self.item, self.explanation()).chars() {
            match letter.is_control() {
                true => write!(out, "{}", letter.escape_default())?,
                false => write!(out, "{letter}")?,
            }
        }
        Ok(())
    }
}

/// All the faults of one input. Past [`Faults::MOST_LISTED`] they are only counted.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Faults {
    pub listed: Vec<Fault>,
    pub unlisted: usize,
}

impl Faults {
    pub const MOST_LISTED: usize = 1000;

    pub fn push(&mut self, fault: Fault) {
        if self.is_full() {
            self.unlisted += 1;
        } else {
            self.listed.push(fault);
        }
    }

    pub fn add(&mut self, code: Code, item: impl Into<Message>, cause: impl Into<Message>, remedy: impl Into<Message>) {
        self.push(Fault::new(code, item, cause, remedy));
    }

    pub fn append(&mut self, other: Faults) {
        for fault in other.listed {
            self.push(fault);
        }
        self.unlisted += other.unlisted;
    }

    pub fn is_empty(&self) -> bool {
        self.listed.is_empty()
    }

    pub fn count(&self) -> usize {
        self.listed.len() + self.unlisted
    }

    /// Whether further faults will only be counted, so that no time need be spent on wording them.
    pub fn is_full(&self) -> bool {
        self.listed.len() >= Self::MOST_LISTED
    }

    pub fn has(&self, code: Code) -> bool {
        self.listed.iter().any(|fault| fault.code == code)
    }

    /// Returns `value` if there is no fault.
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
