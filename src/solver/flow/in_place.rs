//! Legalizing the caller's placement. Each block is tied by a net to where it was, so the methods that
//! shorten wires keep displacement small; and they work in windows, so that blocks far from an overlap stay.

use super::refine::polish;
use crate::base::error::Result;
use crate::solver::geometry::{Bounds, Layout, Pose, per_axis};
use crate::solver::legalize::{
    Attempt, Search, Stiffening, anneal_and_press, in_growing_windows, persist, push_apart, rearrange, repair,
};
use crate::solver::local::orient_blocks;
use crate::solver::problem::{Problem, terms};
use crate::solver::{context::Context, global, parameters::Budget, random::Random};

/// With more overlap than this, as a fraction of the movable area, the blocks are spread out first.
const CROWDED: f64 = 0.3;
/// Overlap that moves of less than this many mean sides remove needs no search.
const SLIGHT: f64 = 1e-3;
/// Passes of moving each free block to the middle of its nets.
const PASSES: usize = 4;
/// Ties are short and alike, so the contact stage comes to rest sooner than under wires.
const STIFFENING: Stiffening = Stiffening { steps: 160, softness: [0.1, 0.01] };

/// Short anneals from the best layout, in which blocks find their way back.
const RETURNS: usize = 12;
const WINDOW_BUDGET: Budget = Budget { visits: 300_000, least_sweeps: 0, sweeps_per_block: 600 };

/// The weighted median of the edges of a block's nets, where its wires are shortest.
fn best_center(problem: &Problem, layout: &[Pose], block: usize) -> [f64; 2] {
    let nets = &problem.objective;
    let spans =
        nets.of_block(block).map(|net| (nets.span(net, layout, |other| other == block), nets.weights[net]));
    let spans: Vec<(Bounds, f64)> = spans.filter(|(span, _)| !span.is_empty()).collect();
    per_axis(|k| {
        let mut edges: Vec<(f64, f64)> = spans
            .iter()
            .flat_map(|(span, weight)| [(span.low[k], *weight), (span.high[k], *weight)])
            .collect();
        edges.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut left: f64 = spans.iter().map(|(_, weight)| weight).sum();
        let median = edges.iter().find(|(_, weight)| {
            left -= weight;
            left <= 0.0
        });
        median.map_or(layout[block].center[k], |&(edge, _)| edge)
    })
}

/// The given poses, and for each block without one a pose where its wires are short.
pub(super) fn complete(problem: &Problem, given: &[Option<Pose>], random: &mut Random) -> Layout {
    let Bounds { low, high } = problem.outline;
    let poses = given.iter().zip(&problem.blocks).map(|(pose, block)| {
        pose.unwrap_or_else(|| block.plain_pose(per_axis(|k| random.between(low[k], high[k]))))
    });
    let mut start: Layout = poses.collect();
    for block in (0..PASSES).flat_map(|_| 0..given.len()).filter(|&block| given[block].is_none()) {
        start[block] = problem.blocks[block].plain_pose(best_center(problem, &start, block));
    }
    start
}

/// A block that has moved takes the orientation with the shortest wires in its box; its old one unless
/// another gains.
fn orient_moved(wired: &Problem, start: &[Pose], is_free: &[bool], layout: &mut [Pose]) {
    let mut blocks = wired.blocks.clone();
    for (((block, pose), old), is_free) in blocks.iter_mut().zip(&mut *layout).zip(start).zip(is_free) {
        if block.allows_size(old.orientation, pose.size) {
            pose.orientation = old.orientation;
        }
        if !is_free && pose == old {
            block.orientations = old.orientation.into();
        }
    }
    orient_blocks(&wired.with(blocks, wired.objective.clone()), layout, start.len());
}

/// Puts back the blocks whose old places are still free, where that lowers the cost.
fn restore(problem: &Problem, start: &[Pose], best: &mut Attempt) {
    let mut layout = start.to_vec();
    loop {
        let hit = problem.overlapping_pairs(&layout).into_iter().flatten().map(|end| end as usize);
        let yielding: Vec<usize> = hit.filter(|&block| layout.get(block) != best.layout.get(block)).collect();
        if yielding.is_empty() {
            return best.keep_better(Attempt::new(problem, layout));
        }
        yielding.into_iter().for_each(|block| layout[block] = best.layout[block]);
    }
}

/// The least costly way found to make a window legal.
fn settle(
    problem: &Problem,
    start: &[Pose],
    is_last: bool,
    context: &Context,
    random: &mut Random,
) -> Result<Attempt> {
    let spread = match is_last && global::crowding(problem, start) > CROWDED {
        true => global::floorplan(problem, context, random)?.layout,
        false => start.to_vec(),
    };
    let mut search: Search = push_apart(problem, &spread, STIFFENING, context, random)?;
    // Slight overlap is removed with less disturbance by the graphs alone.
    if let Some(direct) = repair(problem, start, 0, context)? {
        search.best.keep_better(Attempt::new(problem, direct));
    }
    rearrange(problem, &mut search, context, random)?;
    // The first way out of a jam is seldom the one that moves least.
    let sweeps = if search.has_begun() { WINDOW_BUDGET.sweeps(start.len()) } else { 0 };
    while search.round(problem, sweeps, context, random)? {}
    if is_last {
        persist(problem, &mut search, context, random)?;
    }
    for _ in 0..if search.has_begun() && search.best.is_legal() { RETURNS } else { 0 } {
        search.best.keep_better(anneal_and_press(
            problem,
            &search.best.layout,
            sweeps / (2 * RETURNS) + 1,
            context,
            random,
        )?);
    }
    if search.best.is_legal() {
        polish(problem, &mut search.best, context, random)?;
        restore(problem, start, &mut search.best);
    }
    Ok(search.best)
}

/// `start` has the poses that blocks should stay near, unless they are free.
pub(super) fn legalize_in_place(
    wired: &Problem,
    start: &[Pose],
    is_free: &[bool],
    context: &Context,
    random: &mut Random,
) -> Result<Attempt> {
    // The ties' length is no wirelength to report.
    let (ties, context) = (terms::displacement(wired, start, is_free), &context.silent());
    let (mut layout, problem) = (start.to_vec(), wired.with(wired.blocks.clone(), ties));
    let direct = repair(&problem, start, 0, context)?.map(|direct| Attempt::new(&problem, direct));
    let slight = SLIGHT * problem.mean_side();
    if let Some(Attempt { layout: direct, .. }) = direct.as_ref().filter(|direct| direct.is_legal())
        && direct.iter().zip(start).all(|(new, old)| new.distance(old) < slight)
    {
        layout.clone_from(direct);
    }
    in_growing_windows(&problem, &mut layout, random, |window, layout, random| {
        let is_whole = window.outline == wired.outline;
        if is_whole || window.movable_area() <= window.free_area(&window.outline) {
            let attempt = settle(window, layout, is_whole, context, random)?;
            if attempt.is_legal() || is_whole {
                layout.copy_from_slice(&attempt.layout);
            }
        }
        Ok(())
    })?;
    // A window can hold a bank so tightly that it is rearranged, where a slight shift of all would do.
    let mut best = Attempt::new(&problem, layout);
    direct.into_iter().for_each(|direct| best.keep_better(direct));
    let mut layout = best.layout;
    if context.parameters.reorient {
        orient_moved(wired, start, is_free, &mut layout);
    }
    Ok(Attempt::new(&problem, layout))
}
