//! Snapping: from a layout that is legal but for rounding to positions that are exactly legal, on whole
//! numbers or as doubles.

mod corners;
mod lattice;
mod modules;

pub(crate) use corners::{Extent, Item, Jam, avoid, snap};
pub(crate) use lattice::Lattice;
pub(crate) use modules::{jam_error, make_exact, snap_to_sites};
