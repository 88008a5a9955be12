//! The giants go first. Where they jam one another, no local change among the small blocks helps: they are
//! parted on their own, and the rest is floorplanned again around them.

use super::contact::{Stiffening, relax};
use super::repair::{Leeway, repair};
use super::search::Search;
use crate::base::error::Result;
use crate::solver::problem::{Problem, Window};
use crate::solver::{constraints::Constraint, local::equalize};
use crate::solver::{context::Context, geometry::Pose, global, random::Random};

/// The giants are few, so this takes milliseconds.
const SWEEPS: usize = 2500;

/// Does nothing unless the giants jam and can be parted.
pub(super) fn separate(
    problem: &Problem,
    layout: &mut [Pose],
    stiffening: Stiffening,
    context: &Context,
    random: &mut Random,
) -> Result<()> {
    let giants = problem.giants();
    if giants.is_empty() {
        return Ok(());
    }
    let is_giant = |block: usize| giants.binary_search(&block).is_ok();
    let mut alone = Window::of(problem, layout, is_giant, |_| false);
    // The small blocks will follow them.
    let is_among_giants = |each: &&Constraint| problem.constraints.is_within(each.number, is_giant);
    alone.problem.constraints =
        problem.constraints.replaced(alone.problem.constraints.all.iter().filter(is_among_giants).cloned());
    if repair(&alone.problem, &alone.layout, Leeway::NONE, context)?.is_some() {
        return Ok(());
    }
    let mut search = Search::new(&alone.problem, alone.layout.clone(), context);
    while search.round(&alone.problem, SWEEPS, context, random)? {}
    if !search.best.is_legal() {
        return Ok(());
    }
    alone.write(&search.best.layout, layout);
    let around = Window::of(problem, layout, |block| !is_giant(block), is_giant);
    let mut rest = global::floorplan(&around.problem, &context.silent(), random)?.layout;
    relax(&equalize(&around.problem, &mut rest, 0.0, random), &mut rest, stiffening, &context.silent())?;
    around.write(&rest, layout);
    Ok(())
}
