//! Local search: the discrete changes that gradients cannot make, and the best positions for an order.

mod anneal;
mod equal_sizes;
mod exchange;
mod index;
mod leaps;
mod moves;
mod multipliers;
mod noise;
mod orient;
mod overlap;
mod places;
mod searcher;
mod simplex;
mod slide;
mod swap;
mod trade;

pub(crate) use anneal::{Cooling, TILE_BLOCKS, anneal, anneal_window};
pub(crate) use equal_sizes::equalize;
pub(crate) use exchange::exchange;
pub(crate) use orient::{orient_blocks, unmirror};
pub(crate) use slide::slide_all;
