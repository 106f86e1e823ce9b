//! Reads MS Project's calendars: weeks, work weeks, and exceptions in their old and their recurring form.

use super::reader::MsProjectReader;
use crate::importer::{tidy_shifts, tidy_week};
use crate::loose;
use crate::recurrence::{InMonth, Rule};
use crate::xml::Element;
use model::*;

/// MS Project itself bases a calendar on one other, and no more.
const MOST_BASES: usize = 4;

/// A weekday's times; `None` if it is left to the calendar below.
type Week = [Option<Vec<(u16, u16)>>; 7];

impl<'t> MsProjectReader<'t> {
    /// The base calendars. Those of resources are read when a task depends on them.
    pub fn read_calendars(&mut self) -> Result<(), Fault> {
        let all = self.root.listed("Calendars", "Calendar").filter_map(|element| Some((element.get("UID")?, element)));
        self.calendars.elements = all.clone().collect();
        let bases: Vec<_> = all.clone().filter(|&(_, element)| self.base_of(element).is_none()).collect();
        let named = self.root.get("CalendarUID").filter(|uid| self.calendars.elements.contains_key(uid));
        let main = match named.or(bases.first().map(|base| base.0)) {
            Some(uid) => self.calendar(uid)?,
            None => None,
        };
        self.into.project.calendar = Some(match main {
            Some(main) => main,
            None => {
                self.into.notes.add(
                    NoteKind::Assumed,
                    "The file has no calendar, so work is done from Monday to Friday, 08:00-12:00 and 13:00-17:00",
                );
                self.into.add_calendar(Calendar { id: "Standard".into(), ..Calendar::office() })?
            }
        });
        if let Some((uid, main)) = named.zip(main) {
            self.keys.remember("Calendar", &self.into.project.calendars[main].id, uid);
        }
        for (uid, element) in bases {
            if !self.calendars.added.contains_key(uid) {
                let calendar = self.whole_calendar(element)?;
                if !calendar.has_no_work() {
                    self.calendars.added.insert(uid, self.into.add_calendar(calendar)?);
                }
            }
            if let Some(&id) = self.calendars.added.get(uid) {
                self.keys.remember("Calendar", &self.into.project.calendars[id].id, uid);
            }
        }
        Ok(())
    }

    fn base_of(&self, calendar: Element<'t>) -> Option<(&'t str, Element<'t>)> {
        let uid = calendar
            .get("BaseCalendarUID")
            .filter(|&uid| Some(uid) != calendar.get("UID") && calendar.get("IsBaseCalendar") != Some("1"))?;
        Some((uid, *self.calendars.elements.get(uid)?))
    }

    /// `None` if the file has no calendar of that UID. One that changes nothing in its base is that base.
    pub fn calendar(&mut self, uid: &'t str) -> Result<Option<CalendarId>, Fault> {
        if let Some(&id) = self.calendars.added.get(uid) {
            return Ok(Some(id));
        }
        let Some(&element) = self.calendars.elements.get(uid) else { return Ok(None) };
        let base = self.base_of(element).and_then(|(uid, _)| self.calendars.added.get(uid).copied());
        let has_hours = ["WeekDays", "Exceptions", "WorkWeeks"].iter().any(|name| element.child(name).is_some());
        let own = if base.is_some() && !has_hours { None } else { Some(self.whole_calendar(element)?) };
        let id = match (base, own) {
            (Some(base), Some(own)) if own.works_as(&self.into.project.calendars[base]) => base,
            (_, Some(own)) => self.into.add_calendar(own)?,
            (base, None) => return Ok(base),
        };
        self.calendars.added.insert(uid, id);
        Ok(Some(id))
    }

    /// Reads a calendar with all that it inherits from its base calendars.
    fn whole_calendar(&mut self, element: Element<'t>) -> Result<Calendar, Fault> {
        let mut layers: Vec<Element> =
            std::iter::successors(Some(element), |&layer| Some(self.base_of(layer)?.1)).take(MOST_BASES).collect();
        layers.reverse();
        let is_silent =
            layers.iter().all(|layer| layer.listed("WeekDays", "WeekDay").all(|day| day.get("DayType") == Some("0")));
        let office = Calendar::office()
            .week
            .map(|shifts| shifts.iter().map(|shift| (shift.opens, shift.closes)).collect::<Vec<_>>());
        let name = element.get("Name").unwrap_or_default();
        if is_silent {
            self.into.notes.about(NoteKind::Assumed, "These calendars have no hours in the file, and were given Monday to Friday, 08:00-12:00 and 13:00-17:00", name);
        }
        let mut week = office;
        for &layer in &layers {
            week = overlaid(&week, self.week(layer));
        }
        let usual = tidy_week(week.clone());
        let mut weeks = Vec::new();
        let mut exceptions = Vec::new();
        for &layer in &layers {
            for special in layer.listed("WorkWeeks", "WorkWeek") {
                let Some((from, to)) = self.period(special) else { continue };
                let hours = tidy_week(overlaid(&week, self.week(special)));
                self.into.count_exceptions((to.0 - from.0 + 1) as usize)?;
                let days = (from.0..=to.0).map(Day).filter(|day| hours[day.weekday()] != usual[day.weekday()]);
                weeks.extend(days.map(|day| CalendarException {
                    from: day,
                    to: day,
                    hours: hours[day.weekday()].clone(),
                }));
            }
            exceptions.extend(self.exceptions(layer)?);
        }
        let calendar = Calendar { id: name.into(), name: None, week: usual, exceptions: [weeks, exceptions].concat() };
        Ok(Calendar { exceptions: calendar.disjoint_exceptions(), ..calendar })
    }

    fn week(&mut self, holder: Element<'t>) -> Week {
        let mut week = Week::default();
        // Some versions write a work week's days straight into it.
        for day in holder.listed("WeekDays", "WeekDay").chain(holder.all("WeekDay")) {
            if let Some(number @ 1..=7) = self.whole(day, "DayType") {
                week[(number as usize + 5) % 7] = Some(self.times(day));
            }
        }
        week
    }

    fn times(&mut self, day: Element<'t>) -> Vec<(u16, u16)> {
        let shift = |shift: Element| ["FromTime", "ToTime"].map(|end| self.field(shift, end, "a time", loose::time));
        let times: Vec<_> = day
            .listed("WorkingTimes", "WorkingTime")
            .map(shift)
            .filter_map(|[opens, closes]| opens.zip(closes))
            .collect();
        match self.flag(day, "DayWorking") {
            Some(false) => Vec::new(),
            Some(true) if times.is_empty() => vec![(8 * 60, 12 * 60), (13 * 60, 17 * 60)],
            _ => times,
        }
    }

    /// The first and the last day of a `TimePeriod`, cut off at the project's horizon.
    fn period(&mut self, holder: Element<'t>) -> Option<(Day, Day)> {
        let period = holder.child("TimePeriod")?;
        let [from, to] =
            ["FromDate", "ToDate"].map(|end| self.field(period, end, "a date", |text| loose::date(text)?.day(None)));
        let (from, to) = (from?, to.or(from)?.min(self.into.project.timescale.horizon().day()));
        (from <= to).then_some((from, to))
    }

    /// A calendar's exceptions. Where they overlap, the one that holds comes last.
    fn exceptions(&mut self, calendar: Element<'t>) -> Result<Vec<CalendarException>, Fault> {
        let mut rules = Vec::new();
        for element in calendar.listed("Exceptions", "Exception") {
            if let Some(rule) = self.rule(element) {
                rules.push((rule, element));
            }
        }
        // The old form of exceptions repeats the rules day by day, so it is read only if there are no rules.
        if rules.is_empty() {
            rules.extend(
                calendar
                    .listed("WeekDays", "WeekDay")
                    .filter(|day| day.get("DayType") == Some("0"))
                    .map(|day| (Rule::Block, day)),
            );
        }
        rules.sort_by_key(|(rule, _)| rule.rank());
        let first_weekday = self.whole(self.root, "WeekStartDay").unwrap_or(0);
        let mut exceptions = Vec::new();
        for (rule, element) in rules {
            let Some((from, to)) = self.period(element) else {
                self.into.notes.about(
                    NoteKind::LeftOut,
                    "These calendars have an exception with no dates",
                    calendar.get("Name").unwrap_or_default(),
                );
                continue;
            };
            let hours = tidy_shifts(self.times(element)).0;
            let before = exceptions.len();
            let count = self
                .whole(element, "Occurrences")
                .filter(|&count| count > 0 && element.get("EnteredByOccurrences") == Some("1"));
            let is_open_ended = element.child("TimePeriod").is_some_and(|period| period.child("ToDate").is_none());
            let to = if is_open_ended && count.is_some() && !matches!(rule, Rule::Block) {
                self.into.project.timescale.horizon().day()
            } else {
                to
            };
            let days = || {
                rule.days(from, to, first_weekday)
                    .take(count.map_or(usize::MAX, |count| count.try_into().unwrap_or(usize::MAX)))
            };
            match rule {
                Rule::Block => exceptions.push(CalendarException { from, to, hours }),
                _ => {
                    exceptions.extend(days().map(|day| CalendarException { from: day, to: day, hours: hours.clone() }))
                }
            }
            self.into.count_exceptions(exceptions.len() - before)?;
        }
        Ok(exceptions)
    }

    fn rule(&mut self, exception: Element<'t>) -> Option<Rule> {
        const WORKDAYS: u8 = 0b011_1110;
        let [kind, every, weekdays, month, number, item, nth] =
            ["Type", "Period", "DaysOfWeek", "Month", "MonthDay", "MonthItem", "MonthPosition"]
                .map(|name| self.whole(exception, name));
        let every = every.unwrap_or(1).clamp(1, 100_000);
        let month = month.unwrap_or(0).clamp(0, 11);
        let counted = match item.unwrap_or(0) {
            1 => WORKDAYS,
            2 => !WORKDAYS,
            item @ 3..=9 => 1 << (item - 3),
            _ => u8::MAX,
        };
        let numbered = InMonth::Numbered(number.unwrap_or(1));
        let counted = InMonth::Counted { weekdays: counted, nth: nth.unwrap_or(0) };
        Some(match kind.unwrap_or(1) {
            1 | 7 | 9 if every == 1 => Rule::Block,
            1 | 7 | 9 => Rule::Daily { every },
            2 => Rule::Yearly { month, day: numbered },
            3 => Rule::Yearly { month, day: counted },
            4 => Rule::Monthly { every, day: numbered },
            5 => Rule::Monthly { every, day: counted },
            6 => Rule::Weekly { every, weekdays: weekdays.unwrap_or(0) as u8 & 0x7f },
            8 => Rule::Weekly { every: 1, weekdays: WORKDAYS },
            other => {
                return self.into.not_understood(
                    exception.line(),
                    "Exception/Type",
                    &other.to_string(),
                    "a kind of recurrence",
                );
            }
        })
    }
}

fn overlaid(below: &[Vec<(u16, u16)>; 7], mut above: Week) -> [Vec<(u16, u16)>; 7] {
    std::array::from_fn(|day| above[day].take().unwrap_or_else(|| below[day].clone()))
}
