//! On sites a soft block has a staircase of shapes, which no force can move it along. Where the steps are
//! fine, a block that is a little larger and has all widths stands in for it.

use super::block::{Block, BlockShape};
use super::instance::Problem;
use crate::solver::geometry::{Layout, Pose};
use crate::solver::tolerance::STEP_COUNT;

/// The most that a stand-in is larger than its block, as a share of the area.
const MOST_PADDING: f64 = 0.02;

/// A problem without sites, and a layout of it.
pub(crate) struct Fluid {
    pub problem: Problem,
    pub layout: Layout,
}

/// At any of its widths it holds a shape in whole sites: it has a row and a column to spare.
fn stand_in(block: &Block, pose: &Pose) -> Option<Block> {
    let BlockShape::Stepped { site, .. } = block.shape else { return None };
    let [least, most] = block.widths(pose.orientation);
    let padding = site[0] * block.area / least + site[1] * most;
    let area = block.area + padding;
    let [min_width, max_width] =
        if pose.orientation.is_turned() { [area / most, area / least] } else { [least, most] };
    let shape = BlockShape::Soft { min_width, max_width };
    let larger = Block { area, shape, ..*block };
    let fits = larger.fitting_widths(pose.orientation).is_some();
    (least < most && padding <= MOST_PADDING * block.area && fits).then_some(larger)
}

impl Problem {
    /// `None` if no block has a stand-in.
    pub fn fluid(&self, layout: &[Pose]) -> Option<Fluid> {
        self.constraints.site?;
        let mut stand_ins: Vec<Option<Block>> =
            self.blocks.iter().zip(layout).map(|(block, pose)| stand_in(block, pose)).collect();
        // Blocks of one size keep that only if their stand-ins have one area.
        for set in self.constraints.equal_sets() {
            let area = |block: Option<usize>| Some(stand_ins[block?]?.area);
            if set.iter().any(|member| area(member.block()) != area(set[0].block())) {
                set.iter().filter_map(|member| member.block()).for_each(|block| stand_ins[block] = None);
            }
        }
        stand_ins.iter().flatten().next()?;
        let blocks = stand_ins.iter().zip(&self.blocks).map(|(larger, own)| larger.unwrap_or(*own)).collect();
        let mut problem = self.with_blocks(blocks);
        problem.constraints.defer_sites();
        let layout = problem.blocks.iter().zip(layout).map(|(block, pose)| block.pose_like(pose)).collect();
        Some(Fluid { problem, layout })
    }

    /// Each block within the box of its stand-in.
    pub fn stepped(&self, fluid: &[Pose]) -> Layout {
        let inside = |(block, pose): (&Block, &Pose)| match block.shape {
            BlockShape::Stepped { site, .. } => {
                let width = (pose.size[0] / site[0] + STEP_COUNT).floor() * site[0];
                block.pose(pose.center, width, pose.orientation)
            }
            _ => *pose,
        };
        self.blocks.iter().zip(fluid).map(inside).collect()
    }
}
