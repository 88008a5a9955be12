//! Chooses orientations by where they put the pins.

use rayon::prelude::*;

use crate::model::Orientation;
use crate::solver::geometry::Pose;
use crate::solver::objective::BlockCost;
use crate::solver::problem::{Block, Problem};

/// Blocks that decide at once, from the same layout. Neighbours in a netlist tend to have near numbers,
/// so a turn takes every so-manyth block.
const TURNS: usize = 8;
/// Blocks per task, below which threads cost more than they save.
const GRAIN: usize = 64;
/// A smaller share of a cost is rounding, and no gain.
pub(super) const ROUNDING: f32 = 1e-6;

/// The cheapest orientation in which `block` fills the box of `pose`, and its cost. Its own wins a tie.
pub(super) fn best_orientation(block: &Block, cost: &BlockCost, pose: &Pose) -> (Orientation, f32) {
    let fits = [Orientation::N, Orientation::W].map(|orientation| block.allows_size(orientation, pose.size));
    let costs = cost.at(pose);
    let rated = |o: Orientation| {
        let is_allowed = block.orientations.allows(o) && fits[usize::from(o.is_turned())];
        (o, if is_allowed { costs[o as usize] } else { f32::INFINITY })
    };
    let cheaper =
        |a: (Orientation, f32), b: (Orientation, f32)| if b.1 < a.1 * (1.0 - ROUNDING) { b } else { a };
    Orientation::ALL.map(rated).into_iter().fold(rated(pose.orientation), cheaper)
}

/// Gives each of the first `count` blocks the best orientation that keeps its box.
pub(crate) fn orient_blocks(problem: &Problem, layout: &mut [Pose], count: usize) {
    for turn in 0..TURNS.min(count) {
        let choose = |index: usize| {
            let cost = BlockCost::new(&problem.objective, layout, index);
            (index, best_orientation(&problem.blocks[index], &cost, &layout[index]).0)
        };
        let chosen: Vec<_> =
            (turn..count).into_par_iter().step_by(TURNS).with_min_len(GRAIN).map(choose).collect();
        chosen.into_iter().for_each(|(index, orientation)| layout[index].orientation = orientation);
    }
}
