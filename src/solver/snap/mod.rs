//! Snapping: from a layout that is legal but for rounding to positions that are exactly legal, on whole
//! numbers or as doubles.

mod corners;
mod extent;
mod lattice;
mod modules;
mod tied;
mod ties;

pub(crate) use corners::{avoid, snap};
pub(crate) use extent::{Extent, Item, Jam};
pub(crate) use lattice::Lattice;
pub(crate) use modules::{jam_error, make_exact, snap_to_sites, snap_with_ties};
pub(crate) use tied::Ties;
pub(crate) use ties::{Tier, Units};
