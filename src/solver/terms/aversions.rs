//! What local search charges for a gap that a block is not to have.

use crate::solver::constraints::{Aversion, Member, Target};
use crate::solver::geometry::{Node, Pose, Pose32};
use crate::solver::kernel::simd::{Batch, LANES, Lanes, each, max, min};

/// An aversion in single precision.
pub(super) struct Aversion32 {
    force: f32,
    /// From the edges of the block's box to those that count.
    own: [f32; 4],
    joined: [f32; 4],
    /// The same for the other block, or else the very edges.
    other: (Option<usize>, [f32; 4]),
    gaps: [f32; 2],
}

fn offsets(member: &Member, layout: &[Pose]) -> [f32; 4] {
    let [[left, right], [bottom, top]] = member.insets[member.pose(layout).orientation as usize];
    [left, bottom, -right, -top].map(|by| by as f32)
}

#[inline(always)]
fn edges([x, y, width, height]: Node, offsets: [f32; 4]) -> [f32; 4] {
    let hull = [x - width / 2.0, y - height / 2.0, x + width / 2.0, y + height / 2.0];
    each(|k| hull[k] + offsets[k])
}

impl Aversion32 {
    pub fn new(Aversion { own, other, joined, gaps }: &Aversion, layout: &[Pose]) -> Self {
        let other = match *other {
            Target::Member(member) if member.block().is_some() => (member.block(), offsets(member, layout)),
            Target::Member(member) => (None, member.bounds(layout).edges()),
            Target::Region(bounds) => (None, bounds.edges()),
        };
        Self {
            force: 1.0,
            own: offsets(own, layout),
            joined: joined.edges(),
            other,
            gaps: gaps.map(|gap| gap as f32),
        }
    }

    pub fn with_force(self, force: f32) -> Self {
        Self { force, ..self }
    }

    #[inline(always)]
    fn other_edges(&self, node_of: impl Fn(usize) -> Node) -> [f32; 4] {
        let (block, offsets) = self.other;
        block.map_or(offsets, |block| edges(node_of(block), offsets))
    }

    /// How far the gap is from the nearer end of the range.
    #[inline(always)]
    fn way_from(&self, node: Node, other: [f32; 4]) -> f32 {
        let own = edges(node, self.own);
        let gap = |k: usize| {
            max(other[k] - max(own[k + 2], self.joined[k + 2]), min(own[k], self.joined[k]) - other[k + 2])
        };
        let gap = max(gap(0), gap(1));
        max(min(gap - self.gaps[0], self.gaps[1] - gap), 0.0)
    }

    pub fn way(&self, block: usize, layout: &[Pose]) -> f32 {
        self.way_from(layout[block].node(), self.other_edges(|other| layout[other].node()))
    }

    #[inline(always)]
    pub fn add_costs(&self, poses: &[Pose32], batch: &Batch, costs: &mut Lanes) {
        let other = self.other_edges(|other| poses[other].node);
        for l in 0..LANES {
            costs[l] +=
                self.force * self.way_from([batch[0][l], batch[1][l], batch[2][l], batch[3][l]], other);
        }
    }
}
