//! Legalization: a ladder of methods, from the gentlest to the most forceful.

mod contact;
mod graph;
mod pack;
mod paper;
mod repair;
mod sequence_pair;
mod unjam;

pub(crate) use contact::{Phase, relax};
use pack::{Rule, pack};
pub(crate) use repair::repair;
pub(crate) use unjam::separate;

use crate::context::Context;
use crate::control::LogLevel;
use crate::error::Result;
use crate::problem::{Layout, Problem, Random, Spot};
use crate::search::{Insistence, MAX_BLOCKS};
use crate::tune::{t, trace};

/// A legal layout.
pub(crate) struct Legal {
    pub layout: Layout,
    /// How many methods failed before one succeeded.
    pub fallbacks: usize,
}

/// The search whose results have the shortest wires.
pub(crate) fn gentle(context: &Context<'_>) -> Insistence {
    let growth = t!("GROWTH", context.settings.effort.pick([0.4, 0.15, 0.1]));
    Insistence { price: t!("SP", 4), growth, rounds: (t!("ROUNDS", 300) / growth) as usize }
}

/// Rearranges little: for a layout whose overlap is slight.
pub(crate) fn clear(
    problem: &Problem,
    start: &[Spot],
    context: &Context<'_>,
    random: &mut Random,
) -> Result<Option<Layout>> {
    let flips = if start.len() <= MAX_BLOCKS { 2 } else { t!("FLIPS", 10) as usize + start.len() / 50 };
    match repair(problem, start, flips, context)? {
        None => unjam::search(problem, start, gentle(context), context, random),
        legal => Ok(legal),
    }
}

const RUNGS: usize = 18;

fn climb(
    rung: usize,
    problem: &Problem,
    start: &[Spot],
    context: &Context<'_>,
    random: &mut Random,
) -> Result<Option<Layout>> {
    let is_small = start.len() <= MAX_BLOCKS;
    let forceful = |rounds: usize| Insistence { price: 1e3, growth: 0.7, rounds };
    match rung {
        0 => clear(problem, start, context, random),
        1 => unjam::search(problem, start, Insistence { price: 20.0, ..forceful(3000) }, context, random),
        2 => repair(problem, start, (4 * start.len()).min(5000), context),
        3 => pack(problem, start, Rule::Nearest, context),
        4 | 5 => pack(problem, start, Rule::Lowest(rung % 2), context),
        6 => pack(problem, start, Rule::Snuggest, context),
        // The wires no longer count: any legal result will do.
        _ if is_small => unjam::search(
            &problem.unwired(),
            start,
            forceful(1_000_000 / (start.len() + 40)),
            context,
            random,
        ),
        _ => Ok(None),
    }
}

/// A legal layout like `start`, if one is found. `phase` is that of the contact stage.
pub(crate) fn legalize(
    problem: &Problem,
    start: &[Spot],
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
        crate::tune::show("contact", problem, &layout);
    }
    for rung in 0..RUNGS {
        if let Some(layout) =
            climb(rung, problem, &layout, context, random)?.filter(|layout| problem.is_legal(layout))
        {
            trace!("rung {rung}");
            return Ok(Some(Legal { layout, fallbacks: rung + usize::from(settings.paper) }));
        }
    }
    Ok(None)
}
