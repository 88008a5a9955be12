//! The main part of every cost: a weighted sum of half-perimeters. `problem::nets` makes it from the design.
//!
//! A stage asks in one of four ways: for the value of a whole layout, for a smooth gradient, for the cost of
//! one block at many trial poses, or for the nets themselves, to solve a linear or quadratic program.

mod block;
mod incremental;
mod netlist;
mod pads;
mod raggedness;
mod smooth;

pub(crate) use block::BlockCost;
pub(crate) use incremental::{IncrementalCost, Others};
pub(crate) use netlist::{Anchor, BlockPin, Objective, ObjectiveBuilder};
pub(crate) use pads::Pads;
pub(crate) use raggedness::{Change, Enclaves, Raggedness};
pub(crate) use smooth::{SmoothCost, Smoothing};
