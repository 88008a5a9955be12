//! Presses out the last overlap. Only the blocks at fault move, until the constraint graphs fit.

use super::repair::{Leeway, repair_or_ease};
use crate::base::error::Result;
use crate::solver::geometry::Pose;
use crate::solver::local::{Cooling, TILE_BLOCKS, anneal_window};
use crate::solver::problem::{Problem, Tile, for_each_window};
use crate::solver::{context::Context, random::Random};

const FLIPS_PER_TILE: usize = 4;
/// The first pass. It starts about as hard and as cold as an anneal ends.
const FIRST_PASS: Cooling = Cooling {
    sweeps: 25,
    temperature: [0.01; 2],
    penalty: [36.0; 2],
    by_depth: 0.8,
    growth: [0.06; 2],
    with_multipliers: false,
    only_pressed: true,
};
/// The factor on the penalty from pass to pass.
const HARDER: f64 = 1.15;

/// Returns whether `layout` has become legal. Each pass is longer and harder than the one before.
pub(crate) fn press(
    problem: &Problem,
    layout: &mut [Pose],
    passes: usize,
    context: &Context,
    random: &mut Random,
) -> Result<bool> {
    for pass in 0..=passes {
        // Flips do more harm than the search, but each can save a pass over many tiles.
        let flips = 2 + FLIPS_PER_TILE * (layout.len() / TILE_BLOCKS);
        let leeway = Leeway { flips, concedes: pass == passes && passes > 0 };
        if repair_or_ease(problem, layout, leeway, context)? {
            return Ok(true);
        }
        if pass == passes {
            break;
        }
        let is_hit = problem.at_fault(layout);
        let mut tiles = Tile::cover(problem, layout, TILE_BLOCKS * (2 + pass / 3).min(5), random);
        tiles.retain(|tile| tile.members.iter().any(|&block| is_hit[block]));
        let penalty = FIRST_PASS.penalty.map(|penalty| penalty * HARDER.powi(pass as i32));
        let cooling = Cooling { sweeps: FIRST_PASS.sweeps * (pass + 1), penalty, ..FIRST_PASS };
        for_each_window(problem, layout, &tiles, random, |problem, layout, random| {
            anneal_window(problem, layout, cooling, context, random)
        })?;
    }
    Ok(false)
}
