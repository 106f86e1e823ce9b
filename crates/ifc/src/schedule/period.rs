//! An `IfcWorkTime`: some hours, on the days of a recurrence pattern or of a range of dates.

use super::times::instant;
use crate::step::Entity;
use formats::loose;
use formats::recurrence::{InMonth, Rule};
use model::*;

/// The days of a rule are written out for about 30 years each side of the project's start.
const DAYS_WRITTEN_OUT: i64 = 30 * 366;
const ENDLESS: Day = Day(1 << 40);
/// Weekdays are masks, with Sunday as 1.
const EVERY_DAY: u8 = 0x7f;
const MONDAY_TO_FRIDAY: u8 = 0x3e;

pub fn last_written_out(start: Day) -> Day {
    Day(start.0 + DAYS_WRITTEN_OUT)
}

pub struct Period {
    pub from: Day,
    pub to: Day,
    pub hours: Vec<(u16, u16)>,
    /// `None` if it has every day from `from` to `to`.
    pattern: Option<Pattern>,
    /// The first day that is written out.
    first: Day,
    is_dated: bool,
}

/// An `IfcRecurrencePattern`: the days of its rules, thinned to one step in each interval.
struct Pattern {
    rules: Vec<Rule>,
    step: Step,
    interval: i64,
}

#[derive(Clone, Copy)]
enum Step {
    /// Each day that the rules give.
    Day,
    Month,
    Year,
}

impl Period {
    /// A pattern with no first day counts from `start`, the project's.
    pub fn read(record: &Entity, start: Day, notes: &mut Notes) -> Self {
        let [from, to] = [4, 5].map(|at| instant(record, at, notes).map(Instant::day));
        let earliest = Day(start.0 - DAYS_WRITTEN_OUT);
        let Some(pattern) = record.entity(3) else {
            let is_dated = from.or(to).is_some();
            let (from, to) = (from.or(to).unwrap_or(start), to.or(from).unwrap_or(start));
            return Self { from, to, hours: Vec::new(), pattern: None, first: from.max(earliest), is_dated };
        };
        let ends = |period: &Entity| Some((loose::time(&period.text(0)?)?, loose::time(&period.text(1)?)?));
        let to = to.unwrap_or(ENDLESS);
        let from = from.unwrap_or(start.min(to));
        let hours = pattern.entities(7).iter().filter_map(ends).collect();
        let mut period =
            Self { from, to, hours, pattern: Some(Pattern::read(&pattern)), first: from.max(earliest), is_dated: true };
        let occurrences = pattern.get_int(6).and_then(|count| usize::try_from(count).ok()?.checked_sub(1));
        if let Some(last) = occurrences.and_then(|passed| period.days(last_written_out(start)).get(passed).copied()) {
            period.to = last;
        }
        period
    }

    pub fn recurs(&self) -> bool {
        self.pattern.is_some()
    }

    pub fn names_days(&self) -> bool {
        self.is_dated && self.from <= self.to && self.pattern.as_ref().is_none_or(|pattern| !pattern.rules.is_empty())
    }

    /// Its weekdays as a mask, if they are the same every week.
    pub fn weekdays(&self) -> Option<u8> {
        match self.pattern.as_ref()? {
            Pattern { rules, interval: 1, .. } if let [Rule::Weekly { every: 1, weekdays }] = rules[..] => {
                Some(weekdays)
            }
            _ => None,
        }
    }

    /// Whether it is the same every week, and never ends.
    pub fn is_lasting_week(&self) -> bool {
        self.to == ENDLESS && self.weekdays().is_some()
    }

    /// Its days up to `last`, in order.
    pub fn days(&self, last: Day) -> Vec<Day> {
        const MONDAY: i64 = 1;
        let (first, last) = (self.first, self.to.min(last));
        let Some(Pattern { rules, step, interval }) = &self.pattern else {
            return (first.0..=last.0).map(Day).collect();
        };
        let mut days = Vec::new();
        for &rule in rules {
            // Unlike MS Project, IFC has nothing in place of a day that a month lacks.
            let is_named = |day: &Day| match rule {
                Rule::Monthly { day: InMonth::Numbered(number), .. }
                | Rule::Yearly { day: InMonth::Numbered(number), .. } => i64::from(day.date().day()) == number,
                _ => true,
            };
            days.extend(rule.days(first, last, MONDAY).filter(is_named));
        }
        days.sort_unstable();
        days.dedup();
        let year = |day: Day| i64::from(day.date().year());
        let month = |day: Day| 12 * year(day) + i64::from(day.date().month());
        let steps = |nth: i64, day: Day| match step {
            Step::Day => nth,
            Step::Month => month(day) - month(self.from),
            Step::Year => year(day) - year(self.from),
        };
        (0..).zip(days).filter(|&(nth, day)| steps(nth, day) % interval == 0).map(|(_, day)| day).collect()
    }
}

impl Pattern {
    fn read(record: &Entity) -> Self {
        let listed = |at: usize, most: i64| -> Vec<i64> {
            (1..=most).filter(|&number| record.list(at).iter().any(|item| item.as_int() == Some(number))).collect()
        };
        // IFC counts weekdays from 1 for Monday.
        let each_weekday: Vec<u8> = listed(2, 7).iter().map(|weekday| 1 << (weekday % 7)).collect();
        let weekdays: u8 = each_weekday.iter().sum();
        let interval = record.get_int(5).unwrap_or(1).clamp(1, 10_000);
        let kind = record.get_enum(0).unwrap_or("");
        let days: Vec<InMonth> = match record.get_int(4) {
            Some(position @ (-5..=-1 | 1..=5)) if kind.ends_with("POSITION") => {
                each_weekday.iter().map(|&weekdays| InMonth::Positioned { weekdays, position }).collect()
            }
            _ => listed(1, 31).into_iter().map(InMonth::Numbered).collect(),
        };
        let each_week = |weekdays| vec![Rule::Weekly { every: 1, weekdays }];
        let (rules, step, interval) = match kind {
            "DAILY" | "BY_DAY_COUNT" => (each_week(EVERY_DAY), Step::Day, interval),
            "BY_WEEKDAY_COUNT" => {
                (each_week(if weekdays == 0 { MONDAY_TO_FRIDAY } else { weekdays }), Step::Day, interval)
            }
            "WEEKLY" if weekdays != 0 => (vec![Rule::Weekly { every: interval, weekdays }], Step::Day, 1),
            "MONTHLY_BY_DAY_OF_MONTH" | "MONTHLY_BY_POSITION" => {
                (days.into_iter().map(|day| Rule::Monthly { every: 1, day }).collect(), Step::Month, interval)
            }
            "YEARLY_BY_DAY_OF_MONTH" | "YEARLY_BY_POSITION" => {
                let in_month = |month: i64| days.iter().map(move |&day| Rule::Yearly { month: month - 1, day });
                (listed(3, 12).into_iter().flat_map(in_month).collect(), Step::Year, interval)
            }
            _ => (Vec::new(), Step::Day, 1),
        };
        Self { rules, step, interval }
    }
}
