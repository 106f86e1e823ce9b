//! What a project and a schedule are. Uses no other module of the crate.

mod calendar;
mod civil;
mod distance;
mod fault;
mod grouped;
mod ids;
mod import;
pub mod limits;
mod message;
mod network;
mod outline;
pub mod packed;
pub mod plain;
mod planning;
mod project;
mod schedule;
mod setup;
mod shape;
mod site;
mod time;
mod validate;

pub use calendar::{Calendar, CalendarException, Clock, Clocks, Shift};
pub use civil::{Day, MINUTES_PER_DAY};
pub use distance::*;
pub use fault::{Code, Fault, Faults};
pub use grouped::Grouped;
pub use ids::*;
pub use import::*;
pub use message::{ItemKind, Message, Part, capitalised, name_list, quoted};
pub use network::Network;
pub use outline::*;
pub use planning::*;
pub use project::*;
pub use schedule::*;
pub use setup::*;
pub use shape::*;
pub use site::*;
pub use time::{Instant, Span, Timescale, WorkTime};
pub use validate::{check_cycles, validate};

/// A choice that files, flags and menus all spell with the same word.
pub trait Keyword: Copy + PartialEq + 'static {
    const WORDS: &'static [(&'static str, Self)];

    fn parse(word: &str) -> Option<Self> {
        Self::WORDS.iter().find(|(known, _)| known.eq_ignore_ascii_case(word.trim())).map(|&(_, choice)| choice)
    }

    fn word(self) -> &'static str {
        Self::WORDS.iter().find(|(_, choice)| *choice == self).map_or("", |(word, _)| word)
    }

    fn listed() -> String {
        Self::WORDS.iter().map(|(word, _)| *word).collect::<Vec<_>>().join(", ")
    }
}
