//! Random numbers by the lane. They are windows into tables, as drawing each would cost more than its trial.

use crate::solver::kernel::simd::{LANES, Lanes};
use crate::solver::random::Random;

/// Small enough for the first cache. Every use scales or pairs the values anew, so few are enough.
const ENTRIES: usize = 512;

pub(super) struct Noise {
    pub random: Random,
    uniform: [f32; ENTRIES + LANES],
    exponential: [f32; ENTRIES + LANES],
}

impl Noise {
    pub fn new(seed: u64) -> Self {
        let mut random = Random::new(seed);
        let uniform = std::array::from_fn(|_| random.signed());
        let exponential = std::array::from_fn(|_| random.exponential());
        Self { random, uniform, exponential }
    }

    /// Up to seven sets of lanes from -1 to 1.
    #[inline(always)]
    pub fn signed<const N: usize>(&mut self) -> [&Lanes; N] {
        let (bits, mut sets) = (self.random.seed() as usize, [&[0.0; LANES]; N]);
        for (index, set) in sets.iter_mut().enumerate() {
            *set = window(&self.uniform, bits >> (index * ENTRIES.ilog2() as usize));
        }
        sets
    }

    #[inline(always)]
    pub fn exponential(&mut self) -> &Lanes {
        window(&self.exponential, self.random.below(ENTRIES))
    }
}

#[inline(always)]
fn window(table: &[f32; ENTRIES + LANES], start: usize) -> &Lanes {
    table[start % ENTRIES..].first_chunk().expect("the table has lanes to spare")
}
