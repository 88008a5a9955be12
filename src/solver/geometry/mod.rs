//! The solver's geometry, in double precision.

mod bounds;
mod cover;
mod neighbors;
mod pockets;
mod pose;
mod tree;
mod union;

pub(crate) use bounds::{Bounds, EPSILON, Node, per_axis};
pub(crate) use neighbors::touching_pairs;
pub(crate) use pockets::pockets;
pub(crate) use pose::{Layout, Pose};
pub(crate) use tree::BoxTree;
pub(crate) use union::{free_area, uncovered};
