//! The changes that local search tries on one block.

use super::overlap::edges;
use crate::model::Orientation;
use crate::solver::geometry::Node;
use crate::solver::kernel::simd::{each, max, min};
use crate::solver::problem::Block;
use crate::solver::random::Random;

/// A pose in single precision.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Pose32 {
    pub node: Node,
    pub orientation: Orientation,
}

/// What a block may do, in single precision.
pub(super) struct Block32 {
    pub area: f32,
    pub side: f32,
    pub is_soft: bool,
    /// The allowed widths and orientations, unturned and turned.
    widths: [[f32; 2]; 2],
    orientations: [Vec<Orientation>; 2],
    region: [f32; 4],
}

/// -1, 0 or 1: keep the low edge, the centre or the high edge.
#[inline(always)]
fn alignment(random: &mut Random) -> f32 {
    random.below(3) as f32 - 1.0
}

impl Block32 {
    /// Without `reorient` the block keeps `orientation`.
    pub fn new(block: &Block, orientation: Orientation, reorient: bool) -> Self {
        let allowed = if reorient { block.orientations | orientation.into() } else { orientation.into() };
        Self {
            area: block.area as f32,
            side: block.side() as f32,
            is_soft: block.is_soft(),
            widths: [Orientation::N, Orientation::W]
                .map(|orientation| block.widths(orientation).map(|width| width as f32)),
            orientations: [false, true]
                .map(|turned| allowed.members().filter(|o| o.is_turned() == turned).collect()),
            region: block.region.edges(),
        }
    }

    #[inline(always)]
    fn width_near(&self, wanted: f32, turned: bool) -> f32 {
        let [least, most] = self.widths[usize::from(turned)];
        min(max(wanted, least), most)
    }

    #[inline(always)]
    pub fn at(&self, pose: &Pose32, center: [f32; 2]) -> Pose32 {
        let [.., width, height] = pose.node;
        let inside = |k: usize, size: f32| {
            min(max(center[k], self.region[k] + size / 2.0), self.region[k + 2] - size / 2.0)
        };
        Pose32 { node: [inside(0, width), inside(1, height), width, height], ..*pose }
    }

    /// With the allowed width nearest to `wanted`, lined up with `frame` at random.
    #[inline(always)]
    fn fitted(&self, frame: &Node, wanted: f32, orientation: Orientation, random: &mut Random) -> Pose32 {
        let width = self.width_near(wanted, orientation.is_turned());
        let height = self.area / width;
        let center = each(|k| frame[k] + alignment(random) * (frame[k + 2] - [width, height][k]) / 2.0);
        self.at(&Pose32 { node: [0.0, 0.0, width, height], orientation }, center)
    }

    /// Moved along one axis or both, by up to `range`.
    #[inline(always)]
    pub fn shifted(&self, pose: &Pose32, range: f32, random: &mut Random) -> Pose32 {
        let axes = [[1.0, 0.0], [0.0, 1.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]][random.below(5)];
        self.at(pose, each(|k| pose.node[k] + axes[k] * range * random.signed()))
    }

    /// With the width changed by up to `range`.
    #[inline(always)]
    pub fn reshaped(&self, pose: &Pose32, range: f32, random: &mut Random) -> Pose32 {
        let change = random.signed() * range / self.side;
        let factor = if change > 0.0 { 1.0 + change } else { 1.0 / (1.0 - change) };
        self.fitted(&pose.node, pose.node[2] * factor, pose.orientation, random)
    }

    /// In any allowed orientation. A soft block keeps its box as far as it can.
    #[inline(always)]
    pub fn reoriented(&self, pose: &Pose32, random: &mut Random) -> Pose32 {
        let [straight, turned] = &self.orientations;
        let pick = random.below(straight.len() + turned.len());
        let orientation = if pick < straight.len() { straight[pick] } else { turned[pick - straight.len()] };
        self.fitted(&pose.node, pose.node[2], orientation, random)
    }

    /// In the place of `frame`, shaped and turned as much like it as the block can be.
    #[inline(always)]
    pub fn fitted_to(&self, pose: &Pose32, frame: &Node, random: &mut Random) -> Pose32 {
        let wanted = match random.below(3) {
            0 if self.is_soft => frame[2],
            1 if self.is_soft => self.area / frame[3],
            _ => (self.area * frame[2] / frame[3]).sqrt(),
        };
        let miss = |turned: bool| {
            max(self.width_near(wanted, turned) / wanted, wanted / self.width_near(wanted, turned))
        };
        let turned = pose.orientation.is_turned();
        let others = &self.orientations[usize::from(!turned)];
        let orientation = if !others.is_empty() && miss(!turned) < miss(turned) {
            others[random.below(others.len())]
        } else {
            pose.orientation
        };
        self.fitted(frame, wanted, orientation, random)
    }

    /// Slid along one axis until it abuts the box `other` on the nearer side.
    #[inline(always)]
    pub fn abutting(&self, pose: &Pose32, other: &[f32; 4], axis: usize) -> Pose32 {
        let (mut center, half) = ([pose.node[0], pose.node[1]], pose.node[axis + 2] / 2.0);
        let is_before = 2.0 * center[axis] < other[axis] + other[axis + 2];
        center[axis] = if is_before { other[axis] - half } else { other[axis + 2] + half };
        self.at(pose, center)
    }

    /// A soft block narrowed along `axis` until it clears the box `other`.
    #[inline(always)]
    pub fn squeezed(&self, pose: &Pose32, other: &[f32; 4], axis: usize, random: &mut Random) -> Pose32 {
        let own = edges(&pose.node);
        let depth = min(own[axis + 2] - other[axis], other[axis + 2] - own[axis]);
        let size = max(pose.node[axis + 2] - depth, 0.1 * pose.node[axis + 2]);
        let width = if axis == 0 { size } else { self.area / size };
        self.abutting(&self.fitted(&pose.node, width, pose.orientation, random), other, axis)
    }

    /// Against a random side of the box `other`, flush with one of that side's ends.
    #[inline(always)]
    pub fn beside(&self, pose: &Pose32, other: &[f32; 4], random: &mut Random) -> Pose32 {
        let choice = random.below(8);
        let outward = |k: usize| if k == choice / 4 { 0.5 } else { -0.5 };
        let along = |k: usize| {
            if choice >> k & 1 == 1 {
                other[k + 2] + outward(k) * pose.node[k + 2]
            } else {
                other[k] - outward(k) * pose.node[k + 2]
            }
        };
        self.at(pose, [along(0), along(1)])
    }

    /// Anywhere in its region.
    #[inline(always)]
    pub fn anywhere(&self, pose: &Pose32, random: &mut Random) -> Pose32 {
        self.at(pose, each::<2>(|k| self.region[k] + random.unit() * (self.region[k + 2] - self.region[k])))
    }
}

/// Two soft neighbours as the two parts of one rectangle, with the mass and the spread that they have
/// together, cut either way and in either order.
#[inline(always)]
pub(super) fn recut(blocks: [&Block32; 2], poses: [Pose32; 2], random: &mut Random) -> [Pose32; 2] {
    let area = blocks[0].area + blocks[1].area;
    let (shares, [a, b]) = ([blocks[0].area / area, blocks[1].area / area], [poses[0].node, poses[1].node]);
    let spread: [f32; 2] = each(|k| {
        shares[0] * a[k + 2].powi(2)
            + shares[1] * b[k + 2].powi(2)
            + 12.0 * shares[0] * shares[1] * (a[k] - b[k]).powi(2)
    });
    let width = (area * (spread[0] / spread[1]).sqrt()).sqrt();
    let whole =
        [shares[0] * a[0] + shares[1] * b[0], shares[0] * a[1] + shares[1] * b[1], width, area / width];
    let (axis, order) = (random.below(2), [1.0, -1.0][random.below(2)]);
    let mut parts = poses;
    for (index, sign) in [(0, order), (1, -order)] {
        let mut frame = whole;
        frame[axis] += sign * whole[axis + 2] * shares[1 - index] / 2.0;
        frame[axis + 2] *= shares[index];
        parts[index] = blocks[index].fitted(&frame, frame[2], poses[index].orientation, random);
    }
    parts
}
