//! What the parts that read MS Project XML share, and the reading of single values.

use crate::importer::Importer;
use crate::keys::Keys;
use crate::loose;
use crate::xml::Element;
use model::*;
use rustc_hash::FxHashMap;

pub const ONLY_CARRIED: &str = "These play no part in scheduling. They come back only in exported MS Project XML";

/// Each task and summary of the file, in the order of its rows.
pub type TaskElements<'t> = Vec<(Element<'t>, Node)>;

#[derive(Default)]
pub struct CalendarIndex<'t> {
    pub elements: FxHashMap<&'t str, Element<'t>>,
    /// The calendars that have been added to the project, by their UIDs.
    pub added: FxHashMap<&'t str, CalendarId>,
}

pub struct MsProjectReader<'t> {
    pub root: Element<'t>,
    pub into: Importer,
    /// It learns the file's number for each base calendar, resource and field.
    pub keys: Keys,
    pub calendars: CalendarIndex<'t>,
    /// The tasks and summaries that have been read, by their UIDs.
    pub nodes: FxHashMap<&'t str, Node>,
    /// Dates that other writers put where there is none.
    pub placeholders: Vec<Instant>,
}

impl MsProjectReader<'_> {
    /// `None` for a missing element, and with a note for one that `parse` cannot read.
    pub fn field<T>(
        &mut self,
        parent: Element,
        name: &'static str,
        wanted: &str,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Option<T> {
        let element = parent.child(name)?;
        parse(element.text()).or_else(|| {
            self.into.not_understood(element.line(), &format!("{}/{name}", parent.name()), element.text(), wanted)
        })
    }

    pub fn number(&mut self, parent: Element, name: &'static str) -> Option<f64> {
        self.field(parent, name, "a number", loose::number)
    }

    pub fn whole(&mut self, parent: Element, name: &'static str) -> Option<i64> {
        self.number(parent, name).map(|number| number.round().clamp(-1e15, 1e15) as i64)
    }

    pub fn flag(&mut self, parent: Element, name: &'static str) -> Option<bool> {
        self.field(parent, name, "0 or 1", |text| {
            loose::number(text).map(|number| number != 0.0).or(text.to_ascii_lowercase().parse().ok())
        })
    }

    pub fn date(&mut self, parent: Element, name: &'static str) -> Option<Instant> {
        let parse = |text: &str| {
            if text == "NA" || text.starts_with("0001-") { Some(None) } else { loose::instant(text, None).map(Some) }
        };
        self.field(parent, name, "a date", parse).flatten()
    }

    /// Reads a date that most tasks do not have, and for which some writers put a placeholder.
    pub fn date_unless_placeholder(&mut self, parent: Element, name: &'static str) -> Option<Instant> {
        self.date(parent, name).filter(|date| !self.placeholders.contains(date))
    }

    pub fn duration(&mut self, parent: Element, name: &'static str) -> Option<WorkTime> {
        let day = self.into.project.timescale.ticks_per_day();
        let minutes = self.field(parent, name, "a duration such as PT8H0M0S", |text| {
            loose::iso_duration(text, day).filter(|&minutes| minutes >= 0.0)
        })?;
        Some(self.into.work(minutes, || format!("Line {}", parent.line())))
    }
}
