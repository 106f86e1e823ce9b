//! Dates and durations, which IFC 2x3 keeps in records and seconds, and IFC 4 in ISO 8601 text.

use crate::step::Entity;
use formats::ifc_header::Schema;
use formats::loose;
use ifc_lite_core::IfcType::*;
use model::*;

/// A duration before it is known how long a day is.
#[derive(Clone, Copy, Default)]
pub struct Length {
    months: f64,
    weeks: f64,
    days: f64,
    minutes: f64,
}

impl Length {
    fn parse(text: &str) -> Option<Self> {
        let sign = if text.contains('-') { -1.0 } else { 1.0 };
        let text = text.replace('-', "").to_ascii_uppercase();
        let mut length = Self::default();
        let after_mark = text.strip_prefix('P').filter(|rest| rest.len() > 1)?;
        let (date, time) = after_mark.split_once('T').unwrap_or((after_mark, ""));
        for part in date.split_inclusive(['Y', 'M', 'W', 'D']) {
            let amount = sign * loose::number(part.strip_suffix(['Y', 'M', 'W', 'D'])?)?;
            match part.chars().last()? {
                'Y' => length.months += 12.0 * amount,
                'M' => length.months += amount,
                'W' => length.weeks += amount,
                _ => length.days += amount,
            }
        }
        length.minutes = if time.is_empty() { 0.0 } else { sign * loose::iso_duration(&format!("PT{time}"), 0.0)? };
        Some(length)
    }

    /// A day is the calendar's longest, a week has its working days, and a month is 30 days on the clock.
    pub fn minutes_on(self, calendar: &Calendar) -> f64 {
        let week = calendar.week.iter().filter(|day| !day.is_empty()).count().max(1) as f64;
        let month = (30.0 * week / 7.0).round();
        (self.months * month + self.weeks * week + self.days) * day_length(calendar) + self.minutes
    }
}

/// The calendar's longest working day, in minutes.
pub fn day_length(calendar: &Calendar) -> f64 {
    let days = calendar.week.iter().map(|day| day.iter().map(|shift| shift.closes - shift.opens).sum::<u16>());
    f64::from(days.max().filter(|&minutes| minutes > 0).unwrap_or(8 * 60))
}

fn not_understood<T>(of: &Entity, text: &str, wanted: &str, notes: &mut Notes) -> Option<T> {
    let text = format!("Record #{} has {}, which is not {wanted}, and was passed over", of.id, quoted(text));
    notes.add(NoteKind::NotUnderstood, text);
    None
}

/// `seconds` is the project's unit of time.
pub fn length(of: &Entity, at: usize, seconds: f64, notes: &mut Notes) -> Option<Length> {
    if let Some(amount) = of.number(at) {
        return Some(Length { minutes: amount * seconds / 60.0, ..Length::default() });
    }
    let text = of.text(at)?;
    Length::parse(&text).or_else(|| not_understood(of, &text, "a duration such as P2DT4H", notes))
}

pub fn instant(of: &Entity, at: usize, notes: &mut Notes) -> Option<Instant> {
    let text = of.text(at).or_else(|| {
        let moment = of.entity(at)?;
        let (date, time) =
            if moment.is(IfcDateAndTime) { (moment.entity(0)?, moment.entity(1)) } else { (moment, None) };
        let [day, month, year] = [0, 1, 2].map(|at| date.get_int(at).unwrap_or(0));
        let [hour, minute] = [0, 1].map(|at| time.as_ref().and_then(|time| time.get_int(at)).unwrap_or(0));
        Some(format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}"))
    })?;
    loose::instant(&text, None).or_else(|| not_understood(of, &text, "a date", notes))
}

/// What an `IfcTaskTime` or an `IfcScheduleTimeControl` says.
#[derive(Default)]
pub struct Times {
    pub is_elapsed: bool,
    pub duration: Option<Length>,
    pub remaining: Option<Length>,
    /// Each is a start and a finish.
    pub planned: [Option<Instant>; 2],
    pub early: [Option<Instant>; 2],
    pub late: [Option<Instant>; 2],
    pub actual: [Option<Instant>; 2],
    pub status_date: Option<Instant>,
    /// The share of the work that is done, from 0 to 1.
    pub done: f64,
}

impl Times {
    pub fn read(record: &Entity, schema: Schema, seconds: f64, notes: &mut Notes) -> Self {
        let (spans, lengths, status, completion) = match schema {
            Schema::Ifc2 => ([[8, 12], [6, 10], [7, 11], [5, 9]], [13, 15], 19, 22),
            Schema::Ifc4 => ([[5, 6], [7, 8], [9, 10], [16, 17]], [4, 18], 14, 19),
        };
        let [planned, early, late, actual] = spans.map(|ends| ends.map(|at| instant(record, at, notes)));
        let [duration, remaining] = lengths.map(|at| length(record, at, seconds, notes));
        let done = record.number(completion).unwrap_or(0.0);
        // No task can be planned before its early start, so such dates are a writer's placeholders.
        let is_stale = matches!((planned[0], early[0]), (Some(planned), Some(early)) if planned.day() < early.day());
        Self {
            is_elapsed: record.get_enum(3) == Some("ELAPSEDTIME"),
            duration,
            remaining,
            planned: if is_stale { early } else { [0, 1].map(|end| planned[end].or(early[end])) },
            early,
            late,
            actual,
            status_date: instant(record, status, notes),
            done: if done > 1.0 { done / 100.0 } else { done }.clamp(0.0, 1.0),
        }
    }
}
