//! One number for how good a part of a plan is. An objective compares figures strictly in turn, which gives a search no
//! slope to follow, so here they are weighed together. What is reported is still chosen by the objective itself.

use crate::problem::Problem;
use model::*;

/// A figure of time outweighs the next figure by this much, and any other figure by `STEP_AFTER_OTHERS`. Each is taken
/// as a share of its usual size, and times differ by far smaller shares than waiting and walking do.
const STEP_AFTER_TIME: f64 = 30.0;
const STEP_AFTER_OTHERS: f64 = 2.0;
/// To miss a date at all costs as much as to miss it by this further share of the makespan.
const COST_OF_ANY_MISS: f64 = 0.001;

/// What the dispatcher measures of one part, or of a whole plan.
#[derive(Clone, Copy, Default)]
pub struct Outcome {
    /// The lateness is that of the tasks alone.
    pub figures: Figures,
    /// How much too late the pinned tasks would start, in all.
    pub past_pins: WorkTime,
}

impl Outcome {
    pub fn total(problem: &Problem, parts: &[Self]) -> Self {
        let mut total = Self::default();
        for Self { figures, past_pins } in parts {
            total.past_pins += *past_pins;
            total.figures.lateness += figures.lateness;
            total.figures.makespan = total.figures.makespan.max(figures.makespan);
            total.figures.peak += figures.peak;
            total.figures.idle += figures.idle;
            total.figures.distance += figures.distance;
        }
        total.figures.lateness += problem.timing.project_lateness(total.figures.makespan);
        total
    }
}

/// What the search works toward for the time being.
#[derive(Clone, Copy, PartialEq)]
pub struct Aim {
    pub objective: Objective,
    /// Whether it pays to finish sooner than the best plan so far. If not, that plan's finish is only not to be passed.
    pub presses_finish: bool,
}

pub struct Weights {
    /// Each figure's weight, divided by its usual size.
    pins: f64,
    lateness: f64,
    makespan: f64,
    peak: f64,
    idle: f64,
    distance: f64,
    any_miss: f64,
    /// A part that ends by then costs nothing for its finish, so it is free to save on other figures.
    finish: WorkTime,
    allowed: WorkTime,
}

impl Weights {
    /// `usual` gives the figures' sizes, and `best` is the makespan of the best plan so far.
    pub fn new(problem: &Problem, aim: Aim, usual: Figures, best: WorkTime, weight_of_pins: f64) -> Self {
        let length = usual.makespan.0.max(1) as f64;
        let sooner = if aim.presses_finish { WorkTime(best.0 / 100 + 1) } else { WorkTime::ZERO };
        let tied = aim.objective.longest_tied();
        let mut weights = Self {
            pins: weight_of_pins / STEP_AFTER_TIME / length,
            lateness: 0.0,
            makespan: 0.0,
            peak: 0.0,
            idle: 0.0,
            distance: 0.0,
            any_miss: COST_OF_ANY_MISS * length,
            finish: if tied > WorkTime::ZERO { tied } else { best - sooner },
            allowed: problem.timing.time_allowed().unwrap_or(WorkTime::MAX),
        };
        let mut weight = 1.0;
        for criterion in aim.objective.criteria() {
            // Waiting may fall to nothing, so it is measured against a size that cannot.
            let least_idle = 0.01 * usual.peak * length;
            let (slot, size, step) = match criterion {
                Criterion::Lateness => (&mut weights.lateness, length, STEP_AFTER_TIME),
                Criterion::Makespan => (&mut weights.makespan, length, STEP_AFTER_TIME),
                Criterion::Peak => (&mut weights.peak, usual.peak, STEP_AFTER_OTHERS),
                Criterion::Idle if aim.objective.counts_walking_right_after_waiting() => {
                    (&mut weights.idle, usual.idle.max(least_idle), 1.0)
                }
                Criterion::Idle => (&mut weights.idle, usual.idle.max(least_idle), STEP_AFTER_OTHERS),
                Criterion::Distance => (&mut weights.distance, usual.distance, STEP_AFTER_OTHERS),
            };
            *slot = weight / if size > 0.0 { size } else { 1.0 };
            weight /= step;
        }
        weights
    }

    /// Compares two whole plans. Their dates count strictly as the objective has them. Their waiting and walking are
    /// weighed together, because polishing will change both.
    pub fn is_better(&self, a: Outcome, than: Outcome, objective: Objective) -> bool {
        let is_of_dates = |criterion: &Criterion| matches!(criterion, Criterion::Lateness | Criterion::Makespan);
        let dates = |Outcome { figures, past_pins }: Outcome| {
            let leading = objective.criteria().take_while(is_of_dates).map(move |criterion| match criterion {
                Criterion::Makespan => figures.makespan.max(objective.longest_tied()),
                _ => figures.lateness,
            });
            [past_pins].into_iter().chain(leading)
        };
        let by_cost = || self.cost(a).total_cmp(&self.cost(than)).then(a.figures.makespan.cmp(&than.figures.makespan));
        dates(a).cmp(dates(than)).then_with(by_cost).is_lt()
    }

    pub fn cost(&self, outcome: Outcome) -> f64 {
        let Figures { peak, idle, distance, .. } = outcome.figures;
        self.cost_of_dates(outcome) + self.peak * peak + self.idle * idle + self.distance * distance
    }

    pub fn cost_of_dates(&self, Outcome { figures, past_pins }: Outcome) -> f64 {
        let missed = |by: WorkTime| if by > WorkTime::ZERO { by.0 as f64 + self.any_miss } else { 0.0 };
        self.pins * missed(past_pins)
            + self.lateness * (missed(figures.lateness) + missed(figures.makespan - self.allowed.min(figures.makespan)))
            + self.makespan * missed(figures.makespan - self.finish)
    }
}
