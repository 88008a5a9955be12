//! Boxes, indexed by axis so that one piece of code serves x and y.

use super::{EPSILON, per_axis};
use crate::model::Orientation;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds {
    pub low: [f64; 2],
    pub high: [f64; 2],
}

impl Bounds {
    /// Holds no point; the start for `including`.
    pub const EMPTY: Self = Self { low: [f64::INFINITY; 2], high: [f64::NEG_INFINITY; 2] };

    pub fn of_node(node: &[f32; 4]) -> Self {
        let [x, y, width, height] = node.map(f64::from);
        Pose { center: [x, y], size: [width, height], orientation: Orientation::N }.bounds()
    }

    /// Centre and size, as the single-precision kernels take them.
    pub fn node(&self) -> [f32; 4] {
        Pose { center: self.center(), size: self.size(), orientation: Orientation::N }.node()
    }

    pub fn is_empty(&self) -> bool {
        self.low[0] > self.high[0] || self.low[1] > self.high[1]
    }

    pub fn size(&self) -> [f64; 2] {
        per_axis(|k| self.high[k] - self.low[k])
    }

    pub fn center(&self) -> [f64; 2] {
        per_axis(|k| (self.high[k] + self.low[k]) / 2.0)
    }

    pub fn area(&self) -> f64 {
        let [width, height] = self.size();
        width.max(0.0) * height.max(0.0)
    }

    pub fn grown(&self, margin: f64) -> Self {
        Self { low: self.low.map(|low| low - margin), high: self.high.map(|high| high + margin) }
    }

    pub fn including(&self, point: [f64; 2]) -> Self {
        let low = per_axis(|k| if point[k] < self.low[k] { point[k] } else { self.low[k] });
        Self { low, high: per_axis(|k| if point[k] > self.high[k] { point[k] } else { self.high[k] }) }
    }

    /// Empty if the two are apart.
    pub fn intersection(&self, other: &Self) -> Self {
        Self {
            low: per_axis(|k| self.low[k].max(other.low[k])),
            high: per_axis(|k| self.high[k].min(other.high[k])),
        }
    }

    /// How far the two must move along `axis` to part; negative if there is a gap.
    pub fn depth(&self, other: &Self, axis: usize) -> f64 {
        (self.high[axis] - other.low[axis]).min(other.high[axis] - self.low[axis])
    }

    /// By more than rounding.
    pub fn overlaps(&self, other: &Self) -> bool {
        self.depth(other, 0) > EPSILON && self.depth(other, 1) > EPSILON
    }

    /// But for rounding.
    pub fn holds(&self, other: &Self) -> bool {
        (0..2).all(|k| other.low[k] >= self.low[k] - EPSILON && other.high[k] <= self.high[k] + EPSILON)
    }
}

/// Where a block is, halo included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pose {
    pub center: [f64; 2],
    /// As placed.
    pub size: [f64; 2],
    pub orientation: Orientation,
}

impl Pose {
    pub fn bounds(&self) -> Bounds {
        Bounds {
            low: per_axis(|k| self.center[k] - self.size[k] / 2.0),
            high: per_axis(|k| self.center[k] + self.size[k] / 2.0),
        }
    }

    /// `Orientation::apply`, without the branch that a mix of orientations would keep mispredicting.
    pub fn turned(&self, [x, y]: [f32; 2]) -> [f32; 2] {
        const PICKS: [[usize; 2]; 8] = [[0, 1], [3, 0], [2, 3], [1, 2], [2, 1], [1, 0], [0, 3], [3, 2]];
        let (values, [first, second]) = ([x, y, -x, -y], PICKS[self.orientation as usize]);
        [values[first & 3], values[second & 3]]
    }

    /// Where a pin is, from its offset in fractions of the unrotated size.
    pub fn pin(&self, offset: [f32; 2]) -> [f64; 2] {
        let offset = self.turned(offset);
        per_axis(|k| self.center[k] + f64::from(offset[k]) * self.size[k])
    }

    /// Centre and size, as the single-precision kernels take them.
    pub fn node(&self) -> [f32; 4] {
        [self.center[0], self.center[1], self.size[0], self.size[1]].map(|value| value as f32)
    }

    /// The Manhattan distance between the centres.
    pub fn distance(&self, other: &Self) -> f64 {
        (self.center[0] - other.center[0]).abs() + (self.center[1] - other.center[1]).abs()
    }
}
