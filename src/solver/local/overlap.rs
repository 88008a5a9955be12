//! The boxes of a small problem, and what their overlaps cost. Every query looks at all boxes at once:
//! for a few hundred, vector instructions beat a spatial index.

use crate::solver::geometry::{Node, Pose};
use crate::solver::kernel::simd::{LANES, Lanes, each, max, min, sum};
use crate::solver::problem::Problem;

/// Left, bottom, right and top of `LANES` boxes.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Group([Lanes; 4]);

/// The most blocks that are searched as one problem, and the most in each tile of a larger one. A sweep
/// over a whole problem is quadratic, but blocks on the cuts between tiles stand still.
pub(crate) const MAX_BLOCKS: usize = 600;
pub(crate) const TILE_BLOCKS: usize = 160;

/// Where lifted boxes wait.
const FAR: f32 = 1e6;
/// Factors stay far from overflow.
const MAX_WEIGHT: f32 = 1e6;
/// Overlaps this shallow are rounding: a few steps of single precision at 1.
const TOLERANCE: f32 = 4e-7;

pub(super) struct OverlapCost {
    /// The blocks, and then the obstacles.
    groups: Vec<Group>,
    /// A row per block, with a factor on its overlap with each box.
    weights: Vec<Lanes>,
    /// The least factor of each box. Wires could drag a small, heavily wired block onto others if its
    /// overlaps went by area alone.
    floors: Vec<Lanes>,
    decay: f32,
    /// An overlap costs its area times `base + by_depth * depth`.
    pub base: f32,
    pub by_depth: f32,
}

#[inline(always)]
pub(super) fn edges(&[x, y, width, height]: &Node) -> [f32; 4] {
    [x - width / 2.0, y - height / 2.0, x + width / 2.0, y + height / 2.0]
}

impl OverlapCost {
    pub fn new(problem: &Problem, layout: &[Pose]) -> Self {
        let groups = vec![Group([[FAR; LANES]; 4]); (layout.len() + problem.obstacles.len()).div_ceil(LANES)];
        let (mut floors, typical) =
            (vec![[1.0; LANES]; groups.len()], problem.mean_pull() / problem.mean_side());
        // A block is charged once its pull per side is about 1.4 times the mean.
        for (index, (floor, block)) in floors.as_flattened_mut().iter_mut().zip(&problem.blocks).enumerate() {
            *floor = (0.7 * problem.objective.pull(index) / block.side() / typical).clamp(1.0, 1e4) as f32;
        }
        let row = |&own: &f32| floors.iter().map(move |floors| floors.map(|floor| floor.max(own)));
        let weights = floors.as_flattened()[..layout.len()].iter().flat_map(row).collect();
        let mut overlaps = Self { groups, weights, floors, decay: 1.0, base: 1.0, by_depth: 0.0 };
        let nodes =
            layout.iter().map(Pose::node).chain(problem.obstacles.iter().map(|obstacle| obstacle.node()));
        nodes.enumerate().for_each(|(index, node)| overlaps.put(index, &node));
        overlaps
    }

    #[inline(always)]
    pub fn put(&mut self, index: usize, node: &Node) {
        for (side, edge) in self.groups[index / LANES].0.iter_mut().zip(edges(node)) {
            side[index % LANES] = edge;
        }
    }

    /// Takes a box off the floor, until `put`.
    #[inline(always)]
    pub fn lift(&mut self, index: usize) {
        self.put(index, &[FAR, FAR, 0.0, 0.0]);
    }

    #[inline(always)]
    pub fn edges(&self, index: usize) -> [f32; 4] {
        let sides = &self.groups[index / LANES].0;
        each(|side| sides[side][index % LANES])
    }

    #[inline(always)]
    fn unweighted(&self, a: &[f32; 4], [left, bottom, right, top]: [f32; 4]) -> f32 {
        let across = max(min(a[2], right) - max(a[0], left) - TOLERANCE, 0.0);
        let upward = max(min(a[3], top) - max(a[1], bottom) - TOLERANCE, 0.0);
        across * upward * (self.base + self.by_depth * min(across, upward))
    }

    /// What a lifted block's overlaps would cost at `node`.
    #[inline(always)]
    pub fn cost(&self, block: usize, node: &Node) -> f32 {
        let (own, mut costs) = (edges(node), [0.0; LANES]);
        let rows = self.groups.iter().zip(&self.weights[block * self.groups.len()..]);
        for (Group([left, bottom, right, top]), weights) in rows {
            for l in 0..LANES {
                costs[l] += weights[l] * self.unweighted(&own, [left[l], bottom[l], right[l], top[l]]);
            }
        }
        sum(costs)
    }

    /// Replaces `found` by the boxes that overlap `own`, a box as its edges.
    #[inline(always)]
    pub fn find(&self, own: &[f32; 4], found: &mut Vec<usize>) {
        found.clear();
        for (group, Group([left, bottom, right, top])) in self.groups.iter().enumerate() {
            let mut hits = 0u32;
            for l in 0..LANES {
                let across = min(own[2], right[l]) - max(own[0], left[l]);
                let depth = min(across, min(own[3], top[l]) - max(own[1], bottom[l]));
                hits |= u32::from(depth > TOLERANCE) << l;
            }
            while hits != 0 {
                found.push(group * LANES + hits.trailing_zeros() as usize);
                hits &= hits - 1;
            }
        }
    }

    /// Raises the factors of the overlaps, the worst by `growth`, and lets the other pairs' factors
    /// sink back. Returns the blocks that overlap.
    #[inline(always)]
    pub fn reweigh(&mut self, growth: f32) -> Vec<usize> {
        let (row, mut found, mut overlaps) = (self.groups.len(), Vec::new(), Vec::new());
        for block in 0..self.weights.len() / row {
            let own = self.edges(block);
            self.find(&own, &mut found);
            let others = found.iter().filter(|&&other| other != block);
            overlaps.extend(others.map(|&other| (block, other, self.unweighted(&own, self.edges(other)))));
        }
        for (weights, own) in self.weights.chunks_exact_mut(row).zip(self.floors.as_flattened()) {
            for (weights, floors) in weights.iter_mut().zip(&self.floors) {
                *weights = each(|l| max(weights[l] * self.decay, max(floors[l], *own)));
            }
        }
        let mut heaviest = 0.0;
        // Even the slightest overlap grows at 0.3 of the full rate.
        let worst = overlaps.iter().map(|overlap| overlap.2).fold(f32::MIN_POSITIVE, max);
        for &(block, other, cost) in &overlaps {
            let weight = &mut self.weights[block * row + other / LANES][other % LANES];
            *weight *= 1.0 + growth * (0.3 + 0.7 * cost / worst);
            heaviest = max(heaviest, *weight);
        }
        // Only the ratios guide the search, so all factors shrink together before any overflows.
        self.decay = min(1.0 - 0.01 * growth, MAX_WEIGHT / heaviest);
        let mut blocks: Vec<usize> = overlaps.iter().map(|overlap| overlap.0).collect();
        blocks.dedup();
        blocks
    }
}
