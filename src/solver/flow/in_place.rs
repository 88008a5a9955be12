//! Legalizing the caller's placement. Each block is tied by a net to where it was, so the methods that
//! shorten wires keep displacement small.

use crate::base::error::Result;
use crate::solver::context::{Context, Settings};
use crate::solver::flow::refine::refine;
use crate::solver::global;
use crate::solver::legalize::{Legal, Phase, legalize, repair};
use crate::solver::problem::{BlockPin, Bounds, Layout, NetlistBuilder, Pose, Problem, Random, per_axis};

/// With more overlap than this, as a fraction of the movable area, the blocks are spread out first.
const CROWDED: f64 = 0.3;
/// Passes of moving each free block to the middle of its nets.
const PASSES: usize = 4;

/// The weighted median of the edges of a block's nets, where its wires are shortest.
fn best_center(problem: &Problem, layout: &[Pose], block: usize) -> [f64; 2] {
    let nets = &problem.nets;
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

/// The problem with a tie for every block that is not free, and the nets of those that are.
fn tied(problem: &Problem, start: &[Pose], is_free: &[bool]) -> Problem {
    let (mut ties, mut pins) = (NetlistBuilder::new(start.len()), Vec::new());
    let (nets, side, pull) = (&problem.nets, problem.mean_side(), problem.mean_pull());
    for (index, block) in problem.blocks.iter().enumerate().filter(|&(index, _)| !is_free[index]) {
        pins.push(BlockPin { block: index as u32, offset: [0.0; 2] });
        ties.add(block.side() / side, Bounds::EMPTY.including(start[index].center), &mut pins);
    }
    for net in (0..nets.len()).filter(|&net| nets.pins(net).iter().any(|pin| is_free[pin.block as usize])) {
        pins.extend(nets.pins(net).iter().filter(|pin| is_free[pin.block as usize]));
        ties.add(nets.weights[net] / pull, nets.span(net, start, |block| is_free[block]), &mut pins);
    }
    problem.rewired(ties.finish())
}

/// `given` has the poses that blocks should stay near; a block without one is free. Returns the
/// layout that legalization started from, and its result.
pub(super) fn legalize_in_place(
    problem: &Problem,
    given: &[Option<Pose>],
    context: &Context<'_>,
) -> Result<(Layout, Option<Legal>)> {
    let mut random = Random::new(context.settings.seed);
    let Bounds { low, high } = problem.outline;
    let poses = given.iter().zip(&problem.blocks).map(|(pose, block)| {
        pose.unwrap_or_else(|| block.plain_pose(per_axis(|k| random.between(low[k], high[k]))))
    });
    let (mut start, is_free): (Layout, Vec<bool>) =
        (poses.collect(), given.iter().map(Option::is_none).collect());
    for block in (0..PASSES).flat_map(|_| 0..given.len()).filter(|&block| is_free[block]) {
        start[block] = problem.blocks[block].plain_pose(best_center(problem, &start, block));
    }
    let problem = &tied(problem, &start, &is_free);
    // The ties' length is no wirelength to report, and annealing would only move blocks further.
    let context = &Context { settings: Settings { anneal: false, ..context.settings }, ..context.silent() };
    let mut layout = start.clone();
    if global::crowding(problem, &start) > CROWDED {
        layout = global::floorplan(problem, context, &mut random)?.layout;
    } else if problem.is_legal(&start) {
        return Ok((start, Some(Legal { layout, fallbacks: 0 })));
    }
    let phase = Phase { steps: 160, softness: [0.1, 0.01] };
    let mut legal = legalize(problem, &layout, phase, context, &mut random)?;
    if let Some(Legal { layout, .. }) = &mut legal {
        // Slight overlap is removed with less disturbance by the graphs alone.
        let direct = repair(problem, &start, 0, context)?;
        if let Some(direct) =
            direct.filter(|direct| problem.nets.wirelength(direct) < problem.nets.wirelength(layout))
        {
            *layout = direct;
        }
        refine(problem, layout, false, context, &mut random)?;
    }
    Ok((start, legal))
}
