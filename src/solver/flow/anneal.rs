//! One step of refinement: anneal, let the blocks settle, and legalize again.

use crate::base::error::Result;
use crate::solver::context::Context;
use crate::solver::legalize::{Phase, clear, relax};
use crate::solver::local::{Cooling, MAX_BLOCKS, TILE_BLOCKS, anneal};
use crate::solver::problem::{Layout, Pose, Problem, Random, Tile, for_each_window};

/// Cheap overlap, with a rent on crowded places, pays only with soft blocks and this many sweeps.
const FLUID_SWEEPS: usize = 200;

/// How much overlap annealing may pass through, which depends on how easily it is removed again.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum OverlapAllowed {
    /// Soft blocks absorb what is left.
    Much,
    /// It has to be annealed away.
    Little,
    /// Next to none: the design was hard to legalize.
    None,
}

impl OverlapAllowed {
    fn cooling(self, sweeps: usize) -> Cooling {
        let is_fluid = self == Self::Much && sweeps >= FLUID_SWEEPS;
        let (temperature, penalty) = match self {
            Self::Much if is_fluid => ([0.015, 0.004], [0.12, 1.0]),
            Self::Much => ([0.02, 0.004], [1.0, 2.0]),
            Self::Little => ([0.1, 0.01], [1.5, 20.0]),
            Self::None => ([0.1, 0.01], [1e4, 1e5]),
        };
        Cooling { sweeps, temperature, penalty, with_multipliers: is_fluid }
    }
}

pub(super) fn anneal_and_legalize(
    problem: &Problem,
    start: &[Pose],
    sweeps: usize,
    overlap_allowed: OverlapAllowed,
    context: &Context<'_>,
    random: &mut Random,
) -> Result<Option<Layout>> {
    let mut layout = start.to_vec();
    let cooling = overlap_allowed.cooling(sweeps);
    // A large problem is cut into tiles twice, so that the blocks on the first cuts get their turn.
    let (parts, most) = if layout.len() > MAX_BLOCKS { (2, TILE_BLOCKS) } else { (1, MAX_BLOCKS) };
    for part in 0..parts {
        let tiles = Tile::cover(problem, &layout, most, random);
        for_each_window(problem, &mut layout, &tiles, random, |problem, layout, random| {
            anneal(problem, layout, cooling.part(part, parts), context, random)
        })?;
    }
    if overlap_allowed == OverlapAllowed::Much && context.settings.contact {
        relax(problem, &mut layout, Phase { steps: 256, softness: [0.05, 0.003] }, context)?;
    }
    clear(problem, &layout, context, random)
}
