//! Local search on a small problem, where overlap is allowed at a penalty.

use super::moves::{Block32, Pose32, recut};
use super::multipliers::Multipliers;
use super::overlap::{OverlapCost, edges};
use crate::solver::geometry::Pose;
use crate::solver::kernel::simd::{each, max, min};
use crate::solver::objective::{IncrementalCost, Others};
use crate::solver::problem::Problem;
use crate::solver::random::Random;

/// Blocks whose areas differ by more than this factor are not swapped.
const MAX_SWAP_RATIO: f32 = 10.0;
/// Blocks that face each other across less than this, in mean sides, are neighbours.
const NEIGHBOR_GAP: f32 = 0.2;

pub(super) struct Searcher {
    pub blocks: Vec<Block32>,
    pub poses: Vec<Pose32>,
    pub overlaps: OverlapCost,
    pub objective: IncrementalCost,
    /// For the lifted block, and for its partner in a swap.
    pub others: [Others; 2],
    /// The boxes near the lifted block.
    pub near: Vec<usize>,
    pub random: Random,
    pub side: f32,
    pub multipliers: Option<Multipliers>,
}

/// A block that is off the floor and off its nets, with the costs of where it is.
pub(super) struct Lifted {
    pub block: usize,
    pub pose: Pose32,
    pub cost: f32,
    pub overlap: f32,
}

impl Searcher {
    pub fn new(problem: &Problem, layout: &[Pose], reorient: bool, random: &mut Random) -> Self {
        let objective = IncrementalCost::new(&problem.objective, layout);
        let blocks = problem.blocks.iter().zip(layout);
        Self {
            blocks: blocks.map(|(block, pose)| Block32::new(block, pose.orientation, reorient)).collect(),
            poses: layout.iter().map(|at| Pose32 { node: at.node(), orientation: at.orientation }).collect(),
            overlaps: OverlapCost::new(problem, layout),
            others: [objective.others(), objective.others()],
            objective,
            near: Vec::new(),
            multipliers: None,
            random: Random::new(random.seed()),
            side: problem.mean_side() as f32,
        }
    }

    /// Blocks that have not moved keep their poses in full precision.
    pub fn write(&self, problem: &Problem, layout: &mut [Pose]) {
        for ((pose, block), &Pose32 { node, orientation }) in
            layout.iter_mut().zip(&problem.blocks).zip(&self.poses)
        {
            if (node, orientation) != (pose.node(), pose.orientation) {
                *pose = block.pose_of(&node, orientation);
            }
        }
    }

    /// The objective and the multipliers' share of a lifted block, whose other pins are in `others[slot]`.
    #[inline(always)]
    fn cost(&self, block: usize, slot: usize, pose: &Pose32) -> f32 {
        let multipliers = match &self.multipliers {
            Some(multipliers) => multipliers.of(&pose.node),
            None => 0.0,
        };
        multipliers + self.objective.cost(block, &self.others[slot], &pose.node, pose.orientation)
    }

    #[inline(always)]
    pub fn take(&mut self, block: usize) -> Lifted {
        let pose = self.poses[block];
        self.overlaps.lift(block);
        self.objective.lift(block, &mut self.others[0]);
        let cost = self.cost(block, 0, &pose);
        Lifted { block, pose, cost, overlap: self.overlaps.cost(block, &pose.node) }
    }

    #[inline(always)]
    pub fn put(&mut self, block: usize, pose: Pose32) {
        self.poses[block] = pose;
        self.overlaps.put(block, &pose.node);
        self.objective.put(block, &pose.node, pose.orientation);
    }

    /// Lists in `near` the boxes within `reach` of the lifted block.
    #[inline(always)]
    pub fn look_around(&mut self, lifted: &Lifted, reach: f32) {
        let [left, bottom, right, top] = edges(&lifted.pose.node);
        self.overlaps.find(&[left - reach, bottom - reach, right + reach, top + reach], &mut self.near);
    }

    /// Takes `pose` if it raises the cost by less than `allowance`.
    #[inline(always)]
    pub fn consider(&self, lifted: &mut Lifted, pose: Pose32, allowance: f32) {
        let cost = self.cost(lifted.block, 0, &pose);
        let room = lifted.cost - cost + lifted.overlap + allowance;
        if room > 0.0 {
            let overlap = self.overlaps.cost(lifted.block, &pose.node);
            if overlap < room {
                (lifted.pose, lifted.cost, lifted.overlap) = (pose, cost, overlap);
            }
        }
    }

    /// Of a few blocks in `near`, the one most like the lifted block by area.
    #[inline(always)]
    pub fn partner(&mut self, lifted: &Lifted, draws: usize) -> Option<usize> {
        let (area, mut best) = (self.blocks[lifted.block].area, (MAX_SWAP_RATIO, None));
        for _ in 0..draws {
            let other = *self.near.get(self.random.below(self.near.len()))?;
            let ratio = self
                .blocks
                .get(other)
                .map_or(f32::MAX, |block32| max(block32.area / area, area / block32.area));
            if ratio < best.0 {
                best = (ratio, Some(other));
            }
        }
        best.1
    }

    /// The poses of two blocks after a swap. Neighbours keep the span that they fill together.
    #[inline(always)]
    fn swapped(&mut self, lifted: &Lifted, other: usize) -> [Pose32; 2] {
        let (a, b, blocks) =
            (lifted.pose, self.poses[other], [&self.blocks[lifted.block], &self.blocks[other]]);
        let gaps = each::<2>(|k| (a.node[k] - b.node[k]).abs() - (a.node[k + 2] + b.node[k + 2]) / 2.0);
        let axis = usize::from(gaps[1] > gaps[0]);
        let are_neighbors = gaps[axis] < NEIGHBOR_GAP * self.side && gaps[1 - axis] < 0.0;
        if are_neighbors && blocks[0].is_soft && blocks[1].is_soft && self.random.unit() < 0.5 {
            return recut(blocks, [a, b], &mut self.random);
        }
        if are_neighbors && self.random.below(2) == 0 {
            let (first, second) = (edges(&a.node), edges(&b.node));
            let ends = min(first[axis], second[axis]) + max(first[axis + 2], second[axis + 2]);
            let mirrored = |block32: &Block32, pose: &Pose32| {
                block32.at(pose, each::<2>(|k| if k == axis { ends - pose.node[k] } else { pose.node[k] }))
            };
            return [mirrored(blocks[0], &a), mirrored(blocks[1], &b)];
        }
        [
            blocks[0].fitted_to(&a, &b.node, &mut self.random),
            blocks[1].fitted_to(&b, &a.node, &mut self.random),
        ]
    }

    /// Swaps the lifted block with `other` if that raises the cost by less than `allowance`. After a
    /// swap neither is lifted.
    #[inline(always)]
    pub fn try_swap(&mut self, lifted: &Lifted, other: usize, allowance: f32) -> bool {
        let (block, old, [own, theirs]) = (lifted.block, self.poses[other], self.swapped(lifted, other));
        let mut change = self.cost(block, 0, &own) - lifted.cost - lifted.overlap;
        self.overlaps.lift(other);
        change += self.overlaps.cost(block, &own.node) - self.overlaps.cost(other, &old.node);
        self.overlaps.put(block, &own.node);
        change += self.overlaps.cost(other, &theirs.node);
        // The partner's wires seldom gain more than half their weight times its move.
        let travel: f32 = (0..4).map(|k| (old.node[k] - theirs.node[k]).abs()).sum();
        if change - 0.5 * self.objective.pull(other) * travel < allowance {
            self.objective.put(block, &own.node, own.orientation);
            self.objective.lift(other, &mut self.others[1]);
            let cost = |pose: &Pose32| self.cost(other, 1, pose);
            if change + cost(&theirs) - cost(&old) < allowance {
                self.poses[block] = own;
                self.put(other, theirs);
                return true;
            }
            self.objective.put(other, &old.node, old.orientation);
        }
        self.overlaps.lift(block);
        self.overlaps.put(other, &old.node);
        false
    }
}
