//! What is left when no search succeeds: packing anew, in the smallest window that will pack.

use super::pack::{Packer, Rule};
use super::press::press;
use super::twins::{reorder_twins, twins};
use crate::base::error::Result;
use crate::solver::geometry::{Layout, Pose};
use crate::solver::local::TILE_BLOCKS;
use crate::solver::problem::{Problem, Tile, for_each_window};
use crate::solver::{context::Context, random::Random};

/// Blocks packed in all tries of one rule.
const PACKING_WORK: usize = 4000;
/// From the one that keeps most of the layout.
const RULES: [Rule; 4] = [Rule::Nearest, Rule::Lowest(0), Rule::Lowest(1), Rule::Snuggest];

/// Applies `work` to windows around the blocks at fault, each time twice as wide, until none is left or a
/// window is the whole outline. Returns whether the layout is legal.
pub(crate) fn in_growing_windows(
    problem: &Problem,
    layout: &mut [Pose],
    random: &mut Random,
    work: impl Fn(&Problem, &mut [Pose], &mut Random) -> Result<()> + Sync,
) -> Result<bool> {
    let mut margin = problem.mean_side();
    loop {
        let tiles = Tile::around_faults(problem, layout, margin);
        for_each_window(problem, layout, &tiles, random, &work)?;
        if tiles.iter().all(|tile| tile.bounds == problem.outline) {
            return Ok(problem.is_legal(layout));
        }
        margin *= 2.0;
    }
}

/// Leaves the layout as it is unless a packing is complete.
pub(super) fn repack(
    problem: &Problem,
    layout: &mut [Pose],
    context: &Context,
    random: &mut Random,
) -> Result<()> {
    let Some(packer) = Packer::new(problem) else { return Ok(()) };
    for rule in RULES {
        let (mut packed, complete) =
            packer.pack(layout, rule, (PACKING_WORK / layout.len()).clamp(2, 20), context, random)?;
        if complete {
            reorder_twins(problem, layout, &mut packed);
            layout.copy_from_slice(&packed);
            break;
        }
    }
    Ok(())
}

/// Where most blocks have twins, they jam as a crystal with a row too many, which no local move removes.
/// Packing them in rows does, and their order survives it.
pub(super) fn pack_in_rows(
    problem: &Problem,
    start: &[Pose],
    context: &Context,
    random: &mut Random,
) -> Result<Option<Layout>> {
    if problem.constraints.required().next().is_some() {
        return Ok(None);
    }
    let is_uniform = twins(problem).iter().any(|group| 2 * group.len() > start.len());
    let Some(packer) = is_uniform.then(|| Packer::new(problem)).flatten() else { return Ok(None) };
    let (mut packed, complete) = packer.pack(start, Rule::Lowest(1), 1, context, random)?;
    reorder_twins(problem, start, &mut packed);
    Ok(complete.then_some(packed))
}

/// A small design as a puzzle, with the wires left out: packings in changing orders, each followed by a
/// search.
pub(super) fn solve_as_puzzle(
    problem: &Problem,
    context: &Context,
    random: &mut Random,
) -> Result<Option<Layout>> {
    let count = problem.blocks.len();
    let problem = &problem.without_nets();
    let Some(packer) = Packer::new(problem).filter(|_| count <= TILE_BLOCKS) else { return Ok(None) };
    for _ in 0..(4 * count).min(6000 / count) {
        let scattered: Layout = problem.blocks.iter().map(|block| block.random_pose(random)).collect();
        let (mut layout, complete) =
            packer.pack(&scattered, RULES[1 + random.below(3)], 15 + count, context, random)?;
        if complete || press(problem, &mut layout, 6, context, random)? {
            return Ok(Some(layout));
        }
    }
    Ok(None)
}
