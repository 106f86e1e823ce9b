//! The individuals that breed: fit, and unlike each other.

use super::individual::Individual;
use crate::random::Random;

/// It is never empty.
pub struct Population(Vec<Individual>);

impl Population {
    pub fn new(first: Individual) -> Self {
        Self(vec![first])
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn fittest(&self) -> &Individual {
        self.0.iter().fold(&self.0[0], |fittest, other| if other.fitness < fittest.fitness { other } else { fittest })
    }

    fn least_fit(&self) -> usize {
        (1..self.len())
            .fold(0, |least, other| if self.0[other].fitness > self.0[least].fitness { other } else { least })
    }

    pub fn shrink_to(&mut self, size: usize) {
        while self.len() > size.max(1) {
            self.0.swap_remove(self.least_fit());
        }
    }

    /// Adds an individual if there is room. Otherwise it replaces one like it, or else the least fit, provided that it
    /// is no worse. Two individuals are alike if their starts differ by less than `niche` of the makespan.
    pub fn admit(&mut self, individual: Individual, has_room: bool, niche: f64) {
        let least_fit = self.least_fit();
        if !has_room && individual.fitness > self.0[least_fit].fitness {
            return;
        }
        let distances = self.0.iter().map(|other| individual.distance_to(other)).enumerate();
        let (nearest, distance) = distances.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
        let rival = if distance <= niche * f64::from(individual.length()) { nearest } else { least_fit };
        if has_room && (distance > 0.0 || self.len() < 2) {
            self.0.push(individual);
        } else if individual.fitness <= self.0[rival].fitness {
            self.0[rival] = individual;
        }
    }

    /// Picks a father at random, and a mother that tends to be fitter. The population must have at least two
    /// individuals.
    pub fn parents(&self, random: &mut Random) -> [&Individual; 2] {
        let father = random.below(self.len());
        let count = self.len();
        let [first, second] = [0; 2].map(|_| &self.0[(father + 1 + random.below(count - 1)) % count]);
        [&self.0[father], if random.chance(0.5) && second.fitness < first.fitness { second } else { first }]
    }
}
