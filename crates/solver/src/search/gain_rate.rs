//! Which of two methods has lately gained more for its share of the budget.

/// The method that is behind still gets this share of the budget, because it may come to pay again.
const LEAST_SHARE: f64 = 0.15;
/// A gain counts about half once this further share of the budget has been spent.
const HALF_LIFE: f64 = 0.03;

#[derive(Clone, Copy, Default)]
pub struct GainRate {
    spent: f64,
    recent_cost: f64,
    recent_gain: f64,
}

impl GainRate {
    pub fn add(&mut self, cost: f64, gain: f64) {
        let kept = 1.0 / (1.0 + cost / HALF_LIFE);
        *self = Self {
            spent: self.spent + cost,
            recent_cost: self.recent_cost * kept + cost,
            recent_gain: self.recent_gain * kept + gain,
        };
    }

    pub fn goes_before(&self, other: &Self) -> bool {
        let least = LEAST_SHARE * (self.spent + other.spent);
        self.spent < least
            || other.spent >= least && self.recent_gain * other.recent_cost >= other.recent_gain * self.recent_cost
    }
}
