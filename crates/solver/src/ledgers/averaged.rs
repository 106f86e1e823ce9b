//! The ledger of averaged congestion: a task loads another's workspace by the share of the other's time that they have
//! in common.

use super::ledger::Slot;
use crate::problem::{Claim, SLACK};
use instance::Job;
use model::*;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::ops::Range;

/// In a workspace with more bookings than this, a search that has taken `STEPS_BEFORE_SKIPPING` steps goes on from
/// where a similar task found room. Otherwise each task would go past all those before it.
const MOST_BOOKINGS_SEARCHED_EXACTLY: usize = 1024;
const STEPS_BEFORE_SKIPPING: usize = 32;

/// A claim on one workspace for a span.
#[derive(Clone, Copy)]
struct TimedClaim<'a> {
    span: Span,
    job: Job<'a>,
    load: f64,
    is_own: bool,
    task: TaskId,
}

impl TimedClaim<'_> {
    /// What `other` adds to this claim's average load while both run.
    fn load_from(&self, other: &TimedClaim) -> f64 {
        let shared =
            self.job.clock.between(self.span.start.max(other.span.start), self.span.finish.min(other.span.finish));
        other.load * shared.0.max(0) as f64 / self.job.duration.0 as f64
    }

    fn runs_at(&self, instant: Instant) -> bool {
        self.span.start <= instant && instant < self.span.finish
    }
}

fn is_over(load: f64) -> bool {
    load > 1.0 + SLACK
}

fn length_class(span: Span) -> u32 {
    (span.finish.0 - span.start.0).max(1).ilog2()
}

/// The key of a cached search: the bits of the load, whether the task works in this workspace, its duration and its
/// calendar.
type AveragedQuery = (u64, bool, WorkTime, Option<CalendarId>);

#[derive(Clone, Default)]
pub struct Averaged<'a> {
    /// The claims are sorted by the logarithm of their length and then by start, so that one long claim does not widen
    /// every search.
    bookings: BTreeMap<(u32, Instant, TaskId), TimedClaim<'a>>,
    /// This has a bit for each logarithm that occurs in `bookings`.
    lengths: u64,
    /// These starts are known not to fit. They never will, until a claim is released.
    refuted: FxHashMap<AveragedQuery, Range<WorkTime>>,
    /// The starts that the latest long search passed over, by the powers of two of its load and duration.
    passed: FxHashMap<(u64, bool, u32), Range<WorkTime>>,
}

impl<'a> Averaged<'a> {
    pub fn take(&mut self, task: TaskId, Claim { load, is_own, .. }: Claim, Slot { job, span, .. }: Slot<'a>) {
        self.lengths |= 1 << length_class(span);
        self.bookings.insert((length_class(span), span.start, task), TimedClaim { span, job, load, is_own, task });
    }

    /// Undoes a [`Self::take`].
    pub fn release(&mut self, task: TaskId, span: Span) {
        self.bookings.remove(&(length_class(span), span.start, task));
        self.refuted.clear();
        self.passed.clear();
    }

    /// Finds the first instant at which a task that works here would be overloaded if `task` ran in `slot` instead of
    /// where it is booked. Also returns the highest average load at that instant.
    pub fn first_overload(
        &self,
        task: TaskId,
        Claim { load, is_own, .. }: Claim,
        slot: Slot,
    ) -> Option<(Instant, f64)> {
        let new = TimedClaim { span: slot.span, job: slot.job, load, is_own, task };
        let mut others = self.during(new.span);
        others.retain(|other| other.task != task);
        let mut instants: Vec<Instant> = others.iter().map(|other| other.span.start.max(new.span.start)).collect();
        instants.sort_unstable();
        instants.dedup();
        instants.into_iter().find_map(|instant| {
            let present = others.iter().filter(|other| other.runs_at(instant)).chain([&new]);
            let average = |worker: &TimedClaim| present.clone().map(|other| worker.load_from(other)).sum::<f64>();
            let worst = present.clone().filter(|booking| booking.is_own).map(average).fold(0.0, f64::max);
            is_over(worst).then_some((instant, worst))
        })
    }

    /// The first start from `from` on at which the claim overloads nobody, its own task included.
    pub fn earliest_fit(&mut self, claim: Claim, job: Job, from: WorkTime) -> WorkTime {
        const BOOKINGS_WORTH_CACHING: usize = 64;
        let query = (claim.load.to_bits(), claim.is_own, job.duration, job.calendar);
        let known = self.refuted.get(&query).cloned().unwrap_or(from..from);
        let mut refuted = if known.contains(&from) { known.clone() } else { from..from };
        let booking = |start| TimedClaim {
            span: job.span(start),
            job,
            load: claim.load,
            is_own: claim.is_own,
            task: TaskId::default(),
        };
        let kind = (claim.load.to_bits() >> 52, claim.is_own, job.duration.0.max(1).ilog2());
        let mut steps = 0;
        let mut passed = None;
        while let Some(later) = self.next_start_to_try(&booking, refuted.end) {
            refuted.end = later;
            steps += 1;
            if steps == STEPS_BEFORE_SKIPPING && self.bookings.len() > MOST_BOOKINGS_SEARCHED_EXACTLY {
                let similar = self.passed.get(&kind).filter(|similar| similar.end > later && similar.start <= later);
                passed = Some(similar.map_or(refuted.start, |similar| similar.start.min(refuted.start)));
                refuted.end = similar.map_or(later, |similar| similar.end);
            }
        }
        if let Some(start) = passed {
            self.passed.insert(kind, start..refuted.end);
        }
        if self.bookings.len() >= BOOKINGS_WORTH_CACHING && refuted.end - refuted.start > known.end - known.start {
            self.refuted.insert(query, refuted.clone());
        }
        refuted.end
    }

    fn during(&self, span: Span) -> Vec<TimedClaim<'a>> {
        let lengths = (0..u64::BITS - self.lengths.leading_zeros()).filter(|length| self.lengths >> length & 1 == 1);
        let near = lengths.flat_map(|length| {
            self.bookings.range(
                (length, Instant(span.start.0 - (2 << length)), TaskId::default())
                    ..(length, span.finish, TaskId::default()),
            )
        });
        near.map(|(_, booking)| *booking).filter(|booking| booking.span.overlaps(span)).collect()
    }

    /// Returns `None` if the new claim fits at `start`, and otherwise the first later start that ends one of the
    /// overloads.
    fn next_start_to_try<'j>(
        &self,
        booking_from: &impl Fn(WorkTime) -> TimedClaim<'j>,
        start: WorkTime,
    ) -> Option<WorkTime> {
        let new = booking_from(start);
        let mut others = self.during(booking_from(start).span);
        if !is_over(others.iter().fold(new.load, |sum, other| sum + other.load)) {
            return None;
        }
        others.sort_by_key(|other| std::cmp::Reverse(other.span.start));
        // A load peaks when some claim begins. Late peaks are tried first, as they take longest to get clear of.
        let mut instants: Vec<Instant> = others.iter().map(|other| other.span.start.max(new.span.start)).collect();
        instants.dedup();
        instants.into_iter().find_map(|instant| {
            let present: Vec<&TimedClaim> = others.iter().filter(|other| other.runs_at(instant)).collect();
            let loading = || present.iter().filter(|other| other.load > 0.0);
            // `None` stands for the new claim.
            let overloads = |overloaded: Option<&TimedClaim>, new: &TimedClaim| {
                let overloaded = overloaded.unwrap_or(new);
                is_over(loading().fold(overloaded.load_from(new), |sum, other| sum + overloaded.load_from(other)))
            };
            let own = present.iter().filter(|other| other.is_own && new.load > 0.0).map(|&other| Some(other));
            let mut exposed = new.is_own.then_some(None).into_iter().chain(own);
            let may_be_over = is_over(loading().fold(new.load, |sum, other| sum + other.load));
            if !may_be_over {
                return None;
            }
            let overloaded = exposed.find(|&overloaded| overloads(overloaded, &new))?;
            // Until the first of these tasks finishes, the load is concave in the start, so it falls below the limit at
            // most once.
            let first_finish = loading().copied().chain(overloaded).map(|other| other.span.finish).min()?;
            let (mut over, mut clear) = (start, new.job.first_start_from(first_finish).max(start + WorkTime::TICK));
            let mut probe = clear - WorkTime::TICK;
            while probe > over {
                if overloads(overloaded, &booking_from(probe)) {
                    over = probe;
                } else {
                    clear = probe;
                }
                probe = WorkTime(over.0 + (clear - over).0 / 2);
            }
            Some(clear)
        })
    }
}
