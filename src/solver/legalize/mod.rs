//! Legalization: a ladder of methods, from the gentlest to the most forceful.

mod contact;
mod graph;
mod last_resort;
mod macros;
mod pack;
mod paper;
mod repair;
mod separate;
mod sequence_pair;

use crate::base::{control::LogLevel, error::Result};
use crate::solver::geometry::{Layout, Pose};
use crate::solver::local::{MAX_BLOCKS, Separation};
use crate::solver::{context::Context, problem::Problem, random::Random};
pub(crate) use contact::{Stiffening, relax};
use pack::{Packer, Rule};
pub(crate) use repair::repair;
use separate::{gentle, search};

/// A legal layout.
pub(crate) struct Legal {
    pub layout: Layout,
    /// How many methods failed before one succeeded.
    pub fallbacks: usize,
}

/// Rearranges little: for a layout whose overlap is slight.
pub(crate) fn clear(
    problem: &Problem,
    start: &[Pose],
    context: &Context,
    random: &mut Random,
) -> Result<Option<Layout>> {
    // The search is better than flips on a small problem, but on a large one it has to work in tiles.
    let flips = if start.len() <= MAX_BLOCKS { 2 } else { 10 + start.len() / 50 };
    match repair(problem, start, flips, context)? {
        None => search(problem, start, gentle(context), context, random),
        legal => Ok(legal),
    }
}

const RUNGS: usize = 8;
/// The search that presses hard.
const FORCEFUL: Separation = Separation { penalty: 20.0, growth: 0.6, rounds: 1000 };
/// What a rung may spend: blocks packed in all tries, and changes of axis.
const PACKING_WORK: usize = 4000;
const MAX_FLIPS: usize = 5000;

fn climb(
    rung: usize,
    problem: &Problem,
    start: &[Pose],
    context: &Context,
    random: &mut Random,
) -> Result<Option<Layout>> {
    let mut pack = |rule: Rule| {
        let tries = (PACKING_WORK / start.len()).clamp(2, 20);
        let (layout, complete) = Packer::new(problem, context)?.pack(start, rule, tries, context, random)?;
        Ok(complete.then_some(layout))
    };
    match rung {
        0 => clear(problem, start, context, random),
        1 => search(problem, start, FORCEFUL, context, random),
        2 => repair(problem, start, (4 * start.len()).min(MAX_FLIPS), context),
        3 => pack(Rule::Nearest),
        4 | 5 => pack(Rule::Lowest(rung % 2)),
        6 => pack(Rule::Snuggest),
        _ => last_resort::solve(problem, context, random),
    }
}

/// A legal layout like `start`, if one is found. `stiffening` is that of the contact stage.
pub(crate) fn legalize(
    problem: &Problem,
    start: &[Pose],
    stiffening: Stiffening,
    context: &Context,
    random: &mut Random,
) -> Result<Option<Legal>> {
    let parameters = &context.parameters;
    if parameters.paper {
        if let Some(layout) = paper::legalize(problem, start, context)? {
            return Ok(Some(Legal { layout, fallbacks: 0 }));
        }
        let warning = "the published legalizer found no legal floorplan; falling back on pef's own";
        context.log(LogLevel::Warning, warning);
    }
    let mut layout = start.to_vec();
    if parameters.legalize.contact_steps > 0 {
        relax(problem, &mut layout, stiffening, context)?;
        macros::separate_macros(problem, &mut layout, stiffening, context, random)?;
    }
    for rung in 0..RUNGS {
        if let Some(layout) =
            climb(rung, problem, &layout, context, random)?.filter(|layout| problem.is_legal(layout))
        {
            return Ok(Some(Legal { layout, fallbacks: rung + usize::from(parameters.paper) }));
        }
    }
    Ok(None)
}
