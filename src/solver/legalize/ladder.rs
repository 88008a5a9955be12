//! The methods of legalization, from the gentlest to the most forceful.

use super::contact::{Stiffening, relax};
use super::{force, giants, islands::Condensed, paper, press::press, search::Search};
use crate::base::{control::LogLevel, error::Result};
use crate::solver::geometry::{Bounds, Pose};
use crate::solver::problem::{Attempt, Problem, Window};
use crate::solver::{context::Context, local::equalize, random::Random};

/// Where soft blocks have absorbed most overlap, brief pressing removes the rest.
pub(crate) const YIELDING_PASSES: usize = 3;
/// How often islands are drawn, and the passes of pressing for what they leave to be done.
const ISLAND_DRAWS: usize = 3;
const ISLAND_PASSES: usize = 6;

/// The quick part: pushing, which is enough unless blocks jam. `stiffening` is that of the contact stage.
pub(crate) fn push_apart(
    problem: &Problem,
    start: &[Pose],
    stiffening: Stiffening,
    context: &Context,
    random: &mut Random,
) -> Result<Search> {
    let parameters = context.parameters;
    let mut layout = start.to_vec();
    // The published legalizer knows nothing of constraints.
    if parameters.paper && problem.constraints.is_empty() {
        if let Some(legal) = paper::legalize(problem, start, context)? {
            return Ok(Search::new(problem, legal, context));
        }
        let warning = "the published legalizer found no legal floorplan; falling back on pef's own";
        context.log(LogLevel::Warning, warning);
    }
    if parameters.legalize.contact_steps > 0 {
        let equalized = equalize(problem, &mut layout, 0.0, random);
        relax(&equalized, &mut layout, stiffening, context)?;
        giants::separate(&equalized, &mut layout, stiffening, context, random)?;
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
    search.until_legal(problem, 4 * context.parameters.legalize.first_sweeps, context, random)?;
    if !search.best.is_legal()
        && let Some(packed) = force::pack_in_rows(problem, &search.rough.layout, context, random)?
    {
        search.best.keep_better(Attempt::new(problem, packed));
    }
    Ok(())
}

/// Searches for `sweeps` in all, and then packs anew.
fn exhaust(
    problem: &Problem,
    search: &mut Search,
    sweeps: usize,
    context: &Context,
    random: &mut Random,
) -> Result<()> {
    search.until_legal(problem, sweeps, context, random)?;
    if !search.best.is_legal() && problem.constraints.required().next().is_none() {
        let mut layout = search.best.layout.clone();
        let repack =
            |problem: &_, layout: &mut _, random: &mut _| force::repack(problem, layout, context, random);
        if !force::in_growing_windows(problem, &mut layout, random, repack)? {
            layout = force::solve_as_puzzle(problem, context, random)?.unwrap_or(layout);
        }
        search.best.keep_better(Attempt::new(problem, layout));
    }
    Ok(())
}

/// Legalizes with the members of required constraints packed into islands.
fn with_islands(
    problem: &Problem,
    search: &mut Search,
    sweeps: usize,
    spread: f64,
    context: &Context,
    random: &mut Random,
) -> Result<()> {
    let mut start = search.rough.layout.clone();
    let equalized = equalize(problem, &mut start, spread, random);
    let Some(condensed) = Condensed::new(&equalized, &start, context, random)? else { return Ok(()) };
    let stiffening = Stiffening::after_global(context.parameters);
    let mut inner = push_apart(&condensed.problem, &condensed.layout, stiffening, context, random)?;
    rearrange(&condensed.problem, &mut inner, context, random)?;
    exhaust(&condensed.problem, &mut inner, sweeps, context, random)?;
    let mut layout = condensed.expanded(&inner.best.layout);
    press(problem, &mut layout, ISLAND_PASSES, context, random)?;
    search.best.keep_better(Attempt::new(problem, layout));
    Ok(())
}

/// Legalizes the bound blocks alone, and then the others around them. For those every method is open, also
/// the packings that know nothing of constraints.
fn in_turns(
    problem: &Problem,
    search: &mut Search,
    sweeps: usize,
    context: &Context,
    random: &mut Random,
) -> Result<()> {
    let is_bound = |block: usize| problem.constraints.names(block);
    let mut layout = search.best.layout.clone();
    if (1..layout.len()).all(|block| is_bound(block) == is_bound(0)) {
        return Ok(());
    }
    let mut bound = Window::of(problem, &layout, is_bound, |_| false);
    if !press(&bound.problem, &mut bound.layout, ISLAND_PASSES, context, random)? {
        return Ok(());
    }
    bound.write(&bound.layout, &mut layout);

    let mut free = Window::of(problem, &layout, |block| !is_bound(block), is_bound);
    let Problem { constraints, obstacles, .. } = &mut free.problem;
    // A constraint that bears on blocks which it does not name keeps them out of the box around its own.
    obstacles.extend(constraints.required().map(|each| {
        let subjects = each.kind.subjects(&each.members).iter();
        subjects.fold(Bounds::EMPTY, |all, member| all.union(&member.bounds(&[])))
    }));
    *constraints = constraints.replaced([]);
    let mut inner = Search::new(&free.problem, free.layout.clone(), context);
    exhaust(&free.problem, &mut inner, sweeps, context, random)?;
    free.write(&inner.best.layout, &mut layout);
    search.best.keep_better(Attempt::new(problem, layout));
    Ok(())
}

/// Goes on until the best layout is legal, or there is nothing left to try. Rounds on single blocks take
/// turns with islands, which are drawn anew each time, and with rounds in which the bound blocks stay.
pub(crate) fn persist(
    problem: &Problem,
    search: &mut Search,
    context: &Context,
    random: &mut Random,
) -> Result<()> {
    if !context.parameters.legalize.persists {
        return Ok(());
    }
    let patience = context.parameters.legalize.patience.sweeps(problem.load());
    let silent = &context.silent();
    for draw in (0..ISLAND_DRAWS).filter(|_| problem.constraints.required().next().is_some()) {
        search.until_legal(problem, patience * (1 + draw) / (2 * ISLAND_DRAWS), context, random)?;
        if !search.best.is_legal() {
            with_islands(problem, search, patience / ISLAND_DRAWS, draw as f64, silent, random)?;
        }
        if !search.best.is_legal() {
            in_turns(problem, search, patience / (2 * ISLAND_DRAWS), silent, random)?;
        }
    }
    exhaust(problem, search, patience, context, random)
}
