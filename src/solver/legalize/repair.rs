//! Turns a nearly legal layout into a legal one by its constraint graphs. Where a path is too long,
//! soft blocks on it give way, and failing that its cheapest edge changes axis. Links are made to hold
//! before that, and the graphs keep them.

use super::graph::{Edge, Graphs, fits};
use super::projection::{Clear, Projection, with_each_closing};
use crate::base::error::Result;
use crate::solver::constraints::Summand;
use crate::solver::context::Context;
use crate::solver::geometry::{Layout, Pose};
use crate::solver::problem::{Block, NEARLY, Problem};
use crate::solver::tolerance::OVERLAP;

/// Passes of soft yielding before an edge may change axis.
const YIELD_PASSES: i32 = 6;
/// Rounds of adding the pairs that collide.
const MAX_ROUNDS: usize = 60;
/// Pairs within twice this, in mean sides, are ordered from the start.
const REACH: f64 = 0.1;

/// How much a repair may disturb.
#[derive(Clone, Copy)]
pub(crate) struct Leeway {
    /// The pairs that may change axis.
    pub flips: usize,
    /// Whether preferred links that nearly hold may be given up.
    pub concedes: bool,
}

impl Leeway {
    pub const NONE: Self = Self { flips: 0, concedes: false };
}

/// Narrows the soft blocks on overlong paths of `axis`, each into half of its slack on the other axis.
/// `eagerness` is how many times its share of a path's excess a block takes. Returns whether any did.
fn yield_shapes(graphs: &mut Graphs, axis: usize, eagerness: f64) -> bool {
    let [horizontal, vertical] = &mut graphs.axes;
    let (along, across) = if axis == 0 { (horizontal, vertical) } else { (vertical, horizontal) };
    let (mut earliest, mut edges, mut changed) =
        (across.earliest.clone(), across.edges.iter().peekable(), false);
    let extent = graphs.problem.outline.size()[axis];
    for vertex in across.order() {
        let (excess, room) = (-along.slack(vertex), across.latest[vertex] - earliest[vertex]);
        let gives_way = |_: &&Block| graphs.can_yield[vertex] && !fits(-excess) && room > OVERLAP;
        if let Some(block) = graphs.problem.blocks.get(vertex).filter(gives_way) {
            let ([min, max], size) = (block.widths(graphs.start[vertex].orientation), along.sizes[vertex]);
            let least = (if axis == 0 { min } else { block.area / max })
                .max(block.area / (across.sizes[vertex] + room / 2.0));
            let narrowed = (size - excess * (eagerness * size / extent).min(1.0) - OVERLAP).max(least);
            if narrowed < size - OVERLAP / 2.0 {
                (along.sizes[vertex], across.sizes[vertex], changed) =
                    (narrowed, block.area / narrowed, true);
            }
        }
        while let Some(edge) = edges.next_if(|edge| edge.from as usize == vertex) {
            earliest[edge.to as usize] =
                earliest[edge.to as usize].max(earliest[vertex] + across.sizes[vertex]);
        }
    }
    changed
}

/// The edge on a longest path of `axis` that is cheapest to move to the other graph: one whose blocks
/// barely face each other, and that leaves the other graph fitting.
fn cheapest_flip(graphs: &Graphs, axis: usize, least_slack: f64, side: f64) -> Option<usize> {
    let (along, across) = (&graphs.axes[axis], &graphs.axes[1 - axis]);
    // A shortfall will have to be made up by other flips, and a pair that has flipped before may be cycling.
    let cost = |edge: &Edge| {
        let shortfall = -across.edge_slack(&across.edge(edge.from, edge.to, 0));
        let cost = graphs.depth(edge.from, edge.to, 1 - axis).max(0.0)
            + if fits(-shortfall) { 0.0 } else { 3.0 * shortfall + 0.1 * side };
        (cost + 0.05 * side) * f64::from(1 + edge.flips).powi(2)
    };
    let costs = along.critical_edges(least_slack).map(|(index, edge)| (cost(edge), index));
    costs.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, index)| index)
}

/// A legal layout near `start`, if the leeway is enough for one.
pub(crate) fn repair(
    problem: &Problem,
    start: &[Pose],
    leeway: Leeway,
    context: &Context,
) -> Result<Option<Layout>> {
    let mut layout = start.to_vec();
    Ok(repair_or_ease(problem, &mut layout, leeway, context)?.then_some(layout))
}

/// Returns whether `layout` has become legal. If not, it may be left with faults only where it is jammed.
pub(super) fn repair_or_ease(
    problem: &Problem,
    layout: &mut [Pose],
    leeway: Leeway,
    context: &Context,
) -> Result<bool> {
    let legal = match problem.constraints.is_empty() && !problem.has_polygons() {
        true => by_graphs(problem, layout, &[], leeway.flips, context)?,
        false => with_links(problem, layout, leeway, context)?,
    };
    Ok(legal.map(|legal| layout.copy_from_slice(&legal)).is_some())
}

/// The same for a problem with constraints or polygons, which eases `layout` if it fails.
fn with_links(
    problem: &Problem,
    layout: &mut [Pose],
    leeway: Leeway,
    context: &Context,
) -> Result<Option<Layout>> {
    let reach = NEARLY * problem.mean_side();
    let is_legal = |layout: &Layout| problem.is_legal(layout);
    let around_links = |projection: &mut Projection, flips: usize| -> Result<Option<Layout>> {
        if !projection.run(Clear::OfWalls, context)? {
            return Ok(None);
        }
        let kept: Vec<Summand> =
            projection.conditions().flat_map(|each| each.linear.summands()).copied().collect();
        Ok(by_graphs(problem, &projection.layout(), &kept, flips, context)?.filter(is_legal))
    };
    // Where few blocks are bound, the others can make way for them. The graphs would take them out of
    // notches.
    problem.orient_bound(layout);
    let is_nested = problem.has_polygons() && problem.is_nested(layout);
    if !is_nested
        && let Some(legal) = around_links(&mut Projection::new(problem, layout, None, |_| reach), 0)?
    {
        return Ok(Some(legal));
    }
    // Where many are, all must move at once.
    with_each_closing(problem, layout, |scene| {
        let mut projection = Projection::of_scene(problem, scene, None, |_| reach);
        let holds = match leeway.concedes {
            true => projection.run_conceding(Clear::OfAll, context)?,
            false => projection.run(Clear::OfAll, context)?,
        };
        let legal = match holds {
            true => Some(projection.layout()).filter(is_legal),
            // Overlap that is spread thinly over long rows takes many sweeps, but one pass of the graphs.
            false => around_links(&mut projection, leeway.flips)?,
        };
        Ok((projection.layout(), legal))
    })
}

/// A layout near `start` without overlap, if at most `flips` changes of axis lead to one.
fn by_graphs(
    problem: &Problem,
    start: &[Pose],
    kept: &[Summand],
    mut flips: usize,
    context: &Context,
) -> Result<Option<Layout>> {
    let side = problem.mean_side();
    let mut graphs = Graphs::new(problem, start, kept);
    let has_soft = graphs.can_yield.contains(&true);
    graphs.order_pairs(&graphs.near_pairs(REACH * side), 0);
    for _ in 0..MAX_ROUNDS {
        let mut passes = 0;
        loop {
            context.check()?;
            let slacks = [0, 1].map(|axis| graphs.axes[axis].update());
            let axis = usize::from(slacks[1] < slacks[0]);
            if fits(slacks[axis]) {
                break;
            }
            passes += 1;
            if has_soft && passes <= YIELD_PASSES && yield_shapes(&mut graphs, axis, 2f64.powi(passes)) {
                continue;
            }
            let Some(index) = cheapest_flip(&graphs, axis, slacks[axis], side).filter(|_| flips > 0) else {
                return Ok(None);
            };
            graphs.flip(axis, index);
            (flips, passes) = (flips - 1, YIELD_PASSES - 2);
        }
        let layout = graphs.layout_near_start();
        let collisions = problem.overlapping_pairs(&layout);
        if collisions.is_empty() {
            return Ok(Some(layout));
        }
        graphs.order_pairs(&collisions, 0);
    }
    Ok(None)
}
