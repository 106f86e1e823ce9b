//! Calendars as the user gives them, and clocks: their prefix sums of working time.
//!
//! A clock holds one repeating pattern per run of like days, so its size follows the number of
//! exceptions and never the length of the project.

use crate::{CalendarId, Day, IdVec, Instant, MINUTES_PER_DAY, Project, Span, WorkTime};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

/// Working minutes `opens..closes` of one day.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Shift {
    pub opens: u16,
    pub closes: u16,
}

impl Shift {
    pub const ALL_DAY: Self = Self { opens: 0, closes: MINUTES_PER_DAY as u16 };
}

/// Other hours on the days `from..=to`. Where exceptions overlap, the one listed last holds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CalendarException {
    pub from: Day,
    pub to: Day,
    pub hours: Vec<Shift>,
}

/// Each day's shifts are in order and do not overlap.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Calendar {
    pub id: String,
    pub name: Option<String>,
    /// Monday first.
    pub week: [Vec<Shift>; 7],
    pub exceptions: Vec<CalendarException>,
}

impl Calendar {
    /// Monday to Friday, 08:00-12:00 and 13:00-17:00.
    pub fn office() -> Self {
        let hours = |opens: u16, closes: u16| Shift { opens: opens * 60, closes: closes * 60 };
        let week = std::array::from_fn(|day| if day < 5 { vec![hours(8, 12), hours(13, 17)] } else { Vec::new() });
        Self { id: String::new(), name: None, week, exceptions: Vec::new() }
    }

    pub fn round_the_clock() -> Self {
        Self { week: std::array::from_fn(|_| vec![Shift::ALL_DAY]), ..Self::office() }
    }

    /// How the id of a calendar for elapsed durations and lags begins.
    pub const ELAPSED: &str = "elapsed";

    pub fn label(&self) -> &str {
        self.name.as_deref().unwrap_or(&self.id)
    }

    pub fn is_elapsed(&self) -> bool {
        self.id.starts_with(Self::ELAPSED) && self.never_rests()
    }

    pub fn never_rests(&self) -> bool {
        self.works_as(&Self::round_the_clock())
    }

    pub fn has_no_work(&self) -> bool {
        self.week.iter().all(Vec::is_empty) && self.exceptions.iter().all(|exception| exception.hours.is_empty())
    }

    /// Whether the two are written alike, but for their ids and names.
    pub fn works_as(&self, other: &Self) -> bool {
        self.week == other.week && self.exceptions == other.exceptions
    }

    pub fn usual_hours(&self, day: Day) -> &[Shift] {
        &self.week[day.weekday()]
    }

    /// The exceptions as they take effect: in order, and with no day in two of them.
    pub fn disjoint_exceptions(&self) -> Vec<CalendarException> {
        let turns = self.turns();
        let run = |pair: &[(Day, Option<usize>)]| {
            Some(CalendarException {
                from: pair[0].0,
                to: Day(pair[1].0.0 - 1),
                hours: self.exceptions[pair[0].1?].hours.clone(),
            })
        };
        turns.windows(2).filter_map(run).collect()
    }

    /// Each day on which another exception, or the usual week, takes over.
    fn turns(&self) -> Vec<(Day, Option<usize>)> {
        let exceptions = self.exceptions.iter().enumerate().filter(|(_, exception)| exception.from <= exception.to);
        let mut changes: Vec<_> =
            exceptions.flat_map(|(nth, exception)| [(exception.from, nth), (Day(exception.to.0 + 1), nth)]).collect();
        changes.sort_unstable();
        let mut in_force = BTreeSet::new();
        let turn = |same_day: &[(Day, usize)]| {
            for (_, exception) in same_day {
                if !in_force.remove(exception) {
                    in_force.insert(*exception);
                }
            }
            (same_day[0].0, in_force.last().copied())
        };
        changes.chunk_by(|a, b| a.0 == b.0).map(turn).collect()
    }
}

/// 5 January 1970, from which patterns repeat.
const A_MONDAY: i64 = 4 * MINUTES_PER_DAY;

#[derive(Clone, Debug)]
struct PatternShift {
    opens: i64,
    length: i64,
    worked_before: i64,
}

/// Shifts that repeat for ever, every day or every week.
#[derive(Clone, Debug)]
struct Pattern {
    period: i64,
    worked_per_period: i64,
    shifts: Vec<PatternShift>,
}

impl Pattern {
    fn new(days: &[Vec<Shift>]) -> Self {
        let mut pattern = Self { period: 0, worked_per_period: 0, shifts: Vec::new() };
        for day in days {
            for shift in day {
                let (opens, length) = (pattern.period + i64::from(shift.opens), i64::from(shift.closes - shift.opens));
                pattern.shifts.push(PatternShift { opens, length, worked_before: pattern.worked_per_period });
                pattern.worked_per_period += length;
            }
            pattern.period += MINUTES_PER_DAY;
        }
        pattern
    }

    fn worked(&self, minute: i64) -> i64 {
        let (periods, within) =
            ((minute - A_MONDAY).div_euclid(self.period), (minute - A_MONDAY).rem_euclid(self.period));
        let opened = &self.shifts[..self.shifts.partition_point(|shift| shift.opens < within)];
        let part = opened.last().map_or(0, |shift| shift.worked_before + shift.length.min(within - shift.opens));
        periods * self.worked_per_period + part
    }

    /// The working minute that has `worked` before it; the pattern must have working time.
    fn minute(&self, worked: i64) -> i64 {
        let (periods, within) = (worked.div_euclid(self.worked_per_period), worked.rem_euclid(self.worked_per_period));
        let shift = &self.shifts[self.shifts.partition_point(|shift| shift.worked_before <= within) - 1];
        A_MONDAY + periods * self.period + shift.opens + within - shift.worked_before
    }
}

/// A run of days under one pattern, up to the next stretch.
#[derive(Clone, Debug)]
struct Stretch {
    from: i64,
    worked_before: i64,
    pattern: usize,
    /// The clock's reading less the pattern's.
    offset: i64,
}

/// Converts between instants and the working time that has passed by then. Only differences
/// between readings mean anything.
#[derive(Clone, Debug)]
pub struct Clock {
    patterns: Vec<Pattern>,
    /// Empty when every tick is worked.
    stretches: Vec<Stretch>,
}

impl Clock {
    /// Every tick is worked, so readings are instants.
    pub const ALWAYS: Self = Self { patterns: Vec::new(), stretches: Vec::new() };

    pub fn new(calendar: &Calendar) -> Self {
        let of_exceptions = calendar.exceptions.iter().map(|exception| std::slice::from_ref(&exception.hours));
        let patterns: Vec<Pattern> = [&calendar.week[..]].into_iter().chain(of_exceptions).map(Pattern::new).collect();
        let mut stretches = vec![Stretch { from: i64::MIN, worked_before: i64::MIN, pattern: 0, offset: 0 }];
        for (day, exception) in calendar.turns() {
            let (from, pattern) = (day.midnight().0, exception.map_or(0, |nth| nth + 1));
            let previous = &stretches[stretches.len() - 1];
            let worked_before = patterns[previous.pattern].worked(from) + previous.offset;
            stretches.push(Stretch {
                from,
                worked_before,
                pattern,
                offset: worked_before - patterns[pattern].worked(from),
            });
        }
        Self { patterns, stretches }
    }

    /// The working time before `instant`.
    #[inline]
    pub fn worked(&self, instant: Instant) -> WorkTime {
        if self.stretches.is_empty() { WorkTime(instant.0) } else { self.worked_in_shifts(instant) }
    }

    /// The working instant with `worked` before it: Monday 08:00. [`Instant::NEVER`] if the calendar runs out.
    #[inline]
    pub fn start_at(&self, worked: WorkTime) -> Instant {
        if self.stretches.is_empty() { Instant(worked.0) } else { self.start_in_shifts(worked) }
    }

    /// The first instant with `worked` before it: Friday 17:00.
    #[inline]
    pub fn finish_at(&self, worked: WorkTime) -> Instant {
        self.start_at(worked - WorkTime::TICK).next()
    }

    /// The instant at which `work`, of either sign, has been counted off from `instant`.
    #[inline]
    pub fn after(&self, instant: Instant, work: WorkTime) -> Instant {
        match work.0 {
            0 => instant,
            1.. => self.finish_at(self.worked(instant) + work),
            _ => self.start_at(self.worked(instant) + work),
        }
    }

    pub fn between(&self, from: Instant, to: Instant) -> WorkTime {
        self.worked(to) - self.worked(from)
    }

    /// Whether no working time lies between the two starts, nor between the two finishes.
    pub fn agrees(&self, a: Span, b: Span) -> bool {
        self.worked(a.start) == self.worked(b.start) && self.worked(a.finish) == self.worked(b.finish)
    }

    /// `instant` itself if it is worked, otherwise the next one that is.
    pub fn next_working(&self, instant: Instant) -> Instant {
        self.start_at(self.worked(instant))
    }

    fn worked_in_shifts(&self, instant: Instant) -> WorkTime {
        let stretch = &self.stretches[self.stretches.partition_point(|stretch| stretch.from <= instant.0) - 1];
        WorkTime(self.patterns[stretch.pattern].worked(instant.0) + stretch.offset)
    }

    fn start_in_shifts(&self, worked: WorkTime) -> Instant {
        let following = self.stretches.partition_point(|stretch| stretch.worked_before <= worked.0);
        let stretch = &self.stretches[following - 1];
        match &self.patterns[stretch.pattern] {
            Pattern { worked_per_period: 0, .. } if following == self.stretches.len() => Instant::NEVER,
            Pattern { worked_per_period: 0, .. } => Instant::DAWN,
            pattern => Instant(pattern.minute(worked.0 - stretch.offset)).clamp(Instant::DAWN, Instant::NEVER),
        }
    }
}

/// The clock of each of a project's calendars.
#[derive(Clone, Debug)]
pub struct Clocks {
    named: IdVec<CalendarId, Clock>,
    project: Clock,
}

impl Clocks {
    pub fn new(project: &Project) -> Self {
        let dated = project.timescale.is_dated();
        let main = if dated { Clock::new(&project.main_calendar()) } else { Clock::ALWAYS };
        Self { named: project.calendars.map(Clock::new), project: main }
    }

    /// With no calendar named, the project's.
    #[inline]
    pub fn of(&self, calendar: Option<CalendarId>) -> &Clock {
        calendar.map_or(&self.project, |calendar| &self.named[calendar])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    fn hours() -> impl Strategy<Value = Vec<Shift>> {
        prop::collection::btree_set(0..=24u16, 0..6).prop_map(|edges| {
            let edges: Vec<u16> = edges.into_iter().map(|hour| hour * 60).collect();
            edges.chunks_exact(2).map(|pair| Shift { opens: pair[0], closes: pair[1] }).collect()
        })
    }

    fn calendar() -> impl Strategy<Value = Calendar> {
        let exception = (-9..9i64, 0..5i64, hours()).prop_map(|(from, days, hours)| CalendarException {
            from: Day(from),
            to: Day(from + days),
            hours,
        });
        (prop::array::uniform7(hours()), prop::collection::vec(exception, 0..4))
            .prop_map(|(week, exceptions)| Calendar { week, exceptions, ..Calendar::office() })
    }

    fn is_worked(calendar: &Calendar, instant: Instant) -> bool {
        let (day, minute) = (instant.day(), instant.0.rem_euclid(MINUTES_PER_DAY) as u16);
        let exception = calendar.exceptions.iter().rfind(|exception| (exception.from..=exception.to).contains(&day));
        let usual = &calendar.week[day.date().weekday().to_monday_zero_offset() as usize];
        exception.map_or(usual, |exception| &exception.hours).iter().any(|s| (s.opens..s.closes).contains(&minute))
    }

    proptest! {
        #![proptest_config(test_random::seeded(48))]

        #[test]
        fn a_clock_counts_like_someone_ticking_off_each_minute(calendar in calendar()) {
            let clock = Clock::new(&calendar);
            let minutes = (-15 * MINUTES_PER_DAY..15 * MINUTES_PER_DAY).map(Instant);
            let mut count = clock.worked(Instant(-15 * MINUTES_PER_DAY));
            for minute in minutes {
                prop_assert_eq!(clock.worked(minute), count);
                if is_worked(&calendar, minute) {
                    prop_assert_eq!(clock.start_at(count), minute);
                    count += WorkTime::TICK;
                    prop_assert_eq!(clock.finish_at(count), minute.next());
                }
            }
        }
    }

    #[test]
    fn a_calendar_that_runs_out_never_starts_again() {
        let only_day = CalendarException { from: Day(3), to: Day(3), hours: vec![Shift { opens: 0, closes: 60 }] };
        let clock =
            Clock::new(&Calendar { week: Default::default(), exceptions: vec![only_day], ..Calendar::office() });
        assert_eq!(clock.next_working(Instant(0)), Day(3).midnight());
        assert_eq!(clock.next_working(Day(4).midnight()), Instant::NEVER);
        assert_eq!(clock.after(Instant(0), -WorkTime::TICK), Instant::DAWN);
    }
}
