//! The days on which a recurring exception falls.

use jiff::civil::Date;
use model::Day;

/// A day within a month.
#[derive(Clone, Copy)]
pub enum InMonth {
    /// A short month has its last day instead.
    Numbered(i64),
    /// The `nth` of the days whose weekdays are in the mask, from 0; the fifth is the last.
    Counted { weekdays: u8, nth: i64 },
    /// Among the days whose weekdays are in the mask, 1 is the first and -1 the last. A month may have no such day.
    Positioned { weekdays: u8, position: i64 },
}

/// Weekdays are masks, with Sunday as 1. Where rules clash, the later kind wins.
#[derive(Clone, Copy)]
pub enum Rule {
    Weekly {
        every: i64,
        weekdays: u8,
    },
    Monthly {
        every: i64,
        day: InMonth,
    },
    /// The month is counted from 0.
    Yearly {
        month: i64,
        day: InMonth,
    },
    Daily {
        every: i64,
    },
    /// Every day of its range.
    Block,
}

impl Rule {
    pub fn rank(self) -> u8 {
        match self {
            Self::Weekly { .. } => 0,
            Self::Monthly { .. } => 1,
            Self::Yearly { .. } => 2,
            Self::Daily { .. } => 3,
            Self::Block => 4,
        }
    }

    /// The rule's days from `from` to `to`, in order. Weeks begin on `first_weekday`, counted from Sunday.
    pub fn days(self, from: Day, to: Day, first_weekday: i64) -> Box<dyn Iterator<Item = Day>> {
        let month_of = |day: Day| i64::from(day.date().year()) * 12 + i64::from(day.date().month()) - 1;
        let within = move |day: &Day| (from..=to).contains(day);
        let monthly = |first: i64, every: i64, day: InMonth| {
            (first..=month_of(to)).step_by(every as usize).filter_map(move |month| day.of(month)).filter(within)
        };
        match self {
            Self::Block => Box::new((from.0..=to.0).map(Day)),
            Self::Daily { every } => Box::new((from.0..=to.0).step_by(every as usize).map(Day)),
            Self::Weekly { every, weekdays } => {
                let weeks =
                    (from.0 - (sunday_first(from) - first_weekday).rem_euclid(7)..=to.0).step_by(7 * every as usize);
                let weeks = weeks.take(if weekdays == 0 { 0 } else { usize::MAX });
                Box::new(
                    weeks
                        .flat_map(|week| (week..week + 7).map(Day))
                        .filter(move |day| within(day) && is_among(*day, weekdays)),
                )
            }
            // The count of months begins with the first that still has the day to come.
            Self::Monthly { every, day } => {
                Box::new(monthly(month_of(from) + i64::from(day.of(month_of(from)) < Some(from)), every, day))
            }
            Self::Yearly { month, day } => Box::new(monthly(month_of(from) / 12 * 12 + month, 12, day)),
        }
    }
}

fn sunday_first(day: Day) -> i64 {
    (day.weekday() as i64 + 1) % 7
}

fn is_among(day: Day, weekdays: u8) -> bool {
    weekdays >> sunday_first(day) & 1 == 1
}

impl InMonth {
    /// `month` is counted from the year 0.
    fn of(self, month: i64) -> Option<Day> {
        let first = Date::new((month / 12).try_into().ok()?, (month % 12 + 1) as i8, 1).ok()?;
        let mut days = (Day::of(first).0..=Day::of(first.last_of_month()).0).map(Day);
        match self {
            Self::Numbered(number) => days.take(number.clamp(1, 31) as usize).last(),
            Self::Counted { weekdays, nth: nth @ 0..4 } => {
                days.filter(|&day| is_among(day, weekdays)).nth(nth as usize)
            }
            Self::Counted { weekdays, .. } => days.rfind(|&day| is_among(day, weekdays)),
            Self::Positioned { weekdays, position } => {
                let mut days = days.filter(|&day| is_among(day, weekdays));
                let passed = usize::try_from(position.unsigned_abs().checked_sub(1)?).ok()?;
                if position > 0 { days.nth(passed) } else { days.nth_back(passed) }
            }
        }
    }
}
