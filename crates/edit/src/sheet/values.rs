//! Numbers, durations, dates and shifts as cells hold them. What is written here reads back the same.

use formats::cells::{self, Length};
use formats::loose;
use model::*;

pub use formats::fields::End;

/// Why a text was not taken, to follow it in a sentence. The field's hint is the remedy.
pub type Typed<T> = Result<T, String>;

pub fn no<T>(what: &str) -> Typed<T> {
    Err(format!("is not {what}"))
}

/// `None` for an empty cell.
pub fn optional<T>(text: &str, read: impl FnOnce(&str) -> Typed<T>) -> Typed<Option<T>> {
    if text.is_empty() { Ok(None) } else { read(text).map(Some) }
}

/// The parts of a text between semicolons.
pub fn parts(text: &str) -> impl Iterator<Item = &str> {
    text.split(';').map(str::trim).filter(|part| !part.is_empty())
}

pub fn joined(parts: impl Iterator<Item = String>, separator: &str) -> String {
    parts.collect::<Vec<_>>().join(separator)
}

pub fn number(text: &str) -> Typed<f64> {
    if text.split_once(',').is_some_and(|(whole, rest)| rest.len() == 3 && !matches!(whole, "" | "0")) {
        return Err("has a comma that could be a decimal sign or mark thousands".into());
    }
    let number = loose::number(text).filter(|&number| number == 0.0 || (1e-6..=limits::MAGNITUDE).contains(&number));
    number.map_or_else(|| no("a number from 0 to 1,000,000,000"), |number| Ok(number.abs()))
}

pub fn number_text(number: f64) -> String {
    ((number * 1e6).round() / 1e6 + 0.0).to_string()
}

pub fn share(text: &str) -> Typed<f64> {
    let percent = number(text.trim_end_matches('%').trim()).ok().filter(|&percent| percent <= 100.0);
    percent.map_or_else(|| no("a percentage from 0 to 100"), |percent| Ok(percent / 100.0))
}

pub fn share_text(share: f64) -> String {
    number_text((share * 1e4).round() / 100.0) + "%"
}

pub(super) const A_KNOWN_KIND: &str = "a kind that is known";

pub fn keyword<K: Keyword>(text: &str) -> Typed<K> {
    K::parse(&text.replace(' ', "-")).map_or_else(|| no(A_KNOWN_KIND), Ok)
}

pub fn keyword_text(word: impl Keyword) -> String {
    word.word().replace('-', " ")
}

pub fn ticks(timescale: Timescale, length: Length) -> Typed<WorkTime> {
    let most = (timescale.horizon().0 - timescale.origin().0) as f64;
    if length.minutes.abs() > most || !length.minutes.is_finite() {
        return Err(format!("is past the limit of {}", timescale.horizon_in_words()));
    }
    if !timescale.is_dated() && (length.minutes.fract() != 0.0 || length.is_elapsed) {
        return no("a whole number of periods");
    }
    Ok(WorkTime(length.minutes.round() as i64))
}

/// Reads a duration, and says whether it is elapsed time. A bare number is so many times `usual` ticks.
pub fn work(timescale: Timescale, text: &str, usual: f64) -> Typed<(WorkTime, bool)> {
    if !timescale.is_dated() && text.contains(char::is_alphabetic) {
        return no("a number of periods; the project has no dates");
    }
    let length = cells::duration_in(text, usual, timescale.ticks_per_day()).map_or_else(|| no("a duration"), Ok)?;
    Ok((ticks(timescale, length)?, length.is_elapsed))
}

/// A duration in the largest unit that says it exactly.
pub fn work_text(timescale: Timescale, work: WorkTime, is_elapsed: bool) -> String {
    if !timescale.is_dated() {
        return work.0.to_string();
    }
    let (day, mark) = if is_elapsed { (MINUTES_PER_DAY as f64, "e") } else { (timescale.ticks_per_day(), "") };
    let ticks = work.0 as f64;
    let is_exact =
        |&(unit, _): &(f64, _)| (ticks * 100.0 / unit).fract() == 0.0 && (2.0 * ticks.abs() >= unit || work.0 == 0);
    let (unit, letter) = [(day, "d"), (60.0, "h")].into_iter().find(is_exact).unwrap_or((1.0, "m"));
    format!("{}{mark}{letter}", ticks / unit)
}

fn written(text: &str) -> Typed<(Day, Option<u16>)> {
    let date = loose::date(cells::marked_date(text).0).map_or_else(|| no("a date with a year"), Ok)?;
    let day = date.day(date.proves()).ok_or("could have its day or its month first")?;
    Ok((day, date.minute))
}

pub fn day(text: &str) -> Typed<Day> {
    Ok(written(text)?.0)
}

pub fn has_time(text: &str) -> bool {
    written(text).is_ok_and(|(_, minute)| minute.is_some())
}

pub fn instant(timescale: Timescale, text: &str, end: End) -> Typed<Instant> {
    let instant = if timescale.is_dated() {
        let (day, minute) = written(text)?;
        day.at(minute.unwrap_or(if end == End::First { 0 } else { Shift::ALL_DAY.closes }))
    } else {
        Instant(text.parse::<u32>().map_or_else(|_| no("a period's number; the project has no dates"), Ok)?.into())
    };
    if instant > timescale.horizon() {
        return Err(format!("is past the limit of {} from the project's start", timescale.horizon_in_words()));
    }
    Ok(instant)
}

pub fn day_text(day: Day) -> String {
    day.date().strftime("%-d %b %Y").to_string()
}

pub fn instant_text(timescale: Timescale, instant: Instant, end: End) -> String {
    match instant.day() {
        _ if !timescale.is_dated() => instant.0.to_string(),
        day if day.midnight() == instant => day_text(Day(day.0 - i64::from(end == End::Last))),
        day => format!("{} {}", day_text(day), instant.time_text()),
    }
}

/// Reads a day's shifts, such as `8-12, 13:00-17:30`.
pub fn shifts(text: &str) -> Typed<Vec<Shift>> {
    let time = |text: &str| {
        text.trim().parse::<u16>().ok().filter(|&hour| hour <= 24).map(|hour| hour * 60).or(loose::time(text))
    };
    let shift = |part: &str| {
        let (opens, closes) = part.split_once(['-', '–'])?;
        Some(Shift { opens: time(opens)?, closes: time(closes)? })
    };
    let parts = text.split([',', ';']).filter(|part| !cells::is_blank(part.trim()));
    let mut shifts = parts.map(shift).collect::<Option<Vec<_>>>().map_or_else(|| no("a list of shifts"), Ok)?;
    shifts.sort_unstable();
    if shifts.iter().any(|shift| shift.opens >= shift.closes) {
        return Err("has a shift that does not end after it starts; a night shift is two, split at 24:00".into());
    }
    if shifts.windows(2).any(|pair| pair[0].closes > pair[1].opens) {
        return Err("has shifts that overlap".into());
    }
    Ok(shifts)
}

pub fn shifts_text(shifts: &[Shift]) -> String {
    let time = |minute: u16| format!("{:02}:{:02}", minute / 60, minute % 60);
    joined(shifts.iter().map(|shift| format!("{}-{}", time(shift.opens), time(shift.closes))), ", ")
}

/// `Painters[2]`, or the name alone for one.
pub fn counted_text(name: &str, amount: &str) -> String {
    let is_safe = !name.contains([',', ';', '[', ']', '(', ')', '"', '\n']);
    let is_plain = is_safe && (!amount.is_empty() || cells::crew(name).is_some_and(|read| read.0 == name));
    let name = cells::spelt(name, |_| is_plain);
    if amount.is_empty() { name } else { format!("{name}[{amount}]") }
}

pub fn counted(text: &str) -> Typed<Vec<(String, f64)>> {
    let item =
        |item| cells::crew(item).filter(|read| read.1 <= limits::MAGNITUDE).map(|(name, units, _)| (name, units));
    cells::items(text)
        .into_iter()
        .map(item)
        .collect::<Option<_>>()
        .map_or_else(|| no("a list of names and amounts"), Ok)
}
