//! Local search: the discrete changes that gradients cannot make.

mod anneal;
mod moves;
mod multipliers;
mod orient;
mod overlap;
mod searcher;
mod separate;
mod simplex;
pub(crate) mod slide;
mod wires;

pub(crate) use anneal::{Cooling, anneal};
pub(crate) use orient::orient_blocks;
pub(crate) use separate::{Separation, Separator};

/// The most blocks that are searched as one problem, and the most in each tile of a larger one.
pub(crate) const MAX_BLOCKS: usize = 600;
pub(crate) const TILE_BLOCKS: usize = 160;

use crate::solver::kernel::each;

const LANES: usize = 16;
type Lanes = [f32; LANES];

/// Adds by halves, in an order that vectorizes.
#[inline(always)]
fn sum(lanes: Lanes) -> f32 {
    let eight: [f32; 8] = each(|l| lanes[l] + lanes[l + 8]);
    let four: [f32; 4] = each(|l| eight[l] + eight[l + 4]);
    (four[0] + four[2]) + (four[1] + four[3])
}
