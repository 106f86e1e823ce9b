//! How the periods of a project with no dates become dates and working time.
//!
//! Each struct that holds times converts them in its own `convert_periods`, which stands beside its fields.

use crate::{Clock, Instant, Span, WorkTime};

#[derive(Clone, Copy)]
pub struct PeriodConversion<'a> {
    pub clock: &'a Clock,
    /// The instant at which period 0 starts.
    pub origin: Instant,
    pub ticks_per_period: i64,
    /// A milestone stays with the finishes that lead to it, so its starts are converted as finishes are.
    pub is_for_milestone: bool,
}

impl PeriodConversion<'_> {
    pub fn duration(self, periods: WorkTime) -> WorkTime {
        WorkTime(periods.0 * self.ticks_per_period)
    }

    pub fn start(self, period: Instant) -> Instant {
        if self.is_for_milestone {
            return self.finish(period);
        }
        self.clock.start_at(self.clock.worked(self.origin) + self.duration(WorkTime(period.0)))
    }

    pub fn finish(self, period: Instant) -> Instant {
        self.clock.after(self.origin, self.duration(WorkTime(period.0)))
    }

    pub fn span(self, span: Span) -> Span {
        Span { start: self.start(span.start), finish: self.finish(span.finish) }
    }
}
