//! One thread's search: a population that narrows as the budget is spent.

use super::breeding::Breeder;
use super::decoder::Decoder;
use super::rewire::{SWEEPS, rewire};
use super::terrain::Terrain;
use super::trial::{Trial, Way};
use crate::model::*;

/// The population for 5,000 passes over 120 tasks, and the share of it that is left at the end.
const POPULATION: f64 = 30.0;
const LAST_POPULATION: f64 = 0.35;
/// Within this share of the budget it may still grow, as the budget of a timed search becomes clear.
const FILLING: f64 = 0.2;
/// With room for fewer than this, one trial walks alone.
const LEAST_POPULATION: usize = 4;
/// At first, trials whose starts differ by less than this share of the makespan compete for one place.
const NICHE: f64 = 0.05;
/// The last part of the budget goes to cutting the distance, if crews travel.
const TIDYING: f64 = 0.15;

pub struct Island<'a> {
    terrain: &'a Terrain<'a>,
    decoder: Decoder<'a>,
    breeder: Breeder<'a>,
    population: Vec<Trial>,
    /// Always from a forward pass.
    best: Trial,
    /// The schedule of `best`, until it is fetched.
    found: Option<Schedule>,
    passes: u64,
    planned: u64,
    samples: usize,
}

impl<'a> Island<'a> {
    pub fn new(terrain: &'a Terrain<'a>, first: &Schedule, seed: u64) -> Self {
        let decoder = Decoder::new(terrain, first);
        let best = decoder.trial_of(
            Way::Forward,
            first,
            IdVec::filled(if terrain.has_moves { terrain.task_count() } else { 0 }, false),
        );
        Self {
            terrain,
            decoder,
            breeder: Breeder::new(terrain, seed),
            population: vec![best.clone()],
            best,
            found: terrain.has_moves.then(|| first.clone()),
            passes: 0,
            planned: 0,
            samples: 0,
        }
    }

    pub fn passes(&self) -> u64 {
        self.passes
    }

    pub fn cannot_improve(&self) -> bool {
        self.best.score <= self.terrain.ideal
    }

    pub fn take_found(&mut self) -> Option<Schedule> {
        self.found.take()
    }

    pub fn adopt(&mut self, schedule: &Schedule) {
        // Its routes have been rewired, so its distance is not one that a pass could match.
        if (Score { distance: f64::INFINITY, ..schedule.score() }) < self.best.score {
            self.best = self.decoder.trial_of(Way::Forward, schedule, self.best.thrifty.clone());
            self.admit(self.best.clone());
        }
    }

    /// Searches until it has made `until` of the `planned` passes, or a few more but never more than
    /// those; or until it may not go on. Then it tidies the routes of what it has found.
    pub fn step(&mut self, until: u64, planned: u64, mut may_go_on: impl FnMut() -> bool) {
        let reserve = if self.terrain.has_moves && planned >= SWEEPS { SWEEPS } else { 0 };
        self.planned = planned - reserve;
        let has_to_rewire = reserve > 0 && self.passes <= self.planned;
        while self.passes < until.min(self.planned) && !self.cannot_improve() && may_go_on() {
            let size = self.wanted_population();
            while self.population.len() > size {
                self.population.swap_remove(self.least_fit());
            }
            let child = match self.population.len() {
                _ if self.terrain.has_moves && self.spent() > 1.0 - TIDYING && size > 1 => self.tidy(),
                _ if size == 1 => self.walk(),
                // A tiny project has fewer different schedules than places for them.
                count if count < 2 || (count < size && self.samples < 2 * size && self.spent() < FILLING) => {
                    self.sample()
                }
                _ => self.breed(),
            };
            child.into_iter().for_each(|child| self.admit(child));
        }
        if let Some(found) = self.found.as_mut().filter(|_| has_to_rewire) {
            rewire(self.terrain.forward, found);
            self.passes += SWEEPS;
        }
    }

    fn spent(&self) -> f64 {
        self.passes as f64 / self.planned.max(1) as f64
    }

    fn wanted_population(&self) -> usize {
        // Powers of 5/8 and 1/2 by square roots, which every platform rounds alike.
        let root = (self.planned as f64 / 5000.0).sqrt();
        let first =
            (POPULATION * root * root.sqrt().sqrt() * (120.0 / self.terrain.task_count() as f64).sqrt()).min(600.0);
        if first < LEAST_POPULATION as f64 {
            return 1;
        }
        ((first * (1.0 - (1.0 - LAST_POPULATION) * self.spent())) as usize).max(LEAST_POPULATION)
    }

    fn least_fit(&self) -> usize {
        (0..self.population.len())
            .reduce(|a, b| if self.population[b].rank() > self.population[a].rank() { b } else { a })
            .unwrap_or(0)
    }

    /// A newcomer takes the place of one like it, or else of the least fit, if it is no worse.
    fn admit(&mut self, trial: Trial) {
        let (least_fit, has_room) =
            (self.least_fit(), self.population.len() < self.wanted_population() && self.spent() < FILLING);
        if !has_room && trial.rank() > self.population[least_fit].rank() {
            return;
        }
        let distances = self.population.iter().map(|other| trial.distance_to(other)).enumerate();
        let niche = NICHE * f64::from(trial.length()) * (1.0 - self.spent());
        let (nearest, distance) = distances.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
        let rival = if distance <= niche { nearest } else { least_fit };
        if has_room && distance > 0.0 || self.population.len() < 2 && self.wanted_population() > 1 {
            self.population.push(trial);
        } else if trial.rank() <= self.population[rival].rank() {
            self.population[rival] = trial;
        }
    }

    /// One pass over the breeder's order, if the budget has one left.
    fn decode(&mut self, way: Way, thrifty: IdVec<TaskId, bool>) -> Option<Trial> {
        if self.passes >= self.planned {
            return None;
        }
        self.passes += 1;
        let trial = self.decoder.decode(way, &self.breeder.order, thrifty)?;
        if way == Way::Forward && trial.score <= self.best.score {
            if trial.score < self.best.score {
                self.found = Some(self.decoder.schedule(&trial));
            }
            self.best = trial.clone();
        }
        Some(trial)
    }

    /// The pass the other way, which closes the gaps that this one has left.
    fn justified(&mut self, trial: &Trial) -> Option<Trial> {
        self.breeder.follow(trial, trial.way.opposite());
        self.decode(trial.way.opposite(), trial.thrifty.clone())
    }

    /// Decodes the breeder's order and justifies the result. Only a schedule that can be had is returned.
    fn develop(&mut self, way: Way, thrifty: IdVec<TaskId, bool>) -> Option<Trial> {
        let rough = self.decode(way, thrifty)?;
        if !self.terrain.is_symmetric {
            return if way == Way::Forward { Some(rough) } else { self.justified(&rough) };
        }
        let mut trial = match self.justified(&rough) {
            // Without travel justifying never harms. With it, other routes are taken.
            Some(justified) if justified.score.makespan <= rough.score.makespan => justified,
            _ => rough,
        };
        if trial.way == Way::Backward && trial.score.makespan < self.best.score.makespan {
            trial = self
                .justified(&trial)
                .filter(|forward| forward.score.makespan <= trial.score.makespan)
                .unwrap_or(trial);
        }
        Some(trial)
    }

    /// Which way the first pass of a new trial goes, if it is free to choose.
    fn any_way(&mut self) -> Way {
        let backward = if self.terrain.backward.is_none() {
            0.0
        } else if self.terrain.is_symmetric {
            0.5
        } else {
            0.6
        };
        if self.breeder.random.chance(backward) { Way::Backward } else { Way::Forward }
    }

    fn sample(&mut self) -> Option<Trial> {
        let (way, share) = (self.any_way(), self.breeder.random.share());
        let thrifty = self.best.thrifty.map(|_| self.breeder.random.chance(2.0 * share - 0.5));
        self.samples += 1;
        self.breeder.sample(way);
        self.develop(way, thrifty)
    }

    fn breed(&mut self) -> Option<Trial> {
        let (any_way, count, random) = (self.any_way(), self.population.len(), &mut self.breeder.random);
        let father = random.below(count);
        let [first, second] = [0; 2].map(|_| &self.population[(father + 1 + random.below(count - 1)) % count]);
        let (father, mother) =
            (&self.population[father], if random.chance(0.5) && second.rank() < first.rank() { second } else { first });
        // Against the father's way, so that this pass already justifies what the child has from him.
        let way = if self.terrain.is_symmetric { father.way.opposite() } else { any_way };
        let mut thrifty = self.breeder.cross(father, mother, way);
        let shifts = (self.breeder.random.share() + 2.0 * self.breeder.random.share()) as usize;
        self.mutate(way, shifts, &mut thrifty);
        self.develop(way, thrifty)
    }

    fn mutate(&mut self, way: Way, shifts: usize, thrifty: &mut IdVec<TaskId, bool>) {
        for _ in 0..shifts {
            let task = self.breeder.shift(way);
            if self.terrain.has_moves && self.breeder.random.chance(0.3) {
                thrifty[task] ^= true;
            }
        }
    }

    /// For a budget of few passes: justifies the one trial, with part of it a little out of order.
    fn walk(&mut self) -> Option<Trial> {
        let (way, trial) = (
            if self.passes < 8 && self.terrain.backward.is_some() { Way::Backward } else { self.any_way() },
            &self.population[0],
        );
        let work: f64 =
            trial.starts.iter().zip(trial.finishes.iter()).map(|(start, finish)| f64::from(finish - start)).sum();
        let blur = work / trial.starts.len() as f64 * f64::from(1 << self.breeder.random.below(6)) / 16.0;
        self.breeder.stray(trial, way, blur);
        self.develop(way, trial.thrifty.clone())
    }

    /// A small change to the best schedule, which is kept only if it is no longer and walks no further.
    fn tidy(&mut self) -> Option<Trial> {
        let mut thrifty = self.best.thrifty.clone();
        if self.breeder.random.chance(0.3) {
            self.breeder.reverse_a_crew(&self.best);
            return self.decode(Way::Forward, thrifty);
        }
        self.breeder.follow(&self.best, Way::Forward);
        let shifts = self.breeder.random.below(3);
        self.mutate(Way::Forward, shifts, &mut thrifty);
        let task = TaskId::new(self.breeder.random.below(thrifty.len()));
        thrifty[task] = false;
        self.decode(Way::Forward, thrifty)
    }
}
