//! The design as the solver sees it: movable blocks, obstacles, constraints and one cost, in flat arrays.
//! The outline starts at the origin and its longer side is 1, so nothing depends on the user's unit.

mod advice;
mod attempt;
mod block;
mod buses;
mod capacity;
mod contradictions;
mod distances;
mod dust;
mod feasibility;
mod fluid;
mod frame;
mod instance;
mod least_sizes;
mod lower;
mod lower_buses;
mod lower_open;
mod members;
mod nets;
mod open;
mod padding;
mod reach;
#[cfg(test)]
pub(crate) mod samples;
mod sizing;
mod steps;
mod weights;
mod window;

pub(crate) use attempt::{Attempt, NEARLY, Score};
pub(crate) use block::{Block, BlockShape, Role};
pub(crate) use buses::{Buses, End, Host, Needs, Wall};
pub(crate) use contradictions::refute_constraints;
pub(crate) use feasibility::refute;
pub(crate) use fluid::Fluid;
pub(crate) use frame::Frame;
pub(crate) use instance::{Keepout, MakeTerm, Problem};
pub(crate) use least_sizes::refute_least_sizes;
pub(crate) use lower::lower;
pub(crate) use lower_buses::{lower_buses, refute_buses};
pub(crate) use lower_open::lower_open;
pub(crate) use open::OpenOutline;
pub(crate) use padding::Padding;
pub(crate) use window::{Tile, Window, for_each_window};
