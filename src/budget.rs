//! Runs the search on threads, within a budget of passes or of time.

use crate::formats::Document;
use crate::model::*;
use crate::solver::search::{Island, Pace, ROUNDS, Search, Terrain, mirrored};
use crate::solver::{Problem, Solver};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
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
    pub fn search(mut self, document: &Document, mut report: impl FnMut(f64, WorkTime)) -> Result<Schedule, Faults> {
        self.time = self.time.or(self.passes.is_none().then_some(USUAL_TIME));
        let problem = Problem::new(&document.project, &document.geometry)?;
        // Checking and writing the result take about as long as reading and compiling did.
        self.time = self.time.map(|time| time.saturating_sub(self.began.elapsed()));
        let (mut solver, rules_began) = (Solver::new(&problem).within(self.passes), Instant::now());
        for chain in solver.contenders(None) {
            let pass_time = rules_began.elapsed() / solver.passes().max(1);
            if solver.has_schedule() && self.is_spent(solver.passes().into(), pass_time) {
                break;
            }
            solver.attempt(&chain);
        }
        let (first, pass_time) = (solver.best()?.1, rules_began.elapsed() / solver.passes());
        if self.is_spent(solver.passes().into(), 4 * pass_time) {
            return Ok(Schedule { seed: Some(self.seed), ..first });
        }

        let mirror = mirrored(&document.project);
        let terrain = Terrain::new(&problem, &mirror, &document.geometry);
        let mut search = Search::new(first.clone(), self.seed, self.threads);
        let (seconds, search_began) =
            (self.time.map(|time| time.saturating_sub(self.began.elapsed()).as_secs_f64()), Instant::now());
        let island = |nth| {
            let pace = Pace {
                passes: self.passes.map(|passes| search.share_of(passes, nth)),
                seconds,
                pass_seconds: pass_time.as_secs_f64(),
            };
            (Island::new(&terrain, &first, search.seed_of(nth)), pace)
        };
        let mut islands: Vec<(Island, Pace)> = (0..self.threads).map(island).collect();
        // Once one island is at the bound, time is up for all. Not with a count of passes, whose result must repeat.
        let is_over = AtomicBool::new(false);
        let elapsed = || if is_over.load(Relaxed) { f64::INFINITY } else { search_began.elapsed().as_secs_f64() };
        for round in 1..=ROUNDS {
            let step = |(island, pace): &mut (Island, Pace)| {
                pace.run_round(island, round, elapsed);
                is_over.fetch_or(self.passes.is_none() && island.cannot_improve(), Relaxed);
            };
            std::thread::scope(|scope| {
                let (own, others) = islands.split_at_mut(1);
                others.iter_mut().for_each(|island| _ = scope.spawn(move || step(island)));
                step(&mut own[0]);
            });
            for (nth, (island, _)) in islands.iter_mut().enumerate() {
                search.gather(nth, island.passes(), terrain.ideal, island.take_found());
            }
            report(round as f64 / ROUNDS as f64, search.score().makespan);
            if search.cannot_improve() || seconds.is_some_and(|seconds| elapsed() >= seconds) {
                break;
            }
            if let Some(best) = search.to_trade(round) {
                islands.iter_mut().for_each(|(island, _)| island.adopt(best));
            }
        }
        Ok(search.best())
    }

    /// Whether there is no room for one more pass that takes this long.
    fn is_spent(&self, passes: u64, pass_time: Duration) -> bool {
        self.passes.is_some_and(|most| passes >= most)
            || self.time.is_some_and(|time| self.began.elapsed() + pass_time >= time)
    }
}
