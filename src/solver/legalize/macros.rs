//! The large macros go first. Where they jam one another, no local change among the small blocks
//! helps: the macros are parted on their own, and the rest is floorplanned again around them.

use super::contact::{Stiffening, relax};
use super::repair::repair;
use super::separate::{gentle, separate};
use crate::base::error::Result;
use crate::solver::problem::{Problem, Window};
use crate::solver::{context::Context, geometry::Pose, global, random::Random};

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
    let mut alone = Window::new(problem, layout, problem.outline, &macros, &[]);
    if repair(&alone.problem, &alone.layout, 0, context)?.is_some()
        || !separate(&alone.problem, &mut alone.layout, gentle(context), context, random)?
    {
        return Ok(());
    }
    macros.iter().zip(&alone.layout).for_each(|(&block, pose)| layout[block] = *pose);
    let others: Vec<usize> = (0..layout.len()).filter(|block| macros.binary_search(block).is_err()).collect();
    let around = Window::new(problem, layout, problem.outline, &others, &macros).problem;
    let mut rest = global::floorplan(&around, &context.silent(), random)?.layout;
    relax(&around, &mut rest, stiffening, &context.silent())?;
    others.iter().zip(rest).for_each(|(&block, pose)| layout[block] = pose);
    Ok(())
}
