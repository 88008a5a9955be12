//! What a member of a constraint is free to do.

use super::instance::Problem;
use crate::solver::constraints::{Constraint, Member};
use crate::solver::geometry::{Bounds, Pose, per_axis};

pub(super) struct Reach {
    pub region: Bounds,
    /// For each orientation, its narrowest and its widest pose.
    pub extremes: Vec<[Pose; 2]>,
    /// Of its box along each axis, not at once.
    pub least_size: [f64; 2],
    pub most_size: [f64; 2],
}

impl Problem {
    pub(super) fn reach(&self, member: &Member) -> Reach {
        let (region, extremes): (_, Vec<_>) = match member.block().map(|block| &self.blocks[block]) {
            Some(block) => (block.region, block.extremes().collect()),
            None => (member.pose(&[]).bounds(), vec![[member.pose(&[]); 2]]),
        };
        let sizes = extremes.iter().flatten().fold(Bounds::EMPTY, |all, pose| all.including(pose.size));
        Reach { region, extremes, least_size: sizes.low, most_size: sizes.high }
    }

    /// The least rooms that a constraint's members can stand in, of which one will do. `None` without
    /// members.
    pub(super) fn rooms(&self, constraint: &Constraint) -> Option<Vec<[f64; 2]>> {
        let first = constraint.members.first()?;
        let least = |poses: &[Pose; 2]| per_axis(|k| first.body(&poses[k])[k]);
        let rooms = |poses: &[Pose; 2]| constraint.kind.rooms(constraint.members.len(), least(poses));
        Some(self.reach(first).extremes.iter().flat_map(rooms).collect())
    }
}
