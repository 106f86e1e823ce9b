//! What has been found in one text.

use crate::places::address::Level;
use crate::places::words::OfficeWork;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mentions {
    pub buildings: Vec<String>,
    pub levels: Vec<Level>,
    /// A floor that is only hinted at. It counts if nothing else names one.
    pub hint: Option<Level>,
    pub zones: Vec<String>,
    /// The numbers after words such as `room`.
    pub rooms: Vec<String>,
    /// The other words in small letters, with `|` where something was taken out.
    pub rest: String,
    pub office_work: OfficeWork,
    pub is_outside: bool,
}

impl Mentions {
    pub fn has_any(&self) -> bool {
        self.hint.is_some()
            || !self.levels.is_empty()
            || [&self.buildings, &self.zones, &self.rooms].iter().any(|list| !list.is_empty())
    }

    /// All the other words as one phrase.
    pub fn phrase(&self) -> Option<String> {
        let phrase = self.rest.split(' ').filter(|word| !matches!(*word, "" | "|")).collect::<Vec<_>>().join(" ");
        Some(phrase).filter(|phrase| !phrase.is_empty())
    }
}
