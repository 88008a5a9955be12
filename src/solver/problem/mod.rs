//! The design as the solver sees it: movable blocks, obstacles and one objective, in flat arrays.
//! The outline starts at the origin and its longer side is 1, so nothing depends on the user's unit.

mod block;
mod capacity;
mod contradictions;
mod feasibility;
mod frame;
mod instance;
mod lower;
mod relate;
#[cfg(test)]
pub(crate) mod samples;
mod steps;
pub(crate) mod terms;
mod weights;
mod window;

pub(crate) use block::{Block, BlockShape};
pub(crate) use contradictions::refute_constraints;
pub(crate) use feasibility::{refute, shown};
pub(crate) use frame::Frame;
pub(crate) use instance::{Keepout, Problem};
pub(crate) use lower::lower;
pub(crate) use window::{Tile, Window, for_each_window};
