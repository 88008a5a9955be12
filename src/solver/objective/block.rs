//! The cost of one block in all eight orientations at once, while the others stay put.

use super::netlist::{BlockPin, Objective};
use crate::model::Orientation;
use crate::solver::geometry::{Bounds, Pose};
use crate::solver::kernel::simd::{each, max, min};

/// Per net of the block: its weight, the box around the other pins, and the block's own pins.
pub(crate) struct BlockCost<'a>(Vec<(f32, Bounds, &'a [BlockPin])>);

impl<'a> BlockCost<'a> {
    pub fn new(nets: &'a Objective, layout: &[Pose], block: usize) -> Self {
        let others = |net| nets.span(net, layout, |other| other == block);
        let entry = |net| (nets.weights[net] as f32, others(net), nets.pins_on(net, block));
        Self(nets.of_block(block).map(entry).collect())
    }

    /// The cost in the box of `pose`, by orientation.
    pub fn at(&self, pose: &Pose) -> [f32; 8] {
        let mut costs = [0.0; 8];
        for (weight, others, pins) in &self.0 {
            for axis in 0..2 {
                // From the block's centre, where single precision is finest.
                let [mut low, mut high] =
                    [others.low, others.high].map(|at| [(at[axis] - pose.center[axis]) as f32; 8]);
                for &BlockPin { offset: [x, y], .. } in *pins {
                    let offset = |o: usize| <[f32; 2]>::from(Orientation::ALL[o].apply(x, y))[axis];
                    let at: [f32; 8] = each(|o| offset(o) * pose.size[axis] as f32);
                    (low, high) = (each(|o| min(low[o], at[o])), each(|o| max(high[o], at[o])));
                }
                costs = each(|o| costs[o] + weight * (high[o] - low[o]));
            }
        }
        costs
    }
}
