//! Runs the search on threads, within a budget of passes or of time.

use formats::Document;
use geometry::Geometry;
use model::*;
use planning::Work;
use solver::search::{Island, Pace, ROUNDS, Search, SearchContext, mirrored, trades_after};
use solver::{Problem, Solver, tightened};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::channel;
use std::time::{Duration, Instant};

const USUAL_TIME: Duration = Duration::from_secs(2);

#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// Over all threads.
    pub passes: Option<u64>,
    /// With no passes either, [`USUAL_TIME`].
    pub time: Option<Duration>,
    pub began: Instant,
    pub seed: u64,
    pub threads: usize,
}

impl Budget {
    /// `report` hears the share of the budget that is spent, and the best makespan so far.
    pub fn search(self, document: &Document, mut report: impl FnMut(f64, WorkTime)) -> Result<Schedule, Faults> {
        let work = Work::new(&document.project)?;
        let found = self.search_plain(work.to_solve(), &document.geometry, |spent, length| {
            report(spent, work.lift_length(length))
        })?;
        Ok(work.lift(found))
    }

    fn search_plain(
        mut self,
        project: &Project,
        geometry: &Geometry,
        report: impl FnMut(f64, WorkTime),
    ) -> Result<Schedule, Faults> {
        self.time = self.time.or(self.passes.is_none().then_some(USUAL_TIME));
        let problem = Problem::new(project, geometry)?;
        // Checking and writing the result take about as long as reading and compiling did.
        self.time = self.time.map(|time| time.saturating_sub(self.began.elapsed()));
        let bound = self.has_time_for(self.began.elapsed()).then(|| problem.least_makespan());
        let (mut solver, rules_began) = (Solver::new(&problem).within(self.passes), Instant::now());
        for chain in solver.contenders(None) {
            let pass_time = rules_began.elapsed() / solver.passes().max(1);
            if solver.is_spent() || solver.has_schedule() && !self.has_time_for(pass_time) {
                break;
            }
            solver.attempt(&chain);
        }
        let (first, pass_time) = (solver.best()?.1, rules_began.elapsed() / solver.passes());
        if !self.has_time_for(4 * pass_time) {
            return Ok(tightened(
                &problem,
                Schedule { seed: Some(self.seed), lower_bound: bound.or(first.lower_bound), ..first },
            ));
        }

        let mirror = mirrored(project);
        let context = SearchContext::new(&problem, &mirror, geometry);
        Ok(tightened(&problem, self.run_islands(&context, first, pass_time, report)))
    }

    fn has_time_for(&self, work: Duration) -> bool {
        self.time.is_none_or(|time| self.began.elapsed() + work < time)
    }

    /// A thread for each island. This one reads their reports round by round, so the result does not depend on which is ahead.
    fn run_islands(
        &self,
        context: &SearchContext,
        first: Schedule,
        pass_time: Duration,
        mut report: impl FnMut(f64, WorkTime),
    ) -> Schedule {
        let (mut search, first) = (Search::new(first.clone(), self.seed, self.threads), &first);
        let seconds = self.time.map(|time| time.saturating_sub(self.began.elapsed()).as_secs_f64());
        let (began, is_over) = (Instant::now(), &AtomicBool::new(false));
        let elapsed = || if is_over.load(Relaxed) { f64::INFINITY } else { began.elapsed().as_secs_f64() };
        std::thread::scope(|scope| {
            let start = |nth| {
                let passes = self.passes.map(|passes| search.share_of(passes, nth));
                let (pace, seed) =
                    (Pace { passes, seconds, pass_seconds: pass_time.as_secs_f64() }, search.seed_of(nth));
                let ((tell, reports), (offer, offers)) = (channel(), channel());
                scope.spawn(move || {
                    let mut island = Island::new(context, first, seed);
                    for round in 1..=ROUNDS {
                        pace.run_round(&mut island, round, elapsed);
                        // One at the bound ends the time for all. Not with a count of passes, whose result must repeat.
                        is_over.fetch_or(self.passes.is_none() && island.cannot_improve(), Relaxed);
                        tell.send(island.report()).ok()?;
                        if trades_after(round, self.threads) {
                            island.adopt(&offers.recv().ok()?);
                        }
                    }
                    Some(())
                });
                (reports, offer)
            };
            let islands: Vec<_> = (0..self.threads).map(start).collect();
            for round in 1..=ROUNDS {
                for (nth, (reports, _)) in islands.iter().enumerate() {
                    reports.recv().into_iter().for_each(|report| _ = search.gather(nth, report));
                }
                report(round as f64 / ROUNDS as f64, search.score().makespan);
                if search.cannot_improve() {
                    break;
                }
                if trades_after(round, self.threads) {
                    islands.iter().for_each(|(_, offer)| _ = offer.send(search.best()));
                }
            }
            is_over.store(true, Relaxed);
        });
        search.best()
    }
}
