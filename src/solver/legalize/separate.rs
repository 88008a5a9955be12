//! Removes overlap that pushing cannot: local search rearranges the blocks until their graphs fit.

use super::repair::repair;
use crate::base::error::Result;
use crate::solver::context::Context;
use crate::solver::local::{MAX_BLOCKS, Separation, Separator, TILE_BLOCKS};
use crate::solver::problem::{Layout, Pose, Problem, Random, Tile, for_each_window};

/// Passes over the tiles of a large problem, each with new cuts and a longer search.
const PASSES: usize = 12;

/// Searches a small problem, which is left where the search ended. Returns whether that is legal.
pub(super) fn separate(
    problem: &Problem,
    layout: &mut [Pose],
    separation: Separation,
    context: &Context<'_>,
    random: &mut Random,
) -> Result<bool> {
    let mut separator = Separator::new(problem, layout, separation, context.settings.reorient, random);
    for round in 0..separation.rounds {
        // The graphs often fit well before the last overlap is gone.
        let is_clear = separator.round() == 0;
        if is_clear || round % 8 == 7 {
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
    context: &Context<'_>,
    random: &mut Random,
) -> Result<Option<Layout>> {
    let mut layout = start.to_vec();
    if layout.len() <= MAX_BLOCKS {
        return Ok(separate(problem, &mut layout, separation, context, random)?.then_some(layout));
    }
    for pass in 0..PASSES {
        let mut is_hit = vec![false; layout.len() + problem.obstacles.len()];
        problem.overlapping_pairs(&layout).iter().flatten().for_each(|&end| is_hit[end as usize] = true);
        let mut tiles = Tile::cover(problem, &layout, TILE_BLOCKS << (pass / 6).min(1), random);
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
