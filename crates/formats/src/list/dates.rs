//! The dates in a list's columns. Whether the day or the month comes first is settled once, for all of them.

use super::cells::{DAY, is_blank, is_zero_date, marked_date};
use super::columns::Column;
use super::layout::Layout;
use super::preview::Preview;
use crate::DateOrder;
use crate::importer::Importer;
use crate::loose::{self, WrittenDate};
use model::*;

#[derive(Clone, Copy, PartialEq)]
pub struct ListedDate {
    pub day: Day,
    pub minute: Option<u16>,
    /// Whether the date has the `A` with which P6 marks an actual date.
    pub is_actual: bool,
}

impl ListedDate {
    /// The first instant that the date can mean.
    pub fn first(self) -> Instant {
        self.day.at(self.minute.unwrap_or(0))
    }

    pub fn last(self) -> Instant {
        self.day.at(self.minute.unwrap_or(Shift::ALL_DAY.closes))
    }
}

pub struct DateReader {
    order: Option<DateOrder>,
    /// A spreadsheet shows plain days as midnights too, so those count as times only beside others.
    has_times: bool,
}

fn written(text: &str) -> Option<WrittenDate> {
    if is_zero_date(text) {
        return None;
    }
    // A bare number is a spreadsheet's count of days, if that gives a year from 1954 to 2119.
    const DAY_ZERO: i64 = -25_569;
    let serial = loose::number(text).filter(|days| (20_000.0..80_000.0).contains(days) && text.len() < 20);
    let by_serial =
        serial.map(|days| WrittenDate::of(Day(days as i64 + DAY_ZERO), Some((days.fract() * 1440.0).round() as u16)));
    by_serial.or_else(|| loose::date(text))
}

impl DateReader {
    pub fn new(layout: &Layout, chosen: Option<DateOrder>, preview: &mut Preview, into: &mut Importer) -> Self {
        let (grid, body) = (layout.table.grid, &layout.table.body);
        let positions = (0..grid.width).filter(|&position| layout.columns[position].holds_dates());
        let cells =
            positions.flat_map(|position| body.iter().map(move |&row| (row, marked_date(grid.get(row, position)).0)));
        let mut proofs = [None; 2];
        let mut doubt = None;
        let mut has_times = false;
        for (row, text, date) in cells.filter_map(|(row, text)| Some((row, text, written(text)?))) {
            if let Some(order) = date.proves() {
                proofs[order as usize].get_or_insert((row, text));
            }
            if date.is_ambiguous() && doubt.is_none_or(|(_, _, is_dotted)| is_dotted && !date.is_dotted) {
                doubt = Some((row, text, date.is_dotted));
            }
            has_times |= date.minute.is_some_and(|minute| minute > 0);
        }
        let place = |row: usize| format!("Row {}", grid.number(row));
        let order = match (chosen, proofs, doubt) {
            (Some(order), ..) => Some(order),
            (_, [Some(_), None], _) => Some(DateOrder::DayFirst),
            (_, [None, Some(_)], _) => Some(DateOrder::MonthFirst),
            (_, [Some(by_day), Some(by_month)], _) => {
                let cause = format!(
                    "{} has the month first, but {} in row {} has the day first",
                    quoted(by_month.1),
                    quoted(by_day.1),
                    grid.number(by_day.0)
                );
                into.faults.add(
                    Code::Value,
                    place(by_month.0),
                    cause,
                    "Write all the dates one way, such as 2027-03-22",
                );
                None
            }
            (_, _, Some((_, text, true))) => {
                into.notes.add(
                    NoteKind::Assumed,
                    format!(
                        "Dates with full stops, such as {}, were read with the day first (--date-order)",
                        quoted(text)
                    ),
                );
                Some(DateOrder::DayFirst)
            }
            (_, _, Some((row, text, false))) => {
                let cause = format!(
                    "its date {} is ambiguous: nothing in the list says whether the day or the month comes first",
                    quoted(text)
                );
                into.faults.add(Code::DateOrder, place(row), cause, "Give --date-order dmy or --date-order mdy");
                None
            }
            _ => None,
        };
        preview.date_order = order;
        if proofs == [None; 2] {
            preview.doubtful_date = doubt.map(|(_, text, _)| text.into());
        }
        let as_times = Self { order, has_times: true };
        let has_times = has_times || layout.table.sample().iter().any(|&row| as_times.spans_midnights(layout, row));
        Self { order, has_times }
    }

    /// Whether a row runs from one midnight to another, with a duration of just the time between the two.
    fn spans_midnights(&self, layout: &Layout, row: usize) -> bool {
        let midnight = |column| {
            let date = self.read(layout.cell(row, column)).ok()??;
            (date.minute == Some(0)).then_some(date.first().0)
        };
        match (midnight(Column::Start), midnight(Column::Finish), layout.duration(row, DAY)) {
            // Other lists can have such a row by chance, as when three days of eight hours are dated a day apart.
            (Some(start), Some(finish), Some(length)) if length.is_elapsed || layout.has(Column::Calendar) => {
                finish > start && length.minutes == (finish - start) as f64
            }
            _ => false,
        }
    }

    /// `Err` if the cell has something that is no date.
    pub fn read(&self, text: &str) -> Result<Option<ListedDate>, ()> {
        if is_blank(text) || is_zero_date(text) || ["tbd", "tbc"].iter().any(|word| text.eq_ignore_ascii_case(word)) {
            return Ok(None);
        }
        let (text, is_actual) = marked_date(text);
        let date = written(text).ok_or(())?;
        // With no order there is already a fault, and either day will do as a stand-in.
        let day = date.day(self.order.or(date.proves()).or(Some(DateOrder::DayFirst))).ok_or(())?;
        Ok(Some(ListedDate { day, minute: date.minute.filter(|&minute| minute > 0 || self.has_times), is_actual }))
    }
}
