//! Guided local search for a floorplan without overlap: a pair that keeps overlapping costs more
//! and more, until one of the two gives way, turns or leaves.

use multiversion::multiversion;

use super::searcher::{Lifted, Searcher};
use crate::solver::{geometry::Pose, problem::Problem, random::Random};

/// Trials per overlapping block and round.
const JUMPS: usize = 32;
const SWAPS: usize = 8;
/// How far a block looks for a place or a partner, in mean sides.
const REACH: f32 = 1.5;

/// How hard the search presses. Gentler is slower, and keeps the wires shorter.
#[derive(Clone, Copy)]
pub(crate) struct Separation {
    /// The first penalty of overlapping area, in mean pulls per mean side.
    pub penalty: f64,
    /// The share by which the worst pair's penalty grows in a round.
    pub growth: f64,
    pub rounds: usize,
}

pub(crate) struct Separator {
    growth: f32,
    penalty_factor: f32,
    searcher: Searcher,
    boxes: usize,
}

impl Separator {
    /// For problems of a few hundred blocks at most.
    pub fn new(
        problem: &Problem,
        layout: &[Pose],
        separation: Separation,
        reorient: bool,
        random: &mut Random,
    ) -> Self {
        let mut searcher = Searcher::new(problem, layout, reorient, random);
        let penalty = separation.penalty * problem.mean_pull() / problem.mean_side();
        searcher.overlaps.base = penalty as f32;
        searcher.overlaps.by_depth = (penalty / problem.mean_side()) as f32;
        let boxes = layout.len() + problem.obstacles.len();
        Self { searcher, penalty_factor: 1.0, growth: separation.growth as f32, boxes }
    }

    /// Moves each block that overlaps. Returns how many did.
    pub fn round(&mut self) -> usize {
        // All overlap slowly costs more, until the objective no longer counts.
        if self.penalty_factor < 1e4 {
            let factor = 1.0 + 0.03 * self.growth;
            self.penalty_factor *= factor;
            self.searcher.overlaps.base *= factor;
            self.searcher.overlaps.by_depth *= factor;
        }
        round(&mut self.searcher, self.boxes, self.growth)
    }

    pub fn write(&self, problem: &Problem, layout: &mut [Pose]) {
        self.searcher.write(problem, layout);
    }
}

/// Slides and squeezes the lifted block off the boxes it overlaps, while that pays.
#[inline(always)]
fn back_off(searcher: &mut Searcher, lifted: &mut Lifted) {
    // Three steps clear a corner; more than six boxes are a pile that no step leaves.
    for _ in 0..3 {
        let start = lifted.pose;
        searcher.look_around(lifted, 0.0);
        for index in 0..searcher.near.len().min(6) {
            let (block32, other) =
                (&searcher.blocks[lifted.block], searcher.overlaps.edges(searcher.near[index]));
            for axis in 0..2 {
                searcher.consider(lifted, block32.abutting(&start, &other, axis), 0.0);
                if block32.is_soft {
                    let squeezed = block32.squeezed(&start, &other, axis, &mut searcher.random);
                    searcher.consider(lifted, squeezed, 0.0);
                }
            }
        }
        if lifted.pose == start || lifted.overlap == 0.0 {
            break;
        }
    }
}

/// The best of a sample of other places: mostly near, some anywhere.
#[inline(always)]
fn best_jump(searcher: &mut Searcher, lifted: &Lifted, boxes: usize) -> Lifted {
    let mut jump = Lifted { overlap: f32::MAX, ..*lifted };
    searcher.look_around(lifted, REACH * searcher.side);
    for _ in 0..JUMPS {
        let (block32, random) = (&searcher.blocks[lifted.block], &mut searcher.random);
        let shaped = match random.below(4) {
            0 | 1 => block32.reoriented(&lifted.pose, random),
            2 if block32.is_soft => block32.reshaped(&lifted.pose, 1.5 * block32.side, random),
            _ => lifted.pose,
        };
        let pose = match (random.below(8), searcher.near.get(random.below(searcher.near.len()))) {
            (0, _) if shaped.node[2] != lifted.pose.node[2] => shaped,
            (0..=4, Some(&other)) => block32.beside(&shaped, &searcher.overlaps.edges(other), random),
            (5 | 6, _) => block32.beside(&shaped, &searcher.overlaps.edges(random.below(boxes)), random),
            _ => block32.anywhere(&shaped, random),
        };
        searcher.consider(&mut jump, pose, 0.0);
    }
    back_off(searcher, &mut jump);
    jump
}

/// Each block that overlaps takes the pose or swap of least `objective + sum of factor(pair) * overlap`.
#[multiversion(targets = "simd")]
fn round(searcher: &mut Searcher, boxes: usize, growth: f32) -> usize {
    let mut blocks = searcher.overlaps.reweigh(growth);
    let count = blocks.len();
    'blocks: while !blocks.is_empty() {
        let block = blocks.swap_remove(searcher.random.below(blocks.len()));
        let mut lifted = searcher.take(block);
        if lifted.overlap > 0.0 {
            back_off(searcher, &mut lifted);
        }
        if lifted.overlap > 0.0 {
            let jump = best_jump(searcher, &lifted, boxes);
            if jump.cost + jump.overlap < lifted.cost + lifted.overlap {
                lifted = jump;
            }
            searcher.look_around(&lifted, REACH * searcher.side);
            for _ in 0..SWAPS {
                if searcher.partner(&lifted, 2).is_some_and(|other| searcher.try_swap(&lifted, other, 0.0)) {
                    continue 'blocks;
                }
            }
        }
        searcher.put(block, lifted.pose);
    }
    count
}
