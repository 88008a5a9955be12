//! Linear functions of the centres and sizes of a few blocks.

use std::ops::{Add, Mul, Sub};

/// `by_center * center[axis] + by_size * size[axis]` of one block.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Term {
    pub block: u32,
    pub axis: u32,
    pub by_center: f64,
    pub by_size: f64,
}

/// It holds if its value is zero, or for an inequality if it is not above zero.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Row {
    terms: [Term; 4],
    count: usize,
    pub constant: f64,
    pub is_inequality: bool,
}

impl Row {
    pub fn constant(constant: f64) -> Self {
        Self { constant, ..Self::default() }
    }

    pub fn term(block: usize, axis: usize, by_center: f64, by_size: f64) -> Self {
        let term = Term { block: block as u32, axis: axis as u32, by_center, by_size };
        Self { terms: [term; 4], count: 1, ..Self::default() }
    }

    pub fn at_most(self, other: Self) -> Self {
        Self { is_inequality: true, ..self - other }
    }

    #[inline(always)]
    pub fn terms(&self) -> &[Term] {
        &self.terms[..self.count]
    }

    /// `extent` gives a block's centre and size along an axis.
    #[inline(always)]
    pub fn value(&self, extent: impl Fn(usize, usize) -> [f64; 2]) -> f64 {
        self.terms().iter().fold(self.constant, |sum, term| {
            let [center, size] = extent(term.block as usize, term.axis as usize & 1);
            sum + term.by_center * center + term.by_size * size
        })
    }

    /// How far a value is from holding.
    #[inline(always)]
    pub fn excess(&self, value: f64) -> f64 {
        if self.is_inequality { value.max(0.0) } else { value.abs() }
    }
}

impl Add for Row {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self.constant += other.constant;
        for term in other.terms() {
            let is_like = |own: &&mut Term| (own.block, own.axis) == (term.block, term.axis);
            match self.terms[..self.count].iter_mut().find(is_like) {
                Some(own) => {
                    (own.by_center, own.by_size) =
                        (own.by_center + term.by_center, own.by_size + term.by_size)
                }
                None => (self.terms[self.count], self.count) = (*term, self.count + 1),
            }
        }
        self
    }
}

impl Mul<f64> for Row {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        let scaled =
            |term: Term| Term { by_center: term.by_center * factor, by_size: term.by_size * factor, ..term };
        Self { terms: self.terms.map(scaled), constant: self.constant * factor, ..self }
    }
}

impl Sub for Row {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.add(other * -1.0)
    }
}
