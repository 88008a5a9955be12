//! Snapping: from a layout that is legal but for rounding to positions that are exactly legal, on whole
//! numbers or as doubles.

mod conditions;
mod corners;
mod differences;
mod extent;
mod lattice;
mod modules;

pub(crate) use conditions::{Bound, Snapped, Units};
pub(crate) use corners::{avoid, snap};
pub(crate) use differences::Differences;
pub(crate) use extent::{Extent, Item, Jam};
pub(crate) use lattice::{Lattice, gcd};
pub(crate) use modules::{jam_error, make_exact, remove_rounding, snap_to_sites};
