//! Simulated annealing of a nearly legal floorplan: it finds the swaps, turns and holes that no
//! gradient leads to.

use super::multipliers::Multipliers;
use super::searcher::Searcher;
use crate::base::error::Result;
use crate::solver::context::Context;
use crate::solver::kernel::vectorized;
use crate::solver::problem::{Pose, Problem, Random};

/// Trials per block and sweep.
const MOVES: usize = 8;
const SWAPS: usize = 3;
/// The multipliers's scale, in typical pulls per typical side.
const MULTIPLIER_RATE: f64 = 0.15;

/// From start to end, geometrically.
#[derive(Clone, Copy)]
pub(crate) struct Cooling {
    pub sweeps: usize,
    /// In typical pulls times typical sides.
    pub temperature: [f64; 2],
    /// The penalty of overlapping area, in typical pulls per typical side.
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

vectorized! {
    /// Visits every block once.
    fn sweep(searcher: &mut Searcher, temperature: f32) {
        'blocks: for block in 0..searcher.poses.len() {
            let mut lifted = searcher.take(block);
            let scale = searcher.blocks[block].side.min(searcher.side);
            searcher.look_around(&lifted, 0.3 * searcher.side);
            for _ in 0..MOVES {
                let (block32, random) = (&searcher.blocks[block], &mut searcher.random);
                let range = scale * 0.5 * random.unit().powi(2);
                let neighbor = searcher.near.get(random.below(searcher.near.len())).map(|&other| searcher.overlaps.edges(other));
                let pose = match (random.below(8), neighbor) {
                    (0, _) if searcher.wires.has_offsets() || !block32.is_soft => block32.reoriented(&lifted.pose, random),
                    (0..=2, _) if block32.is_soft => block32.reshaped(&lifted.pose, 2.0 * range, random),
                    (3, Some(neighbor)) => block32.beside(&lifted.pose, &neighbor, random),
                    _ => block32.shifted(&lifted.pose, range, random),
                };
                let allowance = allowance(temperature, random);
                searcher.consider(&mut lifted, pose, allowance);
            }
            for _ in 0..SWAPS {
                let allowance = allowance(temperature, &mut searcher.random);
                if searcher.partner(&lifted, 1).is_some_and(|other| searcher.try_swap(&lifted, other, allowance)) {
                    continue 'blocks;
                }
            }
            searcher.put(block, lifted.pose);
        }
    }
}

/// For problems of a few hundred blocks at most.
pub(crate) fn anneal(
    problem: &Problem,
    layout: &mut [Pose],
    cooling: Cooling,
    context: &Context<'_>,
    random: &mut Random,
) -> Result<()> {
    let (side, pull) = (problem.mean_side(), problem.mean_pull());
    let mut searcher = Searcher::new(problem, layout, context.settings.reorient, random);
    searcher.multipliers = cooling.with_multipliers.then(|| Multipliers::new(problem));
    for index in 0..cooling.sweeps {
        let fraction = index as f64 / cooling.sweeps as f64;
        let penalty = between(cooling.penalty, fraction) * pull / side;
        (searcher.overlaps.base, searcher.overlaps.by_depth) =
            ((1.2 * penalty) as f32, (3.0 * penalty / side) as f32);
        if let Some(multipliers) = &mut searcher.multipliers {
            multipliers
                .update(searcher.poses.iter().map(|pose| pose.node), (MULTIPLIER_RATE * pull / side) as f32);
        }
        sweep(&mut searcher, (between(cooling.temperature, fraction) * pull * side) as f32);
        if index % 16 == 0 {
            context.check()?;
        }
    }
    searcher.write(problem, layout);
    Ok(())
}
