//! Where blocks are.

use super::bounds::{Bounds, Node, per_axis};
use crate::model::Orientation;

/// One pose per block.
pub(crate) type Layout = Vec<Pose>;

/// The position, size and orientation of a block, halo included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pose {
    pub center: [f64; 2],
    /// As placed.
    pub size: [f64; 2],
    pub orientation: Orientation,
}

/// A pose in single precision.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Pose32 {
    pub node: Node,
    pub orientation: Orientation,
}

impl From<&Pose32> for Pose {
    fn from(&Pose32 { node, orientation }: &Pose32) -> Self {
        let [x, y, width, height] = node.map(f64::from);
        Self { center: [x, y], size: [width, height], orientation }
    }
}

impl Pose {
    pub fn filling(bounds: &Bounds, orientation: Orientation) -> Self {
        Self { center: bounds.center(), size: bounds.size(), orientation }
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.center, self.size)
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

    /// The centre and the size along an axis.
    pub fn extent(&self, axis: usize) -> [f64; 2] {
        [self.center[axis], self.size[axis]]
    }

    pub fn node(&self) -> Node {
        [self.center[0], self.center[1], self.size[0], self.size[1]].map(|value| value as f32)
    }

    /// The Manhattan distance between the centres.
    pub fn distance(&self, other: &Self) -> f64 {
        (self.center[0] - other.center[0]).abs() + (self.center[1] - other.center[1]).abs()
    }
}
