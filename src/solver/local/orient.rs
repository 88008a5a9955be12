//! Chooses orientations by where they put the pins.

use rayon::prelude::*;

use crate::model::Orientation;
use crate::solver::kernel::{each, max, min};
use crate::solver::problem::{BlockPin, Pose, Problem};

/// Blocks that decide at once, from the same layout. Neighbours in a netlist tend to have near numbers,
/// so a turn takes every so-manyth block.
const TURNS: usize = 8;
const GRAIN: usize = 64;

/// The orientation with the shortest wires among those that keep the block's box.
fn best_orientation(problem: &Problem, layout: &[Pose], index: usize) -> Orientation {
    let (nets, block, pose) = (&problem.nets, &problem.blocks[index], layout[index]);
    let fits =
        [Orientation::N, Orientation::W].map(|orientation| block.allows_width(orientation, pose.size[0]));
    let is_allowed = |o: Orientation| block.orientations.allows(o) && fits[usize::from(o.is_turned())];
    let mut lengths = Orientation::ALL.map(|o| if is_allowed(o) { 0.0 } else { f32::INFINITY });
    for net in nets.of_block(index) {
        let own = nets.pins_on(net, index);
        if own.iter().all(|pin| pin.offset == [0.0; 2]) {
            continue;
        }
        // A lane per orientation, measured from the block's centre.
        let others = nets.span(net, layout, |block| block == index);
        for axis in 0..2 {
            let [mut low, mut high] =
                [others.low, others.high].map(|corner| [(corner[axis] - pose.center[axis]) as f32; 8]);
            for &BlockPin { offset: [x, y], .. } in own {
                let at: [f32; 8] = each(|o| {
                    <[f32; 2]>::from(Orientation::ALL[o].apply(x, y))[axis] * pose.size[axis] as f32
                });
                (low, high) = (each(|o| min(low[o], at[o])), each(|o| max(high[o], at[o])));
            }
            lengths = each(|o| lengths[o] + nets.weights[net] as f32 * (high[o] - low[o]));
        }
    }
    let shorter = |best: Orientation, other: Orientation| {
        if lengths[other as usize] < lengths[best as usize] * (1.0 - 1e-6) { other } else { best }
    };
    Orientation::ALL.into_iter().fold(pose.orientation, shorter)
}

/// Gives each block the best orientation that keeps its box.
pub(crate) fn orient_blocks(problem: &Problem, layout: &mut [Pose]) {
    for turn in 0..TURNS.min(layout.len()) {
        let indices = (turn..layout.len()).into_par_iter().step_by(TURNS).with_min_len(GRAIN);
        let chosen: Vec<Orientation> =
            indices.map(|index| best_orientation(problem, layout, index)).collect();
        layout
            .iter_mut()
            .skip(turn)
            .step_by(TURNS)
            .zip(chosen)
            .for_each(|(pose, orientation)| pose.orientation = orientation);
    }
}
