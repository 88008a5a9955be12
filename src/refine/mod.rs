//! Refinement: steps from one legal layout to another, each kept only if it shortens the wires.

mod simplex;
mod slide;

use crate::context::Context;
use crate::control::Stage;
use crate::error::Result;
use crate::legalize::{Phase, clear, relax};
use crate::problem::{Layout, Problem, Random, Spot, Tile, for_each_window};
use crate::search::{Cooling, MAX_BLOCKS, TILE_BLOCKS, anneal, orient_blocks};
use crate::tune::{show, t};

/// Blocks per flow problem; the simplex method is worse than linear.
const SLIDE_TILE_BLOCKS: usize = 500;

/// Moves the blocks to the best places for their order, along x and then along y.
fn slide_all(
    problem: &Problem,
    start: &[Spot],
    context: &Context<'_>,
    random: &mut Random,
) -> Result<Option<Layout>> {
    let (mut layout, reach) = (start.to_vec(), t!("SREACH", 0.3) * problem.typical_side());
    if context.settings.reorient && problem.nets.has_offsets() {
        orient_blocks(problem, &mut layout);
    }
    let tiles = Tile::cover(problem, &layout, SLIDE_TILE_BLOCKS, random);
    for_each_window(problem, &mut layout, &tiles, random, |problem, layout, _| {
        (0..2).try_for_each(|axis| context.check().map(|()| slide::slide(problem, layout, axis, reach)))
    })?;
    Ok(Some(layout))
}

/// How much overlap annealing may pass through, which depends on how easily it is removed again.
#[derive(Clone, Copy, PartialEq)]
enum Give {
    /// Soft blocks absorb what is left.
    Pliant,
    /// It has to be annealed away.
    Stiff,
    /// Next to none: the design was hard to legalize.
    Rigid,
}

/// Anneals, lets the blocks settle, and legalizes again.
fn shake(
    problem: &Problem,
    start: &[Spot],
    sweeps: usize,
    give: Give,
    context: &Context<'_>,
    random: &mut Random,
) -> Result<Option<Layout>> {
    let mut layout = start.to_vec();
    let cooling = match give {
        Give::Pliant => Cooling {
            sweeps,
            temperature: [t!("T0", 0.02), t!("T1", 0.004)],
            price: [t!("P0", 1), t!("P1", 2)],
        },
        Give::Stiff => Cooling {
            sweeps,
            temperature: [t!("HT0", 0.1), t!("HT1", 0.01)],
            price: [t!("HP0", 1.5), t!("HP1", 20)],
        },
        Give::Rigid => {
            Cooling { sweeps, temperature: [t!("RT0", 0.1), 0.01], price: [t!("RP0", 1e4), t!("RP1", 1e5)] }
        }
    };
    let (parts, most) =
        if layout.len() > MAX_BLOCKS { (t!("PARTS", 2) as usize, TILE_BLOCKS) } else { (1, MAX_BLOCKS) };
    for part in 0..parts {
        let tiles = Tile::cover(problem, &layout, most, random);
        for_each_window(problem, &mut layout, &tiles, random, |problem, layout, random| {
            anneal(problem, layout, cooling.part(part, parts), context, random)
        })?;
    }
    if give == Give::Pliant && context.settings.contact {
        relax(
            problem,
            &mut layout,
            Phase { steps: t!("CS2", 300) as usize, softness: [t!("S20", 0.05), t!("S21", 0.005)] },
            context,
        )?;
    }
    clear(problem, &layout, context, random)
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
    let shakes = if settings.anneal { t!("SHAKES", settings.effort.pick([0, 1, 4])) as usize } else { 0 };
    let slides = if settings.slide { t!("SLIDES", settings.effort.pick([1, 2, 4])) as usize } else { 0 };
    let sweeps = t!("SW", settings.effort.pick([0, 100, 300])) as usize;
    let soft_area: f64 = problem.blocks.iter().filter(|block| block.is_soft()).map(|block| block.area).sum();
    let mut give = match (was_jammed, soft_area > 0.1 * problem.movable_area()) {
        (true, _) => Give::Rigid,
        (false, true) => Give::Pliant,
        (false, false) => Give::Stiff,
    };
    let mut length = problem.nets.wirelength(layout);
    for step in 0..shakes + slides {
        context.report(Stage::Refine, step as f64 / (shakes + slides) as f64, length, 0.0)?;
        let trial = if step < shakes {
            shake(problem, layout, sweeps, give, &context.silent(), random)?
        } else {
            slide_all(problem, layout, context, random)?
        };
        if trial.is_none() {
            give = Give::Rigid;
        }
        if let Some(trial) = trial {
            let trial_length = problem.nets.wirelength(&trial);
            if trial_length < length && problem.is_legal(&trial) {
                (*layout, length) = (trial, trial_length);
            }
        }
        show(if step < shakes { "shake" } else { "slide" }, problem, layout);
    }
    Ok(())
}
