//! The best schedule so far, under an objective that may have a tolerance.
//!
//! A tolerance counts from the shortest makespan that has been found. A shorter schedule can therefore put the best one
//! out of the running, so the runners-up that are shorter than the best are kept too.

use model::*;

const MOST_KEPT: usize = 6;

pub struct Shortlist {
    objective: Objective,
    /// The best figures if there were no tolerance. Their makespan is the one that the tolerance counts from.
    strictest: Figures,
    /// The best comes first, and each is shorter than the one before. It is never empty.
    kept: Vec<(Figures, Schedule)>,
}

fn strictest_known_to(schedule: &Schedule, figures: Figures) -> Figures {
    Figures { makespan: schedule.shortest_found.unwrap_or(WorkTime::MAX).min(figures.makespan), ..figures }
}

impl Shortlist {
    pub fn new(objective: Objective, first: Schedule) -> Self {
        let figures = first.figures();
        Self { objective, strictest: strictest_known_to(&first, figures), kept: vec![(figures, first)] }
    }

    /// Offers a schedule to a list that may still have to be begun.
    pub fn offer_to(list: &mut Option<Self>, objective: Objective, schedule: Schedule) -> bool {
        match list {
            Some(list) => list.offer(schedule),
            None => {
                *list = Some(Self::new(objective, schedule));
                true
            }
        }
    }

    /// The objective with its tolerance in force.
    pub fn objective(&self) -> Objective {
        if self.objective.has_tolerance() { self.objective.given(self.strictest.makespan) } else { self.objective }
    }

    /// Says whether [`Self::best`] has changed.
    pub fn offer(&mut self, schedule: Schedule) -> bool {
        let figures = schedule.figures();
        let before = (self.figures(), self.objective());
        let known = strictest_known_to(&schedule, figures);
        if self.objective.is_better(known, self.strictest) {
            self.strictest = known;
        }
        let objective = self.objective();
        self.kept.push((figures, schedule));
        self.kept.sort_by(|a, b| objective.compare(a.0, b.0));
        self.kept.dedup_by(|later, earlier| !objective.has_tolerance() || later.0.makespan >= earlier.0.makespan);
        if self.kept.len() > MOST_KEPT {
            self.kept.remove(MOST_KEPT - 1);
        }
        (self.figures(), objective) != before
    }

    pub fn figures(&self) -> Figures {
        self.kept[0].0
    }

    /// The schedule itself, without the note of the shortest makespan that [`Self::best`] adds.
    pub fn peek(&self) -> &Schedule {
        &self.kept[0].1
    }

    pub fn best(&self) -> Schedule {
        let shortest = self.strictest.makespan;
        let has_given_up_time = self.objective.has_tolerance() && shortest < self.figures().makespan;
        Schedule { shortest_found: has_given_up_time.then_some(shortest), ..self.peek().clone() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn schedule(makespan: i64, idle: f64) -> Schedule {
        Schedule { makespan: WorkTime(makespan), idle: Some(idle), ..Schedule::default() }
    }

    #[test]
    fn a_shorter_schedule_brings_back_the_best_of_those_that_are_still_within_the_tolerance() {
        let steady = Objective::new(Goal::SteadyCrews.criteria(), 3.0);
        let mut list = Shortlist::new(steady, schedule(1000, 50.0));
        assert!(list.offer(schedule(1030, 10.0)));
        assert!(!list.offer(schedule(1010, 20.0)));
        assert!(!list.offer(schedule(1031, 0.0)));
        assert!(list.offer(schedule(990, 90.0)));
        assert_eq!(list.best(), Schedule { shortest_found: Some(WorkTime(990)), ..schedule(1010, 20.0) });

        // A search that goes on from the result must not take another 3%.
        let mut later = Shortlist::new(steady, list.best());
        assert!(!later.offer(schedule(1030, 10.0)));
    }
}
