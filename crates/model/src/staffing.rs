//! How evenly a schedule keeps its crews at work.

use crate::{Clock, IdVec, Instant, ResourceId, Span};

/// The figures of one resource, or their sums over several.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Staffing {
    /// The most units that are at work at once.
    pub peak: f64,
    /// Units times ticks on site but not at work. Units come once and leave once, so as many are on site as the most
    /// at work until then or the most at work from then on, whichever is less. These are El-Rayes and Jun's resource
    /// idle days.
    pub idle: f64,
}

/// The instants at which units of one resource start and stop work.
#[derive(Clone, Default)]
pub struct Bookings(Vec<(Instant, f64)>);

impl Bookings {
    #[inline]
    pub fn add(&mut self, span: Span, units: f64) {
        self.0.extend([(span.start, units), (span.finish, -units)]);
    }

    /// Measures the bookings on the project's `clock`, and forgets them.
    pub fn drain(&mut self, clock: &Clock) -> Staffing {
        self.0.sort_by_key(|change| change.0);
        // From here on the list has each instant once, with the units at work from then on.
        self.0.dedup_by(|next, kept| {
            let is_same = next.0 == kept.0;
            next.1 += kept.1;
            if is_same {
                kept.1 = next.1;
            }
            is_same
        });
        let staffing = Staffing::of_levels(&self.0, clock);
        self.0.clear();
        staffing
    }
}

impl Staffing {
    /// The figures of one resource. `levels` has the units that are at work from each instant on, in the order of time.
    pub fn of_levels(levels: &[(Instant, f64)], clock: &Clock) -> Self {
        let peak = levels.iter().fold(0.0, |peak, level| level.1.max(peak));
        let at_peak = levels.iter().position(|level| level.1 == peak).unwrap_or(0);
        let waiting = |steps: &mut dyn Iterator<Item = &[(Instant, f64)]>| {
            let (mut on_site, mut idle) = (0.0f64, 0.0);
            for step in steps {
                on_site = on_site.max(step[0].1);
                if on_site > step[0].1 {
                    idle += (on_site - step[0].1) * clock.between(step[0].0, step[1].0).0 as f64;
                }
            }
            idle
        };
        let idle = waiting(&mut levels.windows(2).take(at_peak)) + waiting(&mut levels[at_peak..].windows(2).rev());
        Self { peak, idle }
    }

    /// The sums over so many `resources`, of which `needs` holds units for spans. They are rounded, so that fractions of
    /// units that are added in another order still tie.
    pub fn of(resources: usize, needs: impl Iterator<Item = (ResourceId, Span, f64)>, clock: &Clock) -> Self {
        let mut bookings = IdVec::filled(resources, Bookings::default());
        needs.for_each(|(resource, span, units)| bookings[resource].add(span, units));
        let each = bookings.iter_mut().map(|bookings| bookings.drain(clock));
        let (peak, idle) = each.fold((0.0, 0.0), |(peak, idle), one| (peak + one.peak, idle + one.idle));
        Self { peak: (peak * 1e6).round() / 1e6, idle: (idle * 1e3).round() / 1e3 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_wait_between_their_first_work_and_their_last_but_not_before_or_after() {
        let mut bookings = Bookings::default();
        // At work, period by period: 2, 2, 0, 3, 1, 2, 1.
        for (start, finish, units) in [(0, 2, 2.0), (3, 7, 1.0), (3, 4, 2.0), (5, 6, 1.0)] {
            bookings.add(Span { start: Instant(start), finish: Instant(finish) }, units);
        }
        assert_eq!(bookings.drain(&Clock::ALWAYS), Staffing { peak: 3.0, idle: 3.0 });
        assert_eq!(bookings.drain(&Clock::ALWAYS), Staffing::default());
    }
}
