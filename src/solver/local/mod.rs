//! Local search: the discrete changes that gradients cannot make, and the best positions for an order.

mod anneal;
mod exchange;
mod moves;
mod multipliers;
mod orient;
mod overlap;
mod searcher;
mod separate;
mod simplex;
mod slide;

pub(crate) use anneal::{Cooling, anneal};
pub(crate) use exchange::exchange;
pub(crate) use orient::orient_blocks;
pub(crate) use overlap::{MAX_BLOCKS, TILE_BLOCKS};
pub(crate) use separate::{Separation, Separator};
pub(crate) use slide::slide_all;
