//! The cells of calendars and of the project's own settings.

use super::names::NameIndex;
use super::rows::standard_calendar_id;
use super::typing::{CellEditor, name_for};
use super::values::{self, End, Typed, no, optional, parts};
use super::{Field, plain};
use crate::crews::tag_named;
use formats::fields::PROJECT;
use model::*;

impl CellEditor<'_> {
    /// `None` for the usual week of a project that names no calendar.
    pub fn calendar_named(&self, name: &str) -> Typed<Option<CalendarId>> {
        let project = &*self.project;
        let names =
            NameIndex::new(project.calendars.entries().map(|(id, calendar)| (id, &*calendar.id, calendar.label())));
        match names.find(name)? {
            None if project.calendar.is_some() || !name.eq_ignore_ascii_case(&standard_calendar_id(project)) => {
                no("a calendar of the project")
            }
            found => Ok(found),
        }
    }

    /// The usual week becomes a calendar of the project's own once it is changed.
    fn own_calendar(&mut self) -> CalendarId {
        let standard = Calendar { id: standard_calendar_id(self.project), ..Calendar::office() };
        *self.project.calendar.get_or_insert_with(|| self.project.calendars.push(standard))
    }

    pub fn set_calendar(&mut self, id: Option<CalendarId>, field: Field, text: &str) -> Typed<()> {
        let id = id.unwrap_or_else(|| self.own_calendar());
        let calendar = &mut self.project.calendars[id];
        match field {
            Field::Name => calendar.name = name_for(&calendar.id, text),
            Field::Weekday(day) => calendar.week[usize::from(day) % 7] = values::shifts(text)?,
            Field::Exceptions => {
                let read = |part| exception(part).map_err(|cause| format!("has {}, which {cause}", quoted(part)));
                // A comma may also stand within a date, or between hours.
                let read_list = |part| {
                    let one = read(part).map(|exception| vec![exception]);
                    one.or_else(|cause| {
                        str::split(part, ',').map(|part| read(part.trim())).collect::<Typed<_>>().or(Err(cause))
                    })
                };
                calendar.exceptions = parts(text).map(read_list).collect::<Typed<Vec<_>>>()?.concat();
            }
            _ => {}
        }
        Ok(())
    }

    pub fn set_setting(&mut self, field: Field, text: &str) -> Typed<()> {
        match (field, self.project.timescale) {
            (Field::Name, _) => self.project.name = name_for("", text),
            (Field::ProjectStart, timescale) => {
                let of_that_day = Timescale::Dated { start: values::day(text)?.midnight(), hours_per_day: 8.0 };
                let date = values::instant(of_that_day, text, End::First)?;
                let first_work = Clock::new(&self.project.main_calendar()).next_working(date);
                let start = if values::has_time(text) || first_work.day() != date.day() { date } else { first_work };
                match timescale {
                    Timescale::Dated { hours_per_day, .. } => {
                        self.project.timescale = Timescale::Dated { start, hours_per_day }
                    }
                    Timescale::Undated => {
                        planning::start_on(self.project, start)
                            .map_err(|fault| format!("was not taken: {}", fault.cause))?;
                        self.notices.push("Each period is now a working day.".into());
                    }
                }
            }
            (Field::HoursPerDay | Field::MainCalendar, Timescale::Undated) => {
                return Err("needs a project with a start".into());
            }
            (Field::HoursPerDay, Timescale::Dated { start, .. }) => {
                let hours = values::number(text).ok().filter(|hours| (0.1..=24.0).contains(hours));
                self.project.timescale =
                    Timescale::Dated { start, hours_per_day: hours.map_or_else(|| no("a number of hours"), Ok)? };
            }
            (Field::MainCalendar, _) => {
                let calendar = optional(text, |text| self.calendar_named(text))?.flatten();
                // The usual week becomes a calendar of its own, so that it can still be chosen.
                if calendar.is_some() {
                    self.own_calendar();
                }
                self.project.calendar = calendar;
            }
            (Field::DataDate, timescale) => {
                self.update().has_date = true;
                plain::enter(&PROJECT, self.project, field, text, timescale)?;
            }
            (Field::FrozenUntil, _) => self.freeze(self.date(text, End::First)?),
            (Field::Objective, _) => {
                let words = text.split([',', ';', ' ']).filter(|word| !word.is_empty());
                self.project.criteria =
                    words.map(Criterion::parse).collect::<Option<_>>().map_or_else(|| no("a list of figures"), Ok)?;
            }
            (Field::Incompatible, _) => {
                let pair = |part: &str| {
                    let (a, b) = part.split_once(" + ").or(part.split_once('+'))?;
                    let names = Some([a.trim(), b.trim()]).filter(|names| !names.contains(&""))?;
                    Some(names.map(|name| (name != "*").then(|| tag_named(self.project, name))))
                };
                self.project.incompatible =
                    parts(text).map(pair).collect::<Option<_>>().map_or_else(|| no("a list of pairs"), Ok)?;
            }
            (_, timescale) => plain::enter(&PROJECT, self.project, field, text, timescale)?,
        }
        Ok(())
    }

    fn freeze(&mut self, until: Option<Instant>) {
        // The freeze holds the dates on show, so they become the forecast of whatever is reported next.
        self.project.progress_update = None;
        let count = crate::freezing::freeze(self.project, self.spans.iter().copied(), until);
        if let Some(date) = until {
            let tasks = limits::counted(count, "task");
            let date = values::instant_text(self.project.timescale, date, End::First);
            self.notices.push(format!(
                "Frozen before {date}: {tasks}. No edit or search moves them, and no other task moves in."
            ));
        }
    }
}

/// A project that started with its working day still does after an edit of its hours. Otherwise an earlier morning would
/// make every day's work end an hour into the next day.
pub fn keep_start_with_day(before: &Project, project: &mut Project) {
    let Timescale::Dated { start, hours_per_day } = project.timescale else { return };
    let opening =
        |project: &Project| Some(start.day().at(project.main_calendar().hours_on(start.day()).first()?.opens));
    if before.timescale.origin() == start
        && opening(before) == Some(start)
        && let Some(start) = opening(project)
    {
        project.timescale = Timescale::Dated { start, hours_per_day };
    }
}

fn exception(text: &str) -> Typed<CalendarException> {
    let (days, hours) = text.split_once('=').unwrap_or((text, ""));
    let (from, to) = days.split_once(" to ").unwrap_or((days, days));
    let (from, to) = (values::day(from.trim())?, values::day(to.trim())?);
    if to < from {
        return Err("ends before it begins".into());
    }
    Ok(CalendarException { from, to, hours: values::shifts(hours)? })
}
