//! Numbers, dates and times as tools and people write them. Nothing is ever made up: what cannot be read is `None`.

use jiff::civil::Date;
use model::*;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

impl Keyword for DateOrder {
    const WORDS: &'static [(&'static str, Self)] = &[("dmy", Self::DayFirst), ("mdy", Self::MonthFirst)];
}

/// Reads a number with a decimal point or comma. Where there are both, the other one groups thousands.
pub fn number(text: &str) -> Option<f64> {
    let plain = text.trim().parse().ok().or_else(|| {
        let digits = text.replace([' ', '\u{a0}', '\u{202f}', '\''], "").replace('−', "-");
        let grouping = if digits.rfind(',') > digits.rfind('.') { '.' } else { ',' };
        digits.replace(grouping, "").replace(',', ".").parse().ok()
    });
    plain.filter(|number: &f64| number.is_finite())
}

/// `8:00`, `08:00:00.000` or `5:00 PM`, in minutes up to 24:00. A zone after it is ignored.
pub fn time(text: &str) -> Option<u16> {
    let text = text.trim();
    let (clock, rest) = text.split_at(
        text.find(|letter: char| !letter.is_ascii_digit() && !matches!(letter, ':' | '.' | ',')).unwrap_or(text.len()),
    );
    let mut parts = clock.split(':');
    let hour: u16 = parts.next()?.parse().ok()?;
    let minute = parts.next().map(str::parse::<u16>);
    let seconds = parts.next().map_or(Some(0.0), number)?;
    let rest = rest.trim().replace('.', "").to_ascii_lowercase();
    let hour = match rest.as_str() {
        "am" | "a" | "pm" | "p" if hour <= 12 => hour % 12 + if rest.starts_with('p') { 12 } else { 0 },
        _ if minute.is_some() && (matches!(rest.as_str(), "" | "z" | "utc") || rest.starts_with(['+', '-'])) => hour,
        _ => return None,
    };
    let minute = minute.unwrap_or(Ok(0)).ok().filter(|&minute| minute < 60 && hour <= 24 && seconds < 61.0)?;
    Some(hour * 60 + minute + u16::from(seconds >= 30.0)).filter(|&total| i64::from(total) <= MINUTES_PER_DAY)
}

/// A date as it is written, which may be read in two ways.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WrittenDate {
    /// The day that it means in each [`DateOrder`]. At least one of the two is a date.
    days: [Option<Day>; 2],
    pub minute: Option<u16>,
    /// No country puts the month first between full stops.
    pub is_dotted: bool,
}

impl WrittenDate {
    pub fn day(self, order: Option<DateOrder>) -> Option<Day> {
        match order {
            Some(order) => self.days[order as usize],
            None if self.is_ambiguous() && !self.is_dotted => None,
            None => self.days[0].or(self.days[1]),
        }
    }

    pub fn is_ambiguous(self) -> bool {
        matches!(self.days, [Some(one), Some(other)] if one != other)
    }

    /// The order of day and month, if only one of the two orders gives a date.
    pub fn proves(self) -> Option<DateOrder> {
        match self.days {
            [Some(_), None] => Some(DateOrder::DayFirst),
            [None, Some(_)] => Some(DateOrder::MonthFirst),
            _ => None,
        }
    }

    pub fn of(day: Day, minute: Option<u16>) -> Self {
        Self { days: [Some(day); 2], minute, is_dotted: false }
    }
}

/// How their names begin in English, German, French, Spanish, Italian, Dutch, Portuguese and Russian.
const MONTHS: [&str; 12] = [
    "jan jän ene gen янв",
    "feb fév fev фев",
    "mar mär mrz maa mrt мар",
    "apr avr abr апр",
    "may mai mag mei мая май",
    "jun juin giu июн",
    "jul juil lug июл",
    "aug aoû aou ago авг",
    "sep set сен",
    "oct okt ott out окт",
    "nov ноя",
    "dec dez déc dic дек",
];
const WEEKDAYS: [&str; 7] = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

fn day_of(year: u32, month: u32, day: u32) -> Option<Day> {
    let year = match year {
        0..70 => year + 2000,
        70..100 => year + 1900,
        _ => year,
    };
    Date::new(i16::try_from(year).ok().filter(|&year| year >= 1900)?, month.try_into().ok()?, day.try_into().ok()?)
        .ok()
        .map(Day::of)
}

/// Reads `2027-3-1 8:00`, `20270301`, `Mon 3/22/27`, `22.03.2027`, `01-Mar-27`, `March 1st, 2027 5:00 PM` and such.
pub fn date(text: &str) -> Option<WrittenDate> {
    let text = text.trim();
    if text.len() >= 80 {
        return None;
    }
    let clock_at =
        text.find(':').map(|colon| text[..colon].trim_end_matches(|letter: char| letter.is_ascii_digit()).len());
    let (day, minute) = match clock_at {
        Some(at) => (text[..at].trim_end_matches(['T', 't']), Some(time(&text[at..])?)),
        None => (text, None),
    };
    let runs = |is_part: fn(char) -> bool| day.split(move |letter| !is_part(letter)).filter(|run| !run.is_empty());
    let digits: smallvec::SmallVec<[&str; 3]> = runs(|letter| letter.is_ascii_digit()).collect();
    let numbers: smallvec::SmallVec<[u32; 3]> = digits.iter().map(|run| run.parse().ok()).collect::<Option<_>>()?;
    if digits.iter().any(|run| run.len() > 2 && run.starts_with("00")) {
        return None;
    }
    let words: Vec<String> = runs(char::is_alphabetic).map(str::to_lowercase).collect();
    let sure = |day: Option<Day>| Some(WrittenDate::of(day?, minute));
    let is_year = |nth: usize| digits[nth].len() == 4;
    let is_year_like = |nth: usize| matches!(digits[nth].len(), 2 | 4);
    match numbers[..] {
        [whole] if digits[0].len() == 8 && words.is_empty() => {
            sure(day_of(whole / 10_000, whole / 100 % 100, whole % 100))
        }
        [first, second] => {
            let month =
                |word: &String| MONTHS.iter().position(|names| names.split(' ').any(|name| word.starts_with(name)));
            let month = words.iter().rev().find_map(month)? as u32 + 1;
            if is_year(0) {
                sure(day_of(first, month, second))
            } else if is_year_like(1) {
                sure(day_of(second, month, first))
            } else {
                None
            }
        }
        _ if words.len() > 3 => None,
        [year, month, day] if is_year(0) => sure(day_of(year, month, day)),
        [first, second, year] if is_year_like(2) && words.len() <= 1 => {
            let days = [day_of(year, second, first), day_of(year, first, second)];
            let weekday = words.first().and_then(|word| WEEKDAYS.iter().position(|name| word.starts_with(name)));
            let by_weekday = days.map(|day| day.filter(|day| Some(day.weekday()) == weekday));
            let days = if by_weekday == [None; 2] { days } else { by_weekday };
            (days != [None; 2]).then_some(WrittenDate { days, minute, is_dotted: day.matches('.').count() >= 2 })
        }
        _ => None,
    }
}

fn digits(bytes: &[u8]) -> Option<u32> {
    bytes.iter().try_fold(0, |number, &byte| Some(number * 10 + char::from(byte).to_digit(10)?))
}

/// Reads a field that holds an instant. A date with no time is its midnight.
pub fn instant(text: &str, order: Option<DateOrder>) -> Option<Instant> {
    // This is a fast path for the spelling of P6 and MS Project, since a large file has a million such dates.
    if let &[y0, y1, y2, y3, b'-', m0, m1, b'-', d0, d1, b' ' | b'T', h0, h1, b':', n0, n1, ref seconds @ ..] =
        text.as_bytes()
        && matches!(seconds, [] | b":00")
        && let [Some(year @ 1900..), Some(month), Some(day), Some(hour @ 0..24), Some(minute @ 0..60)] =
            [&[y0, y1, y2, y3][..], &[m0, m1], &[d0, d1], &[h0, h1], &[n0, n1]].map(digits)
    {
        return Some(day_of(year, month, day)?.at((hour * 60 + minute) as u16));
    }
    let written = date(text)?;
    Some(written.day(order).or(written.day(None))?.at(written.minute.unwrap_or(0)))
}

/// A day that the user gives as an option.
pub fn typed_day(text: &str) -> Result<Day, String> {
    date(text).and_then(|written| written.day(None)).ok_or_else(|| "give a date such as 2027-03-01".into())
}

pub fn day_in_order(text: &str, order: DateOrder) -> Option<Day> {
    date(text)?.day(Some(order))
}

/// `PT40H0M0S`, in minutes. MS Project puts a minus sign anywhere in it.
pub fn iso_duration(text: &str, minutes_per_day: f64) -> Option<f64> {
    let sign = if text.contains('-') { -1.0 } else { 1.0 };
    let text = text.trim().replace('-', "").to_ascii_uppercase();
    let mut minutes = 0.0;
    let mut is_time = false;
    for part in text
        .strip_prefix('P')
        .filter(|rest| rest.len() > 1)?
        .split_inclusive(|letter: char| letter.is_ascii_alphabetic())
    {
        let amount = part.trim_end_matches(|letter: char| letter.is_ascii_alphabetic());
        let unit = match (&part[amount.len()..], is_time) {
            ("T", _) => {
                is_time = true;
                continue;
            }
            ("H", _) => 60.0,
            ("M", true) => 1.0,
            ("S", _) => 1.0 / 60.0,
            ("D", _) => minutes_per_day,
            ("W", _) => 5.0 * minutes_per_day,
            ("Y" | "M", _) if number(amount)? == 0.0 => 0.0,
            _ => return None,
        };
        minutes += number(amount)? * unit;
    }
    Some(sign * minutes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_instant_in_many_spellings() {
        for text in [
            "2027-03-22 17:05",
            "2027-3-22T17:5:00.000",
            "2027/03/22 17:05:00Z",
            "2027-03-22T17:05:00+02:00",
            "22.03.2027 17:05",
            "Mon 3/22/27 5:05 PM",
            "22-Mar-27 17:05",
            "March 22nd, 2027 5:05 p.m.",
            "22. März 2027 17:04:59",
            "22 марта 2027 17:05",
        ] {
            assert_eq!(instant(text, None).map(Instant::iso_text).as_deref(), Some("2027-03-22T17:05"), "{text}");
        }
    }

    #[test]
    fn no_date_is_made_up() {
        for text in [
            "",
            "soon",
            "2027-02-30",
            "3/22",
            "Mar 2027",
            "04/05/2027",
            "2027-03-22 25:00",
            "1.2.3",
            "0001-01-01T00:00:00",
            "é:",
        ] {
            assert_eq!(instant(text, None), None, "{text}");
        }
    }

    #[test]
    fn a_weekday_tells_day_from_month() {
        assert_eq!(date("Tue 4/5/27").unwrap().proves(), Some(DateOrder::DayFirst));
        assert_eq!(date("Mon 4/5/27").unwrap().proves(), Some(DateOrder::MonthFirst));
    }

    #[test]
    fn numbers_and_durations_in_either_decimal_sign() {
        let read = ["1,5", " 1.5", "1.234,5", "1,234.5", "1 234,5", "1e3", "", "NaN", "1,2,3"].map(number);
        assert_eq!(read, [Some(1.5), Some(1.5), Some(1234.5), Some(1234.5), Some(1234.5), Some(1e3), None, None, None]);
        let read = ["PT7H30M0S", "PT-8H0M0S", "P1DT0,5H", "PT", "8"].map(|text| iso_duration(text, 480.0));
        assert_eq!(read, [Some(450.0), Some(-480.0), Some(510.0), None, None]);
    }
}
