//! What the parts that read P6's tables share, and the reading of single values.

use super::tables::{Row, RowKey, Tables};
use super::words::{self, Words};
use crate::importer::Importer;
use crate::keys::Keys;
use crate::{DateOrder, loose};
use model::*;
use planning::LagCalendar;
use rustc_hash::FxHashMap;

pub struct P6Reader<'t> {
    pub tables: &'t Tables<'t>,
    pub into: Importer,
    pub keys: Keys,
    /// The `proj_id` of the project that is read.
    pub project: &'t str,
    pub lag_calendar: LagCalendar,
    pub heeds_other_projects: bool,
    /// The calendars, summaries and tasks that have been read, by P6's own numbers.
    pub calendars: FxHashMap<&'t str, CalendarId>,
    pub summaries: FxHashMap<&'t str, SummaryId>,
    pub tasks: FxHashMap<RowKey<'t>, TaskId>,
    pub date_order: Option<DateOrder>,
}

impl<'t> P6Reader<'t> {
    /// The table's rows that belong to the project, or to none.
    pub fn own_rows(&self, table: &'static str) -> impl Iterator<Item = Row<'t>> + Clone + use<'t> {
        let project = self.project;
        self.tables.rows(table).filter(move |row| [project, ""].contains(&row.get("proj_id")))
    }

    pub fn owns(&self, row: &Row) -> bool {
        [self.project, ""].contains(&row.get("proj_id"))
    }

    /// `None` for a blank field, and with a note for one that `parse` cannot read.
    pub fn field<T>(
        &mut self,
        row: &Row,
        column: &str,
        wanted: &str,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Option<T> {
        let text = Some(row.get(column)).filter(|text| !text.is_empty())?;
        parse(text).or_else(|| self.into.not_understood(row.line, &self.field_name(row, column), text, wanted))
    }

    pub fn field_name(&self, row: &Row, column: &str) -> String {
        if self.tables.is_xml {
            super::xml::element_name(row.table.name, column)
        } else {
            format!("{}.{column}", row.table.name)
        }
    }

    pub fn number(&mut self, row: &Row, column: &str) -> Option<f64> {
        self.field(row, column, "a number", loose::number)
    }

    pub fn amount(&mut self, row: &Row, column: &str) -> Option<f64> {
        self.field(row, column, "a number that is 0 or more", |text| {
            loose::number(text).filter(|&number| number >= 0.0)
        })
    }

    pub fn date(&mut self, row: &Row, column: &str) -> Option<Instant> {
        let order = self.date_order;
        // Day zero is P6's way to say "none".
        let parse =
            |text: &str| if text.starts_with("1899-12-3") { Some(None) } else { loose::instant(text, order).map(Some) };
        self.field(row, column, "a date (if day and month could be either, give --date-order)", parse).flatten()
    }

    pub fn hours(&mut self, row: &Row, hours: Option<f64>) -> Option<WorkTime> {
        Some(self.into.work(hours? * 60.0, || format!("Line {}", row.line)))
    }

    pub fn word<T: Copy>(&mut self, row: &Row, column: &str, words: Words<T>) -> Option<T> {
        self.field(row, column, "a code that is known", |text| words::meaning(words, text))
    }
}
