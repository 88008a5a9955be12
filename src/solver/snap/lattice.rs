//! The positions that a corner may take along one axis.

/// The most periods that a joint pattern of two lattices may take.
const MAX_REPEATS: i64 = 100;

/// The whole numbers that leave one of `residues` when divided by `period`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Lattice {
    pub period: i64,
    /// Sorted, and not empty.
    pub residues: Vec<i64>,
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

    /// The members that are multiples of `step`, if there are any and their pattern is short.
    pub fn at_multiples(&self, step: i64) -> Option<Self> {
        let Self { period, mut residues } = self.repeated_for(step)?;
        residues.retain(|residue| residue % step == 0);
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
