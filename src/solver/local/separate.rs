//! Guided local search for a floorplan without overlap: a pair that keeps overlapping gets dearer,
//! until one of the two gives way, turns or leaves.

use super::searcher::{Hand, Searcher};
use crate::solver::kernel::vectorized;
use crate::solver::problem::{Problem, Random, Spot};

/// Trials per overlapping block and round.
const JUMPS: usize = 32;
const SWAPS: usize = 8;
/// How far a block looks for a place or a partner, in typical sides.
const REACH: f32 = 1.5;

/// How hard the search presses. Gentler is slower, and keeps the wires shorter.
#[derive(Clone, Copy)]
pub(crate) struct Insistence {
    /// The first price of overlapping area, in typical pulls per typical side.
    pub price: f64,
    /// The share by which the worst pair's price grows in a round.
    pub growth: f64,
    pub rounds: usize,
}

pub(crate) struct Separator {
    growth: f32,
    dearness: f32,
    searcher: Searcher,
    boxes: usize,
}

impl Separator {
    /// For problems of a few hundred blocks at most.
    pub fn new(
        problem: &Problem,
        layout: &[Spot],
        insistence: Insistence,
        reorient: bool,
        random: &mut Random,
    ) -> Self {
        let mut searcher = Searcher::new(problem, layout, reorient, random);
        let (side, price) =
            (problem.typical_side(), insistence.price * problem.typical_pull() / problem.typical_side());
        (searcher.board.base, searcher.board.by_depth) = (price as f32, (price / side) as f32);
        Self {
            searcher,
            dearness: 1.0,
            growth: insistence.growth as f32,
            boxes: layout.len() + problem.obstacles.len(),
        }
    }

    /// Moves each block that overlaps. Returns how many did.
    pub fn round(&mut self) -> usize {
        // All overlap gets slowly dearer, until the wires no longer count.
        if self.dearness < 1e4 {
            let factor = 1.0 + 0.03 * self.growth;
            for price in
                [&mut self.dearness, &mut self.searcher.board.base, &mut self.searcher.board.by_depth]
            {
                *price *= factor;
            }
        }
        round(&mut self.searcher, self.boxes, self.growth)
    }

    pub fn write(&self, problem: &Problem, layout: &mut [Spot]) {
        self.searcher.write(problem, layout);
    }
}

/// Slides and squeezes the block in hand off the boxes it overlaps, while that pays.
#[inline(always)]
fn back_off(searcher: &mut Searcher, hand: &mut Hand) {
    for _ in 0..3 {
        let start = hand.pose;
        searcher.look_around(hand, 0.0);
        for index in 0..searcher.near.len().min(6) {
            let (piece, other) = (&searcher.pieces[hand.block], searcher.board.edges(searcher.near[index]));
            for axis in 0..2 {
                searcher.consider(hand, piece.abutting(&start, &other, axis), 0.0);
                if piece.is_soft {
                    let squeezed = piece.squeezed(&start, &other, axis, &mut searcher.random);
                    searcher.consider(hand, squeezed, 0.0);
                }
            }
        }
        if hand.pose == start || hand.overlap == 0.0 {
            break;
        }
    }
}

/// The best of a sample of other places: mostly near, some anywhere.
#[inline(always)]
fn best_jump(searcher: &mut Searcher, hand: &Hand, boxes: usize) -> Hand {
    let mut jump = Hand { overlap: f32::MAX, ..*hand };
    searcher.look_around(hand, REACH * searcher.side);
    for _ in 0..JUMPS {
        let (piece, random) = (&searcher.pieces[hand.block], &mut searcher.random);
        let shaped = match random.below(4) {
            0 | 1 => piece.reoriented(&hand.pose, random),
            2 if piece.is_soft => piece.reshaped(&hand.pose, 1.5 * piece.side, random),
            _ => hand.pose,
        };
        let pose = match (random.below(8), searcher.near.get(random.below(searcher.near.len()))) {
            (0, _) if shaped.node[2] != hand.pose.node[2] => shaped,
            (0..=4, Some(&other)) => piece.beside(&shaped, &searcher.board.edges(other), random),
            (5 | 6, _) => piece.beside(&shaped, &searcher.board.edges(random.below(boxes)), random),
            _ => piece.anywhere(&shaped, random),
        };
        searcher.consider(&mut jump, pose, 0.0);
    }
    back_off(searcher, &mut jump);
    jump
}

vectorized! {
    fn round(searcher: &mut Searcher, boxes: usize, growth: f32) -> usize {
        let mut blocks = searcher.board.reweigh(growth);
        let count = blocks.len();
        'blocks: while !blocks.is_empty() {
            let block = blocks.swap_remove(searcher.random.below(blocks.len()));
            let mut hand = searcher.take(block);
            if hand.overlap > 0.0 {
                back_off(searcher, &mut hand);
            }
            if hand.overlap > 0.0 {
                let jump = best_jump(searcher, &hand, boxes);
                if jump.length + jump.overlap < hand.length + hand.overlap {
                    hand = jump;
                }
                searcher.look_around(&hand, REACH * searcher.side);
                for _ in 0..SWAPS {
                    if searcher.partner(&hand, 2).is_some_and(|other| searcher.try_swap(&hand, other, 0.0)) {
                        continue 'blocks;
                    }
                }
            }
            searcher.put(block, hand.pose);
        }
        count
    }
}
