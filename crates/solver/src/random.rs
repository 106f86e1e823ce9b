//! SplitMix64. It is three lines, and gives the same numbers on every platform.

pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    #[inline]
    pub fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let bits = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let bits = (bits ^ bits >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        bits ^ bits >> 31
    }

    #[inline]
    pub fn below(&mut self, end: usize) -> usize {
        (((self.bits() >> 32) * end as u64) >> 32) as usize
    }

    /// A number from 0 up to, but not including, 1.
    #[inline]
    pub fn share(&mut self) -> f64 {
        (self.bits() >> 11) as i64 as f64 / (1u64 << 53) as f64
    }

    /// A number from 1 to `most`, or 1 if that is 0. It is about as often 1 as 2 or 3, as 4 to 7, and so on.
    pub fn of_any_scale(&mut self, most: usize) -> usize {
        let most = most.max(1);
        let least = 1 << self.below(most.ilog2() as usize + 1);
        least + self.below(least.min(most - least + 1))
    }

    /// About exponentially distributed, with a mean near 1. It uses no logarithm, which may differ between platforms.
    pub fn exponential(&mut self) -> f64 {
        (f64::from(self.bits().leading_zeros()) + self.share()) * std::f64::consts::LN_2
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> Option<T> {
        items.get(self.below(items.len())).copied()
    }

    pub fn chance(&mut self, share: f64) -> bool {
        self.share() < share
    }
}
