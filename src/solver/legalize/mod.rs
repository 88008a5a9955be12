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

pub(crate) use contact::{Phase, relax};
use pack::{Packer, Rule};
pub(crate) use repair::repair;
use separate::separate;

use crate::base::control::LogLevel;
use crate::base::error::Result;
use crate::solver::context::Context;
use crate::solver::local::{MAX_BLOCKS, Separation};
use crate::solver::problem::{Layout, Pose, Problem, Random};

/// A legal layout.
pub(crate) struct Legal {
    pub layout: Layout,
    /// How many methods failed before one succeeded.
    pub fallbacks: usize,
}

/// The search whose results have the shortest wires.
fn gentle(context: &Context<'_>) -> Separation {
    let growth = context.settings.effort.pick([0.4, 0.15, 0.1]);
    Separation { penalty: 4.0, growth, rounds: (200.0 / growth) as usize }
}

/// Rearranges little: for a layout whose overlap is slight.
pub(crate) fn clear(
    problem: &Problem,
    start: &[Pose],
    context: &Context<'_>,
    random: &mut Random,
) -> Result<Option<Layout>> {
    let flips = if start.len() <= MAX_BLOCKS { 2 } else { 10 + start.len() / 50 };
    match repair(problem, start, flips, context)? {
        None => separate::search(problem, start, gentle(context), context, random),
        legal => Ok(legal),
    }
}

const RUNGS: usize = 8;

fn climb(
    rung: usize,
    problem: &Problem,
    start: &[Pose],
    context: &Context<'_>,
    random: &mut Random,
) -> Result<Option<Layout>> {
    let mut pack = |rule: Rule| {
        let tries = (4000 / start.len()).clamp(2, 20);
        let (layout, complete) = Packer::new(problem, context)?.pack(start, rule, tries, context, random)?;
        Ok(complete.then_some(layout))
    };
    match rung {
        0 => clear(problem, start, context, random),
        1 => separate::search(
            problem,
            start,
            Separation { penalty: 20.0, growth: 0.6, rounds: 1000 },
            context,
            random,
        ),
        2 => repair(problem, start, (4 * start.len()).min(5000), context),
        3 => pack(Rule::Nearest),
        4 | 5 => pack(Rule::Lowest(rung % 2)),
        6 => pack(Rule::Snuggest),
        _ => last_resort::solve(problem, context, random),
    }
}

/// A legal layout like `start`, if one is found. `phase` is that of the contact stage.
pub(crate) fn legalize(
    problem: &Problem,
    start: &[Pose],
    phase: Phase,
    context: &Context<'_>,
    random: &mut Random,
) -> Result<Option<Legal>> {
    let settings = &context.settings;
    if settings.paper {
        if let Some(layout) = paper::legalize(problem, start, context)? {
            return Ok(Some(Legal { layout, fallbacks: 0 }));
        }
        context.log(
            LogLevel::Warning,
            "the published legalizer found no legal floorplan; falling back on pef's own",
        );
    }
    let mut layout = start.to_vec();
    if settings.contact {
        relax(problem, &mut layout, phase, context)?;
        macros::separate_macros(problem, &mut layout, phase, context, random)?;
    }
    for rung in 0..RUNGS {
        if let Some(layout) =
            climb(rung, problem, &layout, context, random)?.filter(|layout| problem.is_legal(layout))
        {
            return Ok(Some(Legal { layout, fallbacks: rung + usize::from(settings.paper) }));
        }
    }
    Ok(None)
}
