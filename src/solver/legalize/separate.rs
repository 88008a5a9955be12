//! Removes overlap that pushing cannot: local search rearranges the blocks until their graphs fit.

use super::repair::repair;
use crate::base::error::Result;
use crate::solver::geometry::{Layout, Pose};
use crate::solver::local::{MAX_BLOCKS, Separation, Separator, TILE_BLOCKS};
use crate::solver::problem::{Problem, Tile, for_each_window};
use crate::solver::{context::Context, random::Random};

/// Passes over the tiles of a large problem, each with new cuts and a longer search.
const PASSES: usize = 12;

/// Rounds between tries of the graphs, which often fit well before the last overlap is gone.
const REPAIR_PERIOD: usize = 8;

/// The search whose results cost least. It ends when the penalty has grown about 400 times.
pub(super) fn gentle(context: &Context) -> Separation {
    let growth = context.parameters.legalize.separation_growth;
    Separation { penalty: 4.0, growth, rounds: (200.0 / growth) as usize }
}

/// Searches a small problem, which is left where the search ended. Returns whether that is legal.
pub(super) fn separate(
    problem: &Problem,
    layout: &mut [Pose],
    separation: Separation,
    context: &Context,
    random: &mut Random,
) -> Result<bool> {
    let mut separator = Separator::new(problem, layout, separation, context.parameters.reorient, random);
    for round in 0..separation.rounds {
        let is_clear = separator.round() == 0;
        if is_clear || (round + 1) % REPAIR_PERIOD == 0 {
            separator.write(problem, layout);
            if let Some(legal) = repair(problem, layout, 0, context)? {
                layout.copy_from_slice(&legal);
                return Ok(true);
            }
            if is_clear {
                break;
            }
        }
    }
    separator.write(problem, layout);
    Ok(false)
}

/// Searches a problem of any size; a large one in tiles, wherever there is overlap.
pub(super) fn search(
    problem: &Problem,
    start: &[Pose],
    separation: Separation,
    context: &Context,
    random: &mut Random,
) -> Result<Option<Layout>> {
    let mut layout = start.to_vec();
    if layout.len() <= MAX_BLOCKS {
        return Ok(separate(problem, &mut layout, separation, context, random)?.then_some(layout));
    }
    for pass in 0..PASSES {
        let mut is_hit = vec![false; layout.len() + problem.obstacles.len()];
        problem.overlapping_pairs(&layout).iter().flatten().for_each(|&end| is_hit[end as usize] = true);
        let mut tiles = Tile::cover(problem, &layout, TILE_BLOCKS << (2 * pass / PASSES), random);
        tiles.retain(|tile| tile.members.iter().any(|&block| is_hit[block]));
        let separation =
            Separation { rounds: separation.rounds * (pass + 1) / (PASSES * PASSES), ..separation };
        for_each_window(problem, &mut layout, &tiles, random, |problem, layout, random| {
            separate(problem, layout, separation, context, random).map(drop)
        })?;
        if let Some(legal) = repair(problem, &layout, 4 * pass, context)? {
            return Ok(Some(legal));
        }
    }
    Ok(None)
}
