//! The positions that a corner may take along one axis.

use crate::model::MAX_COORDINATE;

/// The most periods that a joint pattern of two lattices may take.
const MAX_REPEATS: i64 = 100;

/// The whole numbers that leave one of `residues` when divided by `period`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Lattice {
    pub period: i64,
    /// Sorted, and not empty.
    pub residues: Vec<i64>,
}

pub(crate) fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// What `value` must be multiplied by to leave 1 when divided by `modulus`. The two have no common factor.
fn inverse(value: i64, modulus: i64) -> i128 {
    match value % modulus {
        0 => 0,
        rest => (1 - inverse(modulus, rest) * i128::from(modulus)) / i128::from(rest),
    }
}

impl Lattice {
    pub fn multiples(period: i64) -> Self {
        Self::through(0, period)
    }

    pub fn through(member: i64, period: i64) -> Self {
        Self { period, residues: vec![member.rem_euclid(period)] }
    }

    /// The greatest member that is at most `value`.
    pub fn floor(&self, value: i64) -> i64 {
        let rest = value.rem_euclid(self.period);
        match self.residues.partition_point(|&residue| residue <= rest) {
            0 => value - rest - self.period + self.residues[self.residues.len() - 1],
            after => value - rest + self.residues[after - 1],
        }
    }

    /// The least member that is at least `value`.
    pub fn ceil(&self, value: i64) -> i64 {
        let rest = value.rem_euclid(self.period);
        let next = self.residues.get(self.residues.partition_point(|&residue| residue < rest));
        value - rest + next.copied().unwrap_or(self.period + self.residues[0])
    }

    pub fn nearest(&self, value: i64) -> i64 {
        let (below, above) = (self.floor(value), self.ceil(value));
        if value - below <= above - value { below } else { above }
    }

    /// The same members with a period that is a multiple of `step`, if that pattern is short.
    fn repeated_for(&self, step: i64) -> Option<Self> {
        let repeats = (1..=MAX_REPEATS).find(|repeats| (self.period * repeats) % step == 0)?;
        let all =
            (0..repeats).flat_map(|k| self.residues.iter().map(move |residue| k * self.period + residue));
        Some(Self { period: repeats * self.period, residues: all.collect() })
    }

    /// The members of both, by the Chinese remainder theorem; `None` if there are none in the range of DEF.
    pub fn intersection(&self, other: &Self) -> Option<Self> {
        let common = gcd(self.period, other.period);
        let steps = other.period / common;
        let period = self.period.checked_mul(steps).filter(|&period| period <= MAX_COORDINATE)?;
        let inverse = inverse(self.period / common, steps);
        let mut residues = Vec::new();
        for &own in &self.residues {
            for gap in other.residues.iter().map(|theirs| theirs - own).filter(|gap| gap % common == 0) {
                let periods = (i128::from(gap / common) * inverse).rem_euclid(steps.into());
                residues.push(own + self.period * periods as i64);
            }
        }
        residues.sort_unstable();
        (!residues.is_empty()).then_some(Self { period, residues })
    }

    /// The member of `other` that is nearest to each of these, if that pattern is short.
    pub fn moved_onto(&self, other: &Self) -> Option<Self> {
        let Self { period, mut residues } = self.repeated_for(other.period)?;
        residues.iter_mut().for_each(|member| *member = other.nearest(*member).rem_euclid(period));
        residues.sort_unstable();
        residues.dedup();
        Some(Self { period, residues })
    }

    /// The longest way from one member to the next.
    pub fn gap(&self) -> i64 {
        self.residues.iter().map(|&residue| self.ceil(residue + 1) - residue).max().unwrap_or(self.period)
    }
}
