//! Linear conditions on the centres and sizes of a few blocks.

use std::ops::{Add, Mul, Sub};

use crate::solver::geometry::Pose;

/// `by_center * center[axis] + by_size * size[axis]` of one block.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Summand {
    block: u32,
    axis: u32,
    pub by_center: f64,
    pub by_size: f64,
}

impl Summand {
    #[inline(always)]
    pub fn block(&self) -> usize {
        self.block as usize
    }

    #[inline(always)]
    pub fn axis(&self) -> usize {
        self.axis as usize & 1
    }
}

/// A constant and up to four summands.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Linear {
    summands: [Summand; 4],
    count: usize,
    pub constant: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Sense {
    Zero,
    /// Stages aim at zero or less, but it counts as holding up to `spare`.
    AtMostZero {
        spare: f64,
    },
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Condition {
    pub linear: Linear,
    pub sense: Sense,
}

impl Linear {
    pub fn constant(constant: f64) -> Self {
        Self { constant, ..Self::default() }
    }

    pub fn of_block(block: usize, axis: usize, by_center: f64, by_size: f64) -> Self {
        let summand = Summand { block: block as u32, axis: axis as u32, by_center, by_size };
        Self { summands: [summand; 4], count: 1, constant: 0.0 }
    }

    /// The line of a block's box that is the share `fraction` of its size from its low edge.
    pub fn line(block: usize, axis: usize, fraction: f64) -> Self {
        Self::of_block(block, axis, 1.0, fraction - 0.5)
    }

    pub fn equals(self, other: Self) -> Condition {
        Condition { linear: self - other, sense: Sense::Zero }
    }

    pub fn at_most(self, other: Self) -> Condition {
        Condition { linear: self - other, sense: Sense::AtMostZero { spare: 0.0 } }
    }

    #[inline(always)]
    pub fn summands(&self) -> &[Summand] {
        &self.summands[..self.count]
    }

    /// `extent` gives a block's centre and size along an axis.
    #[inline(always)]
    pub fn value(&self, extent: impl Fn(usize, usize) -> [f64; 2]) -> f64 {
        self.summands().iter().fold(self.constant, |sum, summand| {
            let [center, size] = extent(summand.block(), summand.axis());
            sum + summand.by_center * center + summand.by_size * size
        })
    }

    pub fn at(&self, layout: &[Pose]) -> f64 {
        self.value(|block, axis| layout[block].extent(axis))
    }
}

impl Condition {
    #[inline(always)]
    pub fn is_equation(&self) -> bool {
        matches!(self.sense, Sense::Zero)
    }

    /// How far a value is from the aim.
    #[inline(always)]
    pub fn excess(&self, value: f64) -> f64 {
        if self.is_equation() { value.abs() } else { value.max(0.0) }
    }

    /// How far it is from holding.
    pub fn breach(&self, layout: &[Pose]) -> f64 {
        match self.sense {
            Sense::Zero => self.linear.at(layout).abs(),
            Sense::AtMostZero { spare } => (self.linear.at(layout) - spare).max(0.0),
        }
    }

    /// The summands that depend on a block's position.
    pub fn movers(&self) -> impl Iterator<Item = &Summand> {
        self.linear.summands().iter().filter(|summand| summand.by_center != 0.0)
    }
}

impl Add for Linear {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self.constant += other.constant;
        for summand in other.summands() {
            let is_like = |own: &&mut Summand| own.block == summand.block && own.axis == summand.axis;
            if let Some(own) = self.summands[..self.count].iter_mut().find(is_like) {
                own.by_center += summand.by_center;
                own.by_size += summand.by_size;
            } else {
                self.summands[self.count] = *summand;
                self.count += 1;
            }
        }
        self
    }
}

impl Add<f64> for Linear {
    type Output = Self;

    fn add(self, length: f64) -> Self {
        Self { constant: self.constant + length, ..self }
    }
}

impl Mul<f64> for Linear {
    type Output = Self;

    fn mul(mut self, factor: f64) -> Self {
        for summand in &mut self.summands {
            summand.by_center *= factor;
            summand.by_size *= factor;
        }
        Self { constant: self.constant * factor, ..self }
    }
}

impl Sub for Linear {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.add(other * -1.0)
    }
}
