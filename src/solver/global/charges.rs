//! The charges that global floorplanning moves: the blocks, and then fillers that have no nets.

use crate::solver::geometry::{Node, Pose};
use crate::solver::kernel::simd::{max, min};
use crate::solver::problem::{Block, Problem};
use crate::solver::random::Random;

/// Blocks and fillers together take this share of the free area; the rest is left to legalization.
const FILL: f64 = 0.97;
/// A filler's side and inertia, as shares of the mean block's.
const FILLER_SIDE: f64 = 0.7;
const FILLER_PULL: f64 = 0.5;

/// What stays the same about a charge while it moves.
#[derive(Clone, Copy)]
pub(super) struct Charge {
    pub area: f32,
    /// The total weight of its nets.
    pub pull: f32,
    pub widths: [f32; 2],
    /// Left, bottom, right and top.
    region: [f32; 4],
}

impl Charge {
    pub fn of_block(block: &Block, pose: &Pose, pull: f64) -> Self {
        let widths = block.widths(pose.orientation).map(|width| width as f32);
        Self {
            area: (pose.size[0] * pose.size[1]) as f32,
            pull: pull as f32,
            widths,
            region: block.region.edges(),
        }
    }

    /// The nearest node with an allowed width that lies in the charge's region.
    #[inline(always)]
    pub fn project(&self, [x, y, width]: [f32; 3]) -> Node {
        let width = min(max(width, self.widths[0]), self.widths[1]);
        let height = self.area / width;
        let inside = |k: usize, center: f32, size: f32| {
            min(max(center, self.region[k] + size / 2.0), self.region[k + 2] - size / 2.0)
        };
        [inside(0, x, width), inside(1, y, height), width, height]
    }
}

/// Fillers for the whitespace that legalization can spare, scattered over the outline.
pub(super) fn fillers(problem: &Problem, random: &mut Random) -> Vec<(Charge, Node)> {
    let area = FILL * problem.usable_area() - problem.movable_area();
    // In a nearly empty outline the fillers grow, so that they never take most of the time.
    let most = 2 * problem.blocks.len() + 400;
    let count = ((area / (FILLER_SIDE * problem.mean_side()).powi(2)).ceil() as usize).min(most);
    let (each, size) = (area / count as f64, problem.outline.size());
    let width = each.sqrt().max(each / size[1]).min(size[0]) as f32;
    let pull = (FILLER_PULL * problem.mean_pull()) as f32;
    let charge = Charge { area: each as f32, pull, widths: [width; 2], region: problem.outline.edges() };
    let [.., right, top] = charge.region;
    (0..count)
        .map(|_| (charge, charge.project([random.unit() * right, random.unit() * top, width])))
        .collect()
}
