//! Breeds schedules, in a population that narrows as its budget of passes is spent.

use super::breeding::Breeder;
use super::context::SearchContext;
use super::decoder::Decoder;
use super::individual::{Direction, Individual};
use super::population::Population;
use model::*;
use rustc_hash::FxHashSet;

/// The population for 5,000 passes over 120 tasks, and the share of it that is left at the end.
const POPULATION: f64 = 36.0;
const LAST_POPULATION: f64 = 0.35;
/// The population may still grow within this share of the budget, as the budget of a timed search becomes clear.
const FILLING: f64 = 0.2;
/// If the budget allows a smaller population than this, a local search on one individual is used instead.
const LEAST_POPULATION: usize = 4;
/// At first, individuals whose starts differ by less than this share of the makespan compete for one place.
const NICHE: f64 = 0.04;
/// At first, this share of the new individuals begins with the parallel scheme. It falls to none.
const PARALLEL: f64 = 0.6;
/// This last share of the budget goes to cutting the distance, if crews travel.
const DISTANCE_SHARE: f64 = 0.15;
const FAILURES_REMEMBERED: f64 = 4.0;
const MOST_REMEMBERED: usize = 1 << 14;

/// The first pass of a new individual.
#[derive(Clone, Copy, PartialEq)]
enum Scheme {
    Serial,
    Parallel,
}

pub struct Evolution<'a> {
    context: &'a SearchContext,
    decoder: Decoder<'a>,
    breeder: Breeder<'a>,
    pub population: Population,
    /// The best individual that a forward pass has given.
    pub best: Individual,
    /// The schedule of `best`, until it is fetched.
    found: Option<Schedule>,
    pub passes: u64,
    pub planned: u64,
    samples: usize,
    /// The share of the latest forward passes that gave no schedule.
    failures: f64,
    /// The fitness of recent first passes. A result that comes again is not worth its second pass.
    seen: FxHashSet<u64>,
}

impl<'a> Evolution<'a> {
    pub fn new(context: &'a SearchContext, first: &Schedule, seed: u64) -> Self {
        let decoder = Decoder::new(context, first);
        let least_wait = IdVec::filled(if context.has_moves { context.task_count() } else { 0 }, false);
        let best = decoder.individual_of(Direction::Forward, first, least_wait);
        Self {
            context,
            decoder,
            breeder: Breeder::new(context, seed),
            population: Population::new(best.clone()),
            best,
            found: None,
            passes: 0,
            planned: 0,
            samples: 0,
            failures: 0.0,
            seen: FxHashSet::default(),
        }
    }

    pub fn take_found(&mut self) -> Option<Schedule> {
        self.found.take()
    }

    pub fn mostly_fails(&self) -> bool {
        self.failures > 0.6
    }

    pub fn adopt(&mut self, schedule: &Schedule) {
        // Only dates are compared, because the schedule's routes may have been shortened beyond what a pass could
        // match.
        if self.context.objective.compare_dates(schedule.figures(), self.best.figures).is_lt() {
            self.best = self.decoder.individual_of(Direction::Forward, schedule, self.best.least_wait.clone());
            self.admit(Some(self.best.clone()));
        }
    }

    /// Makes one new individual, which takes up to three passes.
    pub fn advance(&mut self) {
        let size = self.wanted_population();
        self.population.shrink_to(size);
        let count = self.population.len();
        let child = if size == 1 {
            self.local_step()
        } else if self.context.has_moves && self.spent() > 1.0 - DISTANCE_SHARE {
            self.reduce_distance()
        } else if count < 2 || (count < size && self.samples < 2 * size && self.spent() < FILLING) {
            // The samples are limited, because a tiny project has fewer different schedules than places for them.
            self.sample()
        } else {
            self.breed()
        };
        self.admit(child);
    }

    /// Makes a real individual from the order of one whose dates are only suggested.
    pub fn retry(&mut self, suggested: &Individual) {
        let direction = if self.context.backward.is_some() { Direction::Backward } else { Direction::Forward };
        self.breeder.follow(suggested, direction);
        let individual = self.develop(Scheme::Serial, direction, suggested.least_wait.clone());
        self.admit(individual);
    }

    /// The fittest individual, with its work as late as can be.
    pub fn fittest_late(&mut self) -> Individual {
        let fittest = self.population.fittest().clone();
        if fittest.direction == Direction::Backward || self.context.backward.is_none() {
            return fittest;
        }
        self.justified(&fittest, Direction::Backward).unwrap_or(fittest)
    }

    fn spent(&self) -> f64 {
        self.passes as f64 / self.planned.max(1) as f64
    }

    fn wanted_population(&self) -> usize {
        // The powers of 5/8 and 1/2 are taken by square roots, which every platform rounds alike.
        let root = (self.planned as f64 / 5000.0).sqrt();
        let first =
            (POPULATION * root * root.sqrt().sqrt() * (120.0 / self.context.task_count() as f64).sqrt()).min(600.0);
        if first < LEAST_POPULATION as f64 || self.context.is_large() {
            return 1;
        }
        ((first * (1.0 - (1.0 - LAST_POPULATION) * self.spent())) as usize).max(LEAST_POPULATION)
    }

    fn admit(&mut self, individual: Option<Individual>) {
        let Some(individual) = individual else { return };
        let count = self.population.len();
        let has_room = (count < 2 || self.spent() < FILLING) && count < self.wanted_population();
        self.population.admit(individual, has_room, NICHE * (1.0 - self.spent()));
    }

    /// Counts one pass against the budget. Returns `None` if the budget is spent.
    fn count_a_pass(&mut self) -> Option<()> {
        if self.passes >= self.planned {
            return None;
        }
        self.passes += 1;
        Some(())
    }

    /// A serial pass over the breeder's order.
    fn decode(&mut self, direction: Direction, least_wait: IdVec<TaskId, bool>) -> Option<Individual> {
        self.count_a_pass()?;
        let individual = self.decoder.decode(direction, &self.breeder.order, least_wait);
        if direction == Direction::Forward {
            self.failures += (f64::from(individual.is_none()) - self.failures) / FAILURES_REMEMBERED;
        }
        let individual = individual?;
        let against_best = self.context.objective.compare(individual.figures, self.best.figures);
        if direction == Direction::Forward && against_best.is_le() {
            if against_best.is_lt() {
                self.found = Some(self.decoder.schedule(&individual));
            }
            self.best = individual.clone();
        }
        Some(individual)
    }

    /// A pass in the individual's order. Going the other way, it closes the gaps that the individual has left.
    fn justified(&mut self, individual: &Individual, direction: Direction) -> Option<Individual> {
        self.breeder.follow(individual, direction);
        self.decode(direction, individual.least_wait.clone())
    }

    /// Decodes the breeder's order and justifies the result. It returns only an individual that is valid for the real
    /// problem.
    fn develop(&mut self, scheme: Scheme, direction: Direction, least_wait: IdVec<TaskId, bool>) -> Option<Individual> {
        let rough = match scheme {
            Scheme::Serial => self.decode(direction, least_wait)?,
            Scheme::Parallel => {
                self.count_a_pass()?;
                self.decoder.decode_parallel(direction, &self.breeder.priorities(), least_wait)
            }
        };
        let is_valid = scheme == Scheme::Serial && (direction == Direction::Forward || self.context.is_symmetric);
        if !self.context.is_symmetric {
            return if is_valid { Some(rough) } else { self.justified(&rough, Direction::Forward) };
        }
        if self.seen.len() >= MOST_REMEMBERED {
            self.seen.clear();
        }
        if !self.seen.insert(rough.fitness.1.to_bits()) {
            return None;
        }
        let objective = self.context.objective;
        let by_dates = |a: &Individual, b: &Individual| objective.compare_dates(a.figures, b.figures);
        let individual = match self.justified(&rough, direction.opposite()) {
            // Without travel, justifying never makes a schedule worse. With travel it can, because other routes are
            // taken.
            Some(justified) if !is_valid || by_dates(&justified, &rough).is_le() => justified,
            _ => is_valid.then_some(rough)?,
        };
        // Only a forward schedule is ever given out.
        if individual.direction == Direction::Backward
            && by_dates(&individual, &self.best).is_lt()
            && let Some(forward) = self.justified(&individual, Direction::Forward)
            && by_dates(&forward, &individual).is_le()
        {
            return Some(forward);
        }
        Some(individual)
    }

    /// Chooses at random the direction of a new individual's first pass.
    fn any_direction(&mut self) -> Direction {
        let backward = if self.context.is_symmetric { 0.5 } else { 0.6 };
        if self.context.backward.is_some() && self.breeder.random.chance(backward) {
            Direction::Backward
        } else {
            Direction::Forward
        }
    }

    fn any_scheme(&mut self) -> Scheme {
        let parallel = PARALLEL * (1.0 - self.spent());
        if self.context.has_parallel_scheme && self.breeder.random.chance(parallel) {
            Scheme::Parallel
        } else {
            Scheme::Serial
        }
    }

    fn sample(&mut self) -> Option<Individual> {
        let scheme = self.any_scheme();
        let direction = self.any_direction();
        let share = self.breeder.random.share();
        let least_wait = self.best.least_wait.map(|_| self.breeder.random.chance(2.0 * share - 0.5));
        self.samples += 1;
        self.breeder.sample(direction);
        self.develop(scheme, direction, least_wait)
    }

    fn breed(&mut self) -> Option<Individual> {
        let scheme = self.any_scheme();
        let any_direction = self.any_direction();
        let [father, mother] = self.population.parents(&mut self.breeder.random);
        // The pass mostly runs against the father's direction, so that it already justifies the part that comes from
        // the father.
        let direction = if self.context.is_symmetric && self.breeder.random.chance(0.7) {
            father.direction.opposite()
        } else {
            any_direction
        };
        let mut least_wait = self.breeder.cross(father, mother, direction);
        let shifts = (self.breeder.random.share() + 1.2 * self.breeder.random.share()) as usize;
        self.mutate(direction, shifts, &mut least_wait);
        self.develop(scheme, direction, least_wait)
    }

    fn mutate(&mut self, direction: Direction, shifts: usize, least_wait: &mut IdVec<TaskId, bool>) {
        for _ in 0..shifts {
            let task = self.breeder.shift(direction);
            if self.context.has_moves && self.breeder.random.chance(0.3) {
                least_wait[task] ^= true;
            }
        }
    }

    /// One step of the local search for small budgets. It justifies the one individual, with part of it a little out of
    /// order.
    fn local_step(&mut self) -> Option<Individual> {
        let direction =
            if self.passes < 8 && self.context.backward.is_some() { Direction::Backward } else { self.any_direction() };
        let blur = f64::from(self.context.mean_duration) * f64::from(1 << self.breeder.random.below(6)) / 16.0;
        let individual = self.population.fittest();
        self.breeder.perturb(individual, direction, blur);
        self.develop(Scheme::Serial, direction, individual.least_wait.clone())
    }

    /// Tries a small change to the best schedule, which is kept only if it is no longer and walks no further.
    fn reduce_distance(&mut self) -> Option<Individual> {
        let mut least_wait = self.best.least_wait.clone();
        if self.breeder.random.chance(0.3) {
            self.breeder.reverse_a_crew(&self.best);
            return self.decode(Direction::Forward, least_wait);
        }
        self.breeder.follow(&self.best, Direction::Forward);
        let shifts = self.breeder.random.below(3);
        self.mutate(Direction::Forward, shifts, &mut least_wait);
        let task = TaskId::new(self.breeder.random.below(least_wait.len()));
        least_wait[task] = false;
        self.decode(Direction::Forward, least_wait)
    }
}
