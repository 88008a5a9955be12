//! Room around hard blocks beyond their halos.

use super::block::{Block, BlockShape};
use super::instance::Problem;
use crate::model::{Halo, Orientation};
use crate::solver::constraints::Member;
use crate::solver::geometry::{Layout, Pose, per_axis};

/// For each block, on its unrotated sides and in the solver's units.
#[derive(Clone, PartialEq)]
pub(crate) struct Padding(pub Vec<Halo>);

impl Padding {
    /// By axis: what a block gets before and after it.
    fn margins(&self, block: usize, orientation: Orientation) -> [[f64; 2]; 2] {
        let Halo { left, bottom, right, top } = self.0[block].oriented(orientation);
        [[left, right], [bottom, top]]
    }

    /// The problem with the blocks grown. Their pins and their constraints stay with their bodies.
    pub fn problem(&self, bare: &Problem) -> Problem {
        let upright = |block: usize| self.margins(block, Orientation::N);
        let grown = |(index, block): (usize, &Block)| {
            let BlockShape::Hard { size } = block.shape else { return *block };
            let size = per_axis(|k| size[k] + upright(index)[k].iter().sum::<f64>());
            Block { area: size[0] * size[1], shape: BlockShape::Hard { size }, ..*block }
                .confined(&bare.outline)
        };
        let objective = bare.objective.with_pins(bare.blocks.len(), |pin| {
            let block = pin.block as usize;
            let BlockShape::Hard { size } = bare.blocks[block].shape else { return (block, pin.offset) };
            let offset = per_axis(|k| {
                let [before, after] = upright(block)[k];
                (f64::from(pin.offset[k]) * size[k] + (before - after) / 2.0) / (size[k] + before + after)
            });
            (block, offset.map(|share| share as f32))
        });
        let member = |member: &Member| {
            let Some(block) = member.block() else { return member.clone() };
            let margins = Orientation::ALL.map(|orientation| {
                let own = member.margins[orientation as usize];
                per_axis(|k| [0, 1].map(|side| own[k][side] + self.margins(block, orientation)[k][side]))
            });
            Member { margins, ..*member }
        };
        let constraints = bare.constraints.all.iter().map(|constraint| constraint.with_members(member));
        let blocks = bare.blocks.iter().enumerate().map(grown).collect();
        Problem { constraints: bare.constraints.replaced(constraints), ..bare.with(blocks, objective) }
    }

    fn resized(&self, layout: &[Pose], sign: f64) -> Layout {
        let resized = |(block, pose): (usize, &Pose)| {
            let margins = self.margins(block, pose.orientation);
            let center = per_axis(|k| pose.center[k] + sign * (margins[k][1] - margins[k][0]) / 2.0);
            let size = per_axis(|k| pose.size[k] + sign * (margins[k][0] + margins[k][1]));
            Pose { center, size, ..*pose }
        };
        layout.iter().enumerate().map(resized).collect()
    }

    pub fn add(&self, bare: &[Pose]) -> Layout {
        self.resized(bare, 1.0)
    }

    pub fn strip(&self, padded: &[Pose]) -> Layout {
        self.resized(padded, -1.0)
    }
}
