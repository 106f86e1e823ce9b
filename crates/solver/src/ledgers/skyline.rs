//! A level that changes over time: units in use, or how full a workspace is.
//!
//! Its size follows the number of changes and not the length of time. Steps are kept in chunks
//! that know their lowest and highest level, so that long runs are raised or passed over whole.

use instance::Job;
use model::{CalendarId, Instant, Span, WorkTime};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::ops::Range;

const CHUNK_STEPS: usize = 64;
/// A level below this counts as zero. It is far below the tolerance of the rules, and far above the error of rounding.
const NEGLIGIBLE: f64 = 1e-12;

#[derive(Clone, Copy)]
struct LevelStep {
    from: Instant,
    /// The chunk's `lift` is still to be added to this.
    level: f64,
}

#[derive(Clone)]
struct Chunk {
    from: Instant,
    steps: Vec<LevelStep>,
    lift: f64,
    lowest: f64,
    highest: f64,
}

impl Chunk {
    fn new(steps: Vec<LevelStep>, lift: f64) -> Self {
        let mut chunk = Self { from: steps[0].from, steps, lift, lowest: 0.0, highest: 0.0 };
        chunk.measure();
        chunk
    }

    fn measure(&mut self) {
        self.lowest = f64::INFINITY;
        self.highest = 0.0;
        for step in &self.steps {
            self.lowest = if step.level < self.lowest { step.level } else { self.lowest };
            self.highest = if step.level > self.highest { step.level } else { self.highest };
        }
    }
}

/// The index of a chunk, and of a step in it.
type Cursor = (usize, usize);

/// The key of a cached search: the bits of the limit, the job's duration and its calendar.
type FitQuery = (u64, WorkTime, Option<CalendarId>);

#[derive(Clone, Default)]
pub struct Skyline {
    /// This is empty while the level is 0 throughout. Most workspaces have just one chunk, which is stored inline to
    /// save a cache miss.
    chunks: SmallVec<[Chunk; 1]>,
    /// These starts are known not to fit. They never will, until a level is lowered.
    refuted: FxHashMap<FitQuery, Range<WorkTime>>,
}

impl Skyline {
    pub fn clear(&mut self) {
        self.chunks.clear();
        self.refuted.clear();
    }

    /// Loads the steps into the cache before they are needed. Doing so for several skylines in a row makes the cache
    /// misses overlap.
    #[inline]
    pub fn prefetch(&self) {
        std::hint::black_box(self.chunks.first().map(|chunk| chunk.steps[chunk.steps.len() / 2].from));
    }

    pub fn raise(&mut self, span: Span, amount: f64) {
        if self.chunks.is_empty() {
            let mut steps = Vec::with_capacity(CHUNK_STEPS / 4);
            steps.push(LevelStep { from: Instant(i64::MIN), level: 0.0 });
            self.chunks.push(Chunk::new(steps, 0.0));
        }
        self.cut(span.start);
        let (last, past) = self.cut(span.finish);
        let (first, begin) = self.locate(span.start);
        for (index, chunk) in (first..).zip(&mut self.chunks[first..=last]) {
            if first < index && index < last {
                chunk.lift += amount;
                continue;
            }
            let steps = if index == first { begin } else { 0 }..if index == last { past } else { chunk.steps.len() };
            chunk.steps[steps].iter_mut().for_each(|step| step.level += amount);
            chunk.measure();
        }
    }

    /// Undoes a [`Self::raise`].
    pub fn lower(&mut self, span: Span, amount: f64) {
        self.raise(span, -amount);
        self.refuted.clear();
        // Rounding may leave a trace where the level was zero, which would keep out a task that needs all there is.
        let (first, last) = (self.locate(span.start).0, self.locate(span.finish).0);
        for chunk in &mut self.chunks[first..=last] {
            for step in &mut chunk.steps {
                step.level += chunk.lift;
                if step.level < NEGLIGIBLE {
                    step.level = 0.0;
                }
            }
            chunk.lift = 0.0;
            chunk.measure();
        }
    }

    /// The first run above `limit` that reaches into `span`, from no earlier than the span's start.
    pub fn excess(&self, span: Span, limit: f64) -> Option<Span> {
        if self.chunks.is_empty() || span.start >= span.finish {
            return None;
        }
        let above = self.find::<true>(self.locate(span.start), span.finish, limit)?;
        let below = self.find::<false>(above, Instant(i64::MAX), limit);
        let instant = |(chunk, step): Cursor| self.chunks[chunk].steps[step].from;
        Some(Span { start: instant(above).max(span.start), finish: below.map_or(Instant::NEVER, instant) })
    }

    /// The first start from `from` on at which the level stays within `limit` throughout the job.
    pub fn earliest_fit(&mut self, job: Job, from: WorkTime, limit: f64) -> WorkTime {
        if self.chunks.len() < 4 {
            return self.scan(job, from, limit);
        }
        // What a slightly shorter job cannot use, this one cannot either; rounding lets many jobs share one answer.
        let rounding = (job.duration.0.max(1).ilog2()).saturating_sub(2);
        let shorter = Job { duration: WorkTime(job.duration.0 >> rounding << rounding), ..job };
        let query = (limit.to_bits(), shorter.duration, job.calendar);
        let known = self.refuted.get(&query).cloned().unwrap_or(from..from);
        let resumed = if known.contains(&from) { known.clone() } else { from..from };
        let refuted = resumed.start..self.scan(shorter, resumed.end, limit);
        if refuted.end - refuted.start > known.end - known.start {
            self.refuted.insert(query, refuted.clone());
        }
        self.scan(job, refuted.end, limit)
    }

    fn scan(&self, job: Job, mut start: WorkTime, limit: f64) -> WorkTime {
        while let Some(excess) = self.excess(job.span(start), limit.max(0.0)) {
            start = job.first_start_from(excess.finish);
        }
        start
    }

    fn locate(&self, instant: Instant) -> Cursor {
        let chunk = self.chunks.partition_point(|chunk| chunk.from <= instant) - 1;
        // The steps are counted, because a binary search would wait for each cache line in turn.
        (chunk, self.chunks[chunk].steps.iter().filter(|step| step.from <= instant).count() - 1)
    }

    /// Makes a step begin at `instant`.
    fn cut(&mut self, instant: Instant) -> Cursor {
        let (index, step) = self.locate(instant);
        let chunk = &mut self.chunks[index];
        if chunk.steps[step].from == instant {
            return (index, step);
        }
        chunk.steps.insert(step + 1, LevelStep { from: instant, ..chunk.steps[step] });
        if chunk.steps.len() <= CHUNK_STEPS {
            return (index, step + 1);
        }
        let later = Chunk::new(chunk.steps.split_off(CHUNK_STEPS / 2), chunk.lift);
        chunk.measure();
        self.chunks.insert(index + 1, later);
        self.locate(instant)
    }

    /// The first step from `cursor` on that begins before `until` and is above, or not above, `limit`.
    fn find<const ABOVE: bool>(&self, (first, mut skip): Cursor, until: Instant, limit: f64) -> Option<Cursor> {
        for (index, chunk) in (first..).zip(&self.chunks[first..]).take_while(|(_, chunk)| chunk.from < until) {
            let matches = |level: f64| (level + chunk.lift > limit) == ABOVE;
            if matches(if ABOVE { chunk.highest } else { chunk.lowest }) {
                let mut steps = chunk.steps[skip..].iter().take_while(|step| step.from < until);
                if let Some(offset) = steps.position(|step| matches(step.level)) {
                    return Some((index, skip + offset));
                }
            }
            skip = 0;
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use model::Clock;
    use proptest::prelude::*;

    proptest! {
            #![proptest_config(test_random::seeded(24))]

            #[test]
            fn it_finds_the_same_starts_as_a_table_of_periods(jobs in prop::collection::vec((0..900i64, 1..150i64, 1..9u32), 600)) {
                const CAPACITY: u32 = 60;
                let mut skyline = Skyline::default();
    let mut table = vec![0; 100_000];
    let clock = Clock::ALWAYS;
                for (from, duration, units) in jobs {
                    let periods = |start: i64| start as usize..(start + duration) as usize;
                    let expected = (from..).find(|&start| table[periods(start)].iter().all(|used| used + units <= CAPACITY)).unwrap();
                    let job = Job { clock: &clock, calendar: None, duration: WorkTime(duration) };
                    let start = skyline.earliest_fit(job, WorkTime(from), (CAPACITY - units).into());
                    prop_assert_eq!(start.0, expected);
                    skyline.raise(job.span(start), units.into());
                    table[periods(expected)].iter_mut().for_each(|used| *used += units);
                }
                prop_assert!(skyline.chunks.len() > 4);
            }
        }
}
