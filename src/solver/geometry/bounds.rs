//! Boxes, indexed by axis so that one piece of code serves x and y.

use crate::model::{Insets, Rect};
use crate::solver::tolerance::OVERLAP;

/// A box as the single-precision kernels take it: `[x, y, width, height]`, with (x, y) its centre. Also the
/// derivatives by those four.
pub(crate) type Node = [f32; 4];

/// An array with an entry per axis: x, then y.
pub(crate) fn per_axis<T>(value: impl FnMut(usize) -> T) -> [T; 2] {
    std::array::from_fn(value)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds {
    pub low: [f64; 2],
    pub high: [f64; 2],
}

impl Bounds {
    /// Holds no point; the start for `including`.
    pub const EMPTY: Self = Self { low: [f64::INFINITY; 2], high: [f64::NEG_INFINITY; 2] };

    pub fn of(rect: &Rect) -> Self {
        Self { low: [rect.x, rect.y], high: [rect.right(), rect.top()] }
    }

    /// From the low and the high edge on each axis.
    pub fn of_spans([across, upward]: [[f64; 2]; 2]) -> Self {
        Self { low: [across[0], upward[0]], high: [across[1], upward[1]] }
    }

    pub fn of_node(node: &Node) -> Self {
        let [x, y, width, height] = node.map(f64::from);
        Self::around([x, y], [width, height])
    }

    pub fn around(center: [f64; 2], size: [f64; 2]) -> Self {
        Self { low: per_axis(|k| center[k] - size[k] / 2.0), high: per_axis(|k| center[k] + size[k] / 2.0) }
    }

    pub fn node(&self) -> Node {
        let ([x, y], [width, height]) = (self.center(), self.size());
        [x, y, width, height].map(|value| value as f32)
    }

    /// Left, bottom, right and top, in single precision.
    pub fn edges(&self) -> [f32; 4] {
        [self.low[0], self.low[1], self.high[0], self.high[1]].map(|edge| edge as f32)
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

    pub fn inset(&self, insets: &Insets) -> Self {
        Self::of_spans(per_axis(|k| [self.low[k] + insets[k][0], self.high[k] - insets[k][1]]))
    }

    /// The wider of the gaps along the two axes; negative if the two overlap.
    pub fn gap(&self, other: &Self) -> f64 {
        -self.depth(other, 0).min(self.depth(other, 1))
    }

    pub fn including(&self, point: [f64; 2]) -> Self {
        let low = per_axis(|k| if point[k] < self.low[k] { point[k] } else { self.low[k] });
        Self { low, high: per_axis(|k| if point[k] > self.high[k] { point[k] } else { self.high[k] }) }
    }

    /// The box around both.
    pub fn union(&self, other: &Self) -> Self {
        self.including(other.low).including(other.high)
    }

    /// Empty if the two are apart.
    pub fn intersection(&self, other: &Self) -> Self {
        let low = per_axis(|k| self.low[k].max(other.low[k]));
        Self { low, high: per_axis(|k| self.high[k].min(other.high[k])) }
    }

    /// How far the two must move along `axis` to part; negative if there is a gap.
    pub fn depth(&self, other: &Self, axis: usize) -> f64 {
        (self.high[axis] - other.low[axis]).min(other.high[axis] - self.low[axis])
    }

    /// By more than rounding.
    pub fn overlaps(&self, other: &Self) -> bool {
        self.depth(other, 0) > OVERLAP && self.depth(other, 1) > OVERLAP
    }

    /// But for rounding.
    pub fn holds(&self, other: &Self) -> bool {
        (0..2).all(|k| other.low[k] >= self.low[k] - OVERLAP && other.high[k] <= self.high[k] + OVERLAP)
    }
}
