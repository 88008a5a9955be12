//! Snapping: from a layout that is legal but for rounding to positions that are exactly legal, on whole numbers
//! or as doubles.

mod corners;
mod lattice;
mod modules;

pub(crate) use corners::{Extent, Item, avoid, snap};
pub(crate) use lattice::Lattice;
pub(crate) use modules::{make_exact, snap_to_sites};
