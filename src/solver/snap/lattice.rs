//! The positions that a corner may take along one axis.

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

    /// The longest way from one member to the next.
    pub fn gap(&self) -> i64 {
        self.residues.iter().map(|&residue| self.ceil(residue + 1) - residue).max().unwrap_or(self.period)
    }
}
