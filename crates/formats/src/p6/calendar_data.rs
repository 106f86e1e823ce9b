//! The field `clndr_data`: a tree of nodes `(0||NAME(key|value|...)(CHILDREN))`.

use crate::importer::{tidy_shifts, tidy_week};
use crate::loose;
use model::*;
use std::fmt::Write;

/// 30 December 1899, from which exceptions count their days.
const DAY_ZERO: i64 = -25_569;

#[derive(Clone, Default)]
pub struct Hours {
    /// `None` if the field does not say.
    pub week: Option<[Vec<Shift>; 7]>,
    pub exceptions: Vec<CalendarException>,
    /// The parts that could not be read.
    pub unreadable: Vec<String>,
}

type Times = Vec<(u16, u16)>;

pub fn parse(data: &str) -> Hours {
    let mut week = None::<[Times; 7]>;
    let mut days = Vec::<(Option<Day>, Times)>::new();
    let mut unreadable = Vec::new();
    // The names of the nodes that are open, each with the count of brackets around it.
    let mut path = Vec::<(&str, usize)>::new();
    let mut depth = 0;
    let mut pieces = data.split_inclusive(['(', ')']).peekable();
    while let Some(piece) = pieces.next() {
        if piece.ends_with(')') {
            path.pop_if(|&mut (_, around)| around == depth);
            depth = depth.saturating_sub(1);
            continue;
        }
        let Some((_, name)) = piece.trim_end_matches('(').split_once("||") else {
            depth += 1;
            continue;
        };
        let fields = pieces.next_if(|fields| fields.ends_with(')')).unwrap_or("").trim_end_matches(')');
        let field = |key: &str| {
            let mut parts = fields.split('|').map(str::trim);
            std::iter::from_fn(|| parts.next().zip(parts.next())).find(|pair| pair.0 == key).map(|pair| pair.1)
        };
        let mut shift = || {
            let times = field("s").and_then(loose::time).zip(field("f").and_then(loose::time));
            if times.is_none() {
                unreadable.push(fields.to_string());
            }
            times
        };
        path.push((name.trim(), depth));
        match path[path.len().saturating_sub(3)..] {
            [.., ("DaysOfWeek", _)] => week = Some(Default::default()),
            [("DaysOfWeek", _), (day @ ("1" | "2" | "3" | "4" | "5" | "6" | "7"), _), _] => {
                let monday_first = (usize::from(day.as_bytes()[0] - b'1') + 6) % 7;
                week.get_or_insert_default()[monday_first].extend(shift());
            }
            [.., ("Exceptions", _), _] => {
                let day = field("d")
                    .and_then(loose::number)
                    .filter(|day| (2.0..2.9e6).contains(day))
                    .map(|day| Day(day as i64 + DAY_ZERO));
                if day.is_none() {
                    unreadable.push(fields.to_string());
                }
                days.push((day, Vec::new()));
            }
            [("Exceptions", _), _, _] => {
                if let Some((_, times)) = days.last_mut() {
                    times.extend(shift());
                }
            }
            _ => {}
        }
    }
    if depth > 0
        || week.is_none() && days.is_empty() && data.contains(char::is_alphanumeric) && !data.contains("CalendarData")
    {
        unreadable.push(data.chars().rev().take(40).collect::<Vec<_>>().into_iter().rev().collect());
    }
    let exception = |(day, times): (Option<Day>, Times)| {
        Some(CalendarException { from: day?, to: day?, hours: tidy_shifts(times).0 })
    };
    Hours { week: week.map(tidy_week), exceptions: days.into_iter().filter_map(exception).collect(), unreadable }
}

/// P6 wants one exception for each day.
pub fn days_of(calendar: &Calendar, horizon: Instant) -> impl Iterator<Item = (Day, Vec<Shift>)> {
    let first = Day(horizon.day().0 - 2 * i64::from(limits::HORIZON_YEARS) * 366).max(Day(DAY_ZERO + 2));
    calendar.disjoint_exceptions().into_iter().flat_map(move |run| {
        (run.from.max(first).0..=run.to.min(horizon.day()).0).map(move |day| (Day(day), run.hours.clone()))
    })
}

/// The week has Monday first.
pub fn write(week: Option<&[Vec<Shift>; 7]>, exceptions: impl Iterator<Item = (Day, Vec<Shift>)>) -> String {
    let time = |minute: u16| format!("{:02}:{:02}", minute / 60 % 24, minute % 60);
    let shifts = |shifts: &[Shift]| {
        shifts
            .iter()
            .enumerate()
            .map(|(nth, shift)| format!("(0||{nth}(s|{}|f|{})())", time(shift.opens), time(shift.closes)))
            .collect::<String>()
    };
    let mut data = String::from("(0||CalendarData()(");
    if let Some(week) = week {
        let days = (0..7).map(|day| format!("(0||{}()({}))", day + 1, shifts(&week[(day + 6) % 7])));
        _ = write!(data, "(0||DaysOfWeek()({}))", days.collect::<String>());
    }
    data += "(0||VIEW(ShowTotal|Y)())(0||Exceptions()(";
    for (nth, (day, hours)) in exceptions.enumerate() {
        _ = write!(data, "(0||{nth}(d|{})({}))", day.0 - DAY_ZERO, shifts(&hours));
    }
    data + "))))"
}
