//! The search for any schedule at all, for when every pass misses a pin. Two methods take turns, since each solves cases
//! that the other does not.

use crate::problem::Problem;
use crate::sequences::SequenceSearch;
use crate::timetable::TimetableSearch;
use model::Schedule;

/// The timetable has the first steps to itself, because they solve most cases.
const FIRST_STEPS: u64 = 200;
/// The annealing is held at this point of its course, at which it is cool, and the pins' weights change.
const PROGRESS: f64 = 0.7;

pub struct FirstScheduleSearch<'a> {
    problem: &'a Problem,
    timetable: TimetableSearch<'a>,
    sequences: Option<SequenceSearch<'a>>,
    steps: u64,
}

impl<'a> FirstScheduleSearch<'a> {
    /// Returns `None` if there are no pins, or the crews cannot even get to all the pinned tasks.
    pub fn new(problem: &'a Problem) -> Option<Self> {
        if problem.pins.is_empty() {
            return None;
        }
        Some(Self { problem, timetable: TimetableSearch::new(problem, 0)?, sequences: None, steps: 0 })
    }

    /// The work done so far, in passes over the whole project.
    pub fn passes(&self) -> u64 {
        self.timetable.passes() + self.sequences.as_ref().map_or(0, SequenceSearch::passes)
    }

    /// The few steps that are worth making even if no search was asked for.
    pub fn first_steps(&mut self) -> Option<Schedule> {
        (0..FIRST_STEPS).find_map(|_| self.step())
    }

    /// Whether both methods have given up, so that further steps would do nothing.
    pub fn is_over(&self) -> bool {
        self.steps > FIRST_STEPS && self.sequences.is_none() && self.timetable.unplaced() == 0
    }

    pub fn step(&mut self) -> Option<Schedule> {
        self.steps += 1;
        if self.steps == FIRST_STEPS + 1 {
            self.sequences = SequenceSearch::new(self.problem, &self.timetable.rough_starts(), &[], 0);
        }
        let is_stuck = self.timetable.unplaced() == 0;
        match &mut self.sequences {
            Some(sequences) if is_stuck || sequences.passes() < self.timetable.passes() => sequences.step(PROGRESS),
            _ if is_stuck && self.steps > 1 => None,
            _ => {
                self.timetable.step();
                self.timetable.schedule()
            }
        }
    }
}
