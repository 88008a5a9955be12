//! Refinement: steps from one legal layout to another, each kept only if it shortens the wires.

use super::anneal::{OverlapAllowed, anneal_and_legalize};

use crate::base::control::Stage;
use crate::base::error::Result;
use crate::solver::context::Context;
use crate::solver::local::{MAX_BLOCKS, orient_blocks, slide};
use crate::solver::problem::{Layout, Pose, Problem, Random, Tile, for_each_window};

/// Blocks per flow problem; the simplex method is worse than linear.
const SLIDE_TILE_BLOCKS: usize = 500;

/// Moves the blocks to the best places for their order, along x and then along y.
fn slide_all(
    problem: &Problem,
    start: &[Pose],
    context: &Context<'_>,
    random: &mut Random,
) -> Result<Layout> {
    let (mut layout, reach) = (start.to_vec(), 0.3 * problem.mean_side());
    if context.settings.reorient && problem.nets.has_offsets() {
        orient_blocks(problem, &mut layout);
    }
    let tiles = Tile::cover(problem, &layout, SLIDE_TILE_BLOCKS, random);
    for_each_window(problem, &mut layout, &tiles, random, |problem, layout, _| {
        (0..2).try_for_each(|axis| context.check().map(|()| slide::slide(problem, layout, axis, reach)))
    })?;
    Ok(layout)
}

/// The sweeps of one brief anneal. A few dozen blocks gain most from annealing, since the density model
/// says little about them; a handful need few sweeps; very many can afford few.
fn brief_sweeps(blocks: usize) -> usize {
    if blocks > MAX_BLOCKS { 70 } else { blocks.pow(3).div_ceil(10).min((40_000 / blocks).max(250)) }
}

/// `layout` is legal throughout, so a run that is stopped keeps what it has gained.
pub(crate) fn refine(
    problem: &Problem,
    layout: &mut Layout,
    was_jammed: bool,
    context: &Context<'_>,
    random: &mut Random,
) -> Result<()> {
    let settings = &context.settings;
    let brief = brief_sweeps(layout.len());
    let long = [12 * brief, brief, brief];
    let anneals = if settings.anneal { settings.effort.pick([&[][..], &long[2..], &long]) } else { &[] };
    let steps = anneals.len() + if settings.slide { settings.effort.pick([1, 2, 4]) } else { 0 };
    let mut overlap_allowed = match (was_jammed, problem.soft_share() > 0.1) {
        (true, _) => OverlapAllowed::None,
        (false, true) => OverlapAllowed::Much,
        (false, false) => OverlapAllowed::Little,
    };
    let mut length = problem.nets.wirelength(layout);
    for step in 0..steps {
        context.report(Stage::Refine, step as f64 / steps as f64, length, 0.0)?;
        let trial = match anneals.get(step) {
            Some(&sweeps) => {
                anneal_and_legalize(problem, layout, sweeps, overlap_allowed, &context.silent(), random)?
            }
            None => Some(slide_all(problem, layout, context, random)?),
        };
        let Some(trial) = trial else {
            overlap_allowed = OverlapAllowed::None;
            continue;
        };
        let trial_length = problem.nets.wirelength(&trial);
        if trial_length < length && problem.is_legal(&trial) {
            (*layout, length) = (trial, trial_length);
        }
    }
    Ok(())
}
