//! Makes a layout that is nearly legal exactly so.

use crate::base::error::Result;
use crate::solver::constraints::{Condition, Linear};
use crate::solver::context::Context;
use crate::solver::geometry::{Layout, per_axis};
use crate::solver::legalize::projection::{Clear, Projection, with_each_closing};
use crate::solver::problem::{Attempt, Fluid, OpenOutline, Problem};

/// In mean sides: a preferred link that is this far from holding is given up.
pub(super) const LOST: f64 = 0.02;

/// What keeps the corner of an open outline within its bounds.
pub(super) fn corner_conditions(open: &OpenOutline, corner: usize) -> [Condition; 4] {
    let [width, height] = per_axis(|k| Linear::line(corner, k, 0.5));
    let [narrowest, widest] = open.aspects;
    let least = open.least.map(Linear::constant);
    [
        least[0].at_most(width),
        least[1].at_most(height),
        (height * narrowest).at_most(width),
        (width * widest.recip()).at_most(height),
    ]
}

/// Makes all conditions hold, with the least moves. `end` is the upper right corner of an open outline.
pub(super) fn project(
    whole: &Problem,
    layout: Layout,
    end: Option<[f64; 2]>,
    context: &Context,
) -> Result<Attempt> {
    match whole.fluid(&layout) {
        Some(Fluid { problem, layout }) => project_fluid(whole, &problem, layout, end, context),
        None => project_as_is(whole, layout, end, context),
    }
}

/// `layout` is one of `fluid`. Its shapes are found there, and then only positions are left to find.
pub(super) fn project_fluid(
    whole: &Problem,
    fluid: &Problem,
    layout: Layout,
    end: Option<[f64; 2]>,
    context: &Context,
) -> Result<Attempt> {
    let shaped = project_as_is(fluid, layout, end, context)?;
    if !shaped.is_legal() {
        return Ok(whole.cropped(whole.stepped(&shaped.layout)));
    }
    // Gaps that the steps have opened close or widen first, as on the sites some offsets are tied.
    let mut rigid = whole.clone();
    rigid.constraints.defer_sites();
    let closed = project_as_is(&rigid, whole.stepped(&shaped.layout), end.map(|_| shaped.size), context)?;
    project_as_is(whole, closed.layout, end.map(|_| closed.size), context)
}

pub(super) fn project_as_is(
    whole: &Problem,
    mut layout: Layout,
    end: Option<[f64; 2]>,
    context: &Context,
) -> Result<Attempt> {
    let corner = end.map(|_| layout.len() + whole.obstacles.len());
    let reach = LOST * whole.mean_side();
    let mut attempt = None;
    with_each_closing(whole, &mut layout, |scene| {
        let mut projection = Projection::of_scene(whole, scene, end, |_| reach);
        let bounds = whole.open.iter().zip(corner).flat_map(|(open, corner)| corner_conditions(open, corner));
        projection.required.extend(bounds);
        projection.run_conceding(Clear::OfAll, context)?;
        let result = attempt.insert(whole.cropped(projection.layout()));
        Ok((projection.layout(), result.is_legal().then_some(())))
    })?;
    Ok(attempt.expect("the links are read at least once"))
}
