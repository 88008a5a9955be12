//! Seeded random numbers, the same on every platform.

use rand_core::RngCore;
use rand_pcg::Pcg64Mcg;

pub(crate) struct Random(Pcg64Mcg);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(rand_core::SeedableRng::seed_from_u64(seed))
    }

    /// A seed for work that runs apart, so that thread order cannot matter.
    pub fn seed(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// From 0 to 1, 1 excluded.
    #[inline(always)]
    pub fn unit(&mut self) -> f32 {
        (self.0.next_u32() >> 8) as f32 / (1 << 24) as f32
    }

    /// From -1 to 1.
    #[inline(always)]
    pub fn signed(&mut self) -> f32 {
        2.0 * self.unit() - 1.0
    }

    /// Exponentially distributed with mean 1, to a few percent.
    #[inline(always)]
    pub fn exponential(&mut self) -> f32 {
        // A float's bits are nearly its logarithm.
        let bits = (1.0 - self.unit()).to_bits();
        (1f32.to_bits() - bits) as f32 * (std::f32::consts::LN_2 / (1 << 23) as f32)
    }

    #[inline(always)]
    pub fn below(&mut self, count: usize) -> usize {
        ((u64::from(self.0.next_u32()) * count as u64) >> 32) as usize
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|last| items.swap(last, self.below(last + 1)));
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + f64::from(self.unit()) * (high - low)
    }
}
