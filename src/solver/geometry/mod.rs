//! The solver's geometry, in double precision.

mod bounds;
mod neighbors;
mod pose;
mod union;

pub(crate) use bounds::{Bounds, EPSILON, Node, per_axis};
pub(crate) use neighbors::touching_pairs;
pub(crate) use pose::{Layout, Pose};
pub(crate) use union::free_area;
