//! The grid of sites that modules stand on.

use super::{design::Design, geometry::Rect};
use crate::base::options::Options;

/// A length this near to a whole number of sites is that number: 0.57 is three sites of 0.19.
const ROUNDING: f64 = 1e-12;

/// Sites count from the outline's lower-left corner. Counts are whole numbers, held as doubles.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sites {
    pub origin: [f64; 2],
    pub size: [f64; 2],
}

fn at_least(count: f64, scale: f64) -> f64 {
    (count - ROUNDING * scale.abs()).ceil() + 0.0
}

impl Sites {
    /// Those of the option `site`, or else the design's own.
    pub fn new(design: &Design, options: &Options) -> Option<Self> {
        let Rect { x, y, .. } = design.outline();
        options.size("site").map(<[f64; 2]>::from).or(design.site()).map(|size| Self { origin: [x, y], size })
    }

    /// A coordinate in sites, not rounded.
    pub fn position(&self, axis: usize, coordinate: f64) -> f64 {
        (coordinate - self.origin[axis]) / self.size[axis]
    }

    /// The same, but whole if the coordinate is on a site but for rounding.
    pub fn count(&self, axis: usize, coordinate: f64) -> f64 {
        let [up, down] = self.within(axis, [coordinate; 2]);
        if up == down { up } else { self.position(axis, coordinate) }
    }

    pub fn coordinate(&self, axis: usize, position: f64) -> f64 {
        self.origin[axis] + position * self.size[axis]
    }

    /// The length of the whole sites in a length.
    pub fn whole_length(&self, axis: usize, length: f64) -> f64 {
        let count = length / self.size[axis];
        -at_least(-count, count) * self.size[axis]
    }

    /// The sites that an area needs.
    pub fn of_area(&self, area: f64) -> f64 {
        let count = area / (self.size[0] * self.size[1]);
        at_least(count, count)
    }

    /// The sites that a body with a halo takes before its corner, and from there on.
    pub fn span(&self, axis: usize, size: f64, [before, after]: [f64; 2]) -> [f64; 2] {
        [before, size + after].map(|length| length / self.size[axis]).map(|count| at_least(count, count))
    }

    /// `sign` 1 rounds up, and -1 down.
    fn rounded(&self, axis: usize, coordinate: f64, sign: f64) -> f64 {
        let scale = coordinate.abs().max(self.origin[axis].abs()) / self.size[axis];
        sign * at_least(sign * self.position(axis, coordinate), scale)
    }

    /// The ends of the whole sites between two coordinates.
    pub fn within(&self, axis: usize, [low, high]: [f64; 2]) -> [f64; 2] {
        [self.rounded(axis, low, 1.0), self.rounded(axis, high, -1.0)]
    }

    /// The ends of all sites that reach between two coordinates.
    pub fn covering(&self, axis: usize, [low, high]: [f64; 2]) -> [f64; 2] {
        [self.rounded(axis, low, -1.0), self.rounded(axis, high, 1.0)]
    }
}
