//! What is measured of a schedule, and which of two schedules is better.

use crate::{Keyword, WorkTime};
use serde::{Deserialize, Serialize};
use std::cmp::Ordering;

/// What is measured of a schedule. Only an [`Objective`] says which of two is better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Figures {
    pub lateness: WorkTime,
    pub makespan: WorkTime,
    /// The solver works out this and `idle` only if its objective asks for one of them. See
    /// [`Staffing`](crate::Staffing).
    pub peak: f64,
    pub idle: f64,
    /// The distance that the crews travel, in units times metres.
    pub distance: f64,
}

/// One of the [`Figures`], as an objective names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Criterion {
    Lateness,
    Makespan,
    Peak,
    Idle,
    Distance,
}

impl Keyword for Criterion {
    const WORDS: &'static [(&'static str, Self)] = &[
        ("lateness", Self::Lateness),
        ("makespan", Self::Makespan),
        ("peak", Self::Peak),
        ("idle", Self::Idle),
        ("distance", Self::Distance),
    ];
}

/// The two objectives that the page offers by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Goal {
    EarliestFinish,
    SteadyCrews,
}

impl Goal {
    pub fn criteria(self) -> &'static [Criterion] {
        use Criterion::*;
        match self {
            Self::EarliestFinish => &[Lateness, Makespan, Distance],
            Self::SteadyCrews => &[Lateness, Makespan, Idle, Distance],
        }
    }

    /// In percent.
    pub fn tolerance(self) -> f64 {
        match self {
            Self::EarliestFinish => 0.0,
            Self::SteadyCrews => 3.0,
        }
    }

    /// The goal that means the same as an objective, if one does.
    pub fn of(objective: Objective) -> Option<Self> {
        [Self::EarliestFinish, Self::SteadyCrews]
            .into_iter()
            .find(|goal| Objective::new(goal.criteria(), goal.tolerance()) == objective)
    }
}

/// What solving aims for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Objective {
    /// Each criterion breaks the ties of the one before.
    order: [Option<Criterion>; Criterion::WORDS.len()],
    /// In percent of the shortest makespan.
    tolerance: f64,
    /// All makespans up to this one count as a tie.
    longest_tied: WorkTime,
}

impl Default for Objective {
    fn default() -> Self {
        Self::new(&[], 0.0)
    }
}

impl Objective {
    /// Lateness, makespan and distance follow the `listed` criteria, unless they are among them.
    pub fn new(listed: &[Criterion], tolerance: f64) -> Self {
        let mut order = [None; Criterion::WORDS.len()];
        let mut count = 0;
        for &criterion in listed.iter().chain(Goal::EarliestFinish.criteria()) {
            if !order.contains(&Some(criterion)) {
                order[count] = Some(criterion);
                count += 1;
            }
        }
        Self { order, tolerance, longest_tied: WorkTime::ZERO }
    }

    pub fn criteria(self) -> impl Iterator<Item = Criterion> + Clone {
        self.order.into_iter().flatten()
    }

    pub fn has_tolerance(self) -> bool {
        self.tolerance > 0.0
    }

    /// Whether dates are all that counts, with the distance only to break exact ties.
    pub fn is_for_early_dates(self) -> bool {
        self == self.for_early_dates()
    }

    /// Whether a schedule can get better by starting work later than it could start.
    pub fn holds_work_back(self) -> bool {
        self.criteria().any(|criterion| matches!(criterion, Criterion::Peak | Criterion::Idle))
    }

    /// The search then weighs the two alike, since a little less waiting is not worth much more walking.
    pub fn counts_walking_right_after_waiting(self) -> bool {
        self.criteria().skip_while(|&criterion| criterion != Criterion::Idle).nth(1) == Some(Criterion::Distance)
    }

    /// The same objective, once a makespan of `shortest` has been found. Until then the tolerance has no effect.
    pub fn given(self, shortest: WorkTime) -> Self {
        let more = (shortest.0 as f64 * self.tolerance / 100.0).min(WorkTime::ENDLESS.0 as f64);
        self.tied_up_to(shortest + WorkTime(more as i64))
    }

    pub fn tied_up_to(self, longest_tied: WorkTime) -> Self {
        Self { longest_tied, ..self }
    }

    pub fn longest_tied(self) -> WorkTime {
        self.longest_tied
    }

    /// Lateness and makespan in this objective's order, and then the distance. A search for early dates goes by this.
    pub fn for_early_dates(self) -> Self {
        let is_of_dates = |criterion: &Criterion| matches!(criterion, Criterion::Lateness | Criterion::Makespan);
        Self::new(&Vec::from_iter(self.criteria().filter(is_of_dates)), 0.0)
    }

    /// `Less` means that `a` is better.
    #[inline]
    pub fn compare(self, a: Figures, b: Figures) -> Ordering {
        let by = |criterion| match criterion {
            Criterion::Lateness => a.lateness.cmp(&b.lateness),
            Criterion::Makespan => a.makespan.max(self.longest_tied).cmp(&b.makespan.max(self.longest_tied)),
            Criterion::Peak => a.peak.total_cmp(&b.peak),
            Criterion::Idle => a.idle.total_cmp(&b.idle),
            Criterion::Distance => a.distance.total_cmp(&b.distance),
        };
        self.criteria().map(by).find(|order| order.is_ne()).unwrap_or_else(|| a.makespan.cmp(&b.makespan))
    }

    /// As [`Self::compare`], but without the figures that other routes alone could change.
    #[inline]
    pub fn compare_dates(self, a: Figures, b: Figures) -> Ordering {
        self.compare(Figures { distance: 0.0, ..a }, Figures { distance: 0.0, ..b })
    }

    #[inline]
    pub fn is_better(self, a: Figures, than: Figures) -> bool {
        self.compare(a, than).is_lt()
    }

    #[inline]
    pub fn is_no_worse(self, a: Figures, than: Figures) -> bool {
        self.compare(a, than).is_le()
    }

    /// The figures as a search for early dates ranks them, least first: one that decides alone, and one in ticks that
    /// small preferences can be added to. The distance walked counts as `share_for_distance` of the makespan.
    #[inline]
    pub fn fitness(self, figures: Figures, share_for_distance: f64) -> (WorkTime, f64) {
        let length = figures.makespan.0 as f64 * (1.0 + share_for_distance);
        match self.order[0] {
            Some(Criterion::Makespan) => (figures.makespan, length + figures.lateness.0 as f64),
            _ => (figures.lateness, length),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn figures(makespan: i64, idle: f64) -> Figures {
        Figures { makespan: WorkTime(makespan), idle, ..Figures::default() }
    }

    #[test]
    fn criteria_that_are_left_out_follow_in_the_usual_order() {
        use Criterion::*;
        let objective = Objective::new(&[Distance, Idle, Distance], 0.0);
        assert_eq!(Vec::from_iter(objective.criteria()), [Distance, Idle, Lateness, Makespan]);
        assert_eq!(Goal::of(Objective::new(&[Lateness], 0.0)), Some(Goal::EarliestFinish));
        assert_eq!(Goal::of(objective), None);
    }

    #[test]
    fn a_tolerance_lets_a_little_time_buy_less_waiting_and_the_shorter_wins_a_full_tie() {
        let steady = Objective::new(Goal::SteadyCrews.criteria(), 3.0).given(WorkTime(100));
        assert!(steady.is_better(figures(103, 5.0), figures(100, 6.0)));
        assert!(steady.is_better(figures(100, 6.0), figures(104, 0.0)));
        assert!(steady.is_better(figures(101, 5.0), figures(102, 5.0)));
    }
}
