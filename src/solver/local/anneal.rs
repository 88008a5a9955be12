//! Simulated annealing of a nearly legal floorplan: it finds the swaps, turns and holes that no
//! gradient leads to.

use multiversion::multiversion;

use super::{multipliers::Multipliers, searcher::Searcher};
use crate::base::error::Result;
use crate::solver::{context::Context, geometry::Pose, problem::Problem, random::Random};

/// Trials per block and sweep.
const MOVES: usize = 8;
const SWAPS: usize = 3;
/// A block meets the boxes within this many mean sides.
const REACH: f32 = 0.3;
/// How fast the multipliers follow the density, in mean pulls per mean side.
const MULTIPLIER_RATE: f64 = 0.15;

/// From start to end, geometrically.
#[derive(Clone, Copy)]
pub(crate) struct Cooling {
    pub sweeps: usize,
    /// In mean pulls times mean sides.
    pub temperature: [f64; 2],
    /// The penalty of overlapping area, in mean pulls per mean side.
    pub penalty: [f64; 2],
    pub with_multipliers: bool,
}

impl Cooling {
    /// The part of the schedule from `index / count` to `(index + 1) / count`.
    pub fn part(&self, index: usize, count: usize) -> Self {
        let ends = |range: [f64; 2]| [index, index + 1].map(|at| between(range, at as f64 / count as f64));
        Self {
            sweeps: self.sweeps.div_ceil(count),
            temperature: ends(self.temperature),
            penalty: ends(self.penalty),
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

/// Visits every block once. A move is taken with the probability `exp(-its cost / temperature)`.
#[multiversion(targets = "simd")]
fn sweep(searcher: &mut Searcher, temperature: f32) {
    'blocks: for block in 0..searcher.poses.len() {
        let mut lifted = searcher.take(block);
        let scale = searcher.blocks[block].side.min(searcher.side);
        searcher.look_around(&lifted, REACH * searcher.side);
        for _ in 0..MOVES {
            let (block32, random) = (&searcher.blocks[block], &mut searcher.random);
            // Up to half a side, and mostly far less.
            let range = scale * 0.5 * random.unit().powi(2);
            let neighbor = searcher
                .near
                .get(random.below(searcher.near.len()))
                .map(|&other| searcher.overlaps.edges(other));
            let pose = match (random.below(8), neighbor) {
                (0, _) if searcher.objective.has_offsets() || !block32.is_soft => {
                    block32.reoriented(&lifted.pose, random)
                }
                (0..=2, _) if block32.is_soft => block32.reshaped(&lifted.pose, 2.0 * range, random),
                (3, Some(neighbor)) => block32.beside(&lifted.pose, &neighbor, random),
                _ => block32.shifted(&lifted.pose, range, random),
            };
            let allowance = allowance(temperature, random);
            searcher.consider(&mut lifted, pose, allowance);
        }
        for _ in 0..SWAPS {
            let allowance = allowance(temperature, &mut searcher.random);
            if searcher.partner(&lifted, 1).is_some_and(|other| searcher.try_swap(&lifted, other, allowance))
            {
                continue 'blocks;
            }
        }
        searcher.put(block, lifted.pose);
    }
}

/// For problems of a few hundred blocks at most.
pub(crate) fn anneal(
    problem: &Problem,
    layout: &mut [Pose],
    cooling: Cooling,
    context: &Context,
    random: &mut Random,
) -> Result<()> {
    let (side, pull) = (problem.mean_side(), problem.mean_pull());
    let mut searcher = Searcher::new(problem, layout, context.parameters.reorient, random);
    searcher.multipliers = cooling.with_multipliers.then(|| Multipliers::new(problem));
    for index in 0..cooling.sweeps {
        let fraction = index as f64 / cooling.sweeps as f64;
        let penalty = between(cooling.penalty, fraction) * pull / side;
        // A deep overlap costs more than a shallow one of the same area, as it is harder to remove.
        (searcher.overlaps.base, searcher.overlaps.by_depth) =
            ((1.2 * penalty) as f32, (3.0 * penalty / side) as f32);
        if let Some(multipliers) = &mut searcher.multipliers {
            multipliers
                .update(searcher.poses.iter().map(|pose| pose.node), (MULTIPLIER_RATE * pull / side) as f32);
        }
        sweep(&mut searcher, (between(cooling.temperature, fraction) * pull * side) as f32);
        context.check()?;
    }
    searcher.write(problem, layout);
    Ok(())
}
