//! Local search on a small problem, where overlap is allowed at a price.

use super::board::{Board, edges};
use super::moves::{Piece, Pose, recut};
use super::rent::Rent;
use super::wires::{Others, Wires};
use crate::solver::kernel::{each, max, min};
use crate::solver::problem::{Problem, Random, Spot};

/// Blocks whose areas differ by more than this factor are not swapped.
const MAX_SWAP_RATIO: f32 = 10.0;

pub(super) struct Searcher {
    pub pieces: Vec<Piece>,
    pub poses: Vec<Pose>,
    pub board: Board,
    pub wires: Wires,
    /// For the block in hand, and for its partner in a swap.
    pub others: [Others; 2],
    /// The boxes near the block in hand.
    pub near: Vec<usize>,
    pub random: Random,
    pub side: f32,
    pub rent: Option<Rent>,
}

/// The block in hand: off the board and off its nets, with the costs of where it is.
pub(super) struct Hand {
    pub block: usize,
    pub pose: Pose,
    pub length: f32,
    pub overlap: f32,
}

impl Searcher {
    pub fn new(problem: &Problem, layout: &[Spot], reorient: bool, random: &mut Random) -> Self {
        let wires = Wires::new(problem, layout);
        Self {
            pieces: problem
                .blocks
                .iter()
                .zip(layout)
                .map(|(block, spot)| Piece::new(block, spot.orientation, reorient))
                .collect(),
            poses: layout
                .iter()
                .map(|spot| Pose { node: spot.node(), orientation: spot.orientation })
                .collect(),
            board: Board::new(problem, layout),
            others: [wires.others(), wires.others()],
            wires,
            near: Vec::new(),
            rent: None,
            random: Random::new(random.seed()),
            side: problem.typical_side() as f32,
        }
    }

    /// Blocks that have not moved keep their spots in full precision.
    pub fn write(&self, problem: &Problem, layout: &mut [Spot]) {
        for ((spot, block), &Pose { node, orientation }) in
            layout.iter_mut().zip(&problem.blocks).zip(&self.poses)
        {
            if (node, orientation) != (spot.node(), spot.orientation) {
                *spot = block.spot([node[0].into(), node[1].into()], node[2].into(), orientation);
            }
        }
    }

    /// The wirelength and the rent of a lifted block, whose other pins are in `others[slot]`.
    #[inline(always)]
    fn length(&self, block: usize, slot: usize, pose: &Pose) -> f32 {
        let rent = match &self.rent {
            Some(rent) => rent.of(&pose.node),
            None => 0.0,
        };
        rent + self.wires.length(block, &self.others[slot], &pose.node, pose.orientation)
    }

    #[inline(always)]
    pub fn take(&mut self, block: usize) -> Hand {
        let pose = self.poses[block];
        self.board.lift(block);
        self.wires.lift(block, &mut self.others[0]);
        let length = self.length(block, 0, &pose);
        Hand { block, pose, length, overlap: self.board.cost(block, &pose.node) }
    }

    #[inline(always)]
    pub fn put(&mut self, block: usize, pose: Pose) {
        self.poses[block] = pose;
        self.board.put(block, &pose.node);
        self.wires.put(block, &pose.node, pose.orientation);
    }

    /// Lists in `near` the boxes within `reach` of the block in hand.
    #[inline(always)]
    pub fn look_around(&mut self, hand: &Hand, reach: f32) {
        let [left, bottom, right, top] = edges(&hand.pose.node);
        self.board.find(&[left - reach, bottom - reach, right + reach, top + reach], &mut self.near);
    }

    /// Takes `pose` if it raises the cost by less than `allowance`.
    #[inline(always)]
    pub fn consider(&self, hand: &mut Hand, pose: Pose, allowance: f32) {
        let length = self.length(hand.block, 0, &pose);
        let room = hand.length - length + hand.overlap + allowance;
        if room > 0.0 {
            let overlap = self.board.cost(hand.block, &pose.node);
            if overlap < room {
                (hand.pose, hand.length, hand.overlap) = (pose, length, overlap);
            }
        }
    }

    /// Of a few blocks in `near`, the one most like the block in hand by area.
    #[inline(always)]
    pub fn partner(&mut self, hand: &Hand, draws: usize) -> Option<usize> {
        let (area, mut best) = (self.pieces[hand.block].area, (MAX_SWAP_RATIO, None));
        for _ in 0..draws {
            let other = *self.near.get(self.random.below(self.near.len()))?;
            let ratio =
                self.pieces.get(other).map_or(f32::MAX, |piece| max(piece.area / area, area / piece.area));
            if ratio < best.0 {
                best = (ratio, Some(other));
            }
        }
        best.1
    }

    /// The poses of two blocks after a swap. Neighbours keep the span that they fill together.
    #[inline(always)]
    fn swapped(&mut self, hand: &Hand, other: usize) -> [Pose; 2] {
        let (a, b, pieces) = (hand.pose, self.poses[other], [&self.pieces[hand.block], &self.pieces[other]]);
        let gaps = each::<2>(|k| (a.node[k] - b.node[k]).abs() - (a.node[k + 2] + b.node[k + 2]) / 2.0);
        let axis = usize::from(gaps[1] > gaps[0]);
        let are_neighbors = gaps[axis] < 0.2 * self.side && gaps[1 - axis] < 0.0;
        if are_neighbors && pieces[0].is_soft && pieces[1].is_soft && self.random.unit() < 0.5 {
            return recut(pieces, [a, b], &mut self.random);
        }
        if are_neighbors && self.random.below(2) == 0 {
            let (first, second) = (edges(&a.node), edges(&b.node));
            let ends = min(first[axis], second[axis]) + max(first[axis + 2], second[axis + 2]);
            let mirrored = |piece: &Piece, pose: &Pose| {
                piece.at(pose, each::<2>(|k| if k == axis { ends - pose.node[k] } else { pose.node[k] }))
            };
            return [mirrored(pieces[0], &a), mirrored(pieces[1], &b)];
        }
        [
            pieces[0].fitted_to(&a, &b.node, &mut self.random),
            pieces[1].fitted_to(&b, &a.node, &mut self.random),
        ]
    }

    /// Swaps the block in hand with `other` if that raises the cost by less than `allowance`. After a
    /// swap both are on the board, and the hand is empty.
    #[inline(always)]
    pub fn try_swap(&mut self, hand: &Hand, other: usize, allowance: f32) -> bool {
        let (block, old, [own, theirs]) = (hand.block, self.poses[other], self.swapped(hand, other));
        let mut change = self.length(block, 0, &own) - hand.length - hand.overlap;
        self.board.lift(other);
        change += self.board.cost(block, &own.node) - self.board.cost(other, &old.node);
        self.board.put(block, &own.node);
        change += self.board.cost(other, &theirs.node);
        // The partner's wires seldom gain more than half their weight times its move.
        let travel: f32 = (0..4).map(|k| (old.node[k] - theirs.node[k]).abs()).sum();
        if change - 0.5 * self.wires.pull(other) * travel < allowance {
            self.wires.put(block, &own.node, own.orientation);
            self.wires.lift(other, &mut self.others[1]);
            let length = |pose: &Pose| self.length(other, 1, pose);
            if change + length(&theirs) - length(&old) < allowance {
                self.poses[block] = own;
                self.put(other, theirs);
                return true;
            }
            self.wires.put(other, &old.node, old.orientation);
        }
        self.board.lift(block);
        self.board.put(other, &old.node);
        false
    }
}
