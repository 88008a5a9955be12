//! Legalizing the caller's placement. Each block is tied by a net to where it was, so the methods that
//! shorten wires keep displacement small.

use super::refine::refine;
use crate::base::error::Result;
use crate::solver::geometry::{Bounds, Layout, Pose, per_axis};
use crate::solver::legalize::{Legal, Stiffening, legalize, repair};
use crate::solver::problem::{Problem, terms};
use crate::solver::{context::Context, global, random::Random};

/// With more overlap than this, as a fraction of the movable area, the blocks are spread out first.
const CROWDED: f64 = 0.3;
/// Passes of moving each free block to the middle of its nets.
const PASSES: usize = 4;
/// Ties are short and alike, so the contact stage comes to rest sooner than under wires.
const STIFFENING: Stiffening = Stiffening { steps: 160, softness: [0.1, 0.01] };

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

/// `given` has the poses that blocks should stay near; a block without one is free. Returns the
/// layout that legalization started from, and its result.
pub(super) fn legalize_in_place(
    problem: &Problem,
    given: &[Option<Pose>],
    context: &Context,
) -> Result<(Layout, Option<Legal>)> {
    let mut random = Random::new(context.parameters.seed);
    let Bounds { low, high } = problem.outline;
    let poses = given.iter().zip(&problem.blocks).map(|(pose, block)| {
        pose.unwrap_or_else(|| block.plain_pose(per_axis(|k| random.between(low[k], high[k]))))
    });
    let (mut start, is_free): (Layout, Vec<bool>) =
        (poses.collect(), given.iter().map(Option::is_none).collect());
    for block in (0..PASSES).flat_map(|_| 0..given.len()).filter(|&block| is_free[block]) {
        start[block] = problem.blocks[block].plain_pose(best_center(problem, &start, block));
    }
    let problem = &problem.with(problem.blocks.clone(), terms::displacement(problem, &start, &is_free));
    // The ties' length is no wirelength to report, and annealing would only move blocks further.
    let mut parameters = *context.parameters;
    parameters.refine.anneals = &[];
    let context = &Context { parameters: &parameters, ..context.silent() };
    let mut layout = start.clone();
    if global::crowding(problem, &start) > CROWDED {
        layout = global::floorplan(problem, context, &mut random)?.layout;
    } else if problem.is_legal(&start) {
        return Ok((start, Some(Legal { layout, fallbacks: 0 })));
    }
    let mut legal = legalize(problem, &layout, STIFFENING, context, &mut random)?;
    if let Some(Legal { layout, .. }) = &mut legal {
        // Slight overlap is removed with less disturbance by the graphs alone.
        let direct = repair(problem, &start, 0, context)?;
        if let Some(direct) =
            direct.filter(|direct| problem.objective.value(direct) < problem.objective.value(layout))
        {
            *layout = direct;
        }
        refine(problem, layout, false, context, &mut random)?;
    }
    Ok((start, legal))
}
