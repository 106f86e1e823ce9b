//! Reads dates, instants, durations and shifts.

use super::{JsonField, Range, Reader};
use model::*;

const A_DATE: &str = "a date such as \"2027-03-01\"";
const AN_INSTANT: &str = "a date and time with no zone, such as \"2027-03-01T08:00\"";
/// Whole numbers up to here are exact in JSON.
const EXACT: f64 = (1u64 << 53) as f64;

fn digits<T: std::str::FromStr>(text: &str, lengths: std::ops::RangeInclusive<usize>) -> Option<T> {
    if lengths.contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit()) {
        text.parse().ok()
    } else {
        None
    }
}

fn parse_day(text: &str) -> Option<Day> {
    let (year, rest) = text.trim().split_once('-')?;
    let (month, day) = rest.split_once('-')?;
    jiff::civil::Date::new(digits(year, 4..=4)?, digits(month, 1..=2)?, digits(day, 1..=2)?).ok().map(Day::of)
}

/// `8:00`, `08:00` or `08:00:00`, up to `24:00`, as minutes.
fn parse_time(text: &str) -> Option<u16> {
    let mut parts = text.trim().splitn(3, ':');
    let (hour, minute): (u16, u16) = (digits(parts.next()?, 1..=2)?, digits(parts.next()?, 2..=2)?);
    let whole_minute =
        parts.next().is_none_or(|seconds| seconds.starts_with("00") && seconds.trim_matches(['0', '.']).is_empty());
    Some(hour * 60 + minute).filter(|&total| whole_minute && minute < 60 && i64::from(total) <= MINUTES_PER_DAY)
}

pub fn parse_instant(text: &str) -> Option<Instant> {
    let (day, time) = text.trim().split_once(['T', 't', ' ']).unwrap_or((text, "00:00"));
    Some(Instant(parse_day(day)?.midnight().0 + i64::from(parse_time(time)?)))
}

fn parse_minutes(text: &str, minutes_per_day: f64) -> Option<f64> {
    let text = text.trim();
    let (amount, unit) = text.split_at(text.find(|c: char| c.is_alphabetic())?);
    let minutes = match unit {
        "d" | "D" => minutes_per_day,
        "h" | "H" => 60.0,
        "m" => 1.0,
        _ => return None,
    };
    Some(amount.trim().parse::<f64>().ok()? * minutes)
}

fn whole_number(field: JsonField) -> Option<i64> {
    let number = field.value.number().filter(|number| number.fract() == 0.0)?;
    Some(number.clamp(-EXACT, EXACT) as i64)
}

impl<'t> Reader<'t> {
    pub fn day(&mut self, field: Option<JsonField>) -> Option<Day> {
        let field = field?;
        field.value.text().and_then(parse_day).or_else(|| self.expect(field, A_DATE))
    }

    pub fn civil_instant(&mut self, field: JsonField) -> Option<Instant> {
        field.value.text().and_then(parse_instant).or_else(|| self.expect(field, AN_INSTANT))
    }

    pub fn instant(&mut self, field: Option<JsonField>) -> Option<Instant> {
        let field = field?;
        if self.timescale.is_dated() {
            return self.civil_instant(field);
        }
        let period = self.periods(field, "a whole period number", "dates")?;
        Some(Instant(period).clamp(Instant::DAWN, Instant::NEVER))
    }

    /// An instant at which work is to start, so one within the horizon.
    pub fn instant_in_horizon(&mut self, field: Option<JsonField>) -> Option<Instant> {
        let instant = self.instant(field)?;
        if instant <= self.timescale.horizon() { Some(instant) } else { self.past_horizon(field?) }
    }

    /// A deadline with no time of day lasts to the end of that day.
    pub fn deadline(&mut self, field: Option<JsonField>) -> Option<Instant> {
        match field?.value.text().and_then(parse_day) {
            Some(day) if self.timescale.is_dated() => Some(Instant(day.midnight().0 + MINUTES_PER_DAY)),
            _ => self.instant(field),
        }
    }

    pub fn whole(&mut self, field: JsonField, wanted: &str) -> Option<i64> {
        whole_number(field).or_else(|| self.expect(field, wanted))
    }

    /// A time in a project with no dates. `alternative` is what a project with dates could use instead.
    fn periods(&mut self, field: JsonField, wanted: &str, alternative: &str) -> Option<i64> {
        let periods = whole_number(field);
        if periods.is_none() {
            let start = Message::setting("start");
            self.refuse_value(field, message![wanted, ", or give the project a ", start, " to use ", alternative]);
        }
        periods
    }

    /// A duration, lag or set-up time.
    pub fn work(&mut self, field: Option<JsonField>, range: Range) -> Option<WorkTime> {
        // Leap days included, no horizon has more ticks than this.
        const MOST_MINUTES: i64 = limits::HORIZON_YEARS as i64 * 366 * MINUTES_PER_DAY;
        let field = field?;
        let (ticks, most) = if self.timescale.is_dated() {
            let typed = || parse_minutes(field.value.text()?, self.timescale.ticks_per_day());
            let minutes = field.value.number().or_else(typed);
            let minutes = minutes.or_else(|| self.expect(field, "working time such as \"2d\", \"4h\" or \"30m\""))?;
            // 1.025 hours are 61.5 minutes, but just under that in binary.
            (((minutes * 1e6).round() / 1e6).round() as i64, MOST_MINUTES)
        } else {
            (self.periods(field, "a whole number of periods", "days and hours")?, limits::HORIZON_PERIODS)
        };
        match ticks {
            ..0 if range == Range::NotNegative => self.expect(field, "a time that is 0 or more"),
            _ if !(-most..=most).contains(&ticks) => self.past_horizon(field),
            _ => Some(WorkTime(ticks)),
        }
    }

    fn past_horizon<T>(&mut self, field: JsonField) -> Option<T> {
        let value = field.value.describe();
        let horizon = self.timescale.horizon_in_words();
        let cause = message![
            Message::setting(field.name),
            format!(" has {value}, which is past the horizon's limit of {horizon}")
        ];
        self.refuse(Code::Limit, cause, "Give a smaller value");
        None
    }

    /// One day's shifts, put in order.
    pub fn shifts(&mut self, field: Option<JsonField<'t>>) -> Vec<Shift> {
        let mut shifts: Vec<Shift> = self.list(field).filter_map(|shift| self.shift(shift)).collect();
        shifts.sort_unstable();
        if let Some(field) = field
            && shifts.windows(2).any(|pair| pair[0].closes > pair[1].opens)
        {
            let cause = message!["the shifts of ", Message::setting(field.name), " overlap"];
            self.refuse(Code::Calendar, cause, "Merge them into one");
            shifts.truncate(1);
        }
        shifts
    }

    fn shift(&mut self, field: JsonField) -> Option<Shift> {
        let ends = field.value.text().and_then(|text| text.split_once(['-', '–']));
        match ends.and_then(|(opens, closes)| parse_time(opens).zip(parse_time(closes))) {
            Some((opens, closes)) if opens < closes => Some(Shift { opens, closes }),
            Some(_) => {
                self.expect(field, "a shift that ends after it starts; a night shift is two, split at \"24:00\"")
            }
            None => self.expect(field, "a shift such as \"08:00-12:00\""),
        }
    }
}
