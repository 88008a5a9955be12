//! The large macros settle first. Where they jam one another, no local change among the small blocks
//! helps: the macros are parted on their own, and the rest is floorplanned again around them.

use super::{Phase, gentle, relax, repair, separate};
use crate::base::error::Result;
use crate::solver::context::Context;
use crate::solver::global;
use crate::solver::problem::{Pose, Problem, Random, Window};

/// Does nothing unless the macros jam and can be parted.
pub(super) fn separate_macros(
    problem: &Problem,
    layout: &mut [Pose],
    phase: Phase,
    context: &Context<'_>,
    random: &mut Random,
) -> Result<()> {
    let macros = problem.macros();
    if macros.is_empty() {
        return Ok(());
    }
    let mut alone = Window::new(problem, layout, problem.outline, &macros, std::iter::empty());
    if repair(&alone.problem, &alone.layout, 0, context)?.is_some()
        || !separate(&alone.problem, &mut alone.layout, gentle(context), context, random)?
    {
        return Ok(());
    }
    macros.iter().zip(&alone.layout).for_each(|(&block, pose)| layout[block] = *pose);
    let others: Vec<usize> = (0..layout.len()).filter(|block| macros.binary_search(block).is_err()).collect();
    let around =
        Window::new(problem, layout, problem.outline, &others, alone.layout.iter().map(Pose::bounds)).problem;
    let mut rest = global::floorplan(&around, &context.silent(), random)?.layout;
    relax(&around, &mut rest, phase, &context.silent())?;
    others.iter().zip(rest).for_each(|(&block, pose)| layout[block] = pose);
    Ok(())
}
