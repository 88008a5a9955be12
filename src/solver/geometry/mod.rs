//! The solver's geometry, in double precision.

mod array;
mod bounds;
mod cover;
mod dbu;
mod neighbors;
mod pockets;
mod polygon;
mod pose;
mod spanning;
mod tree;
mod union;

pub(crate) use array::{array_fits, array_order, array_shapes};
pub(crate) use bounds::{Bounds, Node, per_axis};
pub(crate) use dbu::{joined, uncovered_in};
pub(crate) use neighbors::touching_pairs;
pub(crate) use pockets::pockets;
pub(crate) use polygon::{Piece, Polygon};
pub(crate) use pose::{Layout, Pose, Pose32};
pub(crate) use spanning::shortest_tree;
pub(crate) use tree::BoxTree;
pub(crate) use union::{free_area, uncovered};
