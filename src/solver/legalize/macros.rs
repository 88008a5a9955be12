//! The large macros go first. Where they jam one another, no local change among the small blocks
//! helps: the macros are parted on their own, and the rest is floorplanned again around them.

use super::contact::{Stiffening, relax};
use super::repair::repair;
use super::search::Search;
use crate::base::error::Result;
use crate::solver::problem::{Problem, Window};
use crate::solver::{context::Context, geometry::Pose, global, random::Random};

/// The macros are few, so this takes milliseconds.
const SWEEPS: usize = 2500;

/// Does nothing unless the macros jam and can be parted.
pub(super) fn separate_macros(
    problem: &Problem,
    layout: &mut [Pose],
    stiffening: Stiffening,
    context: &Context,
    random: &mut Random,
) -> Result<()> {
    let macros = problem.macros();
    if macros.is_empty() {
        return Ok(());
    }
    let alone = Window::new(problem, layout, problem.outline, &macros, problem.obstacles.clone());
    if repair(&alone.problem, &alone.layout, 0, context)?.is_some() {
        return Ok(());
    }
    let mut search = Search::new(&alone.problem, alone.layout, context);
    while search.round(&alone.problem, SWEEPS, context, random)? {}
    if !search.best.is_legal() {
        return Ok(());
    }
    macros.iter().zip(search.best.layout).for_each(|(&block, pose)| layout[block] = pose);
    let others: Vec<usize> = (0..layout.len()).filter(|block| macros.binary_search(block).is_err()).collect();
    let held = problem.obstacles.iter().copied().chain(macros.iter().map(|&block| layout[block].bounds()));
    let around = Window::new(problem, layout, problem.outline, &others, held.collect()).problem;
    let mut rest = global::floorplan(&around, &context.silent(), random)?.layout;
    relax(&around, &mut rest, stiffening, &context.silent())?;
    others.iter().zip(rest).for_each(|(&block, pose)| layout[block] = pose);
    Ok(())
}
