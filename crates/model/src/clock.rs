//! Clocks, which are the prefix sums of a calendar's working time.
//!
//! A clock holds one repeating pattern per run of like days, so its size follows the number of
//! exceptions and never the length of the project.

use crate::{Calendar, Instant, MINUTES_PER_DAY, Shift, Span, Starts, WorkTime};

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
                let opens = pattern.period + i64::from(shift.opens);
                let length = i64::from(shift.closes - shift.opens);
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

    /// When the shift that holds a working minute opens, and when it closes.
    fn shift_at(&self, minute: i64) -> (i64, i64) {
        let within = (minute - A_MONDAY).rem_euclid(self.period);
        let shift = &self.shifts[self.shifts.partition_point(|shift| shift.opens <= within) - 1];
        let opens = minute - within + shift.opens;
        (opens, opens + shift.length)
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
    /// There are no stretches when every tick is worked.
    stretches: Vec<Stretch>,
}

impl Clock {
    /// Every tick is worked, so readings are instants.
    pub const ALWAYS: Self = Self { patterns: Vec::new(), stretches: Vec::new() };

    pub fn new(calendar: &Calendar) -> Self {
        let of_exceptions = calendar.exceptions.iter().map(|exception| std::slice::from_ref(&exception.hours));
        let patterns: Vec<Pattern> = [&calendar.week[..]].into_iter().chain(of_exceptions).map(Pattern::new).collect();
        let mut stretches = vec![Stretch { from: i64::MIN, worked_before: i64::MIN, pattern: 0, offset: 0 }];
        for (day, exception) in calendar.changeovers() {
            let from = day.midnight().0;
            let pattern = exception.map_or(0, |nth| nth + 1);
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

    /// The first reading from `worked` on at which a task may start.
    #[inline]
    pub fn next_opening(&self, worked: WorkTime, starts: Starts) -> WorkTime {
        match self.between_openings(worked, starts) {
            Some((last, next)) if last < worked => next,
            _ => worked,
        }
    }

    /// The last reading up to `worked` at which a task may start.
    #[inline]
    pub fn last_opening(&self, worked: WorkTime, starts: Starts) -> WorkTime {
        self.between_openings(worked, starts).map_or(worked, |(last, _)| last)
    }

    /// The readings at which the shift or the day that holds `worked` opens and closes. It is `None` if a task may start
    /// at any time, or the calendar has run out.
    #[inline]
    fn between_openings(&self, worked: WorkTime, starts: Starts) -> Option<(WorkTime, WorkTime)> {
        if starts == Starts::Any || self.stretches.is_empty() {
            return None;
        }
        let instant = self.start_in_shifts(worked);
        if instant == Instant::NEVER || instant == Instant::DAWN {
            return None;
        }
        let (opens, closes) = if starts == Starts::Day {
            let midnight = instant.day().midnight().0;
            (midnight, midnight + MINUTES_PER_DAY)
        } else {
            self.patterns[self.stretch_at(instant).pattern].shift_at(instant.0)
        };
        Some((self.worked_in_shifts(Instant(opens)), self.worked_in_shifts(Instant(closes))))
    }

    fn stretch_at(&self, instant: Instant) -> &Stretch {
        &self.stretches[self.stretches.partition_point(|stretch| stretch.from <= instant.0) - 1]
    }

    fn worked_in_shifts(&self, instant: Instant) -> WorkTime {
        let stretch = self.stretch_at(instant);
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{CalendarException, Day};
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
        let day = instant.day();
        let minute = instant.0.rem_euclid(MINUTES_PER_DAY) as u16;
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
