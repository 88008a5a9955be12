//! The published legalizer. Every block is hard, and the result is packed to the lower left.

use super::graph::{Edge, Graphs, fits};
use super::sequence_pair::SequencePair;
use crate::base::error::Result;
use crate::solver::geometry::{Layout, Pose};
use crate::solver::tolerance::OVERLAP;
use crate::solver::{context::Context, problem::Problem};

/// The paper's N: rounds of horizontal and then vertical legalization.
const ROUNDS: usize = 10;
/// A design is small, and tries a sequence pair first, while a pass over all its pairs takes milliseconds.
const SMALL: usize = 1000;
/// A limit on edge changes, per block and in all; each costs a pass over the graphs.
const CHANGES_PER_BLOCK: usize = 30;
const MAX_CHANGES: usize = 20_000;
/// In mean sides: what each earlier move of an edge takes off its weight, so that the search does not cycle.
const REPEAT_COST: f64 = 0.2;
/// Rounds of adding the pairs that collide.
const MAX_RECHECKS: usize = 200;

/// Rules (a) to (c): a pair that is apart on both axes is in both graphs.
fn order_pairs(graphs: &mut Graphs, pairs: &[[u32; 2]]) {
    for axis in 0..2 {
        let belongs = |&&[a, b]: &&[u32; 2]| {
            let (along, across) = (graphs.depth(a, b, axis), graphs.depth(a, b, 1 - axis));
            along <= 0.0 || along < across || (along == across && axis == 0)
        };
        let edges: Vec<Edge> =
            pairs.iter().filter(belongs).map(|&[a, b]| graphs.axes[axis].edge(a, b, 0)).collect();
        graphs.axes[axis].extend(edges);
    }
}

/// One step of the paper's LG: deletes a compressible critical edge, or else moves the critical edge of
/// greatest weight to the other graph. Returns false if there is no critical edge.
fn change_edge(graphs: &mut Graphs, axis: usize, least_slack: f64) -> bool {
    let (along, across) = (&graphs.axes[axis], &graphs.axes[1 - axis]);
    let side = graphs.problem.mean_side();
    let lower_first = |edge: &Edge| {
        let (a, b) = (edge.from as usize, edge.to as usize);
        if across.earliest[a] <= across.earliest[b] { (a, b) } else { (b, a) }
    };
    let is_compressible = |edge: &Edge| {
        let (lower, upper) = lower_first(edge);
        edge.flips == 0 && across.earliest[lower] + across.sizes[lower] <= across.earliest[upper] + OVERLAP
    };
    let compressible = along.critical_edges(least_slack).find(|(_, edge)| is_compressible(edge));
    if let Some((index, _)) = compressible {
        graphs.axes[axis].edges.remove(index);
        return true;
    }
    // The slack that the other graph would have through the edge. The paper estimates it from the lower block
    // alone, and with that estimate the packing grows from round to round.
    let weight = |edge: &Edge| {
        let (lower, upper) = lower_first(edge);
        across.latest[upper]
            - across.earliest[lower]
            - across.sizes[lower]
            - REPEAT_COST * side * f64::from(edge.flips)
    };
    let heaviest = along.critical_edges(least_slack).max_by(|a, b| weight(a.1).total_cmp(&weight(b.1)));
    let Some((index, _)) = heaviest else { return false };
    graphs.axes[1 - axis].rank_by_earliest();
    graphs.flip(axis, index);
    true
}

/// Changes edges until both graphs fit, in at most `ROUNDS` rounds.
fn compress(graphs: &mut Graphs, changes: &mut usize, context: &Context) -> Result<bool> {
    for axis in [0, 1].repeat(ROUNDS) {
        loop {
            context.check()?;
            let slacks = [0, 1].map(|axis| graphs.axes[axis].update());
            if slacks.into_iter().all(fits) {
                return Ok(true);
            }
            if fits(slacks[axis]) {
                break;
            }
            if *changes == 0 || !change_edge(graphs, axis, slacks[axis]) {
                return Ok(false);
            }
            *changes -= 1;
        }
    }
    Ok(false)
}

pub(super) fn legalize(problem: &Problem, start: &[Pose], context: &Context) -> Result<Option<Layout>> {
    if start.len() <= SMALL {
        let packed = SequencePair::read(start).pack(start);
        if problem.is_clear(&packed) {
            return Ok(Some(packed));
        }
    }
    let mut graphs = Graphs::new(problem, start, &[]);
    let (mut pairs, mut changes) =
        (graphs.near_pairs(problem.mean_side()), (CHANGES_PER_BLOCK * start.len()).min(MAX_CHANGES));
    // A pair in neither graph can collide. It then gets an edge that is never deleted, only moved.
    order_pairs(&mut graphs, &pairs);
    for _ in 0..MAX_RECHECKS {
        if !compress(&mut graphs, &mut changes, context)? {
            break;
        }
        let layout = graphs.packed_layout();
        pairs = problem.overlapping_pairs(&layout);
        if pairs.is_empty() {
            return Ok(Some(layout));
        }
        graphs.order_pairs(&pairs, 1);
    }
    Ok(None)
}
