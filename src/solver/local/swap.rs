//! The move in which two neighbours trade places.

use super::overlap::edges;
use super::searcher::{Around, Lifted, Searcher};
use crate::solver::kernel::simd::{each, max, min};
use crate::solver::{geometry::Node, random::Random};

/// Blocks whose areas differ by more than this factor are not swapped.
const MAX_SWAP_RATIO: f32 = 10.0;
/// Blocks that face each other across less than this, in mean sides, are neighbours.
const NEIGHBOR_GAP: f32 = 0.2;
/// The share of swaps that cut the pair anew, by how many of the two are soft.
const RECUT_SHARES: [f32; 3] = [0.1, 0.3, 0.5];
/// In temperatures: what fitting a block into its frame may gain over the plain estimate.
const FITTING_GAIN: f32 = 2.0;

impl Searcher {
    /// A neighbour that is not too unlike the lifted block.
    fn partner(&mut self, lifted: &Lifted) -> Option<usize> {
        let near = &self.neighborhoods[Around::Home as usize].boxes;
        let other = near.get(self.noise.random.below(near.len()))?.index as usize;
        let ratio = self.blocks.get(other)?.area / self.blocks[lifted.block].area;
        (1.0 / MAX_SWAP_RATIO..MAX_SWAP_RATIO).contains(&ratio).then_some(other)
    }

    /// Where two blocks go in a swap. Neighbours may keep the span that they fill together.
    fn frames(&mut self, lifted: &Lifted, other: usize) -> [Node; 2] {
        let ([a, b], random) = ([lifted.pose.node, self.poses[other].node], &mut self.noise.random);
        let gaps = each::<2>(|k| (a[k] - b[k]).abs() - (a[k + 2] + b[k + 2]) / 2.0);
        let axis = usize::from(gaps[1] > gaps[0]);
        let are_neighbors = gaps[axis] < NEIGHBOR_GAP * self.side && gaps[1 - axis] < 0.0;
        let soft = usize::from(self.blocks[lifted.block].is_soft) + usize::from(self.blocks[other].is_soft);
        if are_neighbors && random.unit() < RECUT_SHARES[soft] {
            return recut([a, b], random);
        }
        if are_neighbors && random.below(2) == 0 {
            let (first, second, mut mirrored) = (edges(&a), edges(&b), [a, b]);
            let ends = min(first[axis], second[axis]) + max(first[axis + 2], second[axis + 2]);
            (mirrored[0][axis], mirrored[1][axis]) = (ends - a[axis], ends - b[axis]);
            return mirrored;
        }
        [b, a]
    }

    /// Tries a swap with a neighbour. After a swap neither is lifted.
    ///
    /// Most swaps are refused early, by estimates that take each block at the middle of its new frame.
    pub fn swap(&mut self, lifted: &Lifted) -> bool {
        let Some(other) = self.partner(lifted) else { return false };
        let (block, old, frames) = (lifted.block, self.poses[other], self.frames(lifted, other));
        let mut like = |block: usize, own, frame| {
            self.blocks[block]
                .like(frame, self.blocks[block].orientation_for(frame, own, &mut self.noise.random))
        };
        let likes =
            [like(block, lifted.pose.orientation, &frames[0]), like(other, old.orientation, &frames[1])];
        // The partner's overlap is taken to be as great as the block's own.
        let (allowance, slack) = (self.allowance(), FITTING_GAIN * self.temperature);
        let own_gain = lifted.cost - self.cost(lifted, &likes[0]) + 2.0 * lifted.overlap;
        // The partner's wires seldom gain more than half their weight times its move.
        let travel: f32 = (0..4).map(|k| (old.node[k] - likes[1].node[k]).abs()).sum();
        if allowance + own_gain + 0.5 * self.objective.pull(other) * travel < 0.0 {
            return false;
        }
        self.objective.put(block, &likes[0].node, likes[0].orientation);
        self.poses[block] = likes[0];
        let partner = self.take(other, 1);
        let their_gain = self.cost(&partner, &old) - self.cost(&partner, &likes[1])
            + self.multiplier(&old.node)
            - self.multiplier(&likes[1].node);
        let own_gain = own_gain + self.multiplier(&lifted.pose.node) - self.multiplier(&likes[0].node);
        if allowance + own_gain + their_gain + slack > 0.0 {
            let freed = self.overlap_at(other, &old);
            let own = self.fit(lifted, &frames[0], likes[0].orientation);
            let room = allowance + freed + self.total(lifted) - self.total(&own);
            if room + their_gain + slack > 0.0 {
                self.put(&own);
                self.objective.lift(other, &mut self.others[1]);
                let theirs = self.fit(&partner, &frames[1], likes[1].orientation);
                if self.total(&theirs) < room + self.cost(&partner, &old) + self.multiplier(&old.node) {
                    self.put(&theirs);
                    (self.overlaps.is_pressed[block], self.overlaps.is_pressed[other]) = (true, true);
                    return true;
                }
                self.overlaps.lift(block);
            }
        }
        self.put(&partner);
        false
    }
}

/// Two neighbours as the two parts of one rectangle, with the mass and the spread that they have together,
/// cut either way and in either order.
fn recut([a, b]: [Node; 2], random: &mut Random) -> [Node; 2] {
    let area = a[2] * a[3] + b[2] * b[3];
    let shares = [a[2] * a[3] / area, b[2] * b[3] / area];
    let spread: [f32; 2] = each(|k| {
        shares[0] * a[k + 2].powi(2)
            + shares[1] * b[k + 2].powi(2)
            + 12.0 * shares[0] * shares[1] * (a[k] - b[k]).powi(2)
    });
    let width = (area * (spread[0] / spread[1]).sqrt()).sqrt();
    let whole =
        [shares[0] * a[0] + shares[1] * b[0], shares[0] * a[1] + shares[1] * b[1], width, area / width];
    let (axis, order, mut parts) = (random.below(2), [1.0, -1.0][random.below(2)], [whole; 2]);
    for (index, sign) in [(0, order), (1, -order)] {
        parts[index][axis] += sign * whole[axis + 2] * shares[1 - index] / 2.0;
        parts[index][axis + 2] *= shares[index];
    }
    parts
}
