//! Legalization: blocks are pushed apart, then rearranged where they jam, and only then packed anew.

mod contact;
mod force;
mod graph;
mod macros;
mod pack;
mod paper;
mod press;
mod repair;
mod search;
mod sequence_pair;
mod twins;

use crate::base::{control::LogLevel, error::Result};
use crate::solver::{context::Context, geometry::Pose, problem::Problem, random::Random};
pub(crate) use contact::{Stiffening, relax};
pub(crate) use force::in_growing_windows;
pub(crate) use press::press;
pub(crate) use repair::repair;
pub(crate) use search::{Attempt, Search, anneal_and_press};

/// Where soft blocks have absorbed most overlap, brief pressing removes the rest.
pub(crate) const YIELDING_PASSES: usize = 3;

/// The quick part: pushing, which is enough unless blocks jam. `stiffening` is that of the contact stage.
pub(crate) fn push_apart(
    problem: &Problem,
    start: &[Pose],
    stiffening: Stiffening,
    context: &Context,
    random: &mut Random,
) -> Result<Search> {
    let (parameters, mut layout) = (&context.parameters, start.to_vec());
    if parameters.paper {
        if let Some(legal) = paper::legalize(problem, start, context)? {
            return Ok(Search::new(problem, legal, context));
        }
        let warning = "the published legalizer found no legal floorplan; falling back on pef's own";
        context.log(LogLevel::Warning, warning);
    }
    if parameters.legalize.contact_steps > 0 {
        relax(problem, &mut layout, stiffening, context)?;
        macros::separate_macros(problem, &mut layout, stiffening, context, random)?;
    }
    let mut search = Search::new(problem, layout.clone(), context);
    search.failures = usize::from(parameters.paper);
    let passes = if problem.is_yielding() { YIELDING_PASSES } else { 0 };
    if press(problem, &mut layout, passes, context, random)? {
        search.best = Attempt::new(problem, layout);
    }
    Ok(search)
}

/// The first rounds of search, which settle most jams.
pub(crate) fn rearrange(
    problem: &Problem,
    search: &mut Search,
    context: &Context,
    random: &mut Random,
) -> Result<()> {
    let brief = 4 * context.parameters.legalize.first_sweeps;
    while !search.best.is_legal() && search.round(problem, brief, context, random)? {}
    if !search.best.is_legal()
        && let Some(packed) = force::pack_in_rows(problem, &search.rough.layout, context, random)?
    {
        search.best.keep_better(Attempt::new(problem, packed));
    }
    Ok(())
}

/// Goes on until the best layout is legal, or there is nothing left to try.
pub(crate) fn persist(
    problem: &Problem,
    search: &mut Search,
    context: &Context,
    random: &mut Random,
) -> Result<()> {
    let patience = context.parameters.legalize.patience.sweeps(problem.load());
    while !search.best.is_legal() && search.round(problem, patience, context, random)? {}
    if !search.best.is_legal() {
        let mut layout = search.best.layout.clone();
        let repack =
            |problem: &_, layout: &mut _, random: &mut _| force::repack(problem, layout, context, random);
        if !in_growing_windows(problem, &mut layout, random, repack)? {
            layout = force::solve_as_puzzle(problem, context, random)?.unwrap_or(layout);
        }
        search.best.keep_better(Attempt::new(problem, layout));
    }
    Ok(())
}
