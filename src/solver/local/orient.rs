//! Chooses orientations by where they put the pins.

use rayon::prelude::*;

use crate::model::Orientation;
use crate::solver::geometry::Pose;
use crate::solver::objective::BlockCost;
use crate::solver::problem::{Block, Problem};
use crate::solver::tolerance::SINGLE_COST;

/// Blocks that decide at once, from the same layout. Neighbours in a netlist tend to have near numbers,
/// so a turn takes every so-manyth block.
const TURNS: usize = 8;
/// Blocks per task, below which threads cost more than they save.
const GRAIN: usize = 64;
/// From the plainest on.
const PLAINEST: [Orientation; 8] = {
    use Orientation::*;
    [N, FN, FS, S, W, E, FW, FE]
};

/// The cheapest orientation in which `block` fills the box of `pose`, and its cost. Its own wins a tie.
pub(super) fn best_orientation(block: &Block, cost: &BlockCost, pose: &Pose) -> (Orientation, f32) {
    let fits = [Orientation::N, Orientation::W].map(|orientation| block.allows_size(orientation, pose.size));
    let costs = cost.at(pose);
    let rated = |o: Orientation| {
        let is_allowed = block.orientations.allows(o) && fits[usize::from(o.is_turned())];
        (o, if is_allowed { costs[o as usize] } else { f32::INFINITY })
    };
    let cheaper =
        |a: (Orientation, f32), b: (Orientation, f32)| if b.1 < a.1 * (1.0 - SINGLE_COST) { b } else { a };
    Orientation::ALL.map(rated).into_iter().fold(rated(pose.orientation), cheaper)
}

/// A block with only those orientations that make no difference to its space and its constraints.
fn as_bound(problem: &Problem, index: usize, pose: &Pose) -> Block {
    let block = problem.blocks[index];
    let alike = problem.alike_orientations(index, pose.orientation);
    Block { orientations: block.orientations & alike, ..block }
}

/// Gives each of the first `count` blocks the best orientation that keeps its box.
pub(crate) fn orient_blocks(problem: &Problem, layout: &mut [Pose], count: usize) {
    for turn in 0..TURNS.min(count) {
        let choose = |index: usize| {
            let cost = BlockCost::new(&problem.objective, layout, index);
            (index, best_orientation(&as_bound(problem, index, &layout[index]), &cost, &layout[index]).0)
        };
        let chosen: Vec<_> =
            (turn..count).into_par_iter().step_by(TURNS).with_min_len(GRAIN).map(choose).collect();
        chosen.into_iter().for_each(|(index, orientation)| layout[index].orientation = orientation);
    }
}

/// Gives each block the plainest orientation that keeps its box, and its wires as short as they are.
pub(crate) fn unmirror(problem: &Problem, layout: &mut [Pose]) {
    let has_offsets = problem.objective.has_offsets();
    for index in 0..layout.len() {
        let pose = layout[index];
        if pose.orientation == PLAINEST[0] {
            continue;
        }
        let block = as_bound(problem, index, &pose);
        let costs =
            if has_offsets { BlockCost::new(&problem.objective, layout, index).at(&pose) } else { [0.0; 8] };
        let is_as_good = |&other: &Orientation| {
            block.orientations.allows(other)
                && costs[other as usize] <= costs[pose.orientation as usize] * (1.0 + SINGLE_COST)
                && block.allows_size(other, pose.size)
        };
        layout[index].orientation = PLAINEST.into_iter().find(is_as_good).unwrap_or(pose.orientation);
    }
}
