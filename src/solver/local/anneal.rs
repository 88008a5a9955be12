//! Simulated annealing of a nearly legal floorplan: it finds the swaps, turns and holes that no
//! gradient leads to.

use super::rent::Rent;
use super::searcher::Searcher;
use crate::base::error::Result;
use crate::solver::context::Context;
use crate::solver::kernel::vectorized;
use crate::solver::problem::{Problem, Random, Spot};

/// Trials per block and sweep.
const MOVES: usize = 8;
const SWAPS: usize = 3;
/// The rent's scale, in typical pulls per typical side.
const RENT: f64 = 0.15;

/// From start to end, geometrically.
#[derive(Clone, Copy)]
pub(crate) struct Cooling {
    pub sweeps: usize,
    /// In typical pulls times typical sides.
    pub temperature: [f64; 2],
    /// The price of overlapping area, in typical pulls per typical side.
    pub price: [f64; 2],
    pub with_rent: bool,
}

impl Cooling {
    /// The part of the schedule from `index / count` to `(index + 1) / count`.
    pub fn part(&self, index: usize, count: usize) -> Self {
        let ends = |range: [f64; 2]| [index, index + 1].map(|at| between(range, at as f64 / count as f64));
        Self {
            sweeps: self.sweeps.div_ceil(count),
            temperature: ends(self.temperature),
            price: ends(self.price),
            ..*self
        }
    }
}

fn between([start, end]: [f64; 2], fraction: f64) -> f64 {
    start * (end / start).powf(fraction)
}

/// What Metropolis's rule lets a move cost: exponentially distributed, to a few percent.
#[inline(always)]
fn allowance(temperature: f32, random: &mut Random) -> f32 {
    // A float's bits are nearly its logarithm.
    let bits = (1.0 - random.unit()).to_bits();
    temperature * (1f32.to_bits() - bits) as f32 * (std::f32::consts::LN_2 / (1 << 23) as f32)
}

vectorized! {
    /// Visits every block once.
    fn sweep(searcher: &mut Searcher, temperature: f32) {
        'blocks: for block in 0..searcher.poses.len() {
            let mut hand = searcher.take(block);
            let scale = searcher.pieces[block].side.min(searcher.side);
            searcher.look_around(&hand, 0.3 * searcher.side);
            for _ in 0..MOVES {
                let (piece, random) = (&searcher.pieces[block], &mut searcher.random);
                let range = scale * 0.5 * random.unit().powi(2);
                let neighbor = searcher.near.get(random.below(searcher.near.len())).map(|&other| searcher.board.edges(other));
                let pose = match (random.below(8), neighbor) {
                    (0, _) if searcher.wires.has_offsets() || !piece.is_soft => piece.reoriented(&hand.pose, random),
                    (0..=2, _) if piece.is_soft => piece.reshaped(&hand.pose, 2.0 * range, random),
                    (3, Some(neighbor)) => piece.beside(&hand.pose, &neighbor, random),
                    _ => piece.shifted(&hand.pose, range, random),
                };
                let allowance = allowance(temperature, random);
                searcher.consider(&mut hand, pose, allowance);
            }
            for _ in 0..SWAPS {
                let allowance = allowance(temperature, &mut searcher.random);
                if searcher.partner(&hand, 1).is_some_and(|other| searcher.try_swap(&hand, other, allowance)) {
                    continue 'blocks;
                }
            }
            searcher.put(block, hand.pose);
        }
    }
}

/// For problems of a few hundred blocks at most.
pub(crate) fn anneal(
    problem: &Problem,
    layout: &mut [Spot],
    cooling: Cooling,
    context: &Context<'_>,
    random: &mut Random,
) -> Result<()> {
    let (side, pull) = (problem.typical_side(), problem.typical_pull());
    let mut searcher = Searcher::new(problem, layout, context.settings.reorient, random);
    searcher.rent = cooling.with_rent.then(|| Rent::new(problem));
    for index in 0..cooling.sweeps {
        let fraction = index as f64 / cooling.sweeps as f64;
        let price = between(cooling.price, fraction) * pull / side;
        (searcher.board.base, searcher.board.by_depth) = ((1.2 * price) as f32, (3.0 * price / side) as f32);
        if let Some(rent) = &mut searcher.rent {
            rent.update(searcher.poses.iter().map(|pose| pose.node), (RENT * pull / side) as f32);
        }
        sweep(&mut searcher, (between(cooling.temperature, fraction) * pull * side) as f32);
        if index % 16 == 0 {
            context.check()?;
        }
    }
    searcher.write(problem, layout);
    Ok(())
}
